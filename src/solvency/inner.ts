import type { Backend, Kernel } from "../backends/backend.js";
import { STRANDS } from "../compiler/source.js";
import { batchSize, inOrder, ranges } from "../driver/batches.js";
import type { Watch } from "../driver/progress.js";
import { randomBindings, withRandomNumbers } from "../driver/random-numbers.js";
import { writtenFile } from "../driver/recipes.js";
import type { Technique } from "../driver/techniques.js";
import { PrecisionError } from "../errors.js";
import type { Vector } from "../numerics/vectors.js";
import type { Nesting } from "./nesting.js";

/** Each 32 outer scenarios take their inner paths from a new series. An ordinary run ends below this one. */
const FIRST_SERIES = 2 ** 16;

/** Losses from two independent runs of each scenario. */
export interface Measured {
  readonly losses: Float64Array;
  /** Half the difference of the two runs. Its square estimates the variance of the loss's inner noise. */
  readonly noise: Float64Array;
}

export interface InnerSettings extends Watch {
  readonly seed: number | string;
  readonly techniques: readonly Technique[];
  /** Today's, in money. */
  readonly ownFunds: number;
}

/** Values outer scenarios by inner simulation. The inner paths are summed on the backend, and never kept. */
export class InnerRuns {
  /** All so far. */
  paths = 0;
  /** The total that progress is measured against. */
  planned = 0;
  private series = FIRST_SERIES;
  private readonly kernel: Kernel;
  private readonly started = performance.now();

  constructor(
    private readonly nesting: Nesting,
    private readonly backend: Backend,
    private readonly settings: InnerSettings,
  ) {
    const entryPoint = writtenFile({ kind: "net", members: [nesting.value, ...(nesting.costs ?? [])] });
    this.kernel = backend.load(withRandomNumbers(nesting.source, settings.techniques, entryPoint), nesting.workPerPath);
  }

  /** The one-year loss of each scenario, from this many inner paths. Every scenario has its own random numbers. */
  async losses(scenarios: readonly Vector[], innerPaths: number): Promise<Float64Array> {
    const { nesting, backend, settings } = this;
    const sums = new Float64Array(scenarios.length);
    const jobs = this.jobs(scenarios, innerPaths);
    for await (const [{ first, range }, strands] of inOrder(
      jobs,
      (job) => job.sum(job.range),
      backend.concurrency,
      settings.signal,
    )) {
      for (const [at, sum] of strands.entries()) {
        const scenario = first + ((range.low + at) % STRANDS);
        if (scenario < sums.length) sums[scenario]! += sum;
      }
      this.count(range.count);
    }
    if (!sums.every(Number.isFinite))
      throw new PrecisionError("The own funds of an outer scenario are not a finite number.");
    return sums.map((sum) => settings.ownFunds - (nesting.unit * sum) / innerPaths);
  }

  /** `innerPaths` counts both runs. */
  async measured(scenarios: readonly Vector[], innerPaths: number): Promise<Measured> {
    const both = await this.losses([...scenarios, ...scenarios], Math.ceil(innerPaths / 2));
    const [first, second] = [both.subarray(0, scenarios.length), both.subarray(scenarios.length)];
    return {
      losses: first.map((loss, at) => (loss + second[at]!) / 2),
      noise: first.map((loss, at) => (loss - second[at]!) / 2),
    };
  }

  private *jobs(scenarios: readonly Vector[], innerPaths: number) {
    const { nesting, settings } = this;
    const shared = { ...nesting.bindings, ...randomBindings(settings.seed, settings.techniques, nesting.motions) };
    const size = batchSize(this.backend, nesting.workPerPath, scenarios.length * innerPaths);
    for (let first = 0; first < scenarios.length; first += STRANDS) {
      const outerScenarios = Array.from({ length: STRANDS }, (_, at) =>
        nesting.row(scenarios[first + at] ?? scenarios[first]!),
      );
      const { sum } = this.kernel.bind({ ...shared, outerScenarios });
      const high = this.series++;
      for (const range of ranges(STRANDS * innerPaths, size)) yield { first, sum, range: { ...range, high } };
    }
  }

  private count(paths: number): void {
    this.paths += paths;
    const [done, total] = [this.paths, Math.max(this.planned, this.paths)];
    const seconds = (performance.now() - this.started) / 1000;
    this.settings.onProgress?.({ done, total, seconds, secondsLeft: (seconds * (total - done)) / done });
  }
}
