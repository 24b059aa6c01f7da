/**
 * Vasicek's market. Its moments are integrals of the bond loading, which holds for a speed of 0 too. Hull and White's
 * is the same with a rate that starts at 0 and reverts to 0, shifted to fit today's curve.
 */
import { integrate, normalCdf, normalQuantile } from "./calculus.js";
import { type Terms, upTo } from "./terms.js";

type Market = Terms["market"];
export type Rates = NonNullable<Market["rates"]>;
type Rating = NonNullable<Market["credit"]>["ratings"][string];

/** The price of 1 paid after 0 to 30 years. */
export type Zeros = readonly number[];

/** A year's end, with what happened since the last. */
export interface MarketYear {
  readonly deflator: number;
  readonly zeros: Zeros;
  readonly equityGrowth: number;
  readonly propertyGrowth: number;
  defaultShare(rating: Rating): number;
}

/** A year's independent standard normals: the rule book's Z₁ to Z₄, and what Z₁ leaves open of the rate's integral. */
export type Normals = readonly [rate: number, equity: number, property: number, credit: number, integral: number];

export const LONGEST = 30;

export function loading(speed: number, term: number): number {
  return speed === 0 ? term : -Math.expm1(-speed * term) / speed;
}

const meanDefaultShare = ({ spread, recovery }: Rating): number => -Math.expm1(-spread) / (1 - recovery);

const mix = (correlation: number, shared: number, own: number): number =>
  correlation * shared + Math.sqrt(1 - correlation ** 2) * own;

export class PlainMarket {
  private readonly rates: Record<"initial" | "speed" | "mean" | "volatility", number>;
  /** By maturity: today's price over the one without a shift. */
  private readonly shifts: readonly number[];
  /** By term: the variance of the rate's integral, for a volatility of 1. */
  private readonly variances = [0];
  /** The covariance of that integral over one year with the year's Brownian increment. */
  private readonly covariance: number;

  constructor(
    private readonly market: Market,
    private readonly horizon: number,
    curve?: (maturity: number) => number,
  ) {
    const { initial = 0, speed, mean = 0, volatility } = market.rates!;
    this.rates = { initial, speed, mean, volatility };
    const squared = (time: number): number => loading(speed, time) ** 2;
    for (const term of upTo(horizon + LONGEST)) {
      this.variances.push(this.variances[term - 1]! + integrate(squared, term - 1, term, 0.02));
    }
    this.covariance = integrate((time) => loading(speed, time), 0, 1, 0.02);
    this.shifts = [0, ...upTo(horizon + LONGEST)].map((term) => (curve ? curve(term) / this.price(initial, term) : 1));
  }

  private meanIntegral(rate: number, term: number): number {
    const { speed, mean } = this.rates;
    return mean * term + (rate - mean) * loading(speed, term);
  }

  private price(rate: number, term: number): number {
    return Math.exp((this.rates.volatility ** 2 * this.variances[term]!) / 2 - this.meanIntegral(rate, term));
  }

  private zeros(rate: number, year: number, longest = LONGEST): Zeros {
    return [
      1,
      ...upTo(longest).map((term) => (this.price(rate, term) * this.shifts[year + term]!) / this.shifts[year]!),
    ];
  }

  /** Today, and then each year's end. */
  path(draw: (year: number) => Normals): MarketYear[] {
    const [{ rates, shifts }, { equity, property, credit }] = [this, this.market];
    const own = Math.sqrt(this.variances[1]! - this.covariance ** 2);
    let [rate, deflator] = [rates.initial, 1];
    const today = { deflator, zeros: this.zeros(rate, 0), equityGrowth: 1, propertyGrowth: 1, defaultShare: () => 0 };
    const later = upTo(this.horizon).map((year): MarketYear => {
      const [z1, z2, z3, z4, rest] = draw(year - 1);
      const integral = this.meanIntegral(rate, 1) + rates.volatility * (this.covariance * z1 + own * rest);
      rate += rates.speed * (rates.mean - integral) + rates.volatility * z1;
      const interest = integral + Math.log(shifts[year - 1]! / shifts[year]!);
      deflator *= Math.exp(-interest);
      const growth = ({ volatility = 0, correlation = 0 }, z: number): number =>
        Math.exp(interest - volatility ** 2 / 2 + volatility * mix(correlation, z1, z));
      return {
        deflator,
        zeros: this.zeros(rate, year),
        equityGrowth: growth(equity!, z2),
        propertyGrowth: property ? growth(property, mix(property.equityCorrelation, z2, z3)) : 1,
        defaultShare(rating) {
          if (rating.spread === 0) return 0;
          const { assetCorrelation, equityCorrelation } = credit!;
          const fortune = Math.sqrt(assetCorrelation) * mix(equityCorrelation, z2, z4);
          return normalCdf((normalQuantile(meanDefaultShare(rating)) - fortune) / Math.sqrt(1 - assetCorrelation));
        },
      };
    });
    return [today, ...later];
  }

  forward(): MarketYear[] {
    const curve = this.zeros(this.rates.initial, 0, this.horizon + LONGEST);
    return curve.slice(0, this.horizon + 1).map((deflator, year) => {
      const growth = (curve[year - 1] ?? 1) / deflator;
      const zeros = curve.slice(year, year + LONGEST + 1).map((price) => price / deflator);
      return { deflator, zeros, equityGrowth: growth, propertyGrowth: growth, defaultShare: meanDefaultShare };
    });
  }
}
