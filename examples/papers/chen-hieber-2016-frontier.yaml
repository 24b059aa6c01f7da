# Chen and Hieber (2016), Figure 3: the contracts that cannot be improved for the policyholder without a loss to the
# risk-averse owners. The optimum of Table A1 is where the owners' utility is 5.5328.
#
#   plimsoll optimize chen-hieber-2016-frontier.yaml --out flexible
#
# The frontier of the traditional framework, with no warning, lies inside it:
#
#   plimsoll optimize chen-hieber-2016-frontier.yaml --set warning=null --set optimize.over.warning.riskyShare=null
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
  maximize: [certaintyEquivalent, equityExpectedUtility]
  points: 11
  over:
    strategy.riskyShare: [0, 1] # θ1
    warning.riskyShare: [0, 1] # θ2
    contract.participation: [0, 1] # δ
  subjectTo:
    annualDefaultProbability: { max: 0.5% }
