// What the commands that value a scenario share: their input and their output.
import type { Scenario } from "../models/registry.js";
import { checkWritable, writeWhole } from "../node/folder.js";
import { loadScenario } from "../node/load.js";
import { resultFileNames, resultFiles, toJson } from "../report/files.js";
import type { ExactResult } from "../results.js";

export interface ValuationOptions {
  readonly set?: readonly string[];
  readonly paths?: string;
  readonly seed?: string;
  readonly threads?: string;
  readonly metrics?: readonly string[];
  readonly json?: boolean;
  readonly out?: string;
}

const simulationFlags = ["paths", "seed", "threads"] as const;

/** Reads the scenario and checks the output folder, so that bad input stops a command before any work. */
export function prepare(file: string, options: ValuationOptions): Scenario {
  const overrides = simulationFlags
    .filter((flag) => options[flag] !== undefined)
    .map((flag) => ({ field: `simulation.${flag}`, value: options[flag], option: `--${flag} ${options[flag]}` }));
  const scenario = loadScenario(file, { set: options.set, overrides });
  if (options.out !== undefined) checkWritable(options.out, resultFileNames);
  return scenario;
}

export function deliver<Result extends ExactResult>(
  result: Result,
  table: (result: Result) => string,
  { json, out }: ValuationOptions,
): void {
  // Printed first, so that a full disk does not cost a long run its result.
  process.stdout.write(json ? toJson(result) : table(result));
  if (out !== undefined) writeWhole(out, resultFiles(result));
}
