import { encode, type HostValue, type Words } from "../../compiler/bindings.js";
import type { Precision } from "../../compiler/builder.js";
import type { Program } from "../../compiler/ir.js";
import { lower } from "../../compiler/lower/module.js";
import { identityOf, type KernelSource } from "../../compiler/source.js";
import type { BoundKernel, Kernel } from "../backend.js";
import type { Client, RemoteKernel } from "./client.js";

const COMPILED_KEPT = 64;

interface Compiled<Code> extends RemoteKernel<Code> {
  readonly bindings: Program["bindings"];
  /** For each binding, the words of the objects that it has been given. */
  readonly encoded: readonly WeakMap<object, Words>[];
}

let kernelCount = 0;

/** Compiles each kernel once for one target, and hands its jobs to the least busy of some workers. */
export class Kernels<Code> {
  private readonly compiled = new Map<string, Compiled<Code>>();

  constructor(
    private readonly precision: Precision,
    private readonly emit: (program: Program, source: KernelSource, workPerPath: number) => Code,
  ) {}

  load(clients: readonly Client<Code>[], source: KernelSource, workPerPath: number): Kernel {
    const kernel = this.compile(source, workPerPath);
    const idlest = (): Client<Code> => clients.reduce((best, client) => (client.load < best.load ? client : best));
    return {
      bind: (values): BoundKernel => {
        const words = kernel.bindings.map(({ name }, at) => this.words(kernel, at, values[name]));
        return {
          sum: (range) => idlest().run(kernel, words, "sum", range),
          each: (range) => idlest().run(kernel, words, "each", range),
        };
      },
    };
  }

  private compile(source: KernelSource, workPerPath: number): Compiled<Code> {
    const key = `${workPerPath} ${identityOf(source)}`;
    let kernel = this.compiled.get(key);
    if (!kernel) {
      const program = lower(source, this.precision);
      const { bindings } = program;
      const code = this.emit(program, source, workPerPath);
      kernel = { id: kernelCount++, code, bindings, encoded: bindings.map(() => new WeakMap()) };
      if (this.compiled.size === COMPILED_KEPT) this.compiled.delete(this.compiled.keys().next().value!);
      this.compiled.set(key, kernel);
    }
    return kernel;
  }

  private words({ bindings, encoded }: Compiled<Code>, at: number, value: HostValue | undefined): Words {
    if (typeof value !== "object") return encode(bindings[at]!, value, this.precision);
    const words = encoded[at]!.get(value) ?? encode(bindings[at]!, value, this.precision);
    encoded[at]!.set(value, words);
    return words;
  }
}
