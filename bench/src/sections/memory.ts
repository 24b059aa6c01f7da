import { node } from "../commands.js";
import { type Effort, verdict } from "../effort.js";
import { count, figure, table } from "../table.js";

/** How far the long run's peak may lie above the short run's, in percent. */
const TARGET = 20;

/** Linux starts a child's peak at its parent's size, so an empty Node process stands between this one and the probe. */
const RELAY = 'child_process.execFileSync(process.execPath, process.argv.slice(1), { stdio: "inherit" })';

async function measure(paths: number): Promise<{ paths: number; mebibytes: number }> {
  const kibibytes = Number(await node(["--eval", RELAY, "bench/dist/memory-probe.js", `${paths}`]));
  return { paths, mebibytes: kibibytes / 1024 };
}

export async function memorySection(effort: Effort): Promise<string[]> {
  const short = await measure(effort.scale(1e7));
  const long = await measure(effort.scale(1e9));
  const growth = 100 * (long.mebibytes / short.mebibytes - 1);
  const note = verdict(effort, `target within ${TARGET}%`, growth <= TARGET);
  return [
    "## Peak memory",
    "The peak resident size of a process that calls `run()` once: wasm, the grid-free kernel, all the example's " +
      "metrics and no variance reduction.",
    table(
      ["paths", "MiB", "growth", "note"],
      [
        [count(short.paths), figure(short.mebibytes)],
        [count(long.paths), figure(long.mebibytes), `${growth.toFixed(1)}%`, note],
      ],
    ),
  ];
}
