import { type BackendChoice, backendChoices } from "../backends/backend.js";
import { openBackend } from "../backends/node/open.js";
import { unlessAborted } from "../driver/batches.js";
import type { Estimate } from "../driver/estimate.js";
import type { Watch } from "../driver/progress.js";
import { simulate } from "../driver/simulate.js";
import { InputError } from "../errors.js";
import { modelOf, type Scenario } from "../models/registry.js";
import type { RunRecord } from "../results.js";

export interface BackendOptions extends Watch {
  /** Left out, `auto`: a hardware GPU, or else the fastest CPU backend. */
  readonly backend?: BackendChoice;
}

export type Estimates = Readonly<Record<string, Estimate>>;

/** Values variations of one scenario on common random numbers. */
export interface Valuer {
  readonly base: Estimates;
  /**
   * Uses the base's seed, paths and variance reduction, so that `combine` can pair the results with each other.
   * `metrics` are among the base's; asking for the same ones each time reuses the compiled kernel.
   */
  value(scenario: Scenario, metrics?: readonly string[]): Promise<Estimates>;
  /** How many calls of `value` to keep in flight. */
  readonly concurrency: number;
  /** `paths` is that of one valuation, and `seconds` counts from the opening. */
  record(): RunRecord;
}

/** Opens a backend and values the base. Progress is reported for the base alone. */
export async function openValuer(base: Scenario, names: readonly string[], options: BackendOptions): Promise<Valuer> {
  const started = performance.now();
  const { backend: choice = "auto", signal } = options;
  if (!backendChoices.includes(choice)) {
    throw new InputError(
      `There is no backend ${JSON.stringify(choice)}. The choices are ${backendChoices.join(", ")}.`,
    );
  }
  signal?.throwIfAborted();
  const { paths, seed, steps, threads } = base.simulation;
  const backend = await unlessAborted(openBackend(choice, threads), signal);
  const value = (scenario: Scenario, metrics = names, watch: Watch = { signal }): Promise<Estimates> =>
    simulate(modelOf(scenario).simulation(scenario, metrics), backend, { paths, seed }, watch);
  return {
    base: await value(base, names, options),
    value,
    concurrency: backend.concurrency,
    record: () => {
      const seconds = (performance.now() - started) / 1000;
      return { backend: backend.name, device: backend.device, paths, seed, ...(steps && { steps }), seconds };
    },
  };
}
