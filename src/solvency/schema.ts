// The fields of the `scr` section that every model with a solvency capital shares.
import * as z from "zod";
import { count, quantities, type Written } from "../io/fields.js";
import { readNumeral } from "../io/numerals.js";

const confidenceError = { error: "expected a fraction above 0.5 and below 1, such as 0.995 or 99.5%." };

const confidence = z
  .preprocess(
    (written: Written) => (typeof written === "string" ? (readNumeral(written)?.value ?? written) : written),
    z.number(confidenceError).gt(0.5, confidenceError).lt(1, confidenceError),
  )
  .meta({ description: "The level of the loss quantile. A fraction above 0.5 and below 1." });
quantities.add(confidence, { kind: "fraction", unit: "a fraction", above: 0.5, max: 1 });

export const capitalFields = {
  confidence: confidence.default(0.995),
  discount: z
    .boolean({ error: "expected true or false." })
    .meta({ description: "Whether next year's own funds are discounted at the one-year rate." })
    .default(true),
  outerPaths: count("The outer scenarios of the methods nested and adaptive.", { min: 32, max: 2 ** 22 }).optional(),
  innerPaths: count("The inner paths of each outer scenario, for the method nested.", {
    min: 2,
    max: 2 ** 26,
  }).optional(),
};

export type CapitalSettings = Readonly<z.output<z.ZodObject<typeof capitalFields>>>;
