import { loadScenario, type RunResult, run, withFields } from "../../../dist/index.js";
import { checkEstimates } from "../check.js";
import { EXAMPLE, plimsoll } from "../commands.js";
import { type Effort, verdict } from "../effort.js";
import { isMissing, type Job, race } from "../measure.js";
import { withNumba } from "../peers/peers.js";
import { STEPS } from "../peers/terms.js";
import { count, figure, table } from "../table.js";

const METRICS = ["defaultProbability", "certaintyEquivalent"];
const CHOICES = ["none", "antithetic", "control-variates", "conditional", "sobol", "importance-sampling", "auto"];
const TARGET = 100;

/** Runs one choice on a new seed each time, and pools the variances, since one run's rests on 32 replicates. */
class Trial implements Job {
  private readonly results: RunResult[] = [];

  constructor(
    readonly label: string,
    private readonly simulation: object,
  ) {}

  async run(): Promise<void> {
    const simulation = { ...this.simulation, varianceReduction: this.label, seed: this.results.length };
    const result = await run(withFields(loadScenario(EXAMPLE), { simulation }), { backend: "wasm", metrics: METRICS });
    checkEstimates(this.label, result);
    this.results.push(result);
  }

  variance(metric: string): number {
    return this.results.reduce((sum, { metrics }) => sum + metrics[metric]!.stdError! ** 2, 0) / this.results.length;
  }
}

async function gains(effort: Effort, steps?: number): Promise<string> {
  const trials = CHOICES.map((choice) => new Trial(choice, { paths: effort.scale(2 ** 20), steps }));
  const jobs = trials.map((trial) => ({ run: () => trial.run() }));
  const seconds = (await race(jobs, effort.rounds)).map((row) => (isMissing(row) ? Number.NaN : row.seconds));
  const rows = trials.map((trial, at) => {
    const ratios = METRICS.map((metric) => trials[0]!.variance(metric) / trial.variance(metric));
    const judged = trial.label === "auto" && !steps;
    const note = judged ? verdict(effort, `target ${TARGET}`, Math.min(...ratios) >= TARGET) : "";
    const cells = ratios.flatMap((ratio) => [figure(ratio), figure((ratio * seconds[0]!) / seconds[at]!)]);
    return [trial.label, figure(seconds[at]!), ...cells, note];
  });
  const heading = ["default", "CE"].flatMap((name) => [`${name}: variance`, `${name}: variance × seconds`]);
  return table([steps ? `${steps} steps` : "no grid", "seconds", ...heading, "note"], rows);
}

async function timeToAccuracy(effort: Effort): Promise<string[]> {
  const halfWidth = effort.judged ? 2e-4 : 2e-3;
  const exact = (await plimsoll<RunResult>(["exact", EXAMPLE])).metrics.defaultProbability!.value;
  const plainPaths = Math.ceil(exact * (1 - exact) * (1.96 / halfWidth) ** 2);
  const command = (label: string, ...settings: string[]): Job & { label: string; paths: number } => {
    const flags = [...settings, `tolerance=${halfWidth}`].flatMap((setting) => ["--set", `simulation.${setting}`]);
    const args = ["run", EXAMPLE, "--backend", "wasm", "--metrics", "defaultProbability", ...flags];
    const job = {
      label,
      paths: 0,
      async run(): Promise<void> {
        const result = await plimsoll<RunResult>(args);
        checkEstimates(label, result);
        if (result.run.stoppedBy !== "tolerance") throw new Error(`${label} did not reach the tolerance.`);
        job.paths = result.run.paths;
      },
    };
    return job;
  };
  const ours = [
    command(`Plimsoll, ${STEPS} steps, none`, `steps=${STEPS}`, "varianceReduction=none"),
    command(`Plimsoll, ${STEPS} steps, auto`, `steps=${STEPS}`),
    command("Plimsoll, no grid, auto"),
  ];
  const rows = await withNumba(plainPaths, exact, (numba) => race([numba, ...ours], effort.rounds));
  const numbaSeconds = isMissing(rows[0]!) ? undefined : rows[0]!.seconds;
  return [
    `Time to a 95% interval of ±${halfWidth} on the default probability. Plimsoll's rows are whole commands with ` +
      "`simulation.tolerance`. Numba is warm, and is told how many paths that takes.",
    table(
      ["program", "paths", "seconds", "× Numba", "note"],
      rows.map((row) =>
        isMissing(row)
          ? [row.label, "", "", "", row.missing]
          : [row.label, count(row.paths), figure(row.seconds), numbaSeconds ? figure(numbaSeconds / row.seconds) : ""],
      ),
    ),
  ];
}

export async function varianceSection(effort: Effort): Promise<string[]> {
  return [
    "## Variance reduction",
    `Each technique's gain over \`none\` on the example, for the default probability and the certainty equivalent (CE): ` +
      `warm \`run()\` calls on wasm with ${count(effort.scale(2 ** 20))} paths.`,
    await gains(effort),
    await gains(effort, STEPS),
    ...(await timeToAccuracy(effort)),
  ];
}
