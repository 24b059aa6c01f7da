import { InputError } from "../errors.js";
import { resolveScenario } from "../io/resolve.js";
import type { ScenarioInput } from "../models/registry.js";
import { chooseMetrics } from "../studies/metrics.js";
import type { RunOptions } from "../studies/run.js";
import { openValuer, type Valuer } from "../studies/valuer.js";
import { solveOrExplain } from "./conflict.js";
import { type Compromise, frontier } from "./frontier.js";
import { metricsAt, optimumOf } from "./optimum.js";
import { type Problem, problemOf } from "./problem.js";
import { type FrontierPoint, methods, type OptimizeMethod, type OptimizeResult } from "./result.js";
import { Search } from "./search.js";
import { design, survey } from "./survey.js";
import { noValidPoint, Valuations } from "./valuations.js";

/** The metrics of the problem are computed whatever `metrics` names. Progress counts searches for an optimum. */
export interface OptimizeOptions extends RunOptions {
  /** Left out: `exact` if every metric of the problem has a formula, and otherwise `simulation`. */
  readonly method?: OptimizeMethod;
}

async function chooseMethod(valuations: Valuations, asked: OptimizeMethod | undefined): Promise<OptimizeMethod> {
  if (asked !== undefined && !methods.includes(asked)) {
    throw new InputError(`There is no method ${JSON.stringify(asked)}. The choices are ${methods.join(", ")}.`);
  }
  if (asked === "simulation") return asked;
  const lacking = await valuations.withoutFormula();
  if (lacking.length === 0) return "exact";
  if (asked === undefined) return "simulation";
  throw new InputError(`This scenario has no formula for ${lacking.join(", ")}. Use the method simulation.`);
}

/** Turns the share of each search that is done into the progress of all. */
function tracker({ objectives, points }: Problem, { onProgress }: OptimizeOptions): (share: number) => void {
  const started = performance.now();
  let total = objectives.length > 1 ? points + 1 : 1;
  let finished = 0;
  return (share) => {
    // An infeasible problem takes more searches than were planned.
    total = Math.max(total, finished + 1);
    const done = finished + share;
    const seconds = (performance.now() - started) / 1000;
    onProgress?.({ done, total, seconds, secondsLeft: (seconds * (total - done)) / done });
    if (share === 1) finished++;
  };
}

/**
 * Solves the scenario's `optimize` section.
 * @throws InfeasibleError if no point meets the constraints.
 */
export async function optimize(input: ScenarioInput, options: OptimizeOptions = {}): Promise<OptimizeResult> {
  const started = performance.now();
  const scenario = resolveScenario(input);
  const problem = problemOf(scenario);
  const { objectives, limits, variables } = problem;
  const names = [...new Set([...chooseMetrics(scenario, options.metrics), ...problem.metrics])];
  const { paths, seed } = scenario.simulation;

  const valuations = new Valuations(problem, options);
  const method = await chooseMethod(valuations, options.method);
  const landscapes = method === "exact" ? valuations.exact() : await valuations.simulated(paths);
  const samples = await survey(landscapes.rough, variables);
  if (samples.length === 0) throw noValidPoint([(await landscapes.rough.at(design(variables)[0]!)) as Error]);
  const search = new Search(variables, landscapes, samples, tracker(problem, options));
  const [first, second] = objectives;
  const solutions: Compromise[] = second
    ? await frontier(search, [first!, second], limits, problem.points)
    : [await solveOrExplain(search, first!, limits)];

  // The search has fitted itself to the luck of its own paths, so their estimates are too good.
  const freshSeed = `${seed}/fresh`;
  const points: FrontierPoint[] = [];
  let fresh: Valuer | undefined;
  for (const solution of solutions) {
    const terms = problem.scenarioAt(solution.x, { "simulation.seed": freshSeed });
    if (method === "simulation") fresh = await openValuer(terms, names, { ...options, onProgress: undefined });
    const { tradeOff } = solution;
    const optimum = optimumOf(problem, solution, metricsAt(terms, names, fresh?.base));
    points.push({ ...optimum, ...(tradeOff !== undefined && { tradeOff }) });
  }

  const seconds = (performance.now() - started) / 1000;
  const { tradeOff: _, ...best } = points[0]!;
  return {
    formatVersion: 1,
    model: scenario.model,
    objectives,
    ...best,
    ...(second && { frontier: points }),
    search: {
      method,
      converged: solutions.every(({ converged }) => converged),
      starts: search.starts,
      evaluations: valuations.evaluations,
      invalidPoints: valuations.invalidPoints,
      ...(fresh && { freshSeed }),
      seconds,
    },
    ...(fresh && { run: { ...fresh.record(), seed, seconds } }),
    scenario,
  };
}
