# A life insurer under an early-warning rule. When its assets first fall to the warning barrier, the supervisor has
# capital injected and the risky share cut. If they fall to the default barrier, the insurer is wound up.
# The terms are those of Tu, Chang and Hsuan, Table 4, scheme 3.
#
#   plimsoll run early-warning.yaml
#   plimsoll exact early-warning.yaml --set market.volatility=25%
#
# Write a fraction as 0.2 or 20%. Rates are per year, continuously compounded. Money is in any one unit.
formatVersion: 1
model: early-warning

market:
  rate: 0.025 # risk-free
  drift: 0.06 # the risky asset's expected return in the real world
  volatility: 0.2

contract:
  assets: 100 # at the start: the premium plus the owners' capital
  premium: 95
  guaranteedRate: 0.02 # the guarantee and both barriers grow at this rate
  maturity: 10 # years
  participation: 1 # the policyholder's share of the surplus; "fair" makes equity worth assets - premium

strategy:
  riskyShare: 0.462946 # of the assets, rebalanced continuously

default:
  barrier: 90 # 0 for no default before maturity
  liquidationCost: 0 # the share of the assets lost in winding up

warning: # remove this section for an insurer with no early warning
  barrier: 95 # at least the default barrier, and below the assets
  riskyShare: 0.277238 # from the warning on; remove to keep strategy.riskyShare
  injection: 0.174766 # new capital, as a share of the barrier; remove for none

policyholder:
  riskAversion: 3 # relative: 0 is risk-neutral, 1 is log utility

# owner: { riskAversion: 0.5 } # adds the metric equityExpectedUtility

simulation:
  paths: 1_048_576
  # tolerance: 0.01% # in place of paths: run until every 95% interval is this close to its estimate
  seed: 1 # a number or any text
  # steps: 120 # walk a time grid; without it, hitting times are sampled directly
# The problem that these terms solve in the paper: `plimsoll optimize early-warning.yaml` finds them again.
# The values above are only its start. Other commands check this section and do not use it.
optimize:
  maximize: certaintyEquivalentPerPremium
  over:
    strategy.riskyShare: [0, 1]
    warning.riskyShare: [0, 1]
    warning.injection: [0, 1]
    contract.participation: [0, 1]
  subjectTo:
    equityValue: { min: 5 }
    annualDefaultProbability: { max: 0.005 }
