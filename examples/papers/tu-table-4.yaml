# Tu, Chang and Hsuan, Table 4: the best contract for the policyholder that the owners and the supervisor accept
# (equation 24). This is scheme 3, with both measures. For scheme 1 remove warning.injection, here and under
# optimize.over; for scheme 2, warning.riskyShare; for scheme 0, the whole warning.
#
#   plimsoll optimize tu-table-4.yaml
#   plimsoll optimize tu-table-4.yaml --set default.barrier=94 --set default.liquidationCost=0.1
#   plimsoll validate tu-table-4     # every row, beside the printed figures
formatVersion: 1
model: early-warning

market: { rate: 2.5%, drift: 6%, volatility: 20% }
contract: { assets: 100, premium: 95, guaranteedRate: 2%, maturity: 10, participation: 0.5 }
strategy: { riskyShare: 0.5 } # the fields under optimize.over are only a start
default: { barrier: 90, liquidationCost: 0 } # d0 and β
warning: { barrier: 95, riskyShare: 0.5, injection: 0.5 }
policyholder: { riskAversion: 3 }

optimize:
  maximize: certaintyEquivalentPerPremium # ce/L: injected capital counts as the policyholder's outlay
  over:
    strategy.riskyShare: [0, 1] # w1
    warning.riskyShare: [0, 1] # w2
    warning.injection: [0, 1] # ν
    contract.participation: [0, 1] # δ
  subjectTo:
    equityValue: { min: 5 } # the owners' stake: assets less premium
    annualDefaultProbability: { max: 0.5% }
