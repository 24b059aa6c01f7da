# Chen and Hieber (2015), Table II, strategy B*: the risky share that the policyholder would choose, with no warning
# and no limit on default (problem 9). Strategy A of Table I gives her nearly as much, at a third of the defaults.
#
#   plimsoll optimize chen-hieber-2015-table-2.yaml
#   plimsoll validate chen-hieber-2015-table-2     # both rows, beside the printed figures
formatVersion: 1
model: early-warning

market: { rate: 2.5%, drift: 6%, volatility: 20% }
contract: { assets: 1, premium: 0.9, guaranteedRate: 1.75%, maturity: 10, participation: fair }
strategy: { riskyShare: 0.5 } # only a start
default: { barrier: 0.85 }
policyholder: { riskAversion: 3 }

optimize:
  maximize: certaintyEquivalent
  over:
    strategy.riskyShare: [0, 1] # θ1
