import { distributionsOf } from "../distributions/distributions.js";
import { reported } from "../driver/estimate.js";
import type { Progress } from "../driver/progress.js";
import { resolveScenario, withFields } from "../io/resolve.js";
import { modelOf, type Scenario, type ScenarioInput } from "../models/registry.js";
import type { RunResult } from "../results.js";
import type { BackendOptions } from "./backend.js";
import { Convergence } from "./convergence.js";
import { type ExactOptions, exactMetrics } from "./exact.js";
import { feasible } from "./feasible.js";
import { chooseMetrics } from "./metrics.js";
import { picturesOf } from "./pictures.js";
import { openValuer } from "./valuer.js";

export interface RunOptions extends ExactOptions, BackendOptions {}

export interface PictureOptions extends RunOptions {
  /** Adds `convergence` and `distributions` to the result, for its charts. The metrics keep their digits. */
  readonly pictures?: boolean;
}

/** Resolving leaves a model's own choice of steps open, so that it follows a later change of maturity. */
function withSteps(scenario: Scenario): Scenario {
  const steps = modelOf(scenario).steps?.(scenario) ?? scenario.simulation.steps;
  return steps === scenario.simulation.steps ? scenario : withFields(scenario, { "simulation.steps": steps });
}

/** Values a scenario by Monte Carlo simulation, with the exact value beside each estimate that has one. */
export async function run(input: ScenarioInput, options: PictureOptions = {}): Promise<RunResult> {
  const scenario = withSteps(resolveScenario(input));
  const names = chooseMetrics(scenario, options.metrics);
  const exactValues = exactMetrics(scenario, names);
  const solution = modelOf(scenario).solution?.(scenario);
  const convergence = new Convergence();
  const onProgress = (progress: Progress): void => {
    convergence.note(progress);
    options.onProgress?.(progress);
  };
  const valuer = await openValuer(scenario, names, options.pictures ? { ...options, onProgress } : options);
  await feasible(scenario, valuer.base, valuer);
  const metrics = names.map((name) => [
    name,
    { ...reported(valuer.base[name]!), ...(exactValues[name] && { exact: exactValues[name].value }) },
  ]);
  const distributions = await distributionsOf(scenario, valuer);
  const record = valuer.record();
  const pictures =
    options.pictures &&
    (await picturesOf(scenario, valuer, { run: record, convergence, asked: distributions }, options));
  return {
    formatVersion: 1,
    model: scenario.model,
    metrics: Object.fromEntries(metrics),
    ...(solution && { solution }),
    ...(distributions && { distributions }),
    ...pictures,
    run: record,
    scenario,
  };
}
