import { examples } from "../generated/examples.js";
import { parseScenario } from "../io/parse.js";
import { withFields } from "../io/resolve.js";
import type { Scenario } from "../models/registry.js";
import { optimize } from "../optimize/optimize.js";
import type { BackendOptions } from "../studies/backend.js";
import { exact } from "../studies/exact.js";
import { run } from "../studies/run.js";
import type { CrossCheck, Fields } from "./paper.js";

/** What is under test: the public functions, as a user calls them. */
export const engine = { exact, run, optimize };
export type Engine = typeof engine;

/** What every check of one validation shares. */
export interface Setting extends Pick<BackendOptions, "backend" | "signal"> {
  readonly engine: Engine;
  /** The user's choices for the `simulation` section, by dotted name. */
  readonly simulation: Fields;
}

export function exampleWith(example: CrossCheck["example"], changes: Fields): Scenario {
  return withFields(parseScenario(examples[example], { file: example }), { stress: null, ...changes });
}
