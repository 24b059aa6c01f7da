# Nguyen and Stadje, Figure 6: what the policyholder gains over investing the premium herself, with and without a
# VaR limit. From a risk aversion of 1 on, any chance of getting nothing makes the contract worthless to her.
#
#   plimsoll stress nguyen-stadje-figure-6.yaml --method exact --out figure-6     # to plot: figure-6/stress.csv
formatVersion: 1
model: optimal-investment

market: { rate: 3%, drift: 5%, volatility: 30% }
contract: { assets: 100, premium: 40, guaranteedRate: 2%, maturity: 10, participation: 0.7 }
owner: { riskAversion: 0.5 }
policyholder: { riskAversion: 0.5 }
regulation: { maxDefaultProbability: 2.5% }
simulation: { paths: 65_536 } # for each point

stress:
  metrics: [gainOverMerton]
  grid:
    regulation.maxDefaultProbability: [100%, 2.5%] # 100% is no limit
    policyholder.riskAversion: [0.3, 0.5, 0.7]
    contract.premium: { from: 5, to: 95, step: 5 } # 100 α
