import { readFileSync } from "node:fs";
import { InputError } from "../errors.js";
import { type ParseOptions, parseScenario } from "../io/parse.js";
import type { Scenario } from "../models/registry.js";
import { reasonOf } from "./system-error.js";

function read(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (cause) {
    throw new InputError(`${file}: cannot be read: ${reasonOf(cause)}.`, { cause });
  }
}

/**
 * Reads and resolves a scenario file.
 * @throws InputError when the file cannot be read or used.
 */
export function loadScenario(file: string, options: Omit<ParseOptions, "file"> = {}): Scenario {
  return parseScenario(read(file), { ...options, file });
}
