import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { RunResult } from "../../../dist/index.js";
import { checkClose, STANDARD_ERRORS } from "../check.js";
import { EXAMPLE, INSURER, plimsoll } from "../commands.js";
import { type Effort, verdict } from "../effort.js";
import { isMissing, type Job, race } from "../measure.js";
import { withNumba } from "../peers/peers.js";
import { STEPS } from "../peers/terms.js";
import { count, figure, table } from "../table.js";

const YEARS = 40;
const FLAGS = ["--metrics", "mcev", "--set", "simulation.varianceReduction=none"];

/** Path-years as a share of Numba's path-steps. */
const TARGET = 0.08;

/** The example's reference value, from an independent program, with its error. */
const MCEV = { value: 10.713126, stdError: 0.00115 };

/** Each policy is split into ten with slightly different guarantees, so that none merge and the value hardly moves. */
function tenfoldPolicies(): string {
  const [heading, ...rows] = readFileSync("examples/insurer/policies.csv", "utf8").trim().split(/\r?\n/);
  const split = rows.flatMap((row) =>
    Array.from({ length: 10 }, (_, part) => {
      const [id, age, sex, policies, deferment, rate, ...amounts] = row.split(",");
      const guarantee = (Number(rate) + (part - 4.5) * 1e-6).toFixed(8);
      return [`${id}-${part}`, age, sex, Number(policies) / 10, deferment, guarantee, ...amounts].join(",");
    }),
  );
  return [heading, ...split].join("\n");
}

interface Row extends Job {
  readonly label: string;
  readonly paths: number;
}

function row(label: string, paths: number, modelPoints: number, args: readonly string[]): Row {
  const run = async (): Promise<void> => {
    const { metrics, run } = await plimsoll<RunResult>(["run", ...args, ...FLAGS, "--paths", `${paths}`]);
    checkClose(`The model points of ${label}`, run.portfolio!.modelPoints, modelPoints, 0);
    const { value, stdError = 0 } = metrics.mcev!;
    if (args[0] === INSURER)
      checkClose(`mcev from ${label}`, value, MCEV.value, STANDARD_ERRORS * Math.hypot(stdError, MCEV.stdError));
  };
  return { label, paths, run };
}

export async function balanceSheetSection(effort: Effort): Promise<string[]> {
  const folder = mkdtempSync(join(tmpdir(), "plimsoll-bench-"));
  const policies = join(folder, "policies.csv");
  writeFileSync(policies, tenfoldPolicies());
  const [paths, wasm] = [effort.scale(2 ** 17), ["--backend", "wasm"]];
  const ours = [
    row("wasm, ten times the paths", 10 * paths, 20, [INSURER, ...wasm]),
    row("wasm", paths, 20, [INSURER, ...wasm]),
    row("wasm, ten times the model points", paths, 200, [
      INSURER,
      ...wasm,
      "--set",
      `liabilities.policies=${JSON.stringify(policies)}`,
    ]),
    row("wasm, every extension", paths, 20, ["examples/insurer/extended.yaml", ...wasm]),
    row("f64", paths, 20, [INSURER, "--backend", "f64"]),
  ];
  const probability = (await plimsoll<RunResult>(["exact", EXAMPLE])).metrics.defaultProbability!.value;
  const [numba, ...timed] = await withNumba(effort.scale(2 ** 22), probability, (peer) =>
    race<Row>([peer, ...ours], effort.rounds),
  ).finally(() => rmSync(folder, { recursive: true }));

  const pace = isMissing(numba!) ? undefined : (numba!.paths * STEPS) / numba!.seconds;
  const seconds = timed.map((each) => (isMissing(each) ? Number.NaN : each.seconds));
  const speeds = ours.map((each, at) => (each.paths * YEARS) / seconds[at]!);
  const linear = (at: number): string =>
    verdict(
      effort,
      `${figure(seconds[at]! / seconds[1]!)} times the time, at most 10`,
      seconds[at]! <= 10 * seconds[1]!,
    );
  const fast = pace ? verdict(effort, `target ${TARGET}`, speeds[0]! / pace >= TARGET) : "not judged without Numba";
  const notes = [`${fast}; ${linear(0)}`, "", linear(2)];
  const rows = ours.map((each, at) => [
    each.label,
    count(each.paths),
    figure(seconds[at]!),
    figure(speeds[at]! / 1e6),
    pace ? figure(speeds[at]! / pace) : "",
    notes[at] ?? "",
  ]);
  return [
    "## The balance sheet",
    `\`plimsoll run ${INSURER} ${FLAGS.join(" ")} --backend NAME --paths N --json\``,
    `Whole commands. ${isMissing(numba!) ? numba.missing : `Numba walked ${figure(pace! / 1e6)} M path-steps a second in the same rounds.`}`,
    table(
      ["run", "paths", "seconds", "M path-years/s", "÷ Numba's path-steps", "note"],
      [rows[1]!, rows[0]!, ...rows.slice(2)],
    ),
  ];
}
