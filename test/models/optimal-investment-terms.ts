import fc from "fast-check";
import { exact, InfeasibleError, InputError, loadScenario, withFields } from "../../dist/index.js";

const example = loadScenario(`${import.meta.dirname}/../../examples/optimal-investment.yaml`);

export const changed = (fields = {}) => withFields(example, { stress: null, "simulation.paths": 8192, ...fields });

export const values = (fields) =>
  Object.fromEntries(Object.entries(exact(changed(fields)).metrics).map(([name, { value }]) => [name, value]));

const between = (least, most) =>
  fc.noBias(fc.integer({ min: 0, max: 1000 })).map((at) => least + ((most - least) * at) / 1000);
const oneOf = (...choices) => fc.noBias(fc.oneof(...choices));

/** Terms of every kind, less those that the model refuses. */
export const contracts = fc
  .record({
    "market.rate": between(0.02, 0.04),
    "market.drift": oneOf(between(0.045, 0.1), between(0.045, 0.1), between(-0.02, 0.015)),
    "market.volatility": between(0.2, 0.4),
    "contract.premium": between(10, 95),
    "contract.guaranteedRate": between(0, 0.03),
    "contract.maturity": between(1, 15),
    "contract.participation": between(0, 1),
    "contract.protected": oneOf(fc.constant(false), fc.boolean()),
    "contract.fairPricing": oneOf(fc.constant(false), fc.boolean()),
    "owner.riskAversion": oneOf(between(0.3, 0.9), between(0.3, 0.9), between(0.3, 0.9), fc.constantFrom(1, 3)),
    "owner.lossAversion": between(1, 3),
    "policyholder.riskAversion": fc.constantFrom(0.5, 0.9, 1, 3),
    mortality: fc.record({ lives: fc.constantFrom(1, 7), deathProbability: fc.constantFrom(0, 0.1, 0.4, 1) }),
    regulation: oneOf(
      fc.constant(null),
      between(0.001, 0.1).map((maxDefaultProbability) => ({ maxDefaultProbability })),
      between(0, 125).map((floor) => ({ floor })),
    ),
  })
  .filter((fields) => {
    try {
      return Boolean(values(fields));
    } catch (error) {
      if (error instanceof InfeasibleError || error instanceof InputError) return false;
      throw error;
    }
  });

export const seeded = (numRuns) => ({ seed: 1, numRuns: numRuns * Number(process.env.RUNS ?? 1), endOnFailure: true });
