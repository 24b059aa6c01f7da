import type { HostValue } from "../compiler/bindings.js";
import type { ShaderFile } from "../compiler/source.js";
import { expressionOf, type Summand, writtenFile } from "./recipes.js";
import { mayBeRare, type Output, outputsOf, type Simulation } from "./simulation.js";
import type { Technique } from "./techniques.js";

/**
 * Decides which sums a kernel keeps. It sums each output's deviation from a centre near its mean, so that float32
 * spends its digits on what varies. Plain paths add the product of any two outputs that one metric uses. With variance
 * reduction the strands give the error, and only what may be rare adds its square, to show how many paths carried them.
 */
export class Tally {
  readonly outputs: readonly Output[];
  readonly plain: boolean;
  private readonly controlled: boolean;
  /** The row of each sum, by its WGSL expression. */
  private readonly rows = new Map<string, number>();
  private readonly summands: Summand[] = [];
  private readonly positions: ReadonlyMap<string, number>;

  constructor(estimators: Simulation["estimators"], techniques: readonly Technique[]) {
    this.plain = techniques.length === 0;
    this.controlled = techniques.includes("control-variates");
    const groups = Object.values(estimators).map(outputsOf);
    const used = groups.flat().flatMap((output) => [output, ...this.controlsOf(output)]);
    this.outputs = [...new Map(used.map((output) => [output.member, output])).values()];
    this.positions = new Map(this.outputs.map(({ member }, at) => [member, at]));
    const seconds: Summand[] = this.plain
      ? groups.flatMap((group) => group.flatMap((a) => group.map((b) => this.pair(a, b))))
      : this.outputs.filter(mayBeRare).map(({ member }) => ({ square: member }));
    const weights = this.outputs.flatMap(({ weight }) => (weight ? { excess: weight } : []));
    for (const summand of [...this.outputs.map((_, deviation) => ({ deviation })), ...seconds, ...weights]) {
      const expression = expressionOf(summand);
      if (!this.rows.has(expression)) this.rows.set(expression, this.summands.push(summand) - 1);
    }
  }

  get size(): number {
    return this.rows.size;
  }

  get entryPoint(): ShaderFile {
    const outputs = this.outputs.map(({ member, weight }) => ({ member, weight }));
    return writtenFile({ kind: "tally", outputs, summands: this.summands });
  }

  controlsOf({ controls = [], weight }: Output): Output[] {
    return this.controlled ? controls.map((member) => ({ member, weight })) : [];
  }

  /** An indicator of 0 or 1 keeps a centre of 0, so that its sums are exact counts. */
  centres(pilotMean?: (output: Output) => number): number[] {
    return this.outputs.map((output) => {
      const centre = pilotMean && (output.weight || !output.indicator) ? Math.fround(pilotMean(output)) : 0;
      return Number.isFinite(centre) ? centre : 0;
    });
  }

  binding(centres: readonly number[]): HostValue {
    return Object.fromEntries(centres.map((centre, at) => [`d${at}`, centre]));
  }

  position({ member }: Output): number {
    return this.positions.get(member)!;
  }

  /** The row of one of the expressions below. */
  row(sum: string): number {
    return this.rows.get(sum)!;
  }

  deviation(output: Output): string {
    return expressionOf({ deviation: this.position(output) });
  }

  product(a: Output, b: Output): string {
    return expressionOf(this.pair(a, b));
  }

  square({ member }: Output): string {
    return expressionOf({ square: member });
  }

  excess(weight: string): string {
    return expressionOf({ excess: weight });
  }

  private pair(a: Output, b: Output): Summand {
    return { product: [this.position(a), this.position(b)] };
  }
}
