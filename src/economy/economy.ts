/** The host's side of shaders/economy. Tables are built in double precision. */
import type { HostValue } from "../compiler/bindings.js";
import type { ShaderFile } from "../compiler/source.js";
import { shaderFiles } from "../driver/simulation.js";
import { LONGEST_BOND } from "../portfolio/holdings.js";
import {
  type Curve,
  type Factor,
  factorDeviation,
  integralCovariance,
  integralVariance,
  loading,
  logZeroPrice,
  vasicekCurve,
} from "./gaussian.js";
import type { Market } from "./schema.js";

/** What a kernel needs in order to have `Market`, `openMarket` and `advanceMarket`. It takes bindings 4 to 6. */
export interface Economy {
  readonly files: readonly ShaderFile[];
  readonly constants: Readonly<Record<string, boolean>>;
  readonly bindings: Readonly<Record<string, HostValue>>;
  readonly motions: number;
  /** Whether every path is the same. */
  readonly certain: boolean;
}

const GENERATED = shaderFiles("lib/motion.wgsl", "economy/market.wgsl", "economy/generated.wgsl");

export function curveOf({ rates }: Market): Curve {
  return vasicekCurve(rates);
}

const TERMS = Array.from({ length: LONGEST_BOND + 1 }, (_, term) => term);

const rest = (correlation: number): number => Math.sqrt(1 - correlation ** 2);

/** `noise` is 1, or 0 for the scenario in which every price follows its forward. */
function generated(market: Market, horizon: number, noise: 0 | 1): Economy {
  const { equity, property, credit } = market;
  const curve = curveOf(market);
  const factor: Factor = { speed: market.rates.speed, volatility: noise * market.rates.volatility };
  const covariance = integralCovariance(factor);
  const [equityVolatility, propertyVolatility] = [noise * equity.volatility, noise * (property?.volatility ?? 0)];
  const [withRates, withEquity] = [property?.correlation ?? 0, property?.equityCorrelation ?? 0];
  const creditWithEquity = credit?.equityCorrelation ?? 0;
  const logDeflator = (year: number): number => curve(year) - integralVariance(factor, year) / 2;

  const dynamics = {
    ...factor,
    yearLoading: loading(factor.speed, 1),
    integralOnRate: covariance,
    integralOwn: Math.sqrt(Math.max(integralVariance(factor, 1) - covariance ** 2, 0)),
    equity: [equity.correlation, rest(equity.correlation), 0].map((share) => equityVolatility * share),
    property: [withRates, rest(withRates) * withEquity, rest(withRates) * rest(withEquity)].map(
      (share) => propertyVolatility * share,
    ),
    credit: [creditWithEquity, rest(creditWithEquity)],
  };
  const marketYears = Array.from({ length: horizon + 1 }, (_, year) => ({
    logDeflator: logDeflator(year),
    meanInterest: year > 0 ? logDeflator(year - 1) - logDeflator(year) : 0,
    logZeros: TERMS.map((term) => logZeroPrice(curve, factor, year, term)),
  }));
  // Options keep their volatility on the forward scenario too, so that it opens with the same balance sheet.
  const tenors = TERMS.map((term) => ({
    loading: loading(factor.speed, term),
    deviation: factorDeviation(market.rates, term),
  }));
  return {
    files: GENERATED,
    constants: { PROPERTY: property !== undefined, CREDIT: credit !== undefined },
    bindings: { dynamics, marketYears, tenors },
    motions: credit ? 4 : property ? 3 : 2,
    certain: factor.volatility + equityVolatility + propertyVolatility + noise * (credit?.assetCorrelation ?? 0) === 0,
  };
}

export const economyOf = (market: Market, horizon: number): Economy => generated(market, horizon, 1);

/** The certainty-equivalent scenario: rates follow today's forward rates, and every index earns them. */
export const forwardEconomy = (market: Market, horizon: number): Economy => generated(market, horizon, 0);
