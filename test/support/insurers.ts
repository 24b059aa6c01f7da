/** Balance-sheet scenarios for tests: the examples, with fields and tables replaced. */
import { readFileSync } from "node:fs";
import { parseScenario } from "../../dist/index.js";

const inExamples = (name) => readFileSync(new URL(`../../examples/insurer/${name}`, import.meta.url), "utf8");

export function csv(rows) {
  const headings = Object.keys(rows[0]);
  return [headings, ...rows.map((row) => headings.map((heading) => row[heading] ?? ""))].join("\n");
}

/** `tables` holds the rows of files, by their names. There is no variance reduction unless a field asks for it. */
function example(file) {
  return (fields = {}, tables = {}) =>
    parseScenario(inExamples(file), {
      file,
      readFile: (name) => (name in tables ? csv(tables[name]) : inExamples(name)),
      overrides: Object.entries({ "simulation.varianceReduction": "none", ...fields }).map(([field, value]) => ({
        field,
        value,
      })),
    });
}

export const insurer = example("insurer.yaml");
export const extendedInsurer = example("extended.yaml");

export const CERTAIN = { "market.rates.volatility": 0, "market.equity.volatility": 0 };

const references = JSON.parse(readFileSync(new URL("../reference/balance-sheet.json", import.meta.url), "utf8")).map(
  ({ set, expected: { scr: _, ...expected } }) => ({ set, expected }),
);
export const certainReferences = references.filter(({ expected }) => expected.mcev.stdError === undefined);
export const randomReferences = references.filter((reference) => !certainReferences.includes(reference));

/** Describes each value that is not within `allowed` of the expected one. */
export function differences(actual, expected, allowed) {
  return Object.entries(expected).flatMap(([name, { value }]) =>
    Math.abs(actual[name].value - value) <= allowed ? [] : [`${name} is ${actual[name].value}, not ${value}`],
  );
}
