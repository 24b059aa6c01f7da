import type { ExactResult } from "../../../dist/index.js";
import { type BackendJob, type BackendKey, backendJobs } from "../backends.js";
import { STANDARD_ERRORS } from "../check.js";
import { EXAMPLE, plimsoll } from "../commands.js";
import { type Effort, verdict } from "../effort.js";
import { isMissing, type Missing, race, type Timed } from "../measure.js";
import { type PeerJob, peerJobs } from "../peers/peers.js";
import { STEPS } from "../peers/terms.js";
import { count, figure, table } from "../table.js";

type Row = Timed<BackendJob | PeerJob>;

const COMMAND = [
  ...["run", EXAMPLE, "--set", `simulation.steps=${STEPS}`],
  ...["--set", "simulation.varianceReduction=none", "--metrics", "defaultProbability"],
];

/** The slow backends take fewer, to finish in seconds. */
const PATHS: Record<BackendKey, number> = {
  wasm: 2 ** 24,
  llvmpipe: 2 ** 24,
  hardware: 2 ** 24,
  f64: 2 ** 19,
  SwiftShader: 2 ** 18,
};

/** Multiples of parallel Numba. */
const TARGETS: Partial<Record<string, number>> = { wasm: 2.5, llvmpipe: 2.5 };

const pathStepsPerSecond = (row: Row): number => (row.paths * STEPS) / row.seconds;

function cells(row: Row | Missing, numba: Row | undefined, effort: Effort): string[] {
  if (isMissing(row)) return [row.label, "", "", "", "", row.missing];
  const measured = [row.label, count(row.paths), figure(row.seconds), figure(pathStepsPerSecond(row) / 1e6)];
  const target = TARGETS[row.key];
  if (!numba) return [...measured, "", target ? `target ${target}: not judged without Numba` : ""];
  const ratio = pathStepsPerSecond(row) / pathStepsPerSecond(numba);
  return [...measured, figure(ratio), target ? verdict(effort, `target ${target}`, ratio >= target) : ""];
}

export async function walkSection(effort: Effort): Promise<string[]> {
  const { metrics } = await plimsoll<ExactResult>(["exact", EXAMPLE]);
  const backends = await backendJobs(COMMAND, (key) => effort.scale(PATHS[key]));
  const peers = await peerJobs(effort, metrics.defaultProbability!.value);
  const rows = await race<BackendJob | PeerJob>([...backends, ...peers], effort.rounds).finally(() => {
    for (const peer of peers) if (!isMissing(peer)) peer.close();
  });
  const numba = rows.find((row): row is Row => !isMissing(row) && row.key === "numba");
  return [
    `## The ${STEPS}-step walk`,
    `\`plimsoll ${COMMAND.join(" ")} --backend NAME --paths N --json\``,
    "Plimsoll's rows are whole commands, start-up and compilation included, and each estimate was within " +
      `${STANDARD_ERRORS} standard errors of the exact value. The peers are timed warm, with neither.`,
    table(
      ["program", "paths", "seconds", "M path-steps/s", "× Numba", "note"],
      rows.map((row) => cells(row, numba, effort)),
    ),
  ];
}
