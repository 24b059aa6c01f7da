# A participating policy that is settled once, at maturity (Wiehenkamp, section 3). The policyholder gets the larger of
# the guarantee and a share of the assets, or all the assets if they fall short. The owners get the rest.
#
#   plimsoll run one-period.yaml
#   plimsoll exact one-period.yaml --set market.volatility=3%
#   plimsoll scr one-period.yaml
#
# Write a fraction as 0.2 or 20%. Rates are per year, continuously compounded. Money is in any one unit.
formatVersion: 1
model: one-period

market:
  rate: 0.025 # risk-free
  drift: 0.0225 # the assets' expected return in the real world
  volatility: 0.02

contract:
  assets: 100 # at the start: the premium plus the owners' capital
  premium: 95
  guaranteedRate: 0.0225
  maturity: 1 # years
  participation: 0.9 # of what the premium's part of the assets grows to

scr:
  confidence: 0.99 # also of normalCapital and economicCapital
  solvencyOneMargin: 0.04 # of the premium

# In place of market.volatility, the owners may choose it under a regime: none, solvency-one, normal or economic.
# game: { regime: normal }

# The owners' choice under the normal approximation, as a search: `plimsoll optimize one-period.yaml`.
optimize:
  maximize: equityValue
  over:
    market.volatility: [0, 1]
  subjectTo:
    normalCapital: { max: 5 }
