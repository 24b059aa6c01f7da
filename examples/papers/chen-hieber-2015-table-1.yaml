# Chen and Hieber (2015), Table I: the owners hold an option on the assets, and take all the risk that the supervisor
# allows (problem 18). This is strategy A, which halves the risky share at the warning; B keeps it and C adds half.
#
#   plimsoll optimize chen-hieber-2015-table-1.yaml
#   plimsoll optimize chen-hieber-2015-table-1.yaml --set optimize.tie.warning.riskyShare.times=1.5     # strategy C
#   plimsoll optimize chen-hieber-2015-table-1.yaml --set optimize.subjectTo=null     # no limit: all in stock
#   plimsoll validate chen-hieber-2015-table-1     # every row, beside the printed figures
formatVersion: 1
model: early-warning

market: { rate: 2.5%, drift: 6%, volatility: 20% }
contract: { assets: 1, premium: 0.9, guaranteedRate: 1.75%, maturity: 10, participation: fair }
strategy: { riskyShare: 0.5 } # only a start
default: { barrier: 0.85 }
warning: { barrier: 0.9, riskyShare: 0.25 }
policyholder: { riskAversion: 3 }

optimize:
  maximize: expectedEquityPayoff
  over:
    strategy.riskyShare: [0, 1] # θ1
  tie:
    warning.riskyShare: { to: strategy.riskyShare, times: 0.5 } # θ2
  subjectTo:
    defaultProbability: { max: 5% } # over the ten years
