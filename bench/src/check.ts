/** A fast wrong answer must not reach a table. */
import type { RunResult } from "../../dist/index.js";

/** A correct estimate lies further from the exact value about once in a million, with 32 replicates too. */
export const STANDARD_ERRORS = 6;

export function checkClose(what: string, value: number, exact: number, tolerance: number): void {
  if (Math.abs(value - exact) <= tolerance) return;
  throw new Error(`${what} is ${value}, which is more than ${tolerance} from the exact ${exact}.`);
}

export function checkEstimates(label: string, { metrics }: RunResult): void {
  for (const [name, { value, exact = Number.NaN, stdError = 0 }] of Object.entries(metrics)) {
    checkClose(`${name} from ${label}`, value, exact, STANDARD_ERRORS * stdError);
  }
}
