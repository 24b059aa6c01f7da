// Results as files for other programs, with every digit.
import { isSection } from "../io/paths.js";
import type { ExactResult } from "../results.js";
import { csvLines, type Rows } from "./csv.js";

/** JSON has no infinities, and would turn them into null without a word. They are written as text. */
function spelt(_: string, value: unknown): unknown {
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

/** A list this long is written with an item to a line. */
const LONG_LIST = 1000;

const isLong = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > LONG_LIST;
const holdsLong = (value: unknown): boolean =>
  isSection(value) ? Object.values(value).some(holdsLong) : isLong(value);

function* pieces(value: unknown, indent: string): Generator<string> {
  const inner = `${indent}  `;
  if (isLong(value)) {
    for (const [at, item] of value.entries()) yield `${at ? "," : "["}\n${inner}${JSON.stringify(item, spelt)}`;
    yield `\n${indent}]`;
  } else if (isSection(value) && holdsLong(value)) {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    for (const [at, [key, item]] of entries.entries()) {
      yield `${at ? "," : "{"}\n${inner}${JSON.stringify(key)}: `;
      yield* pieces(item, inner);
    }
    yield `\n${indent}}`;
  } else yield JSON.stringify(value, spelt, 2).replaceAll("\n", `\n${indent}`);
}

/** In pieces, since a large result is longer than a string can be. */
export function* jsonPieces(result: unknown): Generator<string> {
  yield* pieces(result, "");
  yield "\n";
}

export function toJson(result: unknown): string {
  return [...jsonPieces(result)].join("");
}

function metricRows({ metrics }: ExactResult): Rows {
  const heading = ["metric", "value", "stdError", "lower95", "upper95", "upperBound", "exact"];
  const rows = Object.entries(metrics).map(([name, { value, stdError, interval, upperBound, exact }]) => {
    return [name, value, stdError, interval?.[0], interval?.[1], upperBound, exact];
  });
  return [heading, ...rows];
}

/** A study's own CSV tables, by file name. One that returns undefined does not apply to this result. */
export type Tables<Result> = Readonly<Record<string, (result: Result) => Rows | undefined>>;

export function resultFileNames(tables: Tables<never> = {}): string[] {
  return ["result.json", "metrics.csv", ...Object.keys(tables)];
}

export function resultFiles<Result extends ExactResult>(
  result: Result,
  tables: Tables<Result> = {},
): Record<string, Iterable<string>> {
  const csv = Object.entries({ "metrics.csv": metricRows, ...tables }).flatMap(([name, table]) => {
    const rows = table(result);
    return rows ? [[name, csvLines(rows)]] : [];
  });
  return { "result.json": jsonPieces(result), ...Object.fromEntries(csv) };
}
