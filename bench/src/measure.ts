import Benchmark from "benchmark";

export interface Job {
  /** Does the work once, and throws if the answer is wrong. */
  run(): unknown;
}

/** A row that cannot be measured on this machine. */
export interface Missing {
  readonly label: string;
  /** Why, and what to install. */
  readonly missing: string;
}

export type Timed<T> = T & { readonly seconds: number };

export const isMissing = (row: object): row is Missing => "missing" in row;

/** Seconds a call. The harness repeats a job that is shorter than `minTime` seconds, and takes the mean. */
function sample(job: Job): Promise<number> {
  return new Promise((resolve, reject) => {
    const benchmark: Benchmark = new Benchmark({
      defer: true,
      minSamples: 1,
      minTime: 0.1,
      maxTime: Number.NEGATIVE_INFINITY,
      fn(deferred: Benchmark.Deferred) {
        Promise.resolve()
          .then(() => job.run())
          .then(() => deferred.resolve(), reject);
      },
      onComplete: () => resolve(benchmark.stats.mean),
    });
    benchmark.run();
  });
}

/**
 * Gives each row its shortest time, because other load on a machine only ever adds time. The rows take turns, so that
 * a busy minute does not fall on one of them alone.
 */
export async function race<T extends Job>(
  rows: readonly (T | Missing)[],
  rounds: number,
): Promise<(Timed<T> | Missing)[]> {
  const best = rows.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < rounds; round++) {
    for (const [index, row] of rows.entries()) {
      if (!isMissing(row)) best[index] = Math.min(best[index]!, await sample(row));
    }
  }
  return rows.map((row, index) => (isMissing(row) ? row : { ...row, seconds: best[index]! }));
}
