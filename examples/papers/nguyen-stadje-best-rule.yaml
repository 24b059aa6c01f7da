# A supervisor's question in the model of Nguyen and Stadje: which VaR limit serves the policyholder best, if the
# owners, who invest as suits them under it, must keep a certainty equivalent of 46?
#
#   plimsoll optimize nguyen-stadje-best-rule.yaml
formatVersion: 1
model: optimal-investment

market: { rate: 3%, drift: 5%, volatility: 30% }
contract: { assets: 100, premium: 70, guaranteedRate: 2%, maturity: 10, participation: 0.6 }
owner: { riskAversion: 0.5 }
policyholder: { riskAversion: 0.5 }
regulation: { maxDefaultProbability: 5% } # only a start

optimize:
  maximize: certaintyEquivalent
  over:
    regulation.maxDefaultProbability: [0.1%, 15%]
  subjectTo:
    equityCertaintyEquivalent: { min: 46 }
