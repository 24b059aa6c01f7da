import type { Progress } from "../driver/progress.js";
import { interruptible } from "./interrupt.js";
import { type JobName, ProgressBar } from "./progress-bar.js";

interface Watch {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

/** Runs a job that shows its progress, and that Ctrl-C aborts. */
export function watched<Result>(job: (watch: Watch) => Promise<Result>, name?: JobName): Promise<Result> {
  const bar = new ProgressBar(process.stderr, process.env.TERM, name);
  const onProgress = (progress: Progress): void => bar.update(progress);
  return interruptible((signal) => job({ signal, onProgress })).finally(() => bar.clear());
}
