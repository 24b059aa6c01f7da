/** Plain nested simulation: the same number of inner paths for every outer scenario, and no correction. */
import type { Technique } from "../driver/techniques.js";
import { type Findings, figureOf, meanSquare, nearbyIn, powerOfTwo, type Task } from "./findings.js";
import type { CapitalSettings } from "./schema.js";
import { noiseBias, Tail } from "./tail.js";

/** By default: the scenarios beyond the quantile, and the total of inner paths in full valuations. */
const [IN_THE_TAIL, VALUATIONS] = [80, 64];

/** The inner noise at the quantile is that of this many scenarios on either side. */
const NEIGHBOURS = 128;

export async function nested(
  task: Task,
  settings: CapitalSettings,
  techniques: readonly Technique[],
): Promise<Findings> {
  const { probability, paths, inner, outer } = task;
  const { outerPaths = powerOfTwo(IN_THE_TAIL / probability, 2 ** 12) } = settings;
  const { innerPaths = powerOfTwo((VALUATIONS * paths) / outerPaths) } = settings;
  inner.planned = outerPaths * innerPaths;
  const { scenarios, weights } = await outer.plain(outerPaths, techniques);
  const { losses, noise } = await inner.measured(scenarios, innerPaths);
  const tail = new Tail(losses, weights);

  const ranks = Array.from({ length: 2 * NEIGHBOURS }, (_, at) => probability + (at - NEIGHBOURS) / outerPaths);
  const variance = meanSquare(
    Float64Array.from(
      ranks.filter((rank) => rank > 0),
      (rank) => noise[tail.scenarioAt(rank)]!,
    ),
  );
  const innerNoiseBias = noiseBias(variance, tail.scaleAt(probability));
  return {
    method: "nested",
    quantile: figureOf(tail.quantile(probability), innerNoiseBias),
    shortfall: figureOf(tail.shortfall(probability), innerNoiseBias),
    outerPaths,
    innerNoiseBias,
    nearby: nearbyIn(tail, scenarios, probability),
    distribution: tail,
  };
}
