# The early-warning insurer with dynamics that have no formula. Each marked part may be removed or used alone.
#
#   plimsoll run dynamics.yaml
#   plimsoll run dynamics.yaml --set reporting=null --set default.gracePeriod=1
#
# Write a fraction as 0.2 or 20%. Rates are per year, continuously compounded. Money is in any one unit.
formatVersion: 1
model: early-warning

market:
  rate: 0.025
  drift: 0.08 # regime 0, a calm market, which is where it starts
  volatility: 0.15
  switching: # optional: a Markov chain of regimes
    regimes:
      - { drift: -0.05, volatility: 0.35 } # regime 1, a crisis
    generator: # rates a year, from the row's regime to the column's; each row sums to 0
      - [-0.2, 0.2] # calm lasts 5 years on average
      - [1, -1] # and a crisis 1 year

contract:
  assets: 100
  premium: 95
  guaranteedRate: 0.02 # the guarantee, every barrier and the floor grow at this rate
  maturity: 10
  participation: 0.9

strategy:
  riskyShare: 0.45
  cppi: { multiplier: 3, floor: 80 } # optional: hold at most 3 times the assets above the floor

default:
  barrier: 90
  liquidationCost: 0.05
  gracePeriod: 0.5 # optional: the years that the assets may stay below the barrier

warning: { barrier: 96, riskyShare: 0.3 }

ladder: # optional: further warnings, in falling order
  - { barrier: 94, riskyShare: 0.2 }
  - { barrier: 92, injection: 0.04 }

recovery: { barrier: 105 } # optional: restores strategy.riskyShare, and the warnings can come again

reporting: { datesPerYear: 4 } # optional: the barriers are checked only at the end of each quarter

policyholder:
  riskAversion: 3

simulation:
  paths: 262_144
  seed: 1
  # steps: 120 # CPPI trades on this grid; left out, it is monthly
