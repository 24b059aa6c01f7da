import * as z from "zod";
import { number, section } from "../io/fields.js";

const metricName = z.string({ error: "expected the name of a metric." });

const bounds = z
  .tuple([number("The lowest value to try."), number("The highest value to try.")], {
    error: "expected [lowest, highest], with a point before any decimals.",
  })
  .refine(([lowest, highest]) => !(lowest > highest), { error: "expected the lower bound first." });

const limits = section("Limits on a metric, in its own unit.", {
  min: number("The least that the metric may be.").optional(),
  max: number("The most that the metric may be.").optional(),
})
  .refine(({ min, max }) => min !== undefined || max !== undefined, { error: "expected min, max or both." })
  .refine(({ min = -Infinity, max = Infinity }) => min <= max, { error: "expected min to be at most max." });

export const optimize = section("An optimisation problem over the scenario's fields.", {
  maximize: metricName.meta({ description: "The metric to make as large as possible." }).optional(),
  minimize: metricName.meta({ description: "The metric to make as small as possible." }).optional(),
  over: z
    .record(z.string(), bounds, { error: "expected fields with their bounds, such as strategy.riskyShare: [0, 1]." })
    .refine((fields) => Object.keys(fields).length > 0, { error: "expected at least one field." })
    .meta({ description: "The fields to vary, each with [lowest, highest] in its own unit." }),
  subjectTo: z
    .record(z.string(), limits, { error: "expected metrics with their limits, such as equityValue: { min: 5 }." })
    .meta({ description: "The metrics to keep within limits." })
    .optional(),
})
  .refine(({ maximize, minimize }) => (maximize === undefined) !== (minimize === undefined), {
    error: "expected either maximize or minimize.",
  })
  .optional();
