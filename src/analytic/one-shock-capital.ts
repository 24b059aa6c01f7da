/** Solvency capital where the one-year loss is a known function of one standard normal shock. */
import { boundary } from "../numerics/bisection.js";
import { lobattoRule } from "../numerics/lobatto.js";
import { logNormalCdf, logNormalDensity } from "../numerics/normal.js";

/** A shock beyond this has a probability of 1e-44. */
const REACH = 14;

const { nodes, weights } = lobattoRule(28);

type Interval = readonly [from: number, to: number];

const normalCdf = (z: number): number => Math.exp(logNormalCdf(z));

function probability([from, to]: Interval): number {
  return from > 0 ? normalCdf(-from) - normalCdf(-to) : normalCdf(to) - normalCdf(from);
}

/** The integral of a smooth function against the normal density. */
function expectation(f: (shock: number) => number, [from, to]: Interval): number {
  const panels = Math.ceil(2 * (to - from));
  const width = (to - from) / panels;
  let sum = 0;
  for (let panel = 0; panel < panels; panel++) {
    for (const [at, node] of nodes.entries()) {
      const shock = from + width * (panel + node);
      sum += width * weights[at]! * f(shock) * Math.exp(logNormalDensity(shock));
    }
  }
  return sum;
}

/**
 * `breaks` must include every shock at which the continuous `loss` has a kink or turns; any that is not finite is
 * ignored. The loss may be flat in places. There is no solvency ratio unless some capital is needed.
 */
export function oneShockCapital(
  ownFunds: number,
  loss: (shock: number) => number,
  breaks: readonly number[],
  confidence: number,
): Record<string, number> {
  const ends = [-REACH, ...breaks.filter((shock) => Math.abs(shock) < REACH), REACH].sort((a, b) => a - b);
  const pieces = ends.slice(1).map((to, at): Interval => [ends[at]!, to]);
  const beyond = (level: number): Interval[] =>
    pieces.flatMap(([from, to]): Interval[] => {
      const exceeds = (shock: number): boolean => loss(shock) > level;
      if (exceeds(from)) return [[from, exceeds(to) ? to : boundary(exceeds, to, from)]];
      return exceeds(to) ? [[boundary(exceeds, from, to), to]] : [];
    });
  const total = (level: number, of: (interval: Interval) => number): number =>
    beyond(level).reduce((sum, interval) => sum + of(interval), 0);

  const tail = 1 - confidence;
  const suffices = (level: number): boolean => total(level, probability) <= tail;
  const [least, most] = [Math.min(...ends.map(loss)), Math.max(...ends.map(loss))];
  const scr = suffices(least) ? least : boundary(suffices, least, most);
  // This form holds even if the quantile has a probability of its own (Rockafellar and Uryasev 2002).
  const excess = total(scr, (interval) => expectation((shock) => loss(shock) - scr, interval));
  return { scr, ownFunds, ...(scr > 0 && { solvencyRatio: ownFunds / scr }), expectedShortfall: scr + excess / tail };
}
