/** Real losses against a proxy's, at scenarios that its fit never saw. */
import type { Replicated } from "../driver/replicates.js";
import type { Vector } from "../numerics/vectors.js";
import { type LossFigure, meanSquare, powerOfTwo, type Task } from "./findings.js";
import type { ProxyCheck } from "./results.js";
import { strandMean, type Tail } from "./tail.js";

/** A proxy's losses on a large outer sample. */
export interface Fitted {
  readonly tail: Tail;
  readonly scenarios: readonly Vector[];
}

export interface Residuals {
  readonly scenarios: readonly Vector[];
  readonly losses: Float64Array;
  /** The proxy's. */
  readonly fitted: Float64Array;
  /** Of the real loss less the proxy's. */
  readonly mean: Replicated;
  /** The variance of that difference between scenarios, without the inner noise. */
  readonly variance: number;
}

/** As shares of the distance from the median loss to the quantile. */
const ALLOWED = { bias: 0.02, spread: 0.05 };

/** `paths` is the total for all the scenarios. */
export async function residualsAt(
  { inner }: Task,
  scenarios: readonly Vector[],
  fitted: Float64Array,
  paths: number,
): Promise<Residuals> {
  const { losses, noise } = await inner.measured(scenarios, powerOfTwo(paths / scenarios.length));
  const residuals = losses.map((loss, at) => loss - fitted[at]!);
  const mean = strandMean(residuals);
  const variance = meanSquare(residuals.map((residual) => residual - mean.mean)) - meanSquare(noise);
  return { scenarios, losses, fitted, mean, variance: Math.max(variance, 0) };
}

/** At the scenarios whose fitted losses are exceeded with these probabilities. */
export function residualsIn(
  task: Task,
  { tail, scenarios }: Fitted,
  probabilities: readonly number[],
  paths: number,
): Promise<Residuals> {
  const positions = probabilities.map((probability) => tail.scenarioAt(probability));
  const fitted = Float64Array.from(positions, (at) => tail.losses[at]!);
  return residualsAt(
    task,
    positions.map((at) => scenarios[at]!),
    fitted,
    paths,
  );
}

export function check({ scenarios, losses, fitted, mean, variance }: Residuals, scale: number): ProxyCheck {
  const [bias, biasError, spread] = [mean.mean, Math.hypot(...mean.errors), Math.sqrt(variance)];
  // Inner noise alone must not fail a proxy.
  const noise = 3 * biasError;
  const passed = Math.abs(bias) <= ALLOWED.bias * scale + noise && spread <= ALLOWED.spread * scale + 2 * noise;
  return { scenarios: scenarios.length, bias, biasError, spread, passed, fitted: [...fitted], simulated: [...losses] };
}

/**
 * To first order, the quantile of the loss is the proxy's plus the mean residual on the proxy's own contour (Gouriéroux,
 * Laurent and Scaillet 2000). The residuals' spread adds a second-order term, which is counted as an error too.
 */
export function correctedFigure(
  fitted: Replicated,
  { mean }: Residuals,
  secondOrder: number,
  isApplied: boolean,
): LossFigure {
  const correction = mean.mean + secondOrder;
  return {
    value: fitted.mean + (isApplied ? correction : 0),
    outer: fitted.errors,
    inner: mean.errors,
    bias: isApplied ? secondOrder : Math.hypot(correction, secondOrder),
  };
}
