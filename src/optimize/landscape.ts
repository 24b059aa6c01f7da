import { InfeasibleError, InputError } from "../errors.js";
import type { Scenario } from "../models/registry.js";
import type { Vector } from "../numerics/vectors.js";
import type { Problem } from "./problem.js";

export type Values = Readonly<Record<string, number>>;

/** The metrics over the unit cube. The same point always gives the same values. */
export interface Landscape {
  /** At an invalid point, the reason. */
  at(x: Vector): Promise<Values | Error>;
  /** A cheap test that every valid point passes. */
  admits(x: Vector): boolean;
  /** Whether the values are sampled. */
  readonly noisy: boolean;
}

export interface Landscapes {
  /** For finding the best region. */
  readonly rough: Landscape;
  /** For finding the best point in it. The first call's point sets it up. */
  fine(near: Vector): Promise<Landscape>;
}

export interface Counts {
  evaluations: number;
  invalidPoints: number;
}

export interface Valuation {
  value(scenario: Scenario): Promise<Values>;
  /** Whether an error marks an invalid point. Any other ends the search. */
  isPointAtFault(error: unknown): error is Error;
  readonly noisy: boolean;
}

/** Values each point once, and adds it to `counts`. */
export function landscapeOf(problem: Problem, valuation: Valuation, counts: Counts, signal?: AbortSignal): Landscape {
  const known = new Map<string, Promise<Values | Error>>();
  async function attempt(x: Vector): Promise<Values | Error> {
    counts.evaluations++;
    try {
      const values = await valuation.value(problem.scenarioAt(x));
      const lacking = problem.metrics.find((name) => !Number.isFinite(values[name]));
      if (lacking === undefined) return values;
      throw new InfeasibleError(`${lacking} has no finite value.`);
    } catch (error) {
      signal?.throwIfAborted();
      if (!valuation.isPointAtFault(error)) throw error;
      counts.invalidPoints++;
      return error;
    }
  }
  return {
    noisy: valuation.noisy,
    at(x) {
      const key = String(x);
      if (!known.has(key)) known.set(key, attempt(x));
      return known.get(key)!;
    },
    admits(x) {
      try {
        problem.scenarioAt(x);
        return true;
      } catch (error) {
        if (error instanceof InputError) return false;
        throw error;
      }
    },
  };
}
