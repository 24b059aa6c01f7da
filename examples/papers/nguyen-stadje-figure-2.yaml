# Nguyen and Stadje, Figure 2: the optimal assets at maturity against the state-price density, with no rule.
# The larger the policyholders' share of the assets, the sooner the owners give up.
#
#   plimsoll stress nguyen-stadje-figure-2.yaml --method exact --out figure-2     # to plot: figure-2/stress.csv
formatVersion: 1
model: optimal-investment

market: { rate: 3%, drift: 5%, volatility: 30% }
contract: { assets: 100, premium: 40, guaranteedRate: 2%, maturity: 10, participation: 0.6 }
owner: { riskAversion: 0.5, lossAversion: 1.01 }
policyholder: { riskAversion: 0.5 }
state: { time: 10, priceDensity: 1 }
simulation: { paths: 65_536 } # for each point

stress:
  metrics: [wealth]
  grid:
    contract.protected: [false, true]
    contract.premium: [10, 40, 70, 90] # 100 α
    state.priceDensity: { from: 0.4, to: 2, step: 0.02 }
