# Wiehenkamp, Table 2: the capital that Solvency I, the normal approximation and the economic value at risk require.
# The base is the table's second row.
#
#   plimsoll stress wiehenkamp-table-2.yaml
#   plimsoll validate wiehenkamp-table-2     # beside the printed figures
formatVersion: 1
model: one-period

market: { rate: 2.5%, drift: 2.25%, volatility: 2% }
contract: { assets: 100, premium: 95, guaranteedRate: 2.25%, maturity: 1, participation: 90% }
scr: { confidence: 99% }

stress:
  metrics: [solvencyOneCapital, normalCapital, economicCapital]
  cases:
    - { name: drift 1%, set: { market.drift: 1% } }
    - { name: drift 5%, set: { market.drift: 5% } }
    - { name: volatility 0%, set: { market.volatility: 0% } }
    - { name: volatility 1%, set: { market.volatility: 1% } }
    - { name: volatility 3%, set: { market.volatility: 3% } }
