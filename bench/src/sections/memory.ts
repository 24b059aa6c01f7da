import { EXAMPLE, INSURER, node, SAVINGS } from "../commands.js";
import { type Effort, verdict } from "../effort.js";
import { count, figure, table } from "../table.js";

/** How far the long run's peak may lie above the short run's, in percent. */
const TARGET = 20;

/** Linux starts a child's peak at its parent's size, so an empty Node process stands between this one and the probe. */
const RELAY = 'child_process.execFileSync(process.execPath, process.argv.slice(1), { stdio: "inherit" })';

async function peakMebibytes(file: string, paths: number): Promise<number> {
  return Number(await node(["--eval", RELAY, "bench/dist/memory-probe.js", file, `${paths}`])) / 1024;
}

async function rowsOf(
  effort: Effort,
  label: string,
  file: string,
  sizes: readonly [number, number],
): Promise<string[][]> {
  const [few, many] = sizes.map(effort.scale) as [number, number];
  const [short, long] = [await peakMebibytes(file, few), await peakMebibytes(file, many)];
  const growth = 100 * (long / short - 1);
  return [
    [label, count(few), figure(short)],
    [
      label,
      count(many),
      figure(long),
      `${growth.toFixed(1)}%`,
      verdict(effort, `target within ${TARGET}%`, growth <= TARGET),
    ],
  ];
}

export async function memorySection(effort: Effort): Promise<string[]> {
  const rows = [
    ...(await rowsOf(effort, "early warning, no grid", EXAMPLE, [1e7, 1e9])),
    ...(await rowsOf(effort, "balance sheet", INSURER, [1e5, 1e7])),
    ...(await rowsOf(effort, "savings, nested, inner paths", SAVINGS, [2 ** 22, 2 ** 28])),
  ];
  return [
    "## Peak memory",
    "The peak resident size of a process that calls `run()` or `scr()` once on an example: wasm, all metrics and no variance reduction.",
    table(["model", "paths", "MiB", "growth", "note"], rows),
  ];
}
