import { modelOf, type Scenario } from "../models/registry.js";
import { readCases } from "../stress/case-table.js";
import { Shelf } from "./data-file.js";
import type { Override } from "./overrides.js";
import { ScenarioError } from "./problems.js";
import { resolveScenario } from "./resolve.js";
import { plainText } from "./text.js";
import { readYaml } from "./yaml.js";

export interface ParseOptions {
  /** The name to use in messages. */
  readonly file?: string;
  /** Each `path.to.field=value`, with the value in YAML. `null` removes the field. */
  readonly set?: readonly string[];
  /** Values that are already read. They apply after `set`. */
  readonly overrides?: readonly Override[];
  /** Gives the content of a table that the scenario names, by its path as written. */
  readonly readFile?: (path: string) => string | Uint8Array;
}

function readAssignment(assignment: string): Override {
  const option = `--set ${assignment}`;
  const [, field = "", text = ""] = /^([^=]*)=(.*)$/s.exec(assignment) ?? [];
  const { value } = readYaml(plainText(text), { option });
  // YAML would take no value for null, and an unset shell variable would then remove a field.
  if (value === undefined) {
    throw new ScenarioError([{ option, message: "expected path.to.field=value. The value null removes a field." }]);
  }
  return { field: field.trim(), value, option };
}

/** Puts the cases of `stress.file` after the section's own, so that the resolved scenario needs no other file. */
function withCasesRead(scenario: Scenario, { file, readFile }: ParseOptions): Scenario {
  const { file: table, cases = [], ...others } = scenario.stress ?? {};
  if (table === undefined || !readFile) return scenario;
  const read = readCases(readFile(table), table, modelOf(scenario).schema);
  return resolveScenario({ ...scenario, stress: { ...others, cases: [...cases, ...read] } }, { file });
}

/**
 * Reads and resolves a scenario in YAML or JSON. Bytes may be UTF-8 or UTF-16.
 * @throws ScenarioError, an InputError that lists every problem with its line.
 */
export function parseScenario(content: string | Uint8Array, options: ParseOptions = {}): Scenario {
  const { file, set = [], overrides = [] } = options;
  const { value, lineOf } = readYaml(plainText(content, file), { file });
  if (value === undefined || value === null) {
    throw new ScenarioError([{ file, message: "the scenario is empty. `plimsoll init` writes one to start from." }]);
  }
  const shelf = options.readFile && new Shelf(options.readFile);
  const scenario = resolveScenario(value, {
    file,
    lineOf,
    shelf,
    overrides: [...set.map(readAssignment), ...overrides],
  });
  if (shelf) modelOf(scenario).checkFiles?.(scenario);
  return withCasesRead(scenario, options);
}
