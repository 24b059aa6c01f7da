import { type Backend, type BackendChoice, UnavailableError } from "../backend.js";
import { mayHaveHardwareGpu, openDawn } from "./dawn.js";
import { cpuThreads } from "./threads.js";

async function hasHardwareGpu(): Promise<boolean> {
  if (!mayHaveHardwareGpu()) return false;
  return openDawn().then(
    ({ adapter }) => !adapter.software,
    () => false,
  );
}

/** A named backend that cannot run is an error. Workers start first, and the compiler loads while they do. */
export async function openBackend(
  choice: BackendChoice,
  threads?: number,
  cluster?: string,
  _work?: number,
): Promise<Backend> {
  if (cluster !== undefined) return (await import("../../cluster/backend.js")).openCluster(cluster, choice);
  if (choice === "native") {
    throw new UnavailableError(choice, "this release has no C emitter.", "Use wasm, the fastest CPU backend.");
  }
  if (choice === "gpu" || (choice === "auto" && (await hasHardwareGpu()))) {
    const [{ adapter, client }, { gpuBackend }] = await Promise.all([openDawn(), import("../gpu/backend.js")]);
    return gpuBackend(adapter, client);
  }
  const clients = cpuThreads(threads);
  const { cpuBackend, hasSimd } = await import("../cpu/backend.js");
  return cpuBackend(choice === "auto" ? (hasSimd() ? "wasm" : "f64") : choice, clients);
}
