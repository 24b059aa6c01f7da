import type { Estimator, Output, Platform, Simulation } from "../../driver/simulation.js";
import { economyOf } from "../../economy/economy.js";
import { forwardValues, guaranteedLiabilities } from "./forward.js";
import { projectionOf } from "./kernel.js";
import { modelPointsOf } from "./model-points.js";
import type { BalanceSheetScenario } from "./schema.js";

const controls = [..."xyzw"].map((part) => `controls.${part}`);

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

export function balanceSheetSimulation(
  scenario: BalanceSheetScenario,
  metrics: readonly string[],
  platform: Platform,
): Simulation {
  const { management, expenses, tax, costOfCapital } = scenario;
  const points = modelPointsOf(scenario, platform.limits);
  const economy = economyOf(scenario.market, scenario.horizon);
  const projection = projectionOf(scenario, points, economy);
  const { unit, size, years } = projection;
  const forward = once(() => forwardValues(scenario, points, platform));
  const guaranteed = once(() => guaranteedLiabilities(scenario, points, platform));

  // Every flow is a difference of sums as large as the balance sheet, and each year rounds them again.
  const conditioning = size * (1 + Math.sqrt(years) / 2 + Math.sqrt(points.length) / 16);
  const magnitude = (mean: number): number => conditioning + Math.abs(mean);
  const presentValue = (member: string, isUsed: unknown, more?: Partial<Output>): Estimator => {
    const output = { member: `values.${member}`, magnitude, controls, ...more };
    return (mean) => (isUsed ? unit * mean(output) : 0);
  };
  const owners = presentValue("owners", true);
  const policyholders = presentValue("policyholders", true);
  const expensesValue = presentValue("expenses", expenses);
  const taxes = presentValue("taxes", tax);
  const lossShare = management.onBreach === "liquidate" ? management.liquidationCost : 0;
  const liquidationCosts = presentValue("liquidationLoss", lossShare, { typical: lossShare * size });
  const frictionalCosts = presentValue("frictionalCosts", costOfCapital);
  const costOfNonHedgeableRisk = presentValue("nonHedgeableCosts", costOfCapital);
  const bestEstimate: Estimator = (mean) => policyholders(mean) + expensesValue(mean);

  const all: Record<string, Estimator> = {
    mcev: (mean) => owners(mean) - frictionalCosts(mean) - costOfNonHedgeableRisk(mean),
    netAssetValue: () => forward().bookEquity,
    pvfp: () => forward().owners - forward().bookEquity,
    tvog: (mean) => forward().owners - owners(mean),
    frictionalCosts,
    costOfNonHedgeableRisk,
    bestEstimate,
    guaranteedLiabilities: guaranteed,
    futureDiscretionaryBenefits: (mean) => bestEstimate(mean) - guaranteed(),
    expenses: expensesValue,
    taxes,
    liquidationCosts,
    marketValueOfAssets: () => forward().marketValue,
    leakage: (mean) => owners(mean) + bestEstimate(mean) + taxes(mean) + liquidationCosts(mean) - forward().marketValue,
    breachProbability: (mean) => mean({ member: "breached", indicator: true, controls }),
  };
  return {
    ...projection,
    motions: economy.motions,
    vanishing: ["leakage"],
    estimators: Object.fromEntries(metrics.map((name) => [name, all[name]!])),
  };
}
