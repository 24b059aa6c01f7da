import { Plan } from "../../analytic/optimal-investment/plan.js";
import { ownersEquivalent } from "../../analytic/optimal-investment/terms.js";
import type { Estimator, Means, Output, Simulation } from "../../driver/simulation.js";
import type { Technique } from "../../driver/techniques.js";
import { Utility } from "../utility.js";
import { ownersUnit } from "./bindings.js";
import { fearsRuin } from "./exact.js";
import { onePeriodKernel } from "./one-period-kernel.js";
import type { OptimalInvestmentScenario as Scenario } from "./schema.js";
import { solve } from "./solve.js";
import { exposure, guaranteeOf, inMoney, mertonEquivalent, outlookFrom, periodOf, termsOf } from "./terms.js";
import { twoPeriodKernel } from "./two-period-kernel.js";

type Estimators = Record<string, Estimator>;

/** Rounding acts on amounts the size of the assets, however small their mean comes out. */
const amount = (member: string): Output => ({ member, magnitude: (mean) => 1 + Math.abs(mean) });

const DEFAULTED: Output = { member: "defaulted", indicator: true };

function sharedEstimators(scenario: Scenario, mayDefault: boolean): Estimators {
  const { assets, maturity } = scenario.contract;
  const terms = termsOf(scenario);
  const [power, unit] = [1 - terms.riskAversion, ownersUnit(scenario)];
  const raised: Output = {
    member: "means.ownersUtility",
    magnitude: (mean) => (power < 0 ? mean * (1 - power) : 1 + Math.abs(mean)),
  };
  const utility = (mean: Means): number =>
    power === 0 ? mean(raised) + Math.log(unit) : (unit ** power * mean(raised)) / power;
  const value = assets * periodOf(scenario, maturity).discount;
  return {
    defaultProbability: mayDefault ? (mean) => mean(DEFAULTED) : () => 0,
    equityExpectedUtility: (mean) => inMoney(scenario, utility(mean)),
    equityCertaintyEquivalent: (mean) => assets * ownersEquivalent(terms, utility(mean)),
    equityValue: (mean) => value * mean(amount("means.equity")),
    policyholderValue: (mean) => value * mean(amount("means.policyholders")),
  };
}

function onePeriodEstimators(scenario: Scenario, plan: Plan): Estimators {
  const { assets, maturity } = scenario.contract;
  const utility = new Utility(scenario.policyholder?.riskAversion ?? 0, guaranteeOf(scenario));
  const felt: Output = { member: "means.policyholderUtility", magnitude: (mean) => utility.magnitude(mean) };
  const certaintyEquivalent: Estimator = (mean) =>
    fearsRuin(scenario, plan) ? 0 : utility.certaintyEquivalent(mean(felt));
  const state = outlookFrom(scenario, scenario.state);
  const stock = assets * exposure(scenario, maturity);
  return {
    certaintyEquivalent,
    gainOverMerton: (mean) => certaintyEquivalent(mean) - mertonEquivalent(scenario),
    initialRiskyAmount: (mean) => stock * plan.period.discount * mean(amount("means.slope")),
    wealth: (mean) => assets * state.discount * mean(amount("means.stateAssets")),
    riskyAmount: (mean) => (stock * state.discount * mean(amount("means.stateSlope"))) / state.deviation,
  };
}

function tradedEstimators(scenario: Scenario): Estimators {
  const { assets } = scenario.contract;
  const shortfall: Output = { ...amount("shortfall"), typical: guaranteeOf(scenario) / assets / 100 };
  return {
    realisedDefaultProbability: (mean) => mean({ member: "tradedDefault", indicator: true }),
    realisedShortfall: (mean) => assets * mean(shortfall),
    replicationError: (mean) => assets * Math.sqrt(Math.max(mean({ member: "squaredError" }), 0)),
    transactionCosts: (mean) => (scenario.trading?.transactionCost ? assets * mean({ member: "costs" }) : 0),
  };
}

function interimEstimators(scenario: Scenario, { time }: NonNullable<Scenario["interim"]>): Estimators {
  const atMaturity = sharedEstimators(scenario, true).policyholderValue!;
  const value = scenario.contract.assets * periodOf(scenario, time).discount;
  const interimPaymentValue: Estimator = (mean) => value * mean(amount("means.paid"));
  return {
    interimPaymentValue,
    policyholderValue: (mean) => atMaturity(mean) + interimPaymentValue(mean),
    initialRiskyAmount: (mean) => value * exposure(scenario, time) * mean(amount("means.slope")),
  };
}

export function optimalInvestmentSimulation(
  scenario: Scenario,
  metrics: readonly string[],
  techniques: readonly Technique[],
): Simulation {
  const plan = solve(scenario);
  const { floor, terms } = plan instanceof Plan ? plan.response : plan.outcomes[0]!.response;
  const traded = tradedEstimators(scenario);
  const all: Estimators = {
    ...sharedEstimators(scenario, floor < terms.guarantee),
    ...(plan instanceof Plan ? onePeriodEstimators(scenario, plan) : interimEstimators(scenario, scenario.interim!)),
    ...traded,
  };
  const work = {
    steps: metrics.some((name) => name in traded) ? scenario.simulation.steps! : 0,
    aimed: techniques.includes("importance-sampling"),
  };
  return {
    ...(plan instanceof Plan ? onePeriodKernel(scenario, plan, work) : twoPeriodKernel(scenario, plan)),
    estimators: Object.fromEntries(metrics.map((name) => [name, all[name]!])),
  };
}
