import { type Backend, type BackendChoice, backendChoices } from "../backends/backend.js";
import { openBackend } from "../backends/node/open.js";
import { unlessAborted } from "../driver/batches.js";
import type { Watch } from "../driver/progress.js";
import { InputError } from "../errors.js";

export interface BackendOptions extends Watch {
  /** Left out, `auto`: a hardware GPU, or else the fastest CPU backend. */
  readonly backend?: BackendChoice;
  /** The Redis server through which workers take the batches, as in `redis://host:6379`. Node only. */
  readonly cluster?: string;
}

export function backendFor(options: BackendOptions, threads: number | undefined): Promise<Backend> {
  const { backend: choice = "auto", signal } = options;
  if (!backendChoices.includes(choice)) {
    throw new InputError(
      `There is no backend ${JSON.stringify(choice)}. The choices are ${backendChoices.join(", ")}.`,
    );
  }
  signal?.throwIfAborted();
  return unlessAborted(openBackend(choice, threads, options.cluster), signal);
}
