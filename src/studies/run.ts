import { type BackendChoice, backendChoices } from "../backends/backend.js";
import { openBackend } from "../backends/node/open.js";
import { unlessAborted } from "../driver/batches.js";
import type { Watch } from "../driver/progress.js";
import { simulate } from "../driver/simulate.js";
import { InputError } from "../errors.js";
import { resolveScenario } from "../io/resolve.js";
import { modelOf, type ScenarioInput } from "../models/registry.js";
import type { RunResult } from "../results.js";
import { type ExactOptions, exact } from "./exact.js";
import { chooseMetrics } from "./metrics.js";

export interface RunOptions extends ExactOptions, Watch {
  /** Left out, `auto`: a hardware GPU, or else the fastest CPU backend. */
  readonly backend?: BackendChoice;
}

/** Values a scenario by Monte Carlo simulation, with the exact value beside each estimate that has one. */
export async function run(input: ScenarioInput, options: RunOptions = {}): Promise<RunResult> {
  const started = performance.now();
  const scenario = resolveScenario(input);
  const names = chooseMetrics(scenario, options.metrics);
  const { backend: choice = "auto", signal } = options;
  if (!backendChoices.includes(choice)) {
    throw new InputError(
      `There is no backend ${JSON.stringify(choice)}. The choices are ${backendChoices.join(", ")}.`,
    );
  }
  signal?.throwIfAborted();
  const exactValues = exact(scenario, { metrics: names }).metrics;

  const { paths, seed, steps, threads } = scenario.simulation;
  const backend = await unlessAborted(openBackend(choice, threads), signal);
  const estimates = await simulate(modelOf(scenario).simulation(scenario, names), backend, { paths, seed }, options);
  const metrics = names.map((name) => [
    name,
    { ...estimates[name], ...(exactValues[name] && { exact: exactValues[name].value }) },
  ]);
  const seconds = (performance.now() - started) / 1000;
  return {
    formatVersion: 1,
    model: scenario.model,
    metrics: Object.fromEntries(metrics),
    run: { backend: backend.name, device: backend.device, paths, seed, ...(steps && { steps }), seconds },
    scenario,
  };
}
