import { type PathRange, totals } from "../backends/backend.js";
import { STRANDS } from "../compiler/source.js";
import { type Replicated, withControls } from "./replicates.js";
import type { Output } from "./simulation.js";
import type { Tally } from "./tally.js";

/** Float32 squares below this may have been flushed to 0. */
const LEAST_SQUARE = 1e-32;

/** The sums of a tally over the first `count` paths, and the statistics that follow from them. */
export class Sample {
  count = 0;
  /** A row for each of the tally's sums, with a column for each strand. */
  readonly sums: Float64Array;
  private totals: Float64Array | undefined;
  private readonly known = new Map<string, Replicated>();

  /** `rounding` is the backend's relative error. */
  constructor(
    private readonly tally: Tally,
    readonly centres: readonly number[],
    readonly rounding: number,
  ) {
    this.sums = new Float64Array(tally.size * STRANDS);
  }

  /** Whether the paths are independent and unweighted. */
  get plain(): boolean {
    return this.tally.plain;
  }

  /** Takes the next paths. */
  add({ low, count }: PathRange, batch: Float64Array): void {
    const turn = low % STRANDS;
    for (let row = 0; row < batch.length; row += STRANDS) {
      for (let at = 0; at < STRANDS; at++) this.sums[row + ((at + turn) % STRANDS)]! += batch[row + at]!;
    }
    this.grow(count);
  }

  /** Takes note of paths that are already in `sums`. */
  grow(paths: number): void {
    this.count += paths;
    this.totals = undefined;
    this.known.clear();
  }

  readonly mean = (output: Output): number => this.replicated(output).mean;

  replicated(output: Output): Replicated {
    let result = this.known.get(output.member);
    if (!result) {
      const controls = this.tally.controlsOf(output).map((control) => this.ratio(control));
      result = withControls(this.ratio(output), controls);
      this.known.set(output.member, result);
    }
    return result;
  }

  isControlled(output: Output): boolean {
    return this.tally.controlsOf(output).length > 0;
  }

  /** Of two means, from plain paths. */
  covariance(a: Output, b: Output): number {
    const { tally } = this;
    const product = this.average(tally.product(a, b));
    return (product - this.average(tally.deviation(a)) * this.average(tally.deviation(b))) / (this.count - 1);
  }

  /** The number of equal hits that would tell as much about an output that may be rare (Kish 1965). */
  effectiveHits(output: Output): number {
    const meanSquared = this.mean(output) ** 2;
    const square = this.plain
      ? meanSquared + (this.count - 1) * this.covariance(output, output)
      : this.average(this.tally.square(output));
    return square > LEAST_SQUARE ? (this.count * meanSquared) / square : 0;
  }

  private average(sum: string): number {
    this.totals ??= totals(this.sums);
    return this.totals[this.tally.row(sum)]! / this.count;
  }

  private inStrand(sum: string, strand: number): number {
    return this.sums[this.tally.row(sum) * STRANDS + strand]!;
  }

  /** An output's sum over the sum of its weights, which are 1 unless it names others. */
  private ratio(output: Output): Replicated {
    const { tally, count } = this;
    const [deviation, excess] = [tally.deviation(output), output.weight && tally.excess(output.weight)];
    const meanWeight = 1 + (excess ? this.average(excess) : 0);
    const shift = this.average(deviation) / meanWeight;
    const strands = Math.min(count, STRANDS);
    const scale = Math.sqrt(strands / (strands - 1)) / (count * meanWeight);
    const errors = Array.from({ length: strands }, (_, strand) => {
      const weight = Math.ceil((count - strand) / STRANDS) + (excess ? this.inStrand(excess, strand) : 0);
      return scale * (this.inStrand(deviation, strand) - shift * weight);
    });
    return { mean: this.centres[tally.position(output)]! + shift, errors, degrees: strands - 1 };
  }
}
