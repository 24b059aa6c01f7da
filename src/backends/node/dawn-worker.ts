/** A child process that serves kernels on one of Dawn's backends. Its first message says which adapter it found. */
import { type AdapterDescription, describeAdapter } from "../gpu/adapter.js";
import type { GpuCode } from "../gpu/harness.js";
import { gpuRunner } from "../gpu/runner.js";
import { serve } from "../remote/server.js";

export type DawnApi = "default" | "opengles";
export type Greeting =
  { readonly adapter: AdapterDescription } | { readonly missing: "package" | "adapter"; readonly detail?: string };

/** Dawn crashes if its instance is collected while a device is in use. */
const held: GPU[] = [];

async function open(api: DawnApi): Promise<{ greeting: Greeting; device?: GPUDevice }> {
  let dawn: { create(options: string[]): GPU; globals: object };
  try {
    dawn = await import("webgpu" as string);
  } catch (error) {
    return { greeting: { missing: "package", detail: (error as Error).message.split("\n")[0]! } };
  }
  Object.assign(globalThis, dawn.globals);
  const gpu = dawn.create(api === "opengles" ? ["backend=opengles"] : []);
  held.push(gpu);
  const featureLevel = api === "opengles" ? "compatibility" : "core";
  const adapter = await gpu.requestAdapter({ featureLevel, powerPreference: "high-performance" }).catch(() => null);
  if (!adapter) return { greeting: { missing: "adapter" } };
  return { greeting: { adapter: describeAdapter(adapter) }, device: await adapter.requestDevice() };
}

const send = (message: object): void => void process.send!(message, undefined, {}, () => undefined);
const opening = open(process.argv[2] as DawnApi);

// Ctrl-C reaches the whole process group. The parent decides what it means, and this process ends with it.
process.on("SIGINT", () => undefined);
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
process.on(
  "message",
  serve(async (code: GpuCode) => gpuRunner((await opening).device!, code), send),
);

const { greeting, device } = await opening;
send(greeting);
// A lost device never recovers. The parent starts a new process for its next batch.
device?.lost.then(({ message }) => {
  console.error(`The device was lost: ${message}`);
  process.exit(1);
});
