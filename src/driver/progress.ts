import type { MetricResult } from "../results.js";

export interface Progress {
  /** Paths finished so far. */
  readonly done: number;
  readonly total: number;
  readonly seconds: number;
  readonly secondsLeft: number;
  /** During a valuation: the estimates from the paths finished at the time of the call, if they give any yet. */
  readonly metrics?: () => Readonly<Record<string, MetricResult>> | undefined;
}

/** How a caller watches and stops a long job. */
export interface Watch {
  readonly onProgress?: (progress: Progress) => void;
  /** Aborting rejects the job with the signal's reason. */
  readonly signal?: AbortSignal;
}
