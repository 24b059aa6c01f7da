import { boundWithoutHits, proportionInterval, studentT, Z } from "./intervals.js";
import { type Estimator, type Output, outputsOf } from "./simulation.js";
import type { Moments } from "./tally.js";

export interface Estimate {
  readonly value: number;
  readonly stdError: number;
  readonly interval: readonly [number, number];
  readonly upperBound?: number;
}

/** How far an output's mean may be from a sample that never saw its event, or never missed it. Otherwise 0. */
function unseen(output: Output, moments: Moments): number {
  const mean = moments.mean(output);
  const largest = output.indicator ? 1 : (output.largest ?? 0);
  return mean === 0 || (output.indicator && mean === 1) ? largest * boundWithoutHits(moments.count) : 0;
}

/**
 * A metric and its error. The error of a nonlinear metric comes from the delta method, with the covariances of the
 * outputs that it uses. `rounding` is the backend's relative error.
 */
export function estimate(estimator: Estimator, moments: Moments, rounding: number): Estimate {
  const outputs = outputsOf(estimator);
  const value = estimator(moments.mean);
  const valueAt = (output: Output, mean: number): number =>
    estimator((other) => (other.member === output.member ? mean : moments.mean(other)));

  const terms = outputs.map((output) => {
    const mean = moments.mean(output);
    const ownError = Math.hypot(rounding * (output.magnitude?.(mean) ?? mean), unseen(output, moments) / Z);
    const step = Math.hypot(Math.sqrt(Math.max(moments.covariance(output, output), 0)), ownError) / 8;
    const slope = step > 0 ? (valueAt(output, mean + step) - valueAt(output, mean - step)) / (2 * step) : 0;
    return { output, slope, ownError };
  });
  const sampling = terms.flatMap((a) => terms.map((b) => a.slope * b.slope * moments.covariance(a.output, b.output)));
  const variance = Math.max(
    sampling.reduce((sum, term) => sum + term, 0),
    0,
  );
  const stdError = Math.hypot(Math.sqrt(variance), ...terms.map(({ slope, ownError }) => slope * ownError));

  const [only] = outputs;
  if (only && outputs.length === 1 && (only.indicator || unseen(only, moments) > 0)) {
    const mean = moments.mean(only);
    const limits = only.indicator ? proportionInterval(mean, moments.count) : [0, unseen(only, moments)];
    const [low, high] = limits.map((limit) => valueAt(only, limit)).sort((a, b) => a - b) as [number, number];
    return { value, stdError, interval: [low, high], ...(mean === 0 && { upperBound: high }) };
  }
  const halfWidth = studentT(moments.count - 1) * stdError;
  return { value, stdError, interval: [value - halfWidth, value + halfWidth] };
}

/** A weighted sum of estimates from common random numbers, such as a change from the base, with its error. */
export function combine(terms: readonly (readonly [weight: number, estimate: Estimate])[]): Estimate {
  const value = terms.reduce((sum, [weight, term]) => sum + weight * term.value, 0);
  const stdError = Math.hypot(...terms.map(([weight, term]) => weight * term.stdError));
  return { value, stdError, interval: [value - Z * stdError, value + Z * stdError] };
}

/** The part of an estimate that belongs in a result. */
export function reported({ value, stdError, interval, upperBound }: Estimate): Estimate {
  return { value, stdError, interval, ...(upperBound !== undefined && { upperBound }) };
}
