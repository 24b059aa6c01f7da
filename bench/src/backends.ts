/** Plimsoll's backends on this machine, as rows that time a whole command. */
import type { BackendName, BackendReport, RunResult } from "../../dist/index.js";
import { llvmpipe, type SoftwareAdapter, swiftShader } from "./adapters.js";
import { plimsoll } from "./commands.js";
import { isMissing, type Job, type Missing } from "./measure.js";

export type BackendKey = "native" | "wasm" | "f64" | SoftwareAdapter["name"] | "hardware";

interface Backend {
  readonly key: BackendKey;
  readonly label: string;
  readonly name: BackendName;
  readonly device: string;
  readonly env: NodeJS.ProcessEnv;
}

export interface Command {
  /** Without `--backend`. */
  args(paths: number): readonly string[];
  /** Throws if the answer is wrong. */
  check(label: string, result: RunResult): void;
}

export interface BackendJob extends Job {
  readonly key: string;
  readonly label: string;
  readonly paths: number;
}

const doctor = (env: NodeJS.ProcessEnv): Promise<BackendReport[]> => plimsoll(["doctor"], env);

async function findSoftware({ name, env, remedy }: SoftwareAdapter): Promise<Backend | Missing> {
  const label = `Plimsoll gpu, ${name} (CPU)`;
  const { device, reason } = (await doctor(env)).find((report) => report.name === "gpu")!;
  if (device?.toLowerCase().includes(name.toLowerCase())) return { key: name, label, name: "gpu", device, env };
  return { label, missing: `Not run: ${reason ?? "WebGPU chose another adapter."} ${remedy}` };
}

async function findBackends(): Promise<(Backend | Missing)[]> {
  const { env } = process;
  const reports = await doctor(env);
  const findCpu = (name: "native" | "wasm" | "f64"): Backend | Missing => {
    const label = `Plimsoll ${name}`;
    const { device, reason, remedy } = reports.find((report) => report.name === name)!;
    return device ? { key: name, label, name, device, env } : { label, missing: `Not run: ${reason} ${remedy}` };
  };
  const gpu = reports.find((report) => report.name === "gpu")!.device;
  const hardware: Backend | Missing =
    gpu && !gpu.includes("software adapter")
      ? { key: "hardware", label: `Plimsoll gpu, ${gpu}`, name: "gpu", device: gpu, env }
      : { label: "Plimsoll gpu, hardware", missing: "Not run: needs a GPU and its driver" };
  return [
    findCpu("native"),
    findCpu("wasm"),
    findCpu("f64"),
    await findSoftware(llvmpipe),
    await findSoftware(swiftShader),
    hardware,
  ];
}

function job({ key, label, name, device, env }: Backend, command: Command, paths: number): BackendJob {
  const run = async (): Promise<void> => {
    const result = await plimsoll<RunResult>([...command.args(paths), "--backend", name], env);
    if (result.run.backend !== name || result.run.device !== device || result.run.paths < paths) {
      throw new Error(`${label} was to run ${paths} paths on ${device}, but reported ${JSON.stringify(result.run)}.`);
    }
    command.check(label, result);
  };
  return { key, label, paths, run };
}

let found: Promise<(Backend | Missing)[]> | undefined;

/** One row for each backend. */
export async function backendJobs(
  command: Command,
  pathsOf: (key: BackendKey) => number,
): Promise<(BackendJob | Missing)[]> {
  found ??= findBackends();
  return (await found).map((backend) => (isMissing(backend) ? backend : job(backend, command, pathsOf(backend.key))));
}

/** `native` on a given number of threads. Left out where there is no compiler. */
export async function nativeJob(command: Command, paths: number, threads: number): Promise<BackendJob[]> {
  found ??= findBackends();
  const native = (await found).find((backend): backend is Backend => !isMissing(backend) && backend.key === "native");
  if (!native) return [];
  const counted = `${threads} thread${threads === 1 ? "" : "s"}`;
  const backend = {
    ...native,
    label: `${native.label}, ${counted}`,
    device: native.device.replace(/^\d+ threads?/, counted),
  };
  const args = (count: number): string[] => [...command.args(count), "--threads", `${threads}`];
  return [{ ...job(backend, { ...command, args }, paths), key: `native ${threads}` }];
}
