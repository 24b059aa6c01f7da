// The rows of a stress table. As objects, a million rows of a dozen metrics would outgrow the heap.
import type { StressedMetric, StressRow } from "./results.js";

type Metrics = Readonly<Record<string, StressedMetric>>;

/** Up to this many rows are plain objects. */
const PLAIN_ROWS = 10_000;
const KEYS = ["value", "stdError", "upperBound", "change", "changeStdError"] as const;

/** Its `metrics` is an own, enumerable getter, so it prints, spreads and clones as a plain row does. */
class PackedRow {
  static readonly #metrics: PropertyDescriptor = {
    enumerable: true,
    get(this: PackedRow): Metrics {
      return this.#unpack(this.#index);
    },
  };

  readonly #unpack: (index: number) => Metrics;
  readonly #index: number;

  constructor(label: StressRow, index: number, unpack: (index: number) => Metrics) {
    this.#unpack = unpack;
    this.#index = index;
    Object.defineProperty(Object.assign(this, label), "metrics", PackedRow.#metrics);
  }
}

/** Returns the function that makes the row at an index, for a table of `count` rows. */
export function rowMaker(
  count: number,
  names: readonly string[],
): (index: number, label: StressRow, metrics: Metrics) => StressRow {
  if (count <= PLAIN_ROWS) return (_, label, metrics) => ({ ...label, metrics });
  const width = names.length * KEYS.length;
  const numbers = new Float64Array(count * width);
  const unpack = (index: number): Metrics => {
    const metrics: Record<string, Partial<Record<(typeof KEYS)[number], number>>> = {};
    let at = index * width;
    for (const name of names) {
      metrics[name] = {};
      for (const key of KEYS) if (!Number.isNaN(numbers[at++])) metrics[name][key] = numbers[at - 1];
    }
    return metrics as Metrics;
  };
  return (index, label, metrics) => {
    let at = index * width;
    for (const name of names) for (const key of KEYS) numbers[at++] = metrics[name]![key] ?? Number.NaN;
    return new PackedRow(label, index, unpack) as unknown as StressRow;
  };
}
