// The `market` section of a scenario that projects rates and prices year by year.
import * as z from "zod";
import { type Frozen, fraction, number, section } from "../io/fields.js";

const perYear = "a fraction a year";
const shortRates = { min: -0.2, max: 0.5 };
const correlations = { min: -1, max: 1 };

const speed = number("How fast the short rate reverts.", { min: 0, max: 10 }, "a rate a year");
const rateVolatility = fraction("The short rate's annual volatility, in rate points.", { min: 0, max: 0.1 });
const mean = fraction("The level to which the short rate reverts.", shortRates, perYear);
const priceVolatility = fraction("The index's annual volatility.", { min: 0, max: 1 });
const withRates = fraction("The correlation of its Brownian motion with the short rate's.", correlations).default(0);

const vasicek = section("Vasicek's short rate, under the risk-neutral measure.", {
  model: z.literal("vasicek"),
  initial: fraction("Today's short rate, continuously compounded.", shortRates, perYear),
  speed,
  mean,
  volatility: rateVolatility,
});

const rates = vasicek;

const rating = section("Bonds of one credit quality.", {
  spread: fraction("Their yield above the risk-free rate, continuously compounded.", { min: 0, max: 0.3 }, perYear),
  recovery: fraction("The share of market value that a default leaves.", { min: 0, max: 0.7 }).default(0.4),
});

export const MOST_RATINGS = 8;

const credit = section("Corporate bonds.", {
  ratings: z
    .record(z.string(), rating, { error: "expected ratings with their spreads, such as A: { spread: 1% }." })
    .refine((ratings) => Object.keys(ratings).length <= MOST_RATINGS, { error: `expected at most ${MOST_RATINGS}.` })
    .meta({ description: "Each rating's name, as the bond file spells it, with its terms." }),
  assetCorrelation: fraction("How far issuers default together.", { min: 0, max: 0.9 }).default(0.2),
  equityCorrelation: fraction("Of the issuers' fortunes with equity's own risk.", correlations).default(0),
});

export const market = section("Rates and prices.", {
  rates,
  equity: section("A total-return equity index.", { volatility: priceVolatility, correlation: withRates }),
  property: section("A property index.", {
    volatility: priceVolatility,
    correlation: withRates,
    equityCorrelation: fraction("Of its own risk with equity's, the rate's part taken out.", correlations).default(0),
    rentalYield: fraction("The share of the year-end value that comes as rent.", { min: 0, max: 0.5 }).default(0),
  }).optional(),
  credit: credit.optional(),
  realWorld: section("The first year of a nested run.", {
    rates: section("The short rate in the real world.", { speed, mean, volatility: rateVolatility }),
    equity: section("Equity in the real world.", {
      riskPremium: fraction("Its expected return above the one-year rate.", shortRates, perYear),
    }),
  }).optional(),
});

export type Market = Frozen<z.output<typeof market>>;
