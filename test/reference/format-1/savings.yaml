# A savings policy backed by one stock: the benchmark for nested simulation of Boumezoued et al. (arXiv 2510.18995).
# Each year the reserve earns the larger of the guarantee and a share of the stock's log return. Then some
# policyholders leave, and stock is sold to pay them. The owners keep the stock that is left at maturity.
#
#   plimsoll run savings.yaml
#   plimsoll scr savings.yaml
#
# Write a fraction as 0.2 or 20%. Money is in any one unit.
formatVersion: 1
model: savings

market:
  rate: 0.05 # risk-free, continuously compounded
  drift: 0.08 # the stock's expected return in the real world
  volatility: 0.15

contract:
  assets: 1000
  premium: 1000 # the opening reserve
  guaranteedRate: 0 # the least that is credited in a year
  maturity: 10 # whole years; then the whole reserve is paid
  participation: 0.85
  exitRate: 0.02 # the share of the reserve that is paid in each earlier year

scr:
  confidence: 0.995
  discount: false # as in the benchmark; true discounts next year's own funds
