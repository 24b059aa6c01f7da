// Fewer model points for the same policies.
import type { ModelPoint } from "./holdings.js";

const AMOUNTS = ["premium", "reserve", "terminalBonus", "sumAssured"] as const;

function kindOf(point: ModelPoint): string {
  const { age, sex, duration, deferment, guaranteedRate, payout } = point;
  const isLinear = guaranteedRate >= 0 && point.sumAssured === 0;
  const total = AMOUNTS.reduce((sum, name) => sum + point[name], 0);
  const proportions = isLinear ? "" : AMOUNTS.map((name) => (point[name] / total).toPrecision(13));
  return [age, sex, duration, deferment, guaranteedRate, payout, proportions].join();
}

/** Merges the rows that the rules cannot tell from their sum, and leaves out those with a count of 0. */
export function mergeAlike(policies: readonly ModelPoint[]): readonly ModelPoint[] {
  const kinds = new Map<string, ModelPoint>();
  for (const point of policies) {
    if (point.count === 0) continue;
    const kind = kindOf(point);
    const other = kinds.get(kind);
    const merged = { ...point, count: point.count + (other?.count ?? 0) };
    if (other) {
      for (const name of AMOUNTS) merged[name] = (point.count * point[name] + other.count * other[name]) / merged.count;
    }
    kinds.set(kind, merged);
  }
  return [...kinds.values()];
}

export function groupPolicies(policies: readonly ModelPoint[], _most: number): readonly ModelPoint[] {
  return mergeAlike(policies);
}
