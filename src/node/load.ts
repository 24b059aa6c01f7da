import { readFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { InputError } from "../errors.js";
import { type ParseOptions, parseScenario } from "../io/parse.js";
import type { Scenario } from "../models/registry.js";
import { reasonOf } from "./system-error.js";

export function read(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (cause) {
    throw new InputError(`${file}: cannot be read: ${reasonOf(cause)}.`, { cause });
  }
}

type LoadOptions = Omit<ParseOptions, "file" | "readFile">;

/** The scenario, and every file that was read for it. */
export function loadWithInputs(file: string, options: LoadOptions): { scenario: Scenario; inputs: string[] } {
  const inputs = [file];
  function readFile(path: string): Uint8Array {
    // A scenario written on Windows may separate folders with backslashes.
    const table = isAbsolute(path) ? path : join(dirname(file), path.replaceAll("\\", "/"));
    inputs.push(table);
    return read(table);
  }
  return { scenario: parseScenario(read(file), { ...options, file, readFile }), inputs };
}

/**
 * Reads and resolves a scenario file, with the tables that it names.
 * @throws InputError when the file cannot be read or used.
 */
export function loadScenario(file: string, options: LoadOptions = {}): Scenario {
  return loadWithInputs(file, options).scenario;
}
