// The Pareto frontier of two objectives: the best of the first, with the second held to each of a series of levels.
import { solveOrExplain } from "./conflict.js";
import type { Limit, Objective } from "./result.js";
import type { Search, Solution } from "./search.js";

export interface Compromise extends Solution {
  readonly tradeOff?: number;
}

/** The survey's points that each level starts from, beside its neighbour's optimum. */
const FRESH_STARTS = 2;
/** The share of the frontier's length that its far end may give up, to choose the best of points that tie there. */
const END_MARGIN = 1e-9;
/** Values that agree to this many parts are the same. */
const TIE = 1e-10;

/** How much better `a` is than `b`, or 0 if they tie. */
function lead({ metric, sense }: Objective, a: Solution, b: Solution): number {
  const difference = a.values[metric]! - b.values[metric]!;
  if (Math.abs(difference) <= TIE * Math.abs(b.values[metric]!)) return 0;
  return sense === "maximize" ? difference : -difference;
}

/** Those that no other equals or beats in both objectives, from the best in the first. Of equals, the earlier stays. */
function undominated([first, second]: readonly [Objective, Objective], points: readonly Compromise[]): Compromise[] {
  const kept: Compromise[] = [];
  for (const point of points.toSorted((a, b) => lead(first, b, a) || lead(second, b, a))) {
    if (kept.length === 0 || lead(second, point, kept.at(-1)!) > 0) kept.push(point);
  }
  return kept;
}

/** Up to `count` points: fewer where the frontier has gaps, and one if the objectives do not conflict. */
export async function frontier(
  search: Search,
  objectives: readonly [Objective, Objective],
  limits: readonly Limit[],
  count: number,
): Promise<Compromise[]> {
  const [first, second] = objectives;
  const start = await solveOrExplain(search, first, limits);
  const end = await search.solve(second, limits, { hints: [start.x] });
  if (!end.feasible || lead(second, end, start) <= 0) return [start];

  const [from, to] = [start.values[second.metric]!, end.values[second.metric]!];
  const side = second.sense === "maximize" ? "min" : "max";
  const points: Compromise[] = [start];
  for (let index = 1; index < count; index++) {
    const isEnd = index === count - 1;
    const level: Limit = {
      metric: second.metric,
      side,
      limit: to + (from - to) * Math.max(1 - index / (count - 1), END_MARGIN),
    };
    const hints = isEnd ? [end.x] : [points.at(-1)!.x];
    let found = await search.solve(first, [...limits, level], { hints, starts: FRESH_STARTS });
    if (!found.feasible) found = await search.solve(first, [...limits, level], { hints: [end.x], starts: 0 });
    const tradeOff = found.limits.at(-1)!.shadowPrice;
    if (found.feasible) points.push({ ...found, ...(!isEnd && { tradeOff }) });
  }
  return undominated(objectives, points);
}
