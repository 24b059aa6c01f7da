import { resolveScenario } from "../io/resolve.js";
import { modelOf, type ScenarioInput } from "../models/registry.js";
import type { ExactResult } from "../results.js";
import { chooseMetrics } from "./metrics.js";

export interface ExactOptions {
  /** Compute only these. */
  readonly metrics?: readonly string[];
}

/** The analytic values of a scenario. */
export function exact(input: ScenarioInput, options: ExactOptions = {}): ExactResult {
  const scenario = resolveScenario(input);
  const values = Object.entries(modelOf(scenario).exact(scenario, chooseMetrics(scenario, options.metrics)));
  const overflow = values.find(([, value]) => !Number.isFinite(value));
  if (overflow) throw new Error(`The exact ${overflow[0]} is beyond the range of double precision.`);
  const metrics = Object.fromEntries(values.map(([name, value]) => [name, { value }]));
  return { formatVersion: 1, model: scenario.model, metrics, scenario };
}
