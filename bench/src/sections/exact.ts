import { EXAMPLE, node, plimsoll } from "../commands.js";
import { type Effort, verdict } from "../effort.js";
import { isMissing, type Job, race } from "../measure.js";
import { figure, table } from "../table.js";

interface ExactJob extends Job {
  readonly label: string;
  /** Milliseconds. */
  readonly target?: number;
}

export async function exactSection(effort: Effort): Promise<string[]> {
  const { exact, loadScenario, withFields } = await import("../../../dist/index.js");
  // The owner's utility is the one metric that the example leaves out.
  const scenario = withFields(loadScenario(EXAMPLE), { "owner.riskAversion": 0.5 });
  const metrics = Object.keys(exact(scenario).metrics).length;
  const jobs: ExactJob[] = [
    { label: `\`exact()\`, warm, all ${metrics} metrics`, target: 10, run: () => exact(scenario) },
    { label: `\`plimsoll exact ${EXAMPLE} --json\``, run: () => plimsoll(["exact", EXAMPLE]) },
    { label: "an empty Node process", run: () => node(["--eval", ""]) },
  ];
  const timed = await race(jobs, 4 * effort.rounds);
  const rows = timed.map((row) => {
    if (isMissing(row)) return [row.label, "", row.missing];
    const { label, target } = row;
    const milliseconds = row.seconds * 1000;
    return [label, figure(milliseconds), target ? verdict(effort, `target ${target} ms`, milliseconds < target) : ""];
  });
  const [, command, empty] = timed.map((row) => (isMissing(row) ? Number.NaN : row.seconds * 1000));
  const startUp = command! - empty!;
  rows.push(["the command, less the empty process", figure(startUp), verdict(effort, "target 250 ms", startUp <= 250)]);
  return [
    "## Exact values",
    "The library call checks the scenario too. It values the example with `owner.riskAversion` set, for every metric.",
    table(["job", "ms", "note"], rows),
  ];
}
