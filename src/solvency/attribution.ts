/** Capital by risk. It is measured from the loss of a year with no shock at all. */
import { STRANDS } from "../compiler/source.js";
import { normalQuantile } from "../numerics/normal.js";
import { type Vector, zeros } from "../numerics/vectors.js";
import { around, powerOfTwo, type Task } from "./findings.js";
import { degreeOf, evaluate, monomial, type Polynomial } from "./polynomial.js";
import type { RiskCapital } from "./results.js";
import { strandMean, Tail } from "./tail.js";

/** Equally likely values of one shock, enough to have this many beyond the quantile, within bounds. */
const [IN_THE_TAIL, MOST_VALUES] = [64, 2 ** 18];

/** Each term is shared in proportion to its powers: the Aumann-Shapley value, averaged over the contour. */
function contributions({ terms, limit }: Polynomial, contour: readonly Vector[]): number[] {
  const sums = zeros(contour[0]!.length);
  for (const { coefficient, powers } of terms) {
    const mean =
      (coefficient * contour.reduce((sum, shocks) => sum + monomial(powers, shocks, limit), 0)) / contour.length;
    for (const [risk, power] of powers.entries()) if (power > 0) sums[risk]! += (mean * power) / degreeOf(powers);
  }
  return sums;
}

/** `paths` is what each risk's stand-alone figure may cost. */
export async function attribute(
  task: Task,
  proxy: Polynomial,
  contour: readonly Vector[],
  capital: number,
  paths: number,
): Promise<RiskCapital> {
  const { risks, probability, inner } = task;
  const calm = zeros(risks.length);
  const meanLoss = async (
    scenarios: readonly Vector[],
    less?: Float64Array,
  ): Promise<{ value: number; stdError: number }> => {
    const losses = await inner.losses(scenarios, powerOfTwo(paths / STRANDS));
    const { mean, errors } = strandMean(losses.map((loss, at) => loss - (less?.[at] ?? 0)));
    return { value: mean, stdError: Math.hypot(...errors) };
  };
  const unshocked = await meanLoss(Array(STRANDS).fill(calm));

  const count = Math.min(Math.ceil(IN_THE_TAIL / probability), MOST_VALUES);
  const values = Array.from({ length: count }, (_, at) => normalQuantile((at + 0.5) / count));
  const shares = contributions(proxy, contour);
  const total = shares.reduce((sum, share) => sum + share);
  const rows: [string, RiskCapital["risks"][string]][] = [];
  for (const [risk, name] of risks.entries()) {
    // The proxy finds the risk's own quantile, on whichever side it lies, and real runs correct it there.
    const alone = values.map((shock) => calm.with(risk, shock));
    const tail = new Tail(evaluate(proxy, alone), new Float64Array(count).fill(1));
    const near = around(probability, STRANDS).map((beyond) => alone[tail.scenarioAt(beyond)]!);
    const residual = await meanLoss(near, evaluate(proxy, near));
    const standAlone = tail.lossAt(probability) + residual.value - unshocked.value;
    const allocated = total ? ((capital - unshocked.value) * shares[risk]!) / total : 0;
    rows.push([name, { standAlone, stdError: Math.hypot(residual.stdError, unshocked.stdError), allocated }]);
  }
  const sum = rows.reduce((all, [, { standAlone }]) => all + standAlone, 0);
  return {
    unshockedLoss: unshocked.value,
    risks: Object.fromEntries(rows),
    diversification: sum - (capital - unshocked.value),
  };
}
