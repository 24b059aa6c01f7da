import { readFileSync } from "node:fs";
import type { OptimizeResult } from "../../../dist/index.js";
import { checkClose } from "../check.js";
import { EXAMPLE, plimsoll } from "../commands.js";
import { type Effort, verdict } from "../effort.js";
import { isMissing, race } from "../measure.js";
import { count, figure, table } from "../table.js";

const OBJECTIVE = "certaintyEquivalentPerPremium";
const TARGET_SECONDS = 2;
const TARGET_GAP = 1e-4;
/** The paper's points have six decimals, and that rounding takes some of them beyond a limit. */
const PRINTED_ROUNDING = 2e-7;

interface PaperCase {
  readonly source: string;
  readonly scenario: {
    readonly default: { readonly barrier: number; readonly liquidationCost: number };
    readonly warning?: object;
  };
  readonly expected: Readonly<Record<string, number>>;
}

/** The options that turn the example into a row of Table 4, with every free term at 0.5. */
function optionsFor({ scenario: { default: ruin, warning } }: PaperCase): string[] {
  const actions = Object.keys(warning ?? {}).flatMap((key) => (key === "barrier" ? [] : `warning.${key}`));
  const fields = ["strategy.riskyShare", ...actions, "contract.participation"];
  const changes = [
    `default=${JSON.stringify(ruin)}`,
    `warning=${JSON.stringify(warning ?? null)}`,
    `optimize.over={ ${fields.map((field) => `${field}: [0, 1]`).join(", ")} }`,
    ...fields.map((field) => `${field}=0.5`),
  ];
  return changes.flatMap((change) => ["--set", change]);
}

function checkFeasible(label: string, { constraints }: OptimizeResult): void {
  const broken = constraints.find(({ side, value, limit }) => (side === "min" ? value < limit : value > limit));
  if (broken) throw new Error(`The optimum of ${label} has a ${broken.metric} of ${broken.value}.`);
}

async function exactTable(effort: Effort): Promise<string> {
  const cases: PaperCase[] = JSON.parse(readFileSync("test/reference/early-warning.json", "utf8"));
  const jobs = cases
    .filter(({ source }) => source.startsWith("Tu et al., Table 4"))
    .map((row) => {
      const { barrier, liquidationCost } = row.scenario.default;
      const label = `${row.source.split(", ").at(-1)}, default at ${barrier}, cost ${liquidationCost}`;
      const found = { evaluations: 0, gain: 0 };
      async function run(): Promise<void> {
        const result = await plimsoll<OptimizeResult>(["optimize", EXAMPLE, ...optionsFor(row)]);
        checkFeasible(label, result);
        found.evaluations = result.search.evaluations;
        found.gain = result.metrics[OBJECTIVE]!.value - row.expected[OBJECTIVE]!;
        checkClose(`The shortfall of ${label}`, Math.min(found.gain, 0), 0, PRINTED_ROUNDING);
      }
      return { label, found, run };
    });
  const rows = (await race(jobs, effort.rounds)).map((row) => {
    if (isMissing(row)) return [row.label, "", "", "", row.missing];
    const note = verdict(effort, `target ${TARGET_SECONDS} s`, row.seconds < TARGET_SECONDS);
    return [row.label, figure(row.seconds), count(row.found.evaluations), row.found.gain.toExponential(1), note];
  });
  return table(["problem", "seconds", "points", "gain over the paper", "note"], rows);
}

async function simulatedTable(effort: Effort): Promise<string> {
  const best = (await plimsoll<OptimizeResult>(["optimize", EXAMPLE])).metrics[OBJECTIVE]!.value;
  const paths = effort.scale(2 ** 20);
  const jobs = ["auto", "none"].map((reduction) => {
    const options = ["--method", "simulation", "--paths", `${paths}`];
    const found = { evaluations: 0, gap: 0 };
    async function run(): Promise<void> {
      const setting = `simulation.varianceReduction=${reduction}`;
      const { search, metrics } = await plimsoll<OptimizeResult>(["optimize", EXAMPLE, ...options, "--set", setting]);
      Object.assign(found, { evaluations: search.evaluations, gap: metrics[OBJECTIVE]!.exact! - best });
    }
    return { label: `\`${reduction}\`, ${count(paths)} paths`, found, run };
  });
  const rows = (await race(jobs, effort.rounds)).map((row) => {
    if (isMissing(row)) return [row.label, "", "", "", row.missing];
    const note = verdict(effort, `target ${TARGET_GAP.toExponential()}`, Math.abs(row.found.gap) < TARGET_GAP);
    return [row.label, figure(row.seconds), count(row.found.evaluations), row.found.gap.toExponential(1), note];
  });
  return table(["variance reduction", "seconds", "points", "gap", "note"], rows);
}

export async function optimizeSection(effort: Effort): Promise<string[]> {
  return [
    "## Optimisation",
    "Whole commands for Table 4 of Tu, Chang and Hsuan, from a start of 0.5. Every optimum is checked to be feasible. " +
      "A negative gain is what the paper's rounded point wins by passing a limit.",
    await exactTable(effort),
    `\`${EXAMPLE}\` by simulation. The gap is the exact objective at the simulated optimum, less that at the exact one.`,
    await simulatedTable(effort),
  ];
}
