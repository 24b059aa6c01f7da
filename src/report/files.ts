// Results as files for other programs, with every digit.
import type { ExactResult } from "../results.js";

/** JSON has no infinities, and would turn them into null without a word. They are written as text. */
export function toJson(result: unknown): string {
  const spelt = (_: string, value: unknown): unknown =>
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
  return `${JSON.stringify(result, spelt, 2)}\n`;
}

function metricsCsv({ metrics }: ExactResult): string {
  const heading = ["metric", "value", "stdError", "lower95", "upper95", "upperBound", "exact"];
  const rows = Object.entries(metrics).map(([name, { value, stdError, interval, upperBound, exact }]) => {
    return [name, value, stdError, interval?.[0], interval?.[1], upperBound, exact];
  });
  return [heading, ...rows].map((row) => `${row.join(",")}\n`).join("");
}

const writers = { "result.json": toJson, "metrics.csv": metricsCsv };

export const resultFileNames: readonly string[] = Object.keys(writers);

export function resultFiles(result: ExactResult): Record<string, string> {
  return Object.fromEntries(Object.entries(writers).map(([name, write]) => [name, write(result)]));
}
