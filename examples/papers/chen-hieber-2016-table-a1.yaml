# Chen and Hieber (2016), Table A1: as Table 1, but the owners cannot hedge. They are risk-averse, and take part if
# they expect as much utility as their stake would bring them at the risk-free rate (problem A6).
#
#   plimsoll optimize chen-hieber-2016-table-a1.yaml
#   plimsoll validate chen-hieber-2016-table-a1     # every row, beside the printed figures
formatVersion: 1
model: early-warning

market: { rate: 2.5%, drift: 6%, volatility: 20% }
contract: { assets: 100, premium: 95, guaranteedRate: 2%, maturity: 10, participation: 0.5 }
strategy: { riskyShare: 0.5 } # the fields under optimize.over are only a start
default: { barrier: 90 }
warning: { barrier: 92, riskyShare: 0.5 }
policyholder: { riskAversion: 3 }
owner: { riskAversion: 0.2 }

optimize:
  maximize: certaintyEquivalent
  over:
    strategy.riskyShare: [0, 1] # θ1
    warning.riskyShare: [0, 1] # θ2
    contract.participation: [0, 1] # δ
  subjectTo:
    equityExpectedUtility: { min: 5.53279925 } # (5 exp(0.025 × 10))^0.8 / 0.8
    annualDefaultProbability: { max: 0.5% } # as the paper states it; the rows that it prints are at 0.53%
