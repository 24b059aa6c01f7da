// The standard formula for a terminal, and as a CSV table.
import type { MetricResult } from "../results.js";
import type { ScrResult } from "../solvency/results.js";
import type { ModuleResult, StandardDetails } from "../solvency/standard/results.js";
import { columns } from "./columns.js";
import type { Tables } from "./files.js";
import { grouped } from "./numbers.js";
import { estimateTable, runLine } from "./table.js";

type Format = (amount: number) => string;
type Metrics = ScrResult["metrics"];

const RULES = { 2016: "the rules until 29 January 2027", 2027: "the rules from 30 January 2027" };

const percent: Format = (ratio) => (Number.isFinite(ratio) ? `${(100 * ratio).toFixed(1)}%` : "none");

/** A value, and half the width of its 95% interval. */
function cells(metric: MetricResult | undefined, format: Format): string[] {
  if (!metric) return ["", ""];
  const [low, high] = metric.interval ?? [0, 0];
  return [format(metric.value), high > low ? `± ${format((high - low) / 2)}` : ""];
}

function moduleTable({ modules, binding }: StandardDetails, format: Format): string {
  const depth = ({ parent }: ModuleResult): number =>
    parent ? 1 + depth(modules.find(({ name }) => name === parent)!) : 0;
  const rows = modules.map((module) => [
    `${"  ".repeat(depth(module))}${module.name}`,
    format(module.gross.value),
    ...cells(module.net, format),
    module.given ? "given" : Object.values<string>(binding).includes(module.name) ? "binds" : "",
  ]);
  return columns([["module", "gross", "net"], ...rows], [1, 2]);
}

/** The lines of two sums, each with its sign. */
const SUMS: readonly (readonly (readonly [label: string, metric: string, sign?: -1])[])[] = [
  [
    ["basic SCR, gross", "basicScr"],
    ["operational risk", "operationalRisk"],
    ["absorbed by profit sharing", "profitSharingAdjustment"],
    ["absorbed by tax", "taxAdjustment"],
    ["SCR", "scr"],
  ],
  [
    ["market value of assets", "marketValueOfAssets"],
    ["best estimate", "bestEstimate", -1],
    ["  of which discretionary", "futureDiscretionaryBenefits", -1],
    ["risk margin", "riskMargin", -1],
    ["deferred taxes", "deferredTaxes", -1],
    ["own funds", "ownFunds"],
  ],
];

function sumTables(metrics: Metrics, format: Format): string {
  const rows = SUMS.flatMap((lines) => [
    [],
    ...lines.map(([label, name, sign = 1]) => {
      const metric = metrics[name]!;
      return [label, ...cells({ ...metric, value: sign * metric.value }, format)];
    }),
  ]);
  return columns(rows.slice(1), [1]);
}

function comparison(metrics: Metrics, { internalModel, solvencyOne }: StandardDetails, format: Format): string {
  const row = (label: string, { scr, ownFunds, solvencyRatio }: Partial<Metrics>): string[] => [
    label,
    ...cells(scr, format),
    ...cells(ownFunds, format),
    ...cells(solvencyRatio, percent),
  ];
  const { required, available, ratio } = solvencyOne;
  const rows = [
    ["capital", "required", "", "available", "", "ratio"],
    row("standard formula: SCR", metrics),
    row("standard formula: MCR", { ...metrics, scr: metrics.mcr, solvencyRatio: metrics.mcrRatio }),
    ...(internalModel ? [row("internal model", internalModel)] : []),
    row("Solvency I", { scr: { value: required }, ownFunds: { value: available }, solvencyRatio: { value: ratio } }),
  ];
  const difference = internalModel ? "The internal model's own funds are the mcev, which has no risk margin.\n" : "";
  return `${columns(rows, [1, 3, 5])}${difference}`;
}

export function standardTable({ metrics, standard, run, scenario }: ScrResult): string {
  const { rules, modules, notes, valuations, pathsPerValuation } = standard!;
  const decimals = Math.min(Math.max(3 - Math.floor(Math.log10(modules[0]!.net.value || 1)), 0), 12);
  const format: Format = (amount) => amount.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
  const isWhole = SUMS.flat().every(([, name]) => name in metrics);
  const isChanged =
    "scr" in scenario && scenario.scr && "standard" in scenario.scr && scenario.scr.standard?.parameters;
  const blocks = [
    `The standard formula, under ${RULES[rules]}${isChanged ? ", with parameters overridden" : ""}. ± is the 95% interval.\n`,
    ...(isWhole
      ? [moduleTable(standard!, format), sumTables(metrics, format), comparison(metrics, standard!, format)]
      : [estimateTable(metrics)]),
    notes.map((note) => `${note}\n`).join(""),
    `${valuations} valuations of ${grouped(pathsPerValuation)} paths, on common random numbers.\n${runLine(run)}`,
  ];
  return blocks.filter(Boolean).join("\n");
}

const numbersOf = ({ value, stdError, interval }: MetricResult) => [value, stdError, interval?.[0], interval?.[1]];

export const standardTables: Tables<ScrResult> = {
  "modules.csv": ({ standard }) =>
    standard && [
      ["module", "parent", "basis", "value", "stdError", "lower95", "upper95", "given"],
      ...standard.modules.flatMap((module) =>
        (["gross", "net"] as const).map((basis) => [
          module.name,
          module.parent,
          basis,
          ...numbersOf(module[basis]),
          module.given ?? false,
        ]),
      ),
    ],
};
