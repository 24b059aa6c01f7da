# Wiehenkamp, Figure 4: the volatility that the owners choose under each regime, and what their equity is then worth.
# At low rates they take all the risk that they may, and only Solvency II (normal) limits it.
#
#   plimsoll stress wiehenkamp-figure-4.yaml --method exact --out figure-4     # to plot: figure-4/stress.csv
formatVersion: 1
model: one-period

market: { rate: 2.5%, drift: 2.25% }
contract: { assets: 100, premium: 95, guaranteedRate: 2.25%, maturity: 1, participation: 90% }
scr: { confidence: 99% }
game: { regime: normal, maxVolatility: 100% }
simulation: { paths: 65_536 } # for each point

stress:
  metrics: [chosenVolatility, equityValue]
  grid:
    game.regime: [solvency-one, normal]
    market.rate: { from: 0%, to: 10%, step: 1% }
    market.drift: { from: 0%, to: 10%, step: 1% }
