# Wiehenkamp, Figure 5: the state's loss once the owners have chosen the volatility. Each of the figure's boxes is one
# rate and one regime, over all the drifts. The regime economic is an addition.
#
#   plimsoll stress wiehenkamp-figure-5.yaml --out figure-5     # to plot: figure-5/stress.csv
formatVersion: 1
model: one-period

market: { rate: 2.5%, drift: 2.25% }
contract: { assets: 100, premium: 95, guaranteedRate: 2.25%, maturity: 1, participation: 90% }
scr: { confidence: 99% }
game: { regime: normal, maxVolatility: 100% }
simulation: { paths: 65_536 } # for each point

stress:
  metrics: [chosenVolatility, stateLoss]
  grid:
    market.rate: [2.5%, 5%]
    game.regime: [none, solvency-one, normal, economic]
    market.drift: { from: 0%, to: 10%, step: 1% }
