import type { Backend } from "../backend.js";
import type { Client } from "../remote/client.js";
import { emitting } from "../remote/kernels.js";
import type { AdapterDescription } from "./adapter.js";
import { BUSY_INVOCATIONS, emitGpu, type GpuCode } from "./harness.js";
import { merging } from "./merge.js";

const kernels = emitting<GpuCode>("single", emitGpu);

export function gpuBackend({ name, software }: AdapterDescription, client: Client<GpuCode>): Backend {
  const lanes = software ? 512 : BUSY_INVOCATIONS;
  return {
    name: "gpu",
    device: software ? `${name}, a software adapter on the CPU` : name,
    // WGSL allows `exp` three units in the last place and more, and `log` 2⁻²¹.
    rounding: 2 ** -21,
    // A slow integrated GPU should finish the largest batch in a tenth of Windows' 2 s watchdog.
    batchWork: software ? [2 ** 20, 2 ** 23] : [2 ** 24, 2 ** 26],
    lanes,
    concurrency: 3,
    // WGSL promises 8 KiB. Both software adapters get llvmpipe's limit on loops, so that they group alike.
    limits: { privateWords: 2048, loopIterations: software ? 65_535 : Number.POSITIVE_INFINITY },
    load(source, workPerPath) {
      const kernel = kernels.load([client], source, workPerPath);
      return { bind: (values) => merging(kernel.bind(values), lanes) };
    },
  };
}
