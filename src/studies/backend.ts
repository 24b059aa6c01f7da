import { type Backend, type BackendChoice, backendChoices } from "../backends/backend.js";
import { openBackend } from "../backends/node/open.js";
import type { Checkpoint } from "../checkpoint/checkpoint.js";
import type { CheckpointStore } from "../checkpoint/store.js";
import { amended } from "../driver/amended.js";
import { unlessAborted } from "../driver/batches.js";
import type { JournaledBackend } from "../driver/journal.js";
import type { Watch } from "../driver/progress.js";
import { withRetries } from "../driver/retries.js";
import { InputError } from "../errors.js";

export interface BackendOptions extends Watch {
  /** Left out, `auto`: a hardware GPU, or else the fastest CPU backend. */
  readonly backend?: BackendChoice;
  /** The Redis server through which workers take the batches, as in `redis://host:6379`. Node only. */
  readonly cluster?: string;
  /** Where `run`, `stress`, `optimize` and `scr` save their work, and resume from. */
  readonly checkpoint?: CheckpointStore;
}

/** Inside a job, whose checkpoint has been opened. */
export interface JobOptions extends BackendOptions {
  readonly kept?: Checkpoint;
}

/** Opens a job's backend, which retries after a device fault and carries the journal of the job's checkpoint. */
export async function backendFor(options: JobOptions, threads: number | undefined): Promise<JournaledBackend> {
  const { backend: asked = "auto", cluster: url, signal, onNotice, kept } = options;
  if (!backendChoices.includes(asked)) {
    throw new InputError(`There is no backend ${JSON.stringify(asked)}. The choices are ${backendChoices.join(", ")}.`);
  }
  if (options.checkpoint !== undefined) throw new InputError("Only run, stress, optimize and scr keep a checkpoint.");
  signal?.throwIfAborted();
  const open = (choice: BackendChoice): Promise<Backend> =>
    unlessAborted(openBackend(choice, threads, url === undefined ? undefined : { url, signal, onNotice }), signal);
  if (!kept) return withRetries(await open(asked), options);
  return amended(withRetries(await kept.backendOf(asked, open), options), { journal: kept.journal });
}
