import type { Backend, Kernel, PathRange } from "../backends/backend.js";
import { PrecisionError } from "../errors.js";
import type { MetricResult } from "../results.js";
import { batchSize, inOrder, ranges } from "./batches.js";
import { type Estimate, estimate, reported } from "./estimate.js";
import type { Watch } from "./progress.js";
import { NORMAL_ERROR, randomBindings, withRandomNumbers } from "./random-numbers.js";
import { Sample } from "./sample.js";
import type { Simulation } from "./simulation.js";
import { FIRST_STAGE, nextStage, type StopReason, type Tolerance, verdict } from "./stopping.js";
import { Tally } from "./tally.js";
import { LEAST_PATHS, type Technique } from "./techniques.js";

export interface Sampling {
  /** With a tolerance or a time budget, the most that may be used. */
  readonly paths: number;
  readonly seed: number | string;
  /** Those that the simulation was built for. */
  readonly techniques: readonly Technique[];
  readonly tolerance?: Tolerance;
  /** Seconds. */
  readonly timeBudget?: number;
}

export interface Simulated {
  readonly estimates: Readonly<Record<string, Estimate>>;
  readonly paths: number;
  /** Given with a tolerance or a time budget. */
  readonly stoppedBy?: StopReason;
  /** The metrics to which the tolerance does not apply. */
  readonly exempt: readonly string[];
}

/** The paths that find each output's centre. */
const CENTRING_PATHS = 128;

/** The main run corrects estimated terms to first order, so what a pilot of this size leaves is far below its error. */
function refiningPaths({ paths, techniques, tolerance, timeBudget }: Sampling): number {
  const least = techniques.includes("sobol") ? 2 ** 13 : 2 ** 16;
  const wanted = tolerance || timeBudget ? 4 * least : Math.max(Math.ceil(paths / 64), least);
  return Math.min(wanted, 2 ** 22, paths);
}

function estimatesFrom(sample: Sample, { estimators }: Simulation): Simulated["estimates"] {
  const entries = Object.entries(estimators).map(([name, estimator]) => {
    const result = estimate(estimator, sample);
    if (Number.isFinite(result.value + result.stdError)) return [name, result];
    throw new PrecisionError(`The estimate of ${name} is not a finite number.`);
  });
  return Object.fromEntries(entries);
}

function soFar(sample: Sample, { estimators }: Simulation): Record<string, MetricResult> | undefined {
  if (sample.count < LEAST_PATHS) return undefined;
  const entries = Object.entries(estimators).map(([name, each]) => [name, reported(estimate(each, sample))] as const);
  return entries.every(([, each]) => Number.isFinite(each.value)) ? Object.fromEntries(entries) : undefined;
}

/** One simulation's kernel on one backend. */
class Sampler {
  private readonly tally: Tally;
  private readonly kernel: Kernel | undefined;
  private deadline = Number.POSITIVE_INFINITY;

  constructor(
    { estimators, source, workPerPath }: Simulation,
    private readonly backend: Backend,
    private readonly sampling: Sampling,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.tally = new Tally(estimators, sampling.techniques);
    if (this.tally.size === 0) return;
    this.kernel = backend.load(withRandomNumbers(source, sampling.techniques, this.tally.entryPoint), workPerPath);
  }

  /** The time budget is for the main run. Compiling and the pilots come before it. */
  startClock(): void {
    this.deadline = performance.now() + 1000 * (this.sampling.timeBudget ?? Number.POSITIVE_INFINITY);
  }

  get secondsLeft(): number {
    return Math.max(this.deadline - performance.now(), 0) / 1000;
  }

  start(pilot?: Sample): Sample {
    return new Sample(this.tally, this.tally.centres(pilot?.mean), Math.max(this.backend.rounding, NORMAL_ERROR));
  }

  /** Adds paths to a sample until it has `total`, or until the time is up. */
  async extend(sample: Sample, plan: Simulation, total: number, onBatch?: () => void): Promise<Sample> {
    const { backend, kernel, sampling } = this;
    const bound = kernel?.bind({
      ...plan.bindings,
      ...randomBindings(sampling.seed, sampling.techniques, plan.motions),
      centres: this.tally.binding(sample.centres),
    });
    if (!bound) sample.add({ low: 0, high: 0, count: total - sample.count }, new Float64Array());
    else {
      const batches = this.inTime(ranges(total, batchSize(backend, plan.workPerPath, total), sample.count));
      for await (const [range, sums] of inOrder(batches, bound.sum, backend.concurrency, this.signal)) {
        sample.add(range, sums);
        onBatch?.();
      }
    }
    return sample;
  }

  private *inTime(batches: Iterable<PathRange>): Generator<PathRange> {
    for (const range of batches) {
      if (this.secondsLeft === 0 && (range.low >= LEAST_PATHS || range.high > 0)) return;
      yield range;
    }
  }
}

/** Runs a simulation on a backend, and estimates each of its metrics. */
export async function simulate(
  simulation: Simulation,
  backend: Backend,
  sampling: Sampling,
  { onProgress, signal }: Watch = {},
): Promise<Simulated> {
  const { paths, techniques, tolerance, timeBudget } = sampling;
  const sampler = new Sampler(simulation, backend, sampling, signal);
  const pilot = (plan: Simulation, count: number): Promise<Sample> => sampler.extend(sampler.start(), plan, count);
  const plan = simulation.refine?.((await pilot(simulation, refiningPaths(sampling))).mean) ?? simulation;
  const sample = sampler.start(await pilot(plan, Math.min(paths, CENTRING_PATHS)));

  sampler.startClock();
  const started = performance.now();
  let forecast = tolerance ? Math.min(FIRST_STAGE, paths) : paths;
  const report = (): void => {
    const [done, seconds] = [sample.count, (performance.now() - started) / 1000];
    const secondsLeft = Math.min((seconds * (forecast - done)) / done, sampler.secondsLeft);
    const total = timeBudget ? Math.min(forecast, Math.ceil(done * (1 + secondsLeft / seconds))) : forecast;
    onProgress?.({ done, total, seconds, secondsLeft, metrics: () => soFar(sample, plan) });
  };

  const exempt = tolerance?.absolute ? [] : (plan.vanishing ?? []);
  const openEnded = tolerance !== undefined || timeBudget !== undefined;
  let stage = openEnded ? Math.min(FIRST_STAGE, paths) : paths;
  while (true) {
    await sampler.extend(sample, plan, stage, onProgress && report);
    const result = { estimates: estimatesFrom(sample, plan), paths: sample.count, exempt };
    if (!openEnded) return result;
    const judged = Object.entries(result.estimates).flatMap(([name, each]) => (exempt.includes(name) ? [] : each));
    const growth = tolerance ? verdict(judged, tolerance) : Number.POSITIVE_INFINITY;
    if (typeof growth === "string") return { ...result, stoppedBy: growth };
    if (sample.count === paths) return { ...result, stoppedBy: "maxPaths" };
    if (sampler.secondsLeft === 0) return { ...result, stoppedBy: "timeBudget" };
    stage = Math.min(nextStage(stage, growth, techniques.includes("sobol")), paths);
    forecast = Math.min(Math.max(Math.ceil(growth * sample.count), stage), paths);
  }
}
