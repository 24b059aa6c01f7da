# Tu, Chang and Hsuan, Table 3: the contracts that Chen, Hieber and Lämmlein (2020) found best, valued again.
# The base is scheme 0, in which the supervisor does nothing. The cases are the other schemes at d0 = 90 and β = 0.
#
#   plimsoll run tu-table-3.yaml
#   plimsoll stress tu-table-3.yaml --method exact
#   plimsoll validate tu-table-3     # every row, beside the printed figures
formatVersion: 1
model: early-warning

market: { rate: 2.5%, drift: 6%, volatility: 20% }
contract: { assets: 100, premium: 95, guaranteedRate: 2%, maturity: 10, participation: 0.83 }
strategy: { riskyShare: 0.141 }
default: { barrier: 90, liquidationCost: 0 } # d0 and β
policyholder: { riskAversion: 3 }

stress:
  # The paper's ce, ce/L and PD. Its L is the premium plus injectionValue.
  metrics: [certaintyEquivalent, certaintyEquivalentPerPremium, annualDefaultProbability, injectionValue]
  cases:
    - name: Scheme 1, less stock after a warning
      set: { strategy.riskyShare: 0.237, contract.participation: 0.745, warning: { barrier: 95, riskyShare: 0.068 } }
    - name: Scheme 1 at k0 = 92, for which these terms were found
      set: { strategy.riskyShare: 0.237, contract.participation: 0.745, warning: { barrier: 92, riskyShare: 0.068 } }
    - name: Scheme 2, new capital after a warning
      set: { strategy.riskyShare: 0.286, contract.participation: 0.975, warning: { barrier: 95, injection: 0.158 } }
