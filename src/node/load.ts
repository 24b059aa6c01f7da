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

/**
 * Reads and resolves a scenario file, with the tables that it names.
 * @throws InputError when the file cannot be read or used.
 */
export function loadScenario(file: string, options: Omit<ParseOptions, "file" | "readFile"> = {}): Scenario {
  // A scenario written on Windows may separate folders with backslashes.
  const readFile = (path: string): Uint8Array =>
    read(isAbsolute(path) ? path : join(dirname(file), path.replaceAll("\\", "/")));
  return parseScenario(read(file), { ...options, file, readFile });
}
