# Tu, Chang and Hsuan, Table 5: the problem of Table 4 with both barriers free as well. This is scheme 3.
# The best default barrier is any that is too low to be reached, so the value found for it means little.
#
#   plimsoll optimize tu-table-5.yaml
#   plimsoll validate tu-table-5     # every row, beside the printed figures
formatVersion: 1
model: early-warning

market: { rate: 2.5%, drift: 6%, volatility: 20% }
contract: { assets: 100, premium: 95, guaranteedRate: 2%, maturity: 10, participation: 0.5 }
strategy: { riskyShare: 0.5 } # the fields under optimize.over are only a start
default: { barrier: 50, liquidationCost: 0 } # the table gives no β
warning: { barrier: 75, riskyShare: 0.5, injection: 0.5 }
policyholder: { riskAversion: 3 }

optimize:
  maximize: certaintyEquivalentPerPremium
  over:
    strategy.riskyShare: [0, 1] # w1
    warning.riskyShare: [0, 1] # w2
    warning.injection: [0, 1] # ν
    contract.participation: [0, 1] # δ
    warning.barrier: [0, 99] # k0; the search passes over points where it is below d0
    default.barrier: [0, 99] # d0
  subjectTo:
    equityValue: { min: 5 }
    annualDefaultProbability: { max: 0.5% }
