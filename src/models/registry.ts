import { balanceSheet } from "./balance-sheet/model.js";
import type { BalanceSheetInput, BalanceSheetScenario } from "./balance-sheet/schema.js";
import { earlyWarning } from "./early-warning/model.js";
import type { EarlyWarningInput, EarlyWarningScenario } from "./early-warning/schema.js";
import type { Model } from "./model.js";
import { onePeriod } from "./one-period/model.js";
import type { OnePeriodInput, OnePeriodScenario } from "./one-period/schema.js";
import { optimalInvestment } from "./optimal-investment/model.js";
import type { OptimalInvestmentInput, OptimalInvestmentScenario } from "./optimal-investment/schema.js";
import type { OwnScenario } from "./own/definition.js";
import { savings } from "./savings/model.js";
import type { SavingsInput, SavingsScenario } from "./savings/schema.js";

export const models = {
  "early-warning": earlyWarning,
  "balance-sheet": balanceSheet,
  savings,
  "one-period": onePeriod,
  "optimal-investment": optimalInvestment,
} as const;

/** A checked scenario, with its defaults filled in. */
export type Scenario =
  EarlyWarningScenario | BalanceSheetScenario | SavingsScenario | OnePeriodScenario | OptimalInvestmentScenario;

/** A scenario as a user writes it. */
export type ScenarioInput =
  | EarlyWarningInput
  | BalanceSheetInput
  | SavingsInput
  | OnePeriodInput
  | OptimalInvestmentInput
  | OwnScenario
  | Scenario;

const byName = new Map(Object.entries(models) as [string, Model<Scenario>][]);

export function register(model: Model<Scenario>): void {
  byName.set(model.name, model);
}

/** The built-in models, and then those that `defineModel` has added. */
export function allModels(): Model<Scenario>[] {
  return [...byName.values()];
}

export function modelNamed(name: unknown): Model<Scenario> | undefined {
  return byName.get(name as string);
}

export function modelOf(scenario: Scenario): Model<Scenario> {
  return byName.get(scenario.model)!;
}
