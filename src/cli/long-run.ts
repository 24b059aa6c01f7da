import type { Scenario } from "../models/registry.js";
import type { BackendOptions } from "../studies/backend.js";
import type { JobName } from "./progress-bar.js";
import { watched } from "./watched.js";

export interface LongRunOptions extends Pick<BackendOptions, "backend" | "cluster"> {
  readonly json?: boolean;
}

/** Runs a job where the command line says, with its progress shown. */
export function longRun<Result>(
  _scenario: Scenario,
  { backend, cluster }: LongRunOptions,
  job: (options: BackendOptions) => Promise<Result>,
  name?: JobName,
): Promise<Result> {
  return watched((watch) => job({ backend, cluster, ...watch }), name);
}
