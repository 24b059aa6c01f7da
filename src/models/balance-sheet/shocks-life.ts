/** The life underwriting shocks. Each falls only on the model points whose guaranteed provision it raises. */
import type { Curve } from "../../economy/gaussian.js";
import type { ModelPoint } from "../../portfolio/holdings.js";
import type { Rules } from "../../solvency/standard/parameters.js";
import type { Revaluation } from "../../solvency/standard/undertaking.js";
import { guaranteesOn } from "./shocks-guarantees.js";
import type { ShockedScenario as Scenario, ShockedPoint } from "./shocks-terms.js";

/** A smaller relative rise is rounding. */
const NOISE = 1e-12;

const raises = (after: number, before: number): boolean => after - before > NOISE * Math.abs(before);

/** Surrenders are paid today. The policies that go forfeit their terminal bonuses, as in any lapse. */
function massLapse(scenario: Scenario, points: readonly ModelPoint[], provisions: number[], share: number): Scenario[] {
  let paidAtOnce = 0;
  const left = points.map((point, at) => {
    const surrenderValue = point.count * point.reserve * (1 - scenario.lapse.fee);
    if (point.deferment === 0 || !raises(surrenderValue, provisions[at]!)) return point;
    paidAtOnce += share * surrenderValue;
    return { ...point, count: (1 - share) * point.count };
  });
  if (left.every((point, at) => point === points[at])) return [];
  // The payment lowers the assets in place of raising the provisions, and the loss is the same.
  const assets = { ...scenario.assets, cash: scenario.assets.cash - paidAtOnce };
  return [{ ...scenario, assets, shock: { points: left } }];
}

function dearer({ expenses, ...scenario }: Scenario, { expense, expenseInflation }: Rules["life"]): Scenario[] {
  if (!expenses) return [];
  const raised = {
    perPolicy: (1 + expense) * expenses.perPolicy,
    premiumShare: (1 + expense) * expenses.premiumShare,
    reserveShare: (1 + expense) * expenses.reserveShare,
    inflation: expenses.inflation + expenseInflation,
  };
  return [{ ...scenario, expenses: raised }];
}

export function lifeShocks(
  scenario: Scenario,
  points: readonly ModelPoint[],
  curve: Curve,
  rules: Rules["life"],
): Revaluation<Scenario>[] {
  const { largestLapseFall } = rules;
  const guaranteed = guaranteesOn({ ...scenario, shock: { largestLapseFall } }, curve);
  const provisions = points.map((point) => guaranteed(point).provision);
  const where = (change: Partial<ShockedPoint>): Scenario[] => {
    const chosen = points.map((point, at) => {
      const shocked = { ...point, ...change };
      return raises(guaranteed(shocked).provision, provisions[at]!) ? shocked : point;
    });
    const isEmpty = chosen.every((point, at) => point === points[at]);
    return isEmpty ? [] : [{ ...scenario, shock: { points: chosen, largestLapseFall } }];
  };
  const shocks = [
    ["mortality", where({ deathFactor: 1 + rules.mortality })],
    ["longevity", where({ deathFactor: 1 - rules.longevity })],
    ["expense", dearer(scenario, rules)],
    ["lapseUp", where({ lapseFactor: 1 + rules.lapseUp })],
    ["lapseDown", where({ lapseFactor: 1 - rules.lapseDown })],
    ["lapseMass", massLapse(scenario, points, provisions, rules.lapseMass)],
    ["catastrophe", where({ extraDeaths: rules.catastrophe })],
  ] as const;
  return shocks.flatMap(([module, shocked]) => shocked.map((each) => ({ module, scenario: each })));
}
