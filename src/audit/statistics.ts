import { quantile } from "../distributions/summary.js";
import { deflated } from "./accounts.js";
import type { Page } from "./books.js";
import type { Item } from "./ledger.js";
import { Moments } from "./moments.js";
import type { ItemStatistics } from "./results.js";

/** One item in one year, over all paths. */
export class Statistics {
  readonly #values = new Moments();
  readonly #deflated = new Moments();

  /** `sample` is room for the first values, which give the quantiles. */
  constructor(
    readonly item: Item,
    private readonly sample: Float64Array,
  ) {}

  enter(page: Page): void {
    for (const value of page.item(this.item)) {
      if (Number.isNaN(value)) continue;
      if (this.#values.count < this.sample.length) this.sample[this.#values.count] = value;
      this.#values.add(value);
    }
    if (this.item.flow) for (const value of deflated(page, this.item)) this.#deflated.add(value);
  }

  /** Undefined if no path has a value. */
  summary(levels: readonly number[]): ItemStatistics | undefined {
    const paths = this.#values.count;
    if (paths === 0) return undefined;
    const sorted = this.sample.subarray(0, levels.length > 0 ? paths : 0).sort();
    return {
      paths,
      ...this.#values.result,
      quantiles: levels.map((level) => quantile(sorted, level).value),
      ...(this.item.flow && { deflated: this.#deflated.result }),
    };
  }
}
