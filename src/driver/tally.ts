import type { HostValue } from "../compiler/bindings.js";
import { ENTRY_POINT, type KernelSource } from "../compiler/source.js";
import { type Output, outputsOf, type Simulation, shaderFiles } from "./simulation.js";

/** The sample moments of a simulation's outputs. */
export interface Moments {
  readonly count: number;
  mean(output: Output): number;
  /** Of the two means, not of single paths. */
  covariance(first: Output, second: Output): number;
}

const RANDOM_NUMBERS = shaderFiles("lib/threefry.wgsl", "lib/distributions.wgsl", "lib/random.wgsl");

/**
 * Decides which sums a kernel keeps: each output that a metric uses, and the product of any two that one metric uses.
 * The kernel sums deviations from a centre near the mean, so that float32 spends its digits on what varies.
 */
export class Tally {
  readonly outputs: readonly Output[];
  private readonly pairs: readonly string[];
  private readonly positions: ReadonlyMap<string, number>;

  constructor(estimators: Simulation["estimators"]) {
    const groups = Object.values(estimators).map(outputsOf);
    this.outputs = [...new Map(groups.flat().map((output) => [output.member, output])).values()];
    this.positions = new Map(this.outputs.map(({ member }, at) => [member, at]));
    this.pairs = [...new Set(groups.flatMap((group) => group.flatMap((a) => group.map((b) => this.product(a, b)))))];
  }

  get size(): number {
    return this.outputs.length + this.pairs.length;
  }

  /** The model's kernel, with the random numbers before it and the entry point after it. */
  kernel({ files, constants = {} }: KernelSource): KernelSource {
    const deviations = this.outputs.map((_, at) => `d${at}`);
    const text = `struct Centres { ${deviations.map((name) => `${name}: f32`)} }
@group(0) @binding(1) var<uniform> centres: Centres;

fn ${ENTRY_POINT}(path: vec2u) -> array<f32, ${this.size}> {
  let outputs = simulate(path);
${this.outputs.map(({ member }, at) => `  let d${at} = outputs.${member} - centres.d${at};`).join("\n")}
  return array(${[...deviations, ...this.pairs].join(", ")});
}`;
    return { files: [...RANDOM_NUMBERS, ...files, { name: "tally.wgsl", text }], constants };
  }

  /** An indicator keeps a centre of 0, so that its sums are exact counts. */
  centres(pilot?: Moments): number[] {
    const centres = this.outputs.map((output) => (pilot && !output.indicator ? Math.fround(pilot.mean(output)) : 0));
    return centres.map((centre) => (Number.isFinite(centre) ? centre : 0));
  }

  binding(centres: readonly number[]): HostValue {
    return Object.fromEntries(centres.map((centre, at) => [`d${at}`, centre]));
  }

  moments(sums: Float64Array, count: number, centres: readonly number[]): Moments {
    const overflow = this.outputs.find(
      (a) => !Number.isFinite(sums[this.outputs.length + this.pairs.indexOf(this.product(a, a))]),
    );
    if (overflow) {
      const remedy = "The terms are too extreme for this backend's precision; the f64 backend has a wider range.";
      throw new Error(`The simulated ${overflow.member} is not a finite number. ${remedy}`);
    }
    const deviation = (output: Output): number => sums[this.position(output)]! / count;
    return {
      count,
      mean: (output) => centres[this.position(output)]! + deviation(output),
      covariance: (a, b) => {
        const products = sums[this.outputs.length + this.pairs.indexOf(this.product(a, b))]!;
        return (products / count - deviation(a) * deviation(b)) / (count - 1);
      },
    };
  }

  private position({ member }: Output): number {
    return this.positions.get(member)!;
  }

  private product(a: Output, b: Output): string {
    const [first, second] = [this.position(a), this.position(b)];
    return `d${Math.min(first, second)} * d${Math.max(first, second)}`;
  }
}
