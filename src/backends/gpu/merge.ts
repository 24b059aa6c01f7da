import type { BoundKernel, PathRange } from "../backend.js";
import type { SeriesRange } from "./harness.js";

interface Waiting {
  readonly range: PathRange;
  resolve(sums: Float64Array): void;
  reject(error: unknown): void;
}

/**
 * Sends small batches that differ only in their series as one dispatch of about `lanes` paths. A nested run makes
 * such batches. Each keeps the sums that it would have had alone.
 */
export function merging(bound: BoundKernel, lanes: number): BoundKernel {
  let waiting: Waiting[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;

  function flush(): void {
    clearTimeout(timer);
    const jobs = waiting;
    if (jobs.length === 0) return;
    waiting = [];
    const range: SeriesRange = { ...jobs[0]!.range, series: jobs.length };
    const merged = bound.sum(range);
    for (const [at, { resolve, reject }] of jobs.entries()) {
      const own = (sums: Float64Array): Float64Array =>
        sums.slice((at * sums.length) / jobs.length, ((at + 1) * sums.length) / jobs.length);
      merged.then(own).then(resolve, reject);
    }
  }

  function follows({ low, high, count }: PathRange): boolean {
    const last = waiting.at(-1)?.range;
    return last?.low === low && last.count === count && last.high + 1 === high;
  }

  const sum = (range: PathRange): Promise<Float64Array> => {
    if (range.high === 0 || range.count >= lanes) return bound.sum(range);
    return new Promise((resolve, reject) => {
      if (!follows(range)) flush();
      // The driver asks for the next batches as it takes in the last, all before a timer can fire.
      if (waiting.push({ range, resolve, reject }) === 1) timer = setTimeout(flush);
      if (waiting.length * range.count >= lanes) flush();
    });
  };
  return { sum, each: bound.each };
}
