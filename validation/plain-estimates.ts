import { mean, sampleStandardDeviation } from "simple-statistics";
import type { Contract, Outcome } from "./plain-path.js";

export interface Estimate {
  readonly value: number;
  readonly stdError: number;
}

/** Standard errors come from this many independent groups of paths, which serves nonlinear metrics too. */
const GROUPS = 100;

type Average = (quantity: (outcome: Outcome) => number) => number;

function utility(amount: number, riskAversion: number): number {
  return riskAversion === 1 ? Math.log(amount) : amount ** (1 - riskAversion) / (1 - riskAversion);
}

function inverseUtility(level: number, riskAversion: number): number {
  return riskAversion === 1 ? Math.exp(level) : ((1 - riskAversion) * level) ** (1 / (1 - riskAversion));
}

/** Every metric, from an average over real-world paths and one over risk-neutral paths. */
function metricsFrom(terms: Contract, expected: Average, riskNeutral: Average): Record<string, number> {
  const { assets, premium, maturity } = terms.contract;
  const { riskAversion } = terms.policyholder;
  const price: Average = (payment) => Math.exp(-terms.market.rate * maturity) * riskNeutral(payment);

  const participation =
    terms.contract.participation === "fair"
      ? (price((path) => path.residual) - (assets - premium)) / price((path) => path.fullBonus)
      : terms.contract.participation;
  const toPolicyholder = (path: Outcome) => path.guaranteed + participation * path.fullBonus;
  const toOwners = (path: Outcome) => path.residual - participation * path.fullBonus;

  const defaultProbability = expected((path) => Number(path.defaulted));
  const expectedUtility = expected((path) => utility(toPolicyholder(path), riskAversion));
  const certaintyEquivalent = inverseUtility(expectedUtility, riskAversion);
  const injectionValue = price((path) => path.injected);
  const { owner } = terms;
  return {
    defaultProbability,
    annualDefaultProbability: 1 - (1 - defaultProbability) ** (1 / maturity),
    warningProbability: expected((path) => Number(path.warned)),
    certaintyEquivalent,
    certaintyEquivalentPerPremium: certaintyEquivalent / (premium + injectionValue),
    expectedEquityPayoff: expected(toOwners),
    ...(owner && { equityExpectedUtility: expected((path) => utility(toOwners(path), owner.riskAversion)) }),
    equityValue: price(toOwners),
    policyholderValue: price(toPolicyholder),
    injectionValue,
    liquidationCosts: price((path) => path.liquidationCost),
    participation,
  };
}

/** The average over one of the groups, or over all paths. */
function averageOver(outcomes: readonly Outcome[], group?: number): Average {
  const size = outcomes.length / GROUPS;
  const chosen =
    group === undefined ? outcomes : outcomes.slice(Math.floor(group * size), Math.floor((group + 1) * size));
  return (quantity) => mean(chosen.map(quantity));
}

/** Each value comes from all the paths, and its standard error from the spread of the same metric over the groups. */
export function estimateMetrics(
  terms: Contract,
  realWorld: readonly Outcome[],
  riskNeutral: readonly Outcome[],
): Record<string, Estimate> {
  if (realWorld.length < GROUPS) throw new RangeError(`Standard errors need at least ${GROUPS} paths.`);
  const over = (group?: number) => metricsFrom(terms, averageOver(realWorld, group), averageOver(riskNeutral, group));
  const groups = Array.from({ length: GROUPS }, (_, group) => over(group));
  const estimates: Record<string, Estimate> = {};
  for (const [name, value] of Object.entries(over())) {
    const spread = sampleStandardDeviation(groups.map((metrics) => metrics[name]!));
    estimates[name] = { value, stdError: spread / Math.sqrt(GROUPS) };
  }
  return estimates;
}
