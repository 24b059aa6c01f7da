import { reported } from "../driver/estimate.js";
import { resolveScenario } from "../io/resolve.js";
import type { ScenarioInput } from "../models/registry.js";
import type { RunResult } from "../results.js";
import { type ExactOptions, exact } from "./exact.js";
import { chooseMetrics } from "./metrics.js";
import { type BackendOptions, openValuer } from "./valuer.js";

export interface RunOptions extends ExactOptions, BackendOptions {}

/** Values a scenario by Monte Carlo simulation, with the exact value beside each estimate that has one. */
export async function run(input: ScenarioInput, options: RunOptions = {}): Promise<RunResult> {
  const scenario = resolveScenario(input);
  const names = chooseMetrics(scenario, options.metrics);
  const exactValues = exact(scenario, { metrics: names }).metrics;
  const valuer = await openValuer(scenario, names, options);
  const metrics = names.map((name) => [
    name,
    { ...reported(valuer.base[name]!), ...(exactValues[name] && { exact: exactValues[name].value }) },
  ]);
  return {
    formatVersion: 1,
    model: scenario.model,
    metrics: Object.fromEntries(metrics),
    run: valuer.record(),
    scenario,
  };
}
