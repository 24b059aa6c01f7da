import { spawnSync } from "node:child_process";
import { isDeepStrictEqual } from "node:util";
import { loadScenario, type RunResult, run, scr, withFields } from "../../../dist/index.js";
import { checkEstimates } from "../check.js";
import { type LocalCluster, withCluster } from "../cluster.js";
import { EXAMPLE, plimsoll, SAVINGS } from "../commands.js";
import { type Effort, verdict } from "../effort.js";
import { isMissing, race } from "../measure.js";
import { count, figure, table } from "../table.js";

const WORKERS = 2;
const PATHS = 2 ** 27;
const STEPS = 252;
const TARGET = 0.85;

const WALK = { "simulation.steps": STEPS, "simulation.varianceReduction": "none" };

async function speedRows({ url }: LocalCluster, effort: Effort): Promise<string[][]> {
  const settings = Object.entries(WALK).flatMap(([field, value]) => ["--set", `${field}=${value}`]);
  const command = ["run", EXAMPLE, ...settings, "--metrics", "defaultProbability", "--paths", `${effort.scale(PATHS)}`];
  let first: RunResult | undefined;
  const job = (label: string, ...options: string[]) => ({
    label,
    async run() {
      const result = await plimsoll<RunResult>([...command, ...options]);
      checkEstimates(label, result);
      first ??= result;
      if (!isDeepStrictEqual(result.metrics, first.metrics)) throw new Error(`The digits of ${label} differ.`);
    },
  });
  const jobs = [
    job(`${WORKERS} local threads`, "--threads", `${WORKERS}`),
    job(`${WORKERS} workers of one thread`, "--cluster", url),
  ];
  const seconds = (await race(jobs, effort.rounds)).map((row) => (isMissing(row) ? Number.NaN : row.seconds));
  const speeds = seconds.map((time) => seconds[0]! / time);
  const notes = ["", verdict(effort, `target ${TARGET}`, speeds[1]! >= TARGET)];
  return jobs.map(({ label }, at) => [label, figure(seconds[at]!), figure(speeds[at]!), notes[at]!]);
}

type Job = (options: { cluster: string; onProgress(): void }) => Promise<unknown>;

/** The second of two runs, so that the workers have compiled the kernel. Progress is reported once for each batch. */
async function costRow({ url, usage }: LocalCluster, label: string, job: Job): Promise<string[]> {
  await job({ cluster: url, onProgress() {} });
  const [before, cpu, started] = [usage(), process.cpuUsage(), performance.now()];
  let batches = 0;
  await job({ cluster: url, onProgress: () => batches++ });
  const work = (WORKERS * (performance.now() - started)) / 1000;
  const [{ user, system }, after] = [process.cpuUsage(cpu), usage()];
  const [redis, client] = [after.seconds - before.seconds, (user + system) / 1e6];
  const microseconds = [work, redis, client].map((seconds) => figure((1e6 * seconds) / batches));
  const kilobytes = figure((after.bytes - before.bytes) / 1000 / batches);
  const fed = `${count(Math.floor(work / redis))}; ${count(Math.floor(work / client))}`;
  return [label, count(batches), ...microseconds, kilobytes, fed];
}

async function costRows(cluster: LocalCluster, effort: Effort): Promise<string[][]> {
  const walk = withFields(loadScenario(EXAMPLE), { ...WALK, "simulation.paths": effort.scale(PATHS) });
  const nested = withFields(loadScenario(SAVINGS), {
    "scr.outerPaths": effort.scale(2 ** 16),
    "scr.innerPaths": 2 ** 12,
  });
  return [
    await costRow(cluster, "the same run", (options) => run(walk, { metrics: ["defaultProbability"], ...options })),
    await costRow(cluster, `nested \`scr\` of \`${SAVINGS}\``, (options) =>
      scr(nested, { method: "nested", ...options }),
    ),
  ];
}

export async function clusterSection(effort: Effort): Promise<string[]> {
  if (spawnSync("redis-server", ["--version"]).status !== 0) {
    return ["## Cluster", "redis-server is missing. On Debian: apt-get install redis-server."];
  }
  return withCluster(WORKERS, async (cluster) => [
    "## Cluster",
    `Whole commands: \`${EXAMPLE}\` on ${count(effort.scale(PATHS))} paths of ${STEPS} steps. ` +
      "Redis, the client and the workers share this machine. Both rows give the same digits.",
    table(["where", "seconds", "speed", "note"], await speedRows(cluster, effort)),
    "The cost of one batch: a worker's time, the CPU time of Redis and of the client, and Redis's traffic. " +
      "The last column divides the first by the next two. It is a projection, and not a measurement.",
    table(
      ["job", "batches", "worker µs", "Redis µs", "client µs", "kB", "threads fed by Redis; by a client"],
      await costRows(cluster, effort),
    ),
  ]);
}
