# Chen and Hieber (2016), Figure 2: the policyholder's certainty equivalent and the fair participation for each pair
# of risky shares. The traditional framework is the diagonal, where the two are equal. The peak lies off it.
#
#   plimsoll stress chen-hieber-2016-surface.yaml --method exact --out surface     # to plot: surface/stress.csv
#   plimsoll stress chen-hieber-2016-surface.yaml
formatVersion: 1
model: early-warning

market: { rate: 2.5%, drift: 6%, volatility: 20% }
contract: { assets: 100, premium: 95, guaranteedRate: 2%, maturity: 10, participation: fair }
strategy: { riskyShare: 25.7% } # the base is the peak, from Table 1
default: { barrier: 90 }
warning: { barrier: 92, riskyShare: 14.3% }
policyholder: { riskAversion: 3 }
simulation: { paths: 65_536 } # for each point

stress:
  metrics: [certaintyEquivalent, participation]
  grid:
    strategy.riskyShare: { from: 5%, to: 45%, step: 5% } # θ1
    warning.riskyShare: { from: 5%, to: 45%, step: 5% } # θ2
