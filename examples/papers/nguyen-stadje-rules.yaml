# Nguyen and Stadje, section 5: the change in each party's certainty equivalent when a rule is brought in. The
# policyholder gains and the owners lose, and the more so the tighter the rule.
#
#   plimsoll stress nguyen-stadje-rules.yaml --method exact
formatVersion: 1
model: optimal-investment

market: { rate: 3%, drift: 5%, volatility: 30% }
contract: { assets: 100, premium: 70, guaranteedRate: 2%, maturity: 10, participation: 0.6 }
owner: { riskAversion: 0.5 }
policyholder: { riskAversion: 0.5 }
simulation: { paths: 65_536 } # for each point

stress:
  metrics: [certaintyEquivalent, equityCertaintyEquivalent, defaultProbability]
  cases:
    - { name: VaR at 5%, set: { regulation: { maxDefaultProbability: 5% } } }
    - { name: VaR at 2.5%, set: { regulation: { maxDefaultProbability: 2.5% } } }
    - { name: VaR at 0.5%, set: { regulation: { maxDefaultProbability: 0.5% } } }
    - { name: Floor of 17.1, set: { regulation: { floor: 17.1 } } } # a fifth of the guarantee
    - { name: Floor of 42.75, set: { regulation: { floor: 42.75 } } }
    - { name: Floor of 68.4, set: { regulation: { floor: 68.4 } } }
