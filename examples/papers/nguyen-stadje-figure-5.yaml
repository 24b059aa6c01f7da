# Nguyen and Stadje, Figure 5: the strategy with no rule, a VaR limit, and a floor at a fifth of the guarantee.
# For the assets at maturity, add --set state.time=10 --metrics wealth.
#
#   plimsoll stress nguyen-stadje-figure-5.yaml --method exact --out figure-5     # to plot: figure-5/stress.csv
formatVersion: 1
model: optimal-investment

market: { rate: 3%, drift: 5%, volatility: 30% }
contract: { assets: 100, premium: 40, guaranteedRate: 2%, maturity: 10, participation: 0.3 }
owner: { riskAversion: 0.5 }
policyholder: { riskAversion: 0.5 }
state: { time: 8, priceDensity: 1 }
simulation: { paths: 65_536 } # for each point

stress:
  metrics: [wealth, riskyAmount]
  grid:
    regulation: [null, { maxDefaultProbability: 2.5% }, { floor: 9.77 }]
    state.priceDensity: { from: 0.4, to: 2, step: 0.02 }
