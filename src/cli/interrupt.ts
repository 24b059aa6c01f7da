export class Interrupted extends Error {
  override readonly name = "Interrupted";
}

/** Runs a job that Ctrl-C aborts. A second Ctrl-C finds no handler and ends the process at once. */
export async function interruptible<T>(job: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abort = (): void => controller.abort(new Interrupted("Interrupted."));
  process.once("SIGINT", abort);
  try {
    return await job(controller.signal);
  } finally {
    process.off("SIGINT", abort);
  }
}
