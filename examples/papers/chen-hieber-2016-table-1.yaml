# Chen and Hieber (2016), Table 1: the best contract for the policyholder that is fair to the owners (problem 18).
# This is the flexible framework. For the traditional one remove the warning, here and under optimize.over.
#
#   plimsoll optimize chen-hieber-2016-table-1.yaml
#   plimsoll optimize chen-hieber-2016-table-1.yaml --set optimize.subjectTo.annualDefaultProbability=null
#   plimsoll validate chen-hieber-2016-table-1     # every row, beside the printed figures
formatVersion: 1
model: early-warning

market: { rate: 2.5%, drift: 6%, volatility: 20% }
contract: { assets: 100, premium: 95, guaranteedRate: 2%, maturity: 10, participation: 0.5 }
strategy: { riskyShare: 0.5 } # the fields under optimize.over are only a start
default: { barrier: 90 }
warning: { barrier: 92, riskyShare: 0.5 }
policyholder: { riskAversion: 3 }

optimize:
  maximize: certaintyEquivalent
  over:
    strategy.riskyShare: [0, 1] # θ1
    warning.riskyShare: [0, 1] # θ2
    contract.participation: [0, 1] # δ
  subjectTo:
    equityValue: { min: 5 } # the owners' stake: assets less premium
    annualDefaultProbability: { max: 0.5% } # as the paper states it; the rows that it prints are at 0.53%
