import { describe, expect, it } from "vitest";
import { exact, InputError, loadScenario, run, withFields } from "../../dist/index.js";
import { savings } from "../../dist/models/savings/model.js";
import { describeEachBackend, wasm } from "../support/backends.js";
import { missesOfExact } from "../support/simulate.js";
import { ownFundsAfter } from "./inner-paths.js";

const benchmark = loadScenario(`${import.meta.dirname}/../../examples/savings.yaml`);
const changed = (fields = {}) => withFields(benchmark, { "simulation.paths": 8192, ...fields });
const Z = 2.5758293035489;

describe("the exact capital", () => {
  it("is the published one", () => {
    expect(savings.exactCapital(benchmark).scr / 252.758738814922).toBeCloseTo(1, 13);
  });

  // From sorting the losses at four million evenly spread quantiles of the shock.
  it.each([
    [{ "contract.maturity": 30 }, 156.38285, 191.7894],
    [
      { "contract.maturity": 1, "contract.guaranteedRate": -0.1, "contract.premium": 1100, "market.volatility": 0.05 },
      7.43311,
      7.45219,
    ],
  ])("counts every piece of a loss that turns: %o", (fields, scr, expectedShortfall) => {
    const capital = savings.exactCapital(changed({ "contract.participation": 1, "scr.confidence": 0.9, ...fields }));
    expect(capital.scr / scr).toBeCloseTo(1, 5);
    expect(capital.expectedShortfall / expectedShortfall).toBeCloseTo(1, 5);
  });

  it("is 0, with no ratio, without risk or a risk premium", () => {
    const capital = savings.exactCapital(
      changed({ "market.volatility": 0, "market.drift": 0.05, "scr.discount": true }),
    );
    expect(capital).toEqual({
      scr: expect.closeTo(0, 9),
      expectedShortfall: expect.closeTo(0, 9),
      ownFunds: expect.any(Number),
    });
  });
});

describeEachBackend((target) => {
  it("simulates the exact values", async () => {
    expect(await missesOfExact(await target.open(), changed())).toEqual([]);
  });

  it.each([{}, { "contract.maturity": 1 }, { "contract.maturity": 2, "scr.discount": true }])(
    "loses the exact capital at the quantile of the first year: %o",
    async (fields) => {
      const { scr, ownFunds } = savings.exactCapital(changed(fields));
      expect(ownFunds - (await ownFundsAfter(await target.open(), changed(fields), -Z))).toBeCloseTo(scr, 0);
    },
  );
});

it.each([
  { "simulation.varianceReduction": "none" },
  { "simulation.varianceReduction": ["antithetic", "control-variates"] },
  { "market.volatility": 0 },
  { "contract.participation": 0, "contract.guaranteedRate": 0.02 },
  { "contract.exitRate": 1 },
  { "contract.maturity": 40, "contract.guaranteedRate": -0.05, "market.rate": -0.01 },
])("simulates the exact values with %o", async (fields) => {
  expect(await missesOfExact(await wasm.open(), changed(fields))).toEqual([]);
});

it("leaves the owners stock that is worth the own funds", async () => {
  const certain = changed({ "market.volatility": 0, distributions: { samplePaths: 1, quantiles: [0.5] } });
  const { distributions } = await run(certain, { backend: "wasm" });
  expect(distributions.of.ownFunds.quantiles[0].value).toBeCloseTo(exact(certain).metrics.ownFunds.value, 2);
  expect(distributions.samplePaths[0].at(-1)).toMatchObject({ time: 10, reserve: 0 });
});

it.each([
  ["market.drift", null],
  ["contract.maturity", 2.5],
  ["contract.exitRate", 2],
  ["scr.confidence", 1],
  ["simulation.steps", 120],
])("refuses %s: %s", (field, value) => {
  expect(() => changed({ [field]: value })).toThrow(InputError);
  expect(() => changed({ [field]: value })).toThrow(field);
});
