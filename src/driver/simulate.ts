import type { Backend } from "../backends/backend.js";
import { batchSize, inOrder, ranges } from "./batches.js";
import { type Estimate, estimate } from "./estimate.js";
import type { Watch } from "./progress.js";
import { keyOf } from "./seed.js";
import type { Simulation } from "./simulation.js";
import { type Moments, Tally } from "./tally.js";

export interface Sampling {
  readonly paths: number;
  readonly seed: number | string;
}

/** The paths that find each output's centre. */
const CENTRING_PATHS = 128;

/** The main run corrects estimated terms to first order, so what a pilot of this size leaves is far below its error. */
const refiningPaths = (paths: number): number => Math.min(Math.max(Math.ceil(paths / 64), 2 ** 16), 2 ** 22, paths);

/** Runs a simulation on a backend, and estimates each of its metrics. */
export async function simulate(
  simulation: Simulation,
  backend: Backend,
  { paths, seed }: Sampling,
  { onProgress, signal }: Watch = {},
): Promise<Record<string, Estimate>> {
  const tally = new Tally(simulation.estimators);
  const kernel = tally.size > 0 ? backend.load(tally.kernel(simulation.source), simulation.workPerPath) : undefined;
  const sampling = { key: keyOf(seed) };

  async function measure(
    plan: Simulation,
    total: number,
    pilot?: Moments,
    report?: Watch["onProgress"],
  ): Promise<Moments> {
    const centres = tally.centres(pilot);
    const sums = new Float64Array(tally.size);
    const bound = kernel?.bind({ ...plan.bindings, sampling, centres: tally.binding(centres) });
    if (!bound) return tally.moments(sums, total, centres);
    const started = performance.now();
    let done = 0;
    const batches = ranges(total, batchSize(backend, plan.workPerPath, total));
    for await (const [range, batch] of inOrder(batches, bound.sum, backend.concurrency, signal)) {
      for (const [at, sum] of batch.entries()) sums[at]! += sum;
      done += range.count;
      if (!sums.every(Number.isFinite)) break;
      const seconds = (performance.now() - started) / 1000;
      report?.({ done, total, seconds, secondsLeft: (seconds * (total - done)) / done });
    }
    return tally.moments(sums, total, centres);
  }

  const plan = simulation.refine?.((await measure(simulation, refiningPaths(paths))).mean) ?? simulation;
  const pilot = await measure(plan, Math.min(paths, CENTRING_PATHS));
  const moments = await measure(plan, paths, pilot, onProgress);
  const entries = Object.entries(plan.estimators).map(([name, estimator]) => {
    const result = estimate(estimator, moments, backend.rounding);
    if (!Number.isFinite(result.value + result.stdError))
      throw new Error(`The estimate of ${name} is not a finite number.`);
    return [name, result];
  });
  return Object.fromEntries(entries);
}
