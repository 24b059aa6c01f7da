// A variable annuity: a single premium in a fund, with a guaranteed minimum on death and at maturity.
// It uses the public API alone, and runs in Node and in a browser.
import { defineModel, loadShader, normalCdf } from "plimsoll";

const rates = { min: -0.05, max: 0.2 };

export default defineModel({
  name: "variable-annuity",
  description: "A unit-linked policy with a guaranteed minimum on death and at maturity.",

  fields: ({ section, amount, choice, count, fraction, number }) => ({
    market: section("A bank account and one stock.", {
      rate: fraction("The risk-free rate, continuously compounded.", rates),
      volatility: fraction("The stock's annual volatility.", { above: 0, max: 1 }),
    }),
    contract: section("The policy.", {
      premium: amount("The single premium.", { above: 0 }),
      term: count("The years to maturity.", { min: 1, max: 60 }),
      fee: fraction("The share of the fund that is taken at the start of each year.", { min: 0, max: 0.2 }),
      rollUp: fraction("The yearly growth of the guarantee.", rates).default(0),
      ratchet: choice("Whether the guarantee steps up to the fund.", ["none", "yearly"]).default("none"),
    }),
    life: section("The policyholder, who dies by Gompertz's law.", {
      age: count("The age at entry.", { min: 0, max: 100 }),
      modalAge: number("The most likely age at death.", { min: 50, max: 120 }).default(88),
      dispersion: number("The spread of the age at death, in years.", { min: 1, max: 30 }).default(10),
      lapseRate: fraction("The share that takes the fund and leaves, each year.", { min: 0, max: 1 }).default(0),
    }),
  }),

  rules: {
    "contract.term": ({ contract, life }) =>
      life.age + contract.term > 120 ? `expected at most ${120 - life.age}, to mature by age 120.` : undefined,
  },

  shader: await loadShader(new URL("./annuity.wgsl", import.meta.url)),
  steps: ({ contract }) => contract.term,
  bindings: ({ market: { rate, volatility }, contract: { term, fee, rollUp, ratchet }, life }) => ({
    terms: { drift: rate - volatility ** 2 / 2, volatility, fee, rollUp, ratchet: ratchet === "yearly" ? 1 : 0 },
    years: policyYears(term, rate, life),
  }),

  outputs: {
    guarantee: { typical: 0.1, controls: ["stockGain"] },
    fees: { controls: ["stockGain"] },
    claimed: { indicator: true },
  },
  metrics: {
    guaranteeValue: (mean, { contract }) => contract.premium * mean("guarantee"),
    feeValue: (mean, { contract }) => contract.premium * mean("fees"),
    netValue: (mean, { contract }) => contract.premium * (mean("fees") - mean("guarantee")),
    claimProbability: (mean) => mean("claimed"),
  },

  // Without a ratchet, each year's claims are a Black-Scholes put on the fund.
  exact({ market: { rate, volatility }, contract: { premium, term, fee, rollUp, ratchet }, life }) {
    let [guaranteeValue, feeValue, claimProbability] = [0, 0, 0];
    for (const [at, { inForce, deaths, maturing, discount }] of policyYears(term, rate, life).entries()) {
      const fund = premium * (1 - fee) ** (at + 1);
      const strike = premium * (1 + rollUp) ** (at + 1) * discount;
      const spread = volatility * Math.sqrt(at + 1);
      const d = Math.log(strike / fund) / spread + spread / 2;
      guaranteeValue += (deaths + maturing) * (strike * normalCdf(d) - fund * normalCdf(d - spread));
      feeValue += inForce * fee * premium * (1 - fee) ** at;
      claimProbability = normalCdf(d);
    }
    if (ratchet === "yearly") return { feeValue };
    return { guaranteeValue, feeValue, netValue: feeValue - guaranteeValue, claimProbability };
  },
});

/**
 * The shader's table of years, built in double precision. Deaths and lapses are taken at their expected numbers.
 * @param {number} term
 * @param {number} rate
 * @param {{ age: number, modalAge: number, dispersion: number, lapseRate: number }} life
 */
function policyYears(term, rate, { age, modalAge, dispersion, lapseRate }) {
  const years = [];
  for (let at = 0, inForce = 1; at < term; at++) {
    const hazard = Math.exp((age + at - modalAge) / dispersion) * Math.expm1(1 / dispersion);
    const deaths = inForce * -Math.expm1(-hazard);
    const maturing = at + 1 === term ? inForce - deaths : 0;
    years.push({ inForce, deaths, maturing, discount: Math.exp(-rate * (at + 1)) });
    inForce = (inForce - deaths) * (1 - lapseRate);
  }
  return years;
}
