import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { exact, InfeasibleError, InputError, loadScenario, optimize, validate, withFields } from "../../dist/index.js";
import { onePeriod } from "../../dist/models/one-period/model.js";
import { describeEachBackend, wasm } from "../support/backends.js";
import { estimates, missesOfExact } from "../support/simulate.js";
import { ownFundsAfter } from "./inner-paths.js";

const example = loadScenario(`${import.meta.dirname}/../../examples/one-period.yaml`);
const changed = (fields = {}) => withFields(example, { optimize: null, "simulation.paths": 8192, ...fields });
const values = (fields) =>
  Object.fromEntries(Object.entries(exact(changed(fields)).metrics).map(([name, { value }]) => [name, value]));
const game = (regime, fields = {}) => values({ ...fields, "market.volatility": null, game: { regime } });
const Z = 2.3263478740408;

const between = (least, most) => fc.integer({ min: 0, max: 1000 }).map((at) => least + ((most - least) * at) / 1000);
const contracts = fc.record({
  "market.rate": between(-0.01, 0.1),
  "market.drift": between(0, 0.1),
  "market.volatility": between(0.01, 0.6),
  "contract.premium": between(60, 99),
  "contract.guaranteedRate": between(0, 0.04),
  "contract.maturity": between(0.25, 20),
  "contract.participation": between(0, 1),
});
const seeded = { seed: 1, numRuns: 25 };

describe("the formulas", () => {
  it("give Table 2, or the reason why not", async () => {
    const { summary } = await validate({ studies: ["wiehenkamp"], backend: "wasm", paths: 4096 });
    expect(summary).toMatchObject({ agrees: 9, explained: 9, failed: 0 });
  });

  it("have vegas that differences confirm", () => {
    const property = fc.property(contracts, (fields) => {
      const [down, at, up] = [-1e-6, 0, 1e-6].map((step) =>
        values({ ...fields, "market.volatility": fields["market.volatility"] + step }),
      );
      expect((up.equityValue - down.equityValue) / 2e-6).toBeCloseTo(at.equityVega, 5);
      expect((up.policyholderValue - down.policyholderValue) / 2e-6).toBeCloseTo(at.policyholderVega, 5);
    });
    fc.assert(property, seeded);
  });

  it.each([{}, { "market.rate": 0, "market.drift": -0.05 }, { "market.rate": 0.1, "market.drift": 0.1 }])(
    "reach their limit at no volatility: %o",
    (fields) => {
      const limit = values({ ...fields, "market.volatility": 0 });
      // The ratio has no limit where the capital vanishes.
      const { solvencyRatio: _, ...near } = values({ ...fields, "market.volatility": 1e-10 });
      for (const [name, value] of Object.entries(near)) {
        expect(value, name).toBeCloseTo(limit[name], 7);
      }
    },
  );
});

describeEachBackend((target) => {
  it.each(["auto", "none"])("simulates the exact values with variance reduction %s", async (techniques) => {
    const scenario = changed({ "simulation.varianceReduction": techniques, "market.volatility": 0.015 });
    expect(await missesOfExact(await target.open(), scenario)).toEqual([]);
  });

  it.each([{}, { "contract.maturity": 0.5, "scr.discount": false }, { "contract.maturity": 8, "scr.discount": false }])(
    "loses the exact capital at the quantile of the first year: %o",
    async (fields) => {
      const { scr, ownFunds } = onePeriod.exactCapital(changed(fields));
      expect(ownFunds - (await ownFundsAfter(await target.open(), changed(fields), -Z))).toBeCloseTo(scr, 2);
    },
  );
});

it("simulates the exact values of any contract", async () => {
  const backend = await wasm.open();
  const property = fc.asyncProperty(contracts, async (fields) => {
    expect(await missesOfExact(backend, changed(fields))).toEqual([]);
  });
  await fc.assert(property, seeded);
});

it("estimates the quantile with the error of an order statistic", async () => {
  const backend = await wasm.open();
  const fields = { "market.volatility": 0.01, "simulation.varianceReduction": "none" };
  const expected = values(fields).economicCapital;
  let [squares, variances] = [0, 0];
  for (let seed = 0; seed < 100; seed++) {
    const scenario = changed({ ...fields, "simulation.seed": seed });
    const { value, stdError } = (await estimates(backend, scenario, ["economicCapital"])).economicCapital;
    squares += (value - expected) ** 2 / 100;
    variances += stdError ** 2 / 100;
  }
  // The loss changes by 1 for each standard deviation of the shock, whose density at the quantile is 0.02665.
  const theory = (0.01 * 0.99) / 8192 / 0.02665 ** 2;
  expect(Math.abs(squares / theory - 1)).toBeLessThan(0.45);
  expect(Math.abs(variances / theory - 1)).toBeLessThan(0.2);
});

it("needs all the own funds if default is likelier than the tail", () => {
  const { scr, ownFunds, expectedShortfall } = onePeriod.exactCapital(changed({ "market.volatility": 0.1 }));
  expect([scr, expectedShortfall]).toEqual([ownFunds, ownFunds]);
});

describe("the game", () => {
  it("has the owners gamble at low rates, as far as the regime lets them", () => {
    expect([game("none").chosenVolatility, game("solvency-one").chosenVolatility]).toEqual([1, 1]);
    expect(game("normal").normalCapital).toBeCloseTo(5, 10);
    expect(game("economic").defaultProbability).toBeCloseTo(0.01, 12);
    expect(game("normal", { "market.rate": 0.08 })).toMatchObject({ chosenVolatility: 0, stateLoss: 0 });
  });

  it("agrees with a search", async () => {
    const { optimum } = await optimize(example);
    expect(optimum["market.volatility"]).toBeCloseTo(game("normal").chosenVolatility, 7);
  });

  it("leaves no compliant volatility that is worth more", () => {
    const property = fc.property(contracts, (fields) => {
      const { equityValue } = game("none", fields);
      expect(values(fields).equityValue).toBeLessThanOrEqual(equityValue);
      const trial = values(fields);
      if (trial.normalCapital >= 100 - fields["contract.premium"]) return;
      expect(trial.equityValue).toBeLessThanOrEqual(game("normal", fields).equityValue);
    });
    fc.assert(property, { ...seeded, numRuns: 60 });
  });

  it("has no solution with too little capital", () => {
    expect(() => game("solvency-one", { "contract.premium": 97 })).toThrow(InfeasibleError);
    expect(() => game("normal", { "market.drift": -0.1 })).toThrow(InfeasibleError);
  });
});

it.each([
  ["market.drift", { "market.drift": null }],
  ["market.volatility", { "market.volatility": null }],
  ["market.volatility", { game: { regime: "normal" } }],
  ["game.regime", { "market.volatility": null, game: { regime: "solvency-two" } }],
  ["contract.premium", { "contract.premium": 101 }],
  ["scr.confidence", { "scr.confidence": 0.5 }],
])("refuses a bad %s", (field, fields) => {
  expect(() => changed(fields)).toThrow(InputError);
  expect(() => changed(fields)).toThrow(field);
});
