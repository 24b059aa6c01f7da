import seedrandom from "seedrandom";
import { type Estimate, estimateMetrics } from "./plain-estimates.js";
import { type Contract, type Outcome, Path, type Random } from "./plain-path.js";

export type { Contract, Estimate };

export interface SimulationOptions {
  readonly paths: number;
  readonly seed: string;
  /** Time steps to maturity. With continuous monitoring the results' distribution does not depend on it. */
  readonly steps?: number;
  /** "grid" looks at the barriers only at the end of each step, and so misses crossings. */
  readonly monitoring?: "continuous" | "grid";
}

export function randomSource(seed: string): Random {
  const generator = seedrandom(seed);
  const uniform = () => 1 - generator();
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

/**
 * Estimates every metric of the early-warning model, in double precision and one path at a time.
 * It is written to be read, and shares no code or sampling method with the engine that it checks.
 */
export function simulateEarlyWarning(contract: Contract, options: SimulationOptions): Record<string, Estimate> {
  const { paths, seed, steps = 1, monitoring = "continuous" } = options;
  const random = randomSource(seed);

  function simulatePath(riskyDrift: number): Outcome {
    const path = new Path(contract, riskyDrift, random);
    for (let step = 1; step <= steps && !path.defaulted; step++) {
      const endOfStep = (contract.contract.maturity * step) / steps;
      if (monitoring === "continuous") path.advanceWatching(endOfStep);
      else path.advanceThenLook(endOfStep);
    }
    return path.outcome();
  }

  const realWorld = Array.from({ length: paths }, () => simulatePath(contract.market.drift));
  const riskNeutral = Array.from({ length: paths }, () => simulatePath(contract.market.rate));
  return estimateMetrics(contract, realWorld, riskNeutral);
}
