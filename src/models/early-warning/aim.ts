/** The likeliest way to default, which importance sampling aims at. It ignores all but the exponent of a probability. */
import type { Measure, Regime } from "./regimes.js";

/** The speed of a fall to the barrier when each year that it takes costs `haste` in log probability. */
const speed = ({ drift, volatility }: Regime, haste: number): number =>
  Math.sqrt(drift ** 2 + 2 * haste * volatility ** 2);

const height = ({ start, barrier }: Regime): number => start - barrier;

export interface Descent {
  /** Of the level, a year, in the first regime. */
  readonly drift: number;
  /** The default probability is about exp(−rarity), and never more. */
  readonly rarity: number;
}

const MOST_HASTE = 1e4;

/** Finds the least haste at which all the falls together end by maturity (Cramér's tilt of the default time). */
export function likeliestDescent({ sound, warned }: Measure, maturity: number): Descent {
  const regimes = (warned === sound ? [sound] : [sound, warned]).filter((regime) => height(regime) > 0);
  const total = (term: (regime: Regime) => number): number => regimes.reduce((sum, regime) => sum + term(regime), 0);
  const tooSlow = (haste: number): boolean => total((regime) => height(regime) / speed(regime, haste)) > maturity;
  let [low, high] = [0, MOST_HASTE / maturity];
  // A default that is impossible, or as good as impossible, is not worth aiming at.
  if (tooSlow(high)) return { drift: 0, rarity: 0 };
  for (let halving = 0; halving < 48; halving++) {
    const middle = (low + high) / 2;
    if (tooSlow(middle)) low = middle;
    else high = middle;
  }
  const cost = (regime: Regime): number =>
    regime.volatility > 0
      ? (height(regime) * (regime.drift + speed(regime, high))) / regime.volatility ** 2
      : (height(regime) * high) / Math.abs(regime.drift);
  return { drift: -speed(sound, high), rarity: total(cost) - high * maturity };
}
