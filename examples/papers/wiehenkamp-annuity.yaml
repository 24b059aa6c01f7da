# Wiehenkamp, section 4.3: the cash flows and the accounts of one cohort that saves for 20 years and takes a life annuity.
# wiehenkamp-lump-sum.yaml differs only in the payout. The paper gives no inputs, so these are invented.
#
#   plimsoll audit wiehenkamp-annuity.yaml     # add --out profile to plot profile/by-year.csv
#   plimsoll trace wiehenkamp-annuity.yaml     # the forward scenario
formatVersion: 1
model: balance-sheet
valuationYear: 2026
horizon: 80

market:
  rates: { model: vasicek, initial: 2.5%, speed: 0.1495, mean: 3.5%, volatility: 0.81% }
  equity: { volatility: 20% }
assets: { cash: 44 } # invested in the first year
liabilities: { policies: wiehenkamp-annuity.csv, bonusReserve: 1 }
mortality:
  pricing: { table: ../insurer/mortality-pricing.csv, baseYear: 2020 }
  bestEstimate: { table: ../insurer/mortality-best-estimate.csv, baseYear: 2020 }
lapse: { rate: 2%, fee: 2% }
profitSharing: { investment: 90%, risk: 75%, terminalBonus: 20%, valuationReserve: 50% }
management:
  equityShare: 5%
  newBonds: { 1: 5%, 5: 20%, 7: 20%, 10: 35%, 20: 15%, 30: 5% }
  bondSales: closest-to-par
  gainRealisation: 25%
  targetSolvencyRatio: 1.6
  onBreach: inject
simulation: { paths: 8192 }

audit:
  items:
    [premiums, deathBenefits, surrenders, annuities, dividends, injections, reserves, terminalBonuses, bonusReserve]
