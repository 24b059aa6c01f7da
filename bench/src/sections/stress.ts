import type { RunResult, StressResult } from "../../../dist/index.js";
import { checkClose, checkEstimates, STANDARD_ERRORS } from "../check.js";
import { EXAMPLE, plimsoll } from "../commands.js";
import { type Effort, verdict } from "../effort.js";
import { isMissing, race } from "../measure.js";
import { count, figure, table } from "../table.js";

const POINTS = 1000;
const PATHS = 65_536;
const TARGET = 1.5;

/** Around the base, so that a point's paths cost about what the base's do. */
const GRID = [
  "--set",
  "stress.grid.market.volatility={from: 0.18, to: 0.22, points: 40}",
  "--set",
  "stress.grid.market.rate={from: 0.02, to: 0.03, points: 25}",
];

/** Errors come from a few dozen batches, so among a thousand points Student's tails reach further than the normal's. */
const ALLOWED_ERRORS = STANDARD_ERRORS + 2;

function checkPoints(simulated: StressResult, exact: StressResult): void {
  checkClose("The number of stresses", simulated.stresses.length, POINTS, 0);
  for (const [at, { metrics = {} }] of exact.stresses.entries()) {
    for (const [name, expected] of Object.entries(metrics)) {
      const { value = Number.NaN, stdError = 0 } = simulated.stresses[at]!.metrics?.[name] ?? {};
      checkClose(`${name} at point ${at + 1}`, value, expected.value, ALLOWED_ERRORS * stdError);
    }
  }
}

async function rowsOf(effort: Effort, varianceReduction: string, exact: StressResult): Promise<string[][]> {
  const paths = effort.scale(PATHS);
  const example = [EXAMPLE, "--set", `simulation.varianceReduction=${varianceReduction}`];
  const jobs = [
    {
      label: `\`run\`, ${count(POINTS * paths)} paths`,
      run: async () =>
        checkEstimates("run", await plimsoll<RunResult>(["run", ...example, "--paths", `${POINTS * paths}`])),
    },
    {
      label: `\`stress\`, ${count(POINTS)} points of ${count(paths)} paths`,
      run: async () =>
        checkPoints(await plimsoll<StressResult>(["stress", ...example, ...GRID, "--paths", `${paths}`]), exact),
    },
  ];
  const seconds = (await race(jobs, effort.rounds)).map((row) => (isMissing(row) ? Number.NaN : row.seconds));
  const ratios = seconds.map((time) => time / seconds[0]!);
  const notes = ["", verdict(effort, `target ${TARGET}`, ratios[1]! <= TARGET)];
  return jobs.map(({ label }, at) => [
    `${label}, ${varianceReduction}`,
    figure(seconds[at]!),
    figure(ratios[at]!),
    notes[at]!,
  ]);
}

export async function stressSection(effort: Effort): Promise<string[]> {
  const exact = await plimsoll<StressResult>(["stress", EXAMPLE, ...GRID, "--method", "exact"]);
  const rows = [...(await rowsOf(effort, "auto", exact)), ...(await rowsOf(effort, "none", exact))];
  return [
    "## Stresses",
    `Whole commands on \`${EXAMPLE}\`, with all its metrics. The grid is 40 volatilities by 25 rates.`,
    table(["command and variance reduction", "seconds", "ratio", "note"], rows),
  ];
}
