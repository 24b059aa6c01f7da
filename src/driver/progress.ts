export interface Progress {
  /** Paths finished so far. */
  readonly done: number;
  readonly total: number;
  readonly seconds: number;
  readonly secondsLeft: number;
}

/** How a caller watches and stops a long job. */
export interface Watch {
  readonly onProgress?: (progress: Progress) => void;
  /** Aborting rejects the job with the signal's reason. */
  readonly signal?: AbortSignal;
}
