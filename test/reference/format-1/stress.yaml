# Stresses of the insurer in early-warning.yaml, all on the same random numbers.
#
#   plimsoll stress stress.yaml
#   plimsoll stress stress.yaml --method exact --out results
formatVersion: 1
model: early-warning

market: { rate: 2.5%, drift: 6%, volatility: 20% }
contract: { assets: 100, premium: 95, guaranteedRate: 2%, maturity: 10, participation: 1 }
strategy: { riskyShare: 0.462946 }
default: { barrier: 90 }
warning: { barrier: 95, riskyShare: 0.277238, injection: 0.174766 }
policyholder: { riskAversion: 3 }
simulation: { paths: 262_144 }

stress:
  metrics: [defaultProbability, equityValue] # remove for all of them

  cases: # each is valued once
    - name: Market crash
      set: { market.volatility: 30% }
      add: { market.rate: -1% }
      multiply: { contract.assets: 0.97 }
    - name: No early warning
      set: { warning: null }

  file: stress-cases.csv # more cases, a row each

  grid: # every combination
    market.volatility: [15%, 25%]
    market.rate: { from: 1.5%, to: 3.5%, step: 1% } # or points: 3

  sensitivities:
    - market.volatility
    - { field: market.rate, bump: 0.1% }

  reverse:
    - { field: market.volatility, metric: defaultProbability, limit: 10% }
