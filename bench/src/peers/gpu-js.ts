/** The Numba peer's walk as a gpu.js kernel. The argument is the mode: webasm (SIMD on all cores) or webgpu. */
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import gpuJs from "gpu.js";
import { serve } from "./serve.js";
import { terms } from "./terms.js";

function walk(this: { constants: typeof terms }): number {
  let level = 0;
  let drift = this.constants.drift;
  let volatility = this.constants.volatility;
  let barrier = this.constants.warningBarrier;
  let hits = 0;
  let spare = 0;
  let hasSpare = 0;
  for (let step = 0; step < this.constants.steps; step++) {
    let normal = spare;
    if (hasSpare === 0) {
      const radius = Math.sqrt(-2 * Math.log(1 - Math.random()));
      const angle = 2 * Math.PI * Math.random();
      normal = radius * Math.cos(angle);
      spare = radius * Math.sin(angle);
    }
    hasSpare = 1 - hasSpare;
    let next = level + drift + volatility * normal;
    const gap = (2 * (level - barrier) * (next - barrier)) / (volatility * volatility);
    if (gap < 20) {
      if (Math.random() < Math.exp(-Math.max(gap, 0))) {
        hits += 1;
        next += this.constants.injection;
        drift = this.constants.warnedDrift;
        volatility = this.constants.warnedVolatility;
        barrier = this.constants.defaultBarrier;
      }
    }
    level = next;
  }
  return hits > 1 ? 1 : 0;
}

/** gpu.js looks for a browser's `navigator.gpu`. It gets llvmpipe, through the release of Dawn that Plimsoll uses. */
async function provideLlvmpipe(): Promise<void> {
  const entry = createRequire(resolve("package.json")).resolve("webgpu");
  const { create, globals } = await import(pathToFileURL(entry).href);
  const dawn: GPU = create(["backend=opengles"]);
  const requestAdapter = async (): Promise<GPUAdapter> => {
    const adapter = await dawn.requestAdapter({ featureLevel: "compatibility" });
    if (!adapter?.info.device.includes("llvmpipe")) throw new Error("WebGPU did not find llvmpipe.");
    return adapter;
  };
  Object.assign(globalThis, globals);
  Object.defineProperty(globalThis, "navigator", { value: { gpu: { requestAdapter } } });
}

const mode = process.argv[2] as "webasm" | "webgpu";
if (mode === "webgpu") await provideLlvmpipe();
const gpu = new gpuJs.GPU({ mode });
const kernels = new Map<number, gpuJs.IKernelRunShortcut>();

await serve(async (paths) => {
  const settings = { output: [paths], constants: terms, asyncMode: true, poolSize: availableParallelism() };
  const kernel = kernels.get(paths) ?? gpu.createKernel(`${walk}`, settings);
  kernels.set(paths, kernel);
  const defaulted = (await kernel()) as Float32Array;
  // gpu.js replaces a mode that cannot compile a kernel with plain JavaScript.
  if (kernel.kernel instanceof gpuJs.CPUKernel) throw new Error(`gpu.js could not use its ${mode} mode.`);
  let total = 0;
  for (let path = 0; path < paths; path++) total += defaulted[path]!;
  return total / paths;
});
