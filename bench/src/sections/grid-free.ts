import { type BackendKey, backendJobs } from "../backends.js";
import { EXAMPLE } from "../commands.js";
import type { Effort } from "../effort.js";
import { isMissing, race } from "../measure.js";
import { count, figure, table } from "../table.js";

const COMMAND = ["run", EXAMPLE, "--set", "simulation.varianceReduction=none"];

/** Enough for a few seconds on each backend. */
const PATHS: Record<BackendKey, number> = {
  wasm: 2 ** 26,
  llvmpipe: 2 ** 26,
  hardware: 2 ** 28,
  f64: 2 ** 23,
  SwiftShader: 2 ** 22,
};

export async function gridFreeSection(effort: Effort): Promise<string[]> {
  const rows = await race(await backendJobs(COMMAND, (key) => effort.scale(PATHS[key])), effort.rounds);
  return [
    "## The grid-free kernel",
    `\`plimsoll ${COMMAND.join(" ")} --backend NAME --paths N --json\``,
    "Whole commands, with all the example's metrics.",
    table(
      ["program", "paths", "seconds", "M paths/s", "note"],
      rows.map((row) =>
        isMissing(row)
          ? [row.label, "", "", "", row.missing]
          : [row.label, count(row.paths), figure(row.seconds), figure(row.paths / row.seconds / 1e6)],
      ),
    ),
  ];
}
