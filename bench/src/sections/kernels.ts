import type { ExactResult } from "../../../dist/index.js";
import { type BackendJob, backendJobs, nativeJob } from "../backends.js";
import { STANDARD_ERRORS } from "../check.js";
import { EXAMPLE, plimsoll } from "../commands.js";
import { type Effort, verdict } from "../effort.js";
import { balanceSheet, gridFree, type Kernel, nested, walk } from "../kernels.js";
import { isMissing, type Missing, race } from "../measure.js";
import { peerJobs } from "../peers/peers.js";
import { figure, table } from "../table.js";

const KERNELS = [walk, gridFree, balanceSheet, nested];

type Entry = BackendJob & { readonly kernel: Kernel };
type Cell = readonly [key: string, kernel: Kernel];

// biome-ignore format: a table
const TARGETS: readonly (readonly [what: string, top: Cell, bottom: Cell, least: number])[] = [
  ["native's walk over limit.c's", ["native", walk], ["limit", walk], 0.5],
  ["wasm's walk over Numba's", ["wasm", walk], ["numba", walk], 2.5],
  ["llvmpipe's walk over Numba's", ["llvmpipe", walk], ["numba", walk], 2.5],
  ["native's path-years over Numba's path-steps", ["native", balanceSheet], ["numba", walk], 0.3],
  ["wasm's path-years over Numba's path-steps", ["wasm", balanceSheet], ["numba", walk], 0.08],
  ["native's walk on two threads over one", ["native 2", walk], ["native 1", walk], 1.8],
];

async function entriesOf(kernel: Kernel, effort: Effort): Promise<(Entry | Missing)[]> {
  const pathsOf = (key: keyof Kernel["sizes"]): number => effort.scale(2 ** kernel.sizes[key]);
  const jobs = await backendJobs(kernel, pathsOf);
  if (kernel === walk)
    for (const threads of [1, 2]) jobs.splice(threads, 0, ...(await nativeJob(walk, pathsOf("native"), threads)));
  // SwiftShader would take minutes over the fewest paths that give an SCR.
  const wanted = jobs.filter((job) => isMissing(job) || kernel !== nested || job.key !== "SwiftShader");
  return wanted.map((job) => (isMissing(job) ? job : { ...job, kernel }));
}

export async function kernelsSection(effort: Effort): Promise<string[]> {
  const { metrics } = await plimsoll<ExactResult>(["exact", EXAMPLE]);
  const entries: (Entry | Missing)[] = [];
  for (const kernel of KERNELS) entries.push(...(await entriesOf(kernel, effort)));
  const peers = await peerJobs(effort, metrics.defaultProbability!.value);
  entries.push(...peers.map((peer) => (isMissing(peer) ? peer : { ...peer, kernel: walk })));
  const rows = await race(entries, effort.rounds).finally(() => {
    for (const peer of peers) if (!isMissing(peer)) peer.close();
  });

  function pace([key, kernel]: Cell): number | undefined {
    const row = rows.find((each) => !isMissing(each) && each.key === key && each.kernel === kernel);
    return row && !isMissing(row) ? (row.paths * kernel.length) / row.seconds / 1e6 : undefined;
  }
  const shown = (value: number | undefined): string => (value ? figure(value) : "");
  const ratio = (top: Cell, bottom: Cell): number => (pace(top) ?? Number.NaN) / (pace(bottom) ?? Number.NaN);
  const programs = [...new Map(rows.map((row) => [row.label, row])).values()].map((row) => {
    if (isMissing(row)) return [row.label, "", "", "", "", "", "", row.missing];
    const [walked, ...others] = KERNELS.map((kernel) => shown(pace([row.key, kernel])));
    const ratios = ["numba", "limit"].map((peer) => shown(ratio([row.key, walk], [peer, walk])));
    return [row.label, walked!, ...ratios, ...others];
  });
  const [walkHeading, ...headings] = KERNELS.map(({ heading }) => heading);
  const sizes = ({ sizes }: Kernel): string =>
    Object.entries(sizes)
      .map(([key, power]) => `${key} 2^${power}`)
      .join(", ");
  return [
    "## Kernels",
    "Plimsoll's figures are for whole commands, start-up included and caches warm, and each estimate was within " +
      `${STANDARD_ERRORS} standard errors of its reference. The peers are timed warm, without start-up.`,
    table(["program", walkHeading!, "× Numba", "× limit.c", ...headings, "note"], programs),
    table(
      ["ratio", "measured", "note"],
      TARGETS.map(([what, top, bottom, least]) => {
        const found = ratio(top, bottom);
        return [what, shown(found), found ? verdict(effort, `target ${least}`, found >= least) : "not measured"];
      }),
    ),
    KERNELS.map(
      (kernel) =>
        `- \`plimsoll ${kernel.args(2 ** kernel.sizes.native).join(" ")} --backend native\` (paths: ${sizes(kernel)})`,
    ).join("\n"),
  ];
}
