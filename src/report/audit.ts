// The audit trail as text for a terminal.
import { CHECKS } from "../audit/ledger.js";
import type { AuditResult, Check, ItemLabel, TraceResult } from "../audit/results.js";
import type { RunResult } from "../results.js";
import {
  type Figures,
  type Format,
  formatFor,
  inBlocks,
  numberTable,
  percent,
  yearsAcross,
  yearsDown,
} from "./books.js";
import { columns } from "./columns.js";
import { grouped, toDigits, toErrorOf } from "./numbers.js";
import { estimateTable, runLine } from "./table.js";

/** Of years, or of items, side by side. */
const BLOCK = 9;

function checksTable(checks: readonly Check[]): string {
  const rows = checks.map(({ name, passed, difference, allowed, path, year }) => [
    year === undefined ? `deflated flows less ${name}` : name,
    passed ? "ok" : "FAILED",
    difference === 0 ? "0" : difference.toExponential(1),
    allowed.toExponential(1),
    year === undefined || difference === 0 ? "" : `${path === undefined ? "" : `path ${path}, `}year ${year}`,
  ]);
  return columns([["check", "", "difference", "allowed", "worst in"], ...rows], [2, 3]);
}

export function failures(checks: readonly Check[]): string | undefined {
  const failed = checks.filter(({ passed }) => !passed).map(({ name }) => name);
  return failed.length > 0 ? `The books do not add up: ${failed.join(", ")}. Do not rely on these results.` : undefined;
}

const isMilestone = (year: number, last: number): boolean =>
  year <= 2 || year === 5 || year === 10 || year === last || year % (last > 50 ? 20 : 10) === 0;

function quantileTable({ years, levels }: AuditResult, item: ItemLabel, format: Format): string {
  const rows = years.flatMap(({ year, items: { [item.name]: statistics } }) => {
    if (!statistics) return [];
    const { paths, mean, stdError, quantiles } = statistics;
    return [[String(year), grouped(paths), ...[mean, stdError, ...quantiles].map((value) => format(item, value))]];
  });
  return `${item.name}\n${numberTable([["year", "paths", "mean", "s.e.", ...levels.map(percent)], ...rows])}`;
}

/** The sum over all years of each cash flow's deflated mean. */
function presentValues({ years }: AuditResult): Figures[] {
  const totals: Record<string, number> = {};
  for (const { items } of years) {
    for (const [name, { deflated }] of Object.entries(items))
      if (deflated) totals[name] = (totals[name] ?? 0) + deflated.mean;
  }
  return Object.keys(totals).length > 0 ? [["PV", totals]] : [];
}

export function auditTable(result: AuditResult, withQuantiles: boolean): string {
  const { years, run, scenario, quantilePaths } = result;
  const isChosen = scenario.audit?.items !== undefined;
  const items = result.items.filter(({ group }) => isChosen || group !== CHECKS);
  const means = years.map(({ year, items: all }): Figures => {
    return [String(year), Object.fromEntries(Object.entries(all).map(([name, { mean }]) => [name, mean]))];
  });
  const format = formatFor(items, means);
  const milestones = means.filter((_, year) => isMilestone(year, means.length - 1));
  const tables = isChosen
    ? inBlocks(items, BLOCK).map((block) => yearsDown(block, [...means, ...presentValues(result)], format))
    : [yearsAcross(items, [...milestones, ...presentValues(result)], format)];
  const notes = [
    `Means of ${grouped(run.paths)} plain risk-neutral paths. A path's amounts count as 0 after the year in which it closes.`,
    quantilePaths < run.paths && `Quantiles are those of the first ${grouped(quantilePaths)} paths.`,
    !isChosen && "--items a,b prints every year.",
    !withQuantiles && "--quantiles adds errors and quantiles; --out and --json always have them.",
  ];
  return [
    ...tables,
    ...(withQuantiles ? items.map((item) => quantileTable(result, item, format)) : []),
    `${notes.filter(Boolean).join("\n")}\n`,
    estimateTable(result.metrics),
    checksTable(result.checks),
    runLine(run),
  ].join("\n");
}

export function traceTable({ path, items, years, metrics, checks, run, scenario }: TraceResult): string {
  const figures = years.map(({ year, items: all }): Figures => [String(year), all]);
  const format = formatFor(items, figures);
  const tables = scenario.audit?.items
    ? inBlocks(items, BLOCK).map((block) => yearsDown(block, figures, format))
    : inBlocks(figures, BLOCK).map((block) => yearsAcross(items, block, format));
  const name = path === "forward" ? "The forward scenario" : `Path ${path} of seed ${JSON.stringify(run.seed)}`;
  const values = Object.entries(metrics).map(([metric, { value }]) => [metric, toDigits(value)]);
  return [
    `${name}, which closes in year ${years.at(-1)!.year}.\n`,
    ...tables,
    columns([["on this path", "present value"], ...values]),
    checksTable(checks),
    runLine(run),
  ].join("\n");
}

export function pathResultsTable({ metrics, run }: RunResult): string {
  const rows = Object.entries(metrics).map(([name, { value, stdError = 0 }]) => [
    name,
    ...[value, stdError].map(toErrorOf(value, stdError)),
  ]);
  return `${columns([["metric", "mean", "standard error"], ...rows])}\n${runLine(run)}`;
}
