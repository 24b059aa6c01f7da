/** What a model hands to the driver. The driver knows no model by name. */
import type { HostValue } from "../compiler/bindings.js";
import type { KernelSource, ShaderFile } from "../compiler/source.js";
import { shaders } from "../generated/shaders.js";

/** One number that each path yields. */
export interface Output {
  /** A member of what the kernel's `simulate` returns, such as `realWorld.defaulted`. */
  readonly member: string;
  /** Set if it is 1 when an event happens and 0 otherwise. */
  readonly indicator?: boolean;
  /** Set if it is 0 unless an event happens: the most that it can then be. */
  readonly largest?: number;
  /** The size to which its rounding error is proportional. Left out, the mean itself. */
  readonly magnitude?: (mean: number) => number;
}

export type Means = (output: Output) => number;

/** A metric as a smooth function of means. It must ask for the same outputs whatever their values. */
export type Estimator = (mean: Means) => number;

export interface Simulation {
  /** Defines `fn simulate(path: vec2u)`, which returns a struct. The driver has bindings 0 to 3. */
  readonly source: KernelSource;
  readonly bindings: Readonly<Record<string, HostValue>>;
  /** In steps of a simple walk. It sizes batches, and must not be less than the path's loop iterations. */
  readonly workPerPath: number;
  readonly estimators: Readonly<Record<string, Estimator>>;
  /** For terms that are themselves estimated: the same simulation, with the terms that a pilot run suggests. */
  readonly refine?: (mean: Means) => Simulation;
}

export function shaderFiles(...names: (keyof typeof shaders)[]): ShaderFile[] {
  return names.map((name) => ({ name: `shaders/${name}`, text: shaders[name] }));
}

export function outputsOf(estimator: Estimator): Output[] {
  const outputs = new Map<string, Output>();
  estimator((output) => {
    outputs.set(output.member, output);
    return 1;
  });
  return [...outputs.values()];
}
