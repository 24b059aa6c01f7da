/** Least-squares Monte Carlo: a polynomial proxy of the loss, and real inner runs that test it or correct it. */
import type { Replicated } from "../driver/replicates.js";
import { plus, scaled, type Vector, zeros } from "../numerics/vectors.js";
import { attribute } from "./attribution.js";
import {
  around,
  type Findings,
  type LossFigure,
  meanSquare,
  powerOfTwo,
  SHOWN,
  type Task,
  widthFor,
} from "./findings.js";
import { evaluate, fit, type Polynomial } from "./polynomial.js";
import type { ProxyCheck, ProxyReport } from "./results.js";
import { noiseBias, strandMean, Tail } from "./tail.js";

/** In full valuations: the cost of the fit, and of the runs at the quantile, beyond it and everywhere else. */
const COST = { fit: 4, quantile: 2, beyond: 1, body: 0.5, standAlone: 0.25 };

/** In the fit's standard deviations. About one scenario in a thousand lies further out. */
const REACH = 3.2;

/** Of the sample on which the proxy is evaluated. */
const [PILOT_PATHS, OUTER_PATHS] = [2 ** 13, 2 ** 17];

/** As shares of the distance from the median loss to the quantile. */
const ALLOWED = { bias: 0.02, spread: 0.05 };

/** The shocks are drawn apart from each other, so that the proxy also holds for each risk alone. */
async function fitProxy({ risks, probability, paths, inner, outer }: Task): Promise<Polynomial> {
  const [count, width] = [risks.length > 2 ? 2 ** 12 : 2 ** 11, widthFor(probability)];
  const scenarios = (await outer.normals(count)).map((normals) => scaled(normals, width));
  return fit(scenarios, await inner.losses(scenarios, powerOfTwo((COST.fit * paths) / count)), REACH * width);
}

/** A pilot finds the tail's centre, and half of the sample is then drawn around it. */
async function sampleProxy({ risks, probability, outer }: Task, proxy: Polynomial): Promise<[Tail, readonly Vector[]]> {
  const width = widthFor(probability);
  const pilot = await outer.aimed(PILOT_PATHS, width);
  const first = new Tail(evaluate(proxy, pilot.scenarios), pilot.weights);
  const near = around(probability, 64).map((beyond) => pilot.normals[first.scenarioAt(beyond)]!);
  const centre = near.reduce((sum, normals) => plus(sum, normals, 1 / near.length), zeros(risks.length));
  const { scenarios, weights } = await outer.aimed(OUTER_PATHS, width, centre);
  return [new Tail(evaluate(proxy, scenarios), weights), scenarios];
}

/** Real losses against the proxy's, at scenarios that the fit never saw. */
export interface Residuals {
  readonly scenarios: readonly Vector[];
  readonly losses: Float64Array;
  /** Of the real loss less the proxy's. */
  readonly mean: Replicated;
  /** The variance of that difference between scenarios, without the inner noise. */
  readonly variance: number;
}

export async function residualsAt(
  { inner }: Task,
  proxy: Polynomial,
  scenarios: readonly Vector[],
  paths: number,
): Promise<Residuals> {
  const { losses, noise } = await inner.measured(scenarios, powerOfTwo(paths / scenarios.length));
  const residuals = evaluate(proxy, scenarios).map((fitted, at) => losses[at]! - fitted);
  const mean = strandMean(residuals);
  const variance = meanSquare(residuals.map((residual) => residual - mean.mean)) - meanSquare(noise);
  return { scenarios, losses, mean, variance: Math.max(variance, 0) };
}

function check({ scenarios, mean, variance }: Residuals, scale: number): ProxyCheck {
  const [bias, biasError, spread] = [mean.mean, Math.hypot(...mean.errors), Math.sqrt(variance)];
  // Inner noise alone leaves a spread of up to about this, and must not fail a proxy.
  const noise = 3 * biasError;
  const passed = Math.abs(bias) <= ALLOWED.bias * scale + noise && spread <= ALLOWED.spread * scale + 2 * noise;
  return { scenarios: scenarios.length, bias, biasError, spread, passed };
}

/**
 * To first order, the quantile of the loss is the proxy's plus the mean residual on the proxy's own contour (Gouriéroux,
 * Laurent and Scaillet 2000). The residuals' spread adds a second-order term, which is counted as an error too.
 */
function figure(fitted: Replicated, { mean }: Residuals, secondOrder: number, isCorrected: boolean): LossFigure {
  const correction = mean.mean + secondOrder;
  return {
    value: fitted.mean + (isCorrected ? correction : 0),
    outer: fitted.errors,
    inner: mean.errors,
    bias: isCorrected ? secondOrder : Math.hypot(correction, secondOrder),
  };
}

/** `auto` adds what the tests find to the proxy's figures. `lsmc` reports the proxy's own, with that as their error. */
export async function byProxy(task: Task, method: "auto" | "lsmc"): Promise<Findings> {
  const { risks, probability, paths, inner, outer, wants } = task;
  const isTested = method === "lsmc" || wants.details;
  const [needsBeyond, standAlones] = [isTested || wants.shortfall, wants.details ? risks.length + 1 : 0];
  inner.planned =
    paths *
    (COST.fit + COST.quantile + +needsBeyond * COST.beyond + +isTested * COST.body + standAlones * COST.standAlone);

  const proxy = await fitProxy(task);
  const [tail, scenarios] = await sampleProxy(task, proxy);
  const at = (probabilities: readonly number[]): Vector[] =>
    probabilities.map((beyond) => scenarios[tail.scenarioAt(beyond)]!);
  // One risk's contour is a point, and fewer, longer runs make more of Sobol points.
  const count = risks.length > 1 ? 128 : 32;
  const contour = await residualsAt(task, proxy, at(around(probability, count)), COST.quantile * paths);
  const strata = Array.from({ length: 128 }, (_, stratum) => (probability * (stratum + 0.5)) / 128);
  const beyond = needsBeyond ? await residualsAt(task, proxy, at(strata), COST.beyond * paths) : undefined;
  const body = isTested
    ? await residualsAt(task, proxy, (await outer.plain(128)).scenarios, COST.body * paths)
    : undefined;

  const secondOrder = noiseBias(contour.variance, tail.scaleAt(probability));
  const quantile = figure(tail.quantile(probability), contour, secondOrder, method === "auto");
  const scale = tail.lossAt(probability) - tail.lossAt(0.5);
  const checks = {
    atQuantile: check(contour, scale),
    ...(beyond && { beyondQuantile: check(beyond, scale) }),
    ...(body && { overall: check(body, scale) }),
  };
  const report: ProxyReport = { risks, ...proxy, checks, passed: Object.values(checks).every(({ passed }) => passed) };
  const shown = Array.from({ length: SHOWN }, (_, place) => Math.floor(((place + 0.5) * count) / SHOWN));
  return {
    method,
    quantile,
    shortfall: beyond && figure(tail.shortfall(probability), beyond, secondOrder, method === "auto"),
    outerPaths: scenarios.length,
    nearby: shown.map((place) => ({ shocks: contour.scenarios[place]!, loss: contour.losses[place]! })),
    distribution: tail,
    proxy: report,
    byRisk: wants.details
      ? await attribute(task, proxy, at(around(probability, 1024)), quantile.value, COST.standAlone * paths)
      : undefined,
  };
}
