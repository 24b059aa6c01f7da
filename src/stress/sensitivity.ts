// Derivatives by finite differences on common random numbers.
import type { NumericField } from "../io/known-fields.js";
import type { MetricResult } from "../results.js";
import type { Values } from "./method.js";
import { tidied } from "./points.js";
import type { Sensitivity } from "./results.js";
import type { Study } from "./study.js";

/** Weights by the number of bumps from the centre. Each has an error of second order in the bump. */
const STENCILS = [
  {
    difference: "central",
    weights: [
      [-1, -0.5],
      [1, 0.5],
    ],
  },
  {
    difference: "forward",
    weights: [
      [0, -1.5],
      [1, 2],
      [2, -0.5],
    ],
  },
  {
    difference: "backward",
    weights: [
      [0, 1.5],
      [-1, -2],
      [-2, 0.5],
    ],
  },
] as const;

/** A default bump shrinks by these factors until it fits between the field's limits. */
const SHRINKAGE = [1, 0.1, 0.01];

/** A rate near 0 does not vary on the scale of its own value, so a fraction counts as at least 10%. */
export function sizeOf({ kind }: NumericField, at: number): number {
  return kind === "fraction" ? Math.max(Math.abs(at), 0.1) : Math.abs(at) || 1;
}

function defaultBumps(study: Study, field: NumericField, at: number): number[] {
  const bump = study.method.bump * sizeOf(field, at);
  if (field.whole) return [Math.max(Math.round(bump), 1)];
  return SHRINKAGE.map((factor) => Number((factor * bump).toPrecision(2)));
}

/** The derivative of every metric where the field is `at` and the metrics are `centre`. */
export async function differentiate(
  study: Study,
  field: NumericField,
  at: number,
  centre: Values,
  chosenBump?: number,
): Promise<Sensitivity> {
  let reason = "";
  for (const bump of chosenBump === undefined ? defaultBumps(study, field, at) : [chosenBump]) {
    const moved = (bumps: number): number => tidied(at + bumps * bump, Math.max(Math.abs(at), bump));
    if (moved(1) === moved(-1))
      return { field: field.name, at, bump, error: "The bump is too small to change the field." };
    const known = new Map<number, Values | undefined>([[0, centre]]);
    const valueAt = async (bumps: number): Promise<void> => {
      const outcome = await study.value({ [field.name]: moved(bumps) });
      known.set(bumps, outcome.error === undefined ? outcome.values : undefined);
      reason = outcome.error ?? reason;
    };
    for (const { difference, weights } of STENCILS) {
      if (weights.some(([bumps]) => known.has(bumps) && !known.get(bumps))) continue;
      await Promise.all(weights.filter(([bumps]) => !known.has(bumps)).map(([bumps]) => valueAt(bumps)));
      if (!weights.every(([bumps]) => known.get(bumps))) continue;
      const slope = (name: string): MetricResult =>
        study.method.combine(weights.map(([bumps, weight]) => [weight / bump, known.get(bumps)![name]!]));
      const metrics = Object.fromEntries(study.names.map((name) => [name, slope(name)]));
      return { field: field.name, at, bump, difference, metrics };
    }
  }
  return { field: field.name, at, error: `There is no room for the bump on either side. ${reason}` };
}

export async function sensitivity(study: Study, name: string, bump?: number): Promise<Sensitivity> {
  const field = study.numeric(name);
  const at = study.baseValue(field);
  return typeof at === "number"
    ? differentiate(study, field, at, study.method.base, bump)
    : { field: field.name, ...at };
}
