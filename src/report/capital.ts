// Solvency capital for a terminal, and as CSV tables.
import type { CapitalReport, ProxyReport, RiskCapital, ScrResult } from "../solvency/results.js";
import { columns } from "./columns.js";
import { sketch } from "./distributions.js";
import type { Tables } from "./files.js";
import { grouped, toDigits, toErrorOf } from "./numbers.js";
import { estimateTable, runLine } from "./table.js";

type Format = (amount: number) => string;

const numbersOf = (row: readonly string[]): number[] => row.map((_, column) => column).slice(1);
const aligned = (rows: readonly string[][]): string => columns(rows, numbersOf(rows[0]!));
const percent = (level: number): string => `${toDigits(100 * level)}%`;

function methodLines({ method, confidence, outerPaths, errors, innerNoiseBias }: CapitalReport): string {
  const parts = [
    ["today's own funds", errors.ownFunds],
    [errors.innerNoise ? "outer sampling" : "outer sampling and inner noise", errors.outerSampling],
    ["inner noise", errors.innerNoise],
    [innerNoiseBias === undefined ? "proxy bias" : "inner-noise bias", errors.bias],
  ] as const;
  const listed = parts.flatMap(([name, error]) => (error ? `${name} ${toDigits(error, 2)}` : []));
  return (
    `The ${percent(confidence)} quantile of the one-year loss, by the method ${method} on ${grouped(outerPaths)} outer scenarios.\n` +
    `Its standard error comes from: ${listed.join(", ") || "nothing"}.\n`
  );
}

function riskTable({ risks, unshockedLoss, diversification }: RiskCapital, format: Format): string {
  const rows = Object.entries(risks).map(([name, { standAlone, allocated }]) => [
    name,
    format(standAlone),
    format(allocated),
  ]);
  const total = format(Object.values(risks).reduce((sum, { allocated }) => sum + allocated, unshockedLoss));
  return aligned([
    ["capital by risk", "stand-alone", "allocated"],
    ...rows,
    ["diversification", format(-diversification), ""],
    ["loss with no shock", format(unshockedLoss), format(unshockedLoss)],
    ["scr", total, total],
  ]);
}

function distributionTable(
  { quantiles, histogram }: NonNullable<CapitalReport["lossDistribution"]>,
  source: string,
  format: Format,
): string {
  const table = aligned([
    [`loss, ${source}`, ...quantiles.map(({ level }) => percent(level))],
    ["quantile", ...quantiles.map(({ value }) => format(value))],
  ]);
  return `${table}${format(histogram[0]!.from)} ${sketch(histogram.map(({ share }) => share))} ${format(histogram.at(-1)!.to)}\n`;
}

function scenarioTable(scenarios: NonNullable<CapitalReport["scenarios"]>, format: Format): string {
  const rows = scenarios.map(({ loss, values }) => [
    format(loss),
    ...Object.values(values).map((value) => value.toFixed(4)),
  ]);
  return `Scenarios around the quantile:\n${aligned([["loss", ...Object.keys(scenarios[0]!.values)], ...rows])}`;
}

const PLACES: Record<string, string> = {
  atQuantile: "at the quantile",
  beyondQuantile: "beyond it",
  overall: "overall",
};

function proxyTable({ terms, checks }: ProxyReport): string {
  const rows = Object.entries(checks).map(([place, { scenarios, bias, biasError, spread, passed }]) => [
    PLACES[place]!,
    `${scenarios}`,
    `${toErrorOf(bias, biasError)(bias)} ± ${toDigits(biasError, 2)}`,
    toDigits(spread, 2),
    passed ? "passed" : "FAILED",
  ]);
  return aligned([[`proxy of ${terms.length} terms, out of sample`, "scenarios", "bias", "spread", "test"], ...rows]);
}

/** Undefined unless a proxy failed its test. */
export function proxyWarning({ capital }: ScrResult): string | undefined {
  if (capital?.proxy?.passed !== false) return undefined;
  const consequence = {
    lsmc: "Do not rely on these figures: use the method auto or adaptive, or more paths.",
    auto: "The metrics are corrected by real inner runs and stand. The allocation and the loss distribution are the proxy's own.",
  }[capital.method as string];
  return `The proxy FAILED its test. ${consequence ?? "The metrics come from the method adaptive in its place."}\n`;
}

export function capitalTable(result: ScrResult): string {
  const { metrics, capital, run } = result;
  const { value = 0, stdError = 0 } = metrics.scr ?? metrics.expectedShortfall ?? {};
  const decimals = Math.min(Math.max(3 - Math.floor(Math.log10(Math.abs(value) + stdError || 1)), 0), 12);
  const format: Format = (amount) => amount.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
  const noRatio =
    capital?.scenarios && !metrics.solvencyRatio
      ? "There is no solvency ratio, since the SCR is not clearly above 0.\n"
      : "";
  const blocks = [
    estimateTable(metrics),
    capital && `${noRatio}${methodLines(capital)}`,
    capital?.byRisk && riskTable(capital.byRisk, format),
    capital?.lossDistribution &&
      distributionTable(capital.lossDistribution, capital.proxy ? "by the proxy" : "with inner noise", format),
    capital?.scenarios && scenarioTable(capital.scenarios, format),
    capital?.proxy && proxyTable(capital.proxy),
    runLine(run),
  ];
  return blocks.filter(Boolean).join("\n");
}

export const capitalTables: Tables<ScrResult> = {
  "capital-by-risk.csv": ({ capital }) =>
    capital?.byRisk && [
      ["risk", "standAlone", "stdError", "allocated"],
      ...Object.entries(capital.byRisk.risks).map(([name, { standAlone, stdError, allocated }]) => [
        name,
        standAlone,
        stdError,
        allocated,
      ]),
      ["diversification", -capital.byRisk.diversification, null, null],
      ["unshockedLoss", capital.byRisk.unshockedLoss, null, capital.byRisk.unshockedLoss],
    ],
  "loss-distribution.csv": ({ capital }) =>
    capital?.lossDistribution && [
      ["from", "to", "share"],
      ...capital.lossDistribution.histogram.map(({ from, to, share }) => [from, to, share]),
    ],
  "tail-scenarios.csv": ({ capital: { scenarios } = {} }) =>
    scenarios && [
      [
        "loss",
        ...Object.keys(scenarios[0]!.shocks).map((risk) => `shocks.${risk}`),
        ...Object.keys(scenarios[0]!.values),
      ],
      ...scenarios.map(({ loss, shocks, values }) => [loss, ...Object.values(shocks), ...Object.values(values)]),
    ],
  // One that failed its test is not offered for use. result.json has it, with the verdict.
  "proxy.csv": ({ capital: { proxy } = {} }) =>
    proxy?.passed
      ? [["coefficient", ...proxy.risks], ...proxy.terms.map(({ coefficient, powers }) => [coefficient, ...powers])]
      : undefined,
};
