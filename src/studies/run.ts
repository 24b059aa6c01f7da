import { distributionsOf } from "../distributions/distributions.js";
import { reported } from "../driver/estimate.js";
import { resolveScenario, withFields } from "../io/resolve.js";
import { modelOf, type Scenario, type ScenarioInput } from "../models/registry.js";
import type { RunResult } from "../results.js";
import type { BackendOptions } from "./backend.js";
import { type ExactOptions, exactMetrics } from "./exact.js";
import { feasible } from "./feasible.js";
import { chooseMetrics } from "./metrics.js";
import { openValuer } from "./valuer.js";

export interface RunOptions extends ExactOptions, BackendOptions {}

/** Resolving leaves a model's own choice of steps open, so that it follows a later change of maturity. */
function withSteps(scenario: Scenario): Scenario {
  const steps = modelOf(scenario).steps?.(scenario) ?? scenario.simulation.steps;
  return steps === scenario.simulation.steps ? scenario : withFields(scenario, { "simulation.steps": steps });
}

/** Values a scenario by Monte Carlo simulation, with the exact value beside each estimate that has one. */
export async function run(input: ScenarioInput, options: RunOptions = {}): Promise<RunResult> {
  const scenario = withSteps(resolveScenario(input));
  const names = chooseMetrics(scenario, options.metrics);
  const exactValues = exactMetrics(scenario, names);
  const solution = modelOf(scenario).solution?.(scenario);
  const valuer = await openValuer(scenario, names, options);
  await feasible(scenario, valuer.base, valuer);
  const metrics = names.map((name) => [
    name,
    { ...reported(valuer.base[name]!), ...(exactValues[name] && { exact: exactValues[name].value }) },
  ]);
  const distributions = await distributionsOf(scenario, valuer);
  return {
    formatVersion: 1,
    model: scenario.model,
    metrics: Object.fromEntries(metrics),
    ...(solution && { solution }),
    ...(distributions && { distributions }),
    run: valuer.record(),
    scenario,
  };
}
