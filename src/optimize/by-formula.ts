import { modelOf, type Scenario } from "../models/registry.js";
import { exactValues } from "../solvency/metrics.js";
import { type Counts, type Landscapes, landscapeOf, type Values } from "./landscape.js";
import type { Problem } from "./problem.js";
import { isError } from "./valid-points.js";

/** Formulas wait for nothing, so every so many milliseconds they make way for signals and for drawing. */
const TURN = 50;

export function exactLandscapes(problem: Problem, counts: Counts, signal?: AbortSignal): Landscapes {
  let turnEnds = performance.now() + TURN;
  async function value(scenario: Scenario): Promise<Values> {
    if (performance.now() > turnEnds) {
      await new Promise((resolve) => setTimeout(resolve));
      turnEnds = performance.now() + TURN;
    }
    signal?.throwIfAborted();
    return exactValues(modelOf(scenario), scenario, problem.metrics);
  }
  const landscape = landscapeOf(problem, { value, isPointAtFault: isError, noisy: false }, counts, signal);
  return { rough: landscape, fine: async () => landscape };
}
