# The owners of a participating contract invest as suits them best, within a supervisor's rule (Nguyen and Stadje).
#
#   plimsoll exact optimal-investment.yaml
#   plimsoll run optimal-investment.yaml --set simulation.steps=120     # trade the strategy once a month
#   plimsoll stress optimal-investment.yaml --method exact              # what each rule does to both parties
#
# Write a fraction as 0.2 or 20%. Rates are per year, continuously compounded. Money is in any one unit.
formatVersion: 1
model: optimal-investment

market:
  rate: 0.03 # risk-free
  drift: 0.05 # the stock's expected return in the real world
  volatility: 0.3

contract:
  assets: 100 # at the start: the premium plus the owners' capital
  premium: 70
  guaranteedRate: 0.02
  maturity: 10 # years
  participation: 0.6 # of the surplus on the premium's part of the assets
  protected: false # true: the owners make good a shortfall
  fairPricing: false # true: the contract must be worth its premium

owner:
  riskAversion: 0.5
  lossAversion: 1.01 # counts only where the contract is protected
policyholder:
  riskAversion: 0.5

regulation:
  maxDefaultProbability: 0.025 # or floor: 20, or leave the section out

mortality:
  lives: 1
  deathProbability: 0 # of each, before maturity

# state: { time: 8, priceDensity: 1 } # adds the wealth and the risky amount there
# trading: { maxLeverage: 1, transactionCost: 0.1% } # with simulation.steps
# interim: { time: 5, deathBenefit: 20, dividendShare: 10% } # two periods

stress:
  cases:
    - { name: No rule, set: { regulation: null } }
    - { name: VaR at 0.5%, set: { regulation: { maxDefaultProbability: 0.5% } } }
    - { name: Floor of 20, set: { regulation: { floor: 20 } } }
