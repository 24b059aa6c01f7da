import type { Mean } from "./results.js";

/** A running mean and its standard error. Deviations from the first value are summed, so that no digits cancel. */
export class Moments {
  count = 0;
  #origin = 0;
  #sum = 0;
  #squares = 0;

  add(value: number): void {
    if (this.count++ === 0) this.#origin = value;
    const deviation = value - this.#origin;
    this.#sum += deviation;
    this.#squares += deviation * deviation;
  }

  get result(): Mean {
    const shift = this.#sum / this.count;
    const variance = Math.max(this.#squares - shift * this.#sum, 0) / (this.count - 1);
    return { mean: this.#origin + shift, ...(this.count > 1 && { stdError: Math.sqrt(variance / this.count) }) };
  }
}
