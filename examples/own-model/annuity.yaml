# A variable annuity, valued by the model in annuity.js and annuity.wgsl.
#
#   plimsoll run annuity.yaml --model annuity.js
#   plimsoll stress annuity.yaml --model annuity.js
#   plimsoll optimize annuity.yaml --model annuity.js
formatVersion: 1
model: variable-annuity

market: { rate: 3%, volatility: 16% }
contract: { premium: 100_000, term: 15, fee: 1.5%, rollUp: 1%, ratchet: none }
life: { age: 50, lapseRate: 3% }
simulation: { paths: 262_144 }

stress:
  cases:
    - name: Volatility up
      multiply: { market.volatility: 1.25 }
    - name: Fewer lapses
      multiply: { life.lapseRate: 0.5 }
  sensitivities: [market.rate]

optimize: # the lowest fee that pays for the guarantee
  minimize: feeValue
  over:
    contract.fee: [0, 5%]
  subjectTo:
    netValue: { min: 0 }
