// What the commands that value a scenario share: their input and their output.
import { InputError } from "../errors.js";
import type { Override } from "../io/overrides.js";
import { withFields } from "../io/resolve.js";
import { modelOf, type Scenario } from "../models/registry.js";
import { chunks } from "../report/chunks.js";
import { checkNotInput, checkWritable, writeWhole } from "../node/folder.js";
import { loadWithInputs } from "../node/load.js";
import { jsonPieces, resultFileNames, resultFiles, type Tables } from "../report/files.js";
import type { ExactResult } from "../results.js";

export interface ValuationOptions {
  readonly set?: readonly string[];
  /** From a command's own options. */
  readonly overrides?: readonly Override[];
  readonly paths?: string;
  readonly seed?: string;
  readonly threads?: string;
  readonly metrics?: readonly string[];
  readonly json?: boolean;
  readonly out?: string;
}

const simulationFlags = ["paths", "seed", "threads"] as const;

/**
 * Reads the scenario and checks the output folder, so that bad input stops a command before any work. `streamed` names
 * the files that the command writes beside its `tables`.
 */
export function prepare(
  file: string,
  options: ValuationOptions,
  tables?: Tables<never>,
  streamed: readonly string[] = [],
): Scenario {
  const overrides = simulationFlags
    .filter((flag) => options[flag] !== undefined)
    .map((flag) => ({ field: `simulation.${flag}`, value: options[flag], option: `--${flag} ${options[flag]}` }));
  const { scenario, inputs } = loadWithInputs(file, {
    set: options.set,
    overrides: [...overrides, ...(options.overrides ?? [])],
  });
  if (options.out !== undefined) {
    const names = [...resultFileNames(tables), ...streamed];
    checkWritable(options.out, names);
    checkNotInput(options.out, names, inputs);
  }
  // Where a tolerance or a time budget decides the number of paths, the flag still limits it.
  const { tolerance, timeBudget, paths } = scenario.simulation;
  const supplied = modelOf(scenario).fixedPaths?.(scenario) ?? paths;
  if (options.paths !== undefined && paths !== supplied) {
    throw new InputError(
      `--paths ${options.paths}: the paths are the ${supplied} scenarios of the imported set. ` +
        "Leave it out; market.scenarios.count takes fewer.",
    );
  }
  const capped = options.paths !== undefined && (tolerance || timeBudget);
  return capped ? withFields(scenario, { "simulation.maxPaths": paths }) : scenario;
}

/** For `catch`. A study's own refusals do not know the scenario's file. */
export const namingFile =
  (file: string) =>
  (cause: unknown): never => {
    throw cause instanceof InputError ? new InputError(`${file}: ${cause.message}`, { cause }) : cause;
  };

/** In bytes. Output beyond this waits for its reader, and does not pile up in memory. */
const BACKLOG = 2 ** 24;

/** Prints a result, and writes it with the study's own `tables` to the output folder. */
export async function deliver<Result extends ExactResult>(
  result: Result,
  table: (result: Result) => string,
  { json, out }: ValuationOptions,
  tables?: Tables<Result>,
): Promise<void> {
  // Printed first, so that a full disk does not cost a long run its result.
  for (const chunk of json ? chunks(jsonPieces(result)) : [table(result)]) {
    const written = new Promise((resolve) => process.stdout.write(chunk, resolve));
    if (process.stdout.writableLength > BACKLOG && (await written)) break;
  }
  if (out !== undefined) writeWhole(out, resultFiles(result, tables));
}
