/** Floaters and swaptions, each priced by integrating its payoffs over the short rate on the day they are fixed. */
import { meanPositivePart } from "./calculus.js";
import { loading, type Rates, type Zeros } from "./market.js";
import { positive, sum, type Terms, upTo } from "./terms.js";

type Floater = NonNullable<Terms["assets"]["floaters"]>[number];
type Swaption = NonNullable<Terms["assets"]["swaptions"]>[number];

/** The right to `cash` at expiry together with `payments` in each year after it. */
function optionValue(rates: Rates, zeros: Zeros, expiry: number, cash: number, payments: readonly number[]): number {
  const deviation = rates.volatility * Math.sqrt(loading(2 * rates.speed, expiry));
  // With the zero bond of the expiry as numeraire, each longer one is lognormal about its forward price.
  const widths = payments.map((_, at) => deviation * loading(rates.speed, at + 1));
  const forwards = payments.map((payment, at) => (payment * zeros[expiry + at + 1]!) / zeros[expiry]!);
  const payoff = (z: number): number =>
    cash + sum(widths, (width, at) => forwards[at]! * Math.exp(-width * z - width ** 2 / 2));
  return zeros[expiry]! * (deviation === 0 ? positive(payoff(0)) : meanPositivePart(payoff, 8 + widths.at(-1)!));
}

export function floaterValue({ nominal, floor, maturity }: Floater, rates: Rates, zeros: Zeros, year: number): number {
  if (year >= maturity) return 0;
  // What the floor adds to a coupon is worth P(1)·(floor − (1/P(1) − 1)) when it is fixed.
  return nominal * (1 + sum(upTo(maturity - year), (due) => optionValue(rates, zeros, due - 1, -1, [1 + floor])));
}

/** At expiry, its payoff. */
export function swaptionValue(swaption: Swaption, rates: Rates, zeros: Zeros, year: number): number {
  const { type, notional, strike, expiry, tenor } = swaption;
  const sign = type === "receiver" ? 1 : -1;
  const fixedLeg = upTo(tenor).map((due) => sign * (strike + (due === tenor ? 1 : 0)));
  return notional * optionValue(rates, zeros, expiry - year, -sign, fixedLeg);
}

export interface Hedge {
  market: number;
  book: number;
  /** Moves to the end of a year, counted from 1, and gives the cash that comes in. */
  age(year: number, opening: Zeros, closing: Zeros): number;
}

export function heldFloater(floater: Floater, rates: Rates, today: Zeros): Hedge {
  const { nominal, floor, maturity } = floater;
  const market = floaterValue(floater, rates, today, 0);
  const cost = floater.bookValue ?? market;
  return {
    market,
    book: cost,
    age(year, opening, closing) {
      if (year > maturity) return 0;
      this.market = floaterValue(floater, rates, closing, year);
      this.book = year < maturity ? cost + ((nominal - cost) * year) / maturity : 0;
      return nominal * Math.max(floor, 1 / opening[1]! - 1) + (year === maturity ? nominal : 0);
    },
  };
}

export function heldSwaption(swaption: Swaption, rates: Rates, today: Zeros): Hedge {
  const market = swaptionValue(swaption, rates, today, 0);
  return {
    market,
    book: swaption.bookValue ?? market,
    age(year, _opening, closing) {
      if (year > swaption.expiry) return 0;
      const value = swaptionValue(swaption, rates, closing, year);
      this.market = year < swaption.expiry ? value : 0;
      this.book = Math.min(this.book, this.market);
      return value - this.market;
    },
  };
}
