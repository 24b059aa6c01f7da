import { deepStrictEqual } from "node:assert";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { StressResult } from "../../../dist/index.js";
import { EXAMPLE, plimsoll, SAVINGS } from "../commands.js";
import type { Effort } from "../effort.js";
import { isMissing, race } from "../measure.js";
import { count, figure, table } from "../table.js";

const GRID = "stress.grid.market.volatility={from: 0.15, to: 0.25, points: 1000}";

async function rowOf(effort: Effort, label: string, command: readonly string[], file: string): Promise<string[]> {
  const figuresOf = async (...more: string[]): Promise<unknown> => {
    const { metrics, stresses } = await plimsoll<StressResult>([...command, ...more]);
    return { metrics, stresses };
  };
  const expected = await figuresOf();
  const check = async (...more: string[]): Promise<void> => deepStrictEqual(await figuresOf(...more), expected);
  const afresh = (): Promise<void> => {
    rmSync(file, { force: true });
    return check("--checkpoint", file);
  };
  const jobs = [() => check(), afresh, () => check("--checkpoint", file)].map((run) => ({ run }));
  const [without, ...others] = (await race(jobs, effort.rounds)).map((row) =>
    isMissing(row) ? Number.NaN : row.seconds,
  );
  const ratios = others.map((seconds) => figure(seconds / without!));
  return [label, figure(without!), ...ratios, count(Math.round(statSync(file).size / 1000))];
}

export async function checkpointSection(effort: Effort): Promise<string[]> {
  const [many, few, nested] = [2 ** 26, 2 ** 16, 2 ** 22].map(effort.scale) as [number, number, number];
  const commands = {
    [`\`run\`, ${count(many)} paths`]: ["run", EXAMPLE, "--paths", `${many}`],
    [`\`stress\`, 1,000 points of ${count(few)} paths`]: ["stress", EXAMPLE, "--set", GRID, "--paths", `${few}`],
    [`\`scr\`, ${count(nested)} paths`]: ["scr", SAVINGS, "--paths", `${nested}`],
  };
  const folder = mkdtempSync(join(tmpdir(), "plimsoll-bench-"));
  const rows: string[][] = [];
  try {
    for (const [label, command] of Object.entries(commands)) {
      rows.push(await rowOf(effort, label, command, join(folder, "checkpoint")));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return [
    "## Checkpoints",
    "Whole commands. The ratios are to the time without a checkpoint. Every run must give the same digits.",
    table(["command", "seconds", "ratio, saving", "ratio, resuming a finished one", "file, kB"], rows),
  ];
}
