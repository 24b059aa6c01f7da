// Values the points of a search, by formula or by simulation.
import { InfeasibleError, InputError } from "../errors.js";
import { modelOf, type Scenario } from "../models/registry.js";
import type { Vector } from "../numerics/vectors.js";
import { type BackendOptions, type Estimates, openValuer, type Valuer } from "../studies/valuer.js";
import type { Landscape, Landscapes, Values } from "./landscape.js";
import type { Problem } from "./problem.js";
import { design } from "./survey.js";

type Changes = Readonly<Record<string, unknown>>;

/** Formulas do not wait for anything, so every so many milliseconds they make way for signals and for drawing. */
const TURN = 50;

/** The search for the best region uses this share of the paths, but no fewer than the least. */
const ROUGH_PATHS = { share: 1 / 64, least: 2 ** 14 };

/** Whether a simulation failed because of its scenario, and not its backend. */
function isPointAtFault(error: unknown): error is Error {
  if (error instanceof InputError || error instanceof InfeasibleError) return true;
  return error instanceof Error && /not a finite number/.test(error.message);
}

/** Runs no more than `slots` jobs at a time. */
function queue(slots: number): <T>(job: () => Promise<T>) => Promise<T> {
  const tails: Promise<unknown>[] = new Array(slots).fill(Promise.resolve());
  return (job) => {
    const result = tails.shift()!.then(job);
    tails.push(result.catch(() => undefined));
    return result;
  };
}

export class Valuations {
  evaluations = 0;
  invalidPoints = 0;
  readonly #problem: Problem;
  readonly #options: BackendOptions;
  #turnEnds = performance.now() + TURN;

  constructor(problem: Problem, { backend, signal }: BackendOptions) {
    this.#problem = problem;
    this.#options = { backend, signal };
  }

  /** The problem's metrics that have no formula. */
  async withoutFormula(): Promise<string[]> {
    const { metrics } = this.#problem;
    const values = await this.#atFirstValid(
      async (scenario) => modelOf(scenario).exact(scenario, metrics),
      (error) => error instanceof Error,
    );
    return metrics.filter((name) => values[name] === undefined);
  }

  exact(): Landscapes {
    const inTurn = queue(1);
    const value = (scenario: Scenario): Promise<Values> =>
      inTurn(async () => {
        await this.#makeWay();
        return modelOf(scenario).exact(scenario, this.#problem.metrics);
      });
    const landscape = this.#landscape(value, (error) => error instanceof Error, { noisy: false });
    return { rough: landscape, fine: async () => landscape };
  }

  async simulated(paths: number): Promise<Landscapes> {
    const { metrics, scenarioAt } = this.#problem;
    const open = (scenario: Scenario): Promise<Valuer> => openValuer(scenario, metrics, this.#options);
    const fewer = {
      "simulation.paths": Math.min(paths, Math.max(Math.ceil(paths * ROUGH_PATHS.share), ROUGH_PATHS.least)),
    };
    const rough = this.#sampled(await this.#atFirstValid(open, isPointAtFault, fewer), fewer);
    let fine: Promise<Landscape> | undefined;
    return { rough, fine: (near) => (fine ??= open(scenarioAt(near)).then((valuer) => this.#sampled(valuer))) };
  }

  #sampled(valuer: Valuer, changes?: Changes): Landscape {
    const inTurn = queue(valuer.concurrency);
    const means = (estimates: Estimates): Values =>
      Object.fromEntries(Object.entries(estimates).map(([name, { value }]) => [name, value]));
    const value = async (scenario: Scenario): Promise<Values> => means(await inTurn(() => valuer.value(scenario)));
    return this.#landscape(value, isPointAtFault, { noisy: true, changes });
  }

  #landscape(
    value: (scenario: Scenario) => Promise<Values>,
    isInvalid: (error: unknown) => error is Error,
    { noisy, changes }: { noisy: boolean; changes?: Changes },
  ): Landscape {
    const { metrics, scenarioAt } = this.#problem;
    const known = new Map<string, Promise<Values | Error>>();
    const attempt = async (x: Vector): Promise<Values | Error> => {
      this.evaluations++;
      try {
        const values = await value(scenarioAt(x, changes));
        const lacking = metrics.find((name) => !Number.isFinite(values[name]));
        if (lacking === undefined) return values;
        throw new InfeasibleError(`${lacking} has no finite value.`);
      } catch (error) {
        this.#options.signal?.throwIfAborted();
        if (!isInvalid(error)) throw error;
        this.invalidPoints++;
        return error;
      }
    };
    return {
      noisy,
      at: (x) => known.get(String(x)) ?? known.set(String(x), attempt(x)).get(String(x))!,
      admits: (x) => {
        try {
          return scenarioAt(x, changes) !== undefined;
        } catch (error) {
          if (error instanceof InputError) return false;
          throw error;
        }
      },
    };
  }

  async #atFirstValid<T>(
    job: (scenario: Scenario) => Promise<T>,
    isInvalid: (error: unknown) => error is Error,
    changes?: Changes,
  ): Promise<T> {
    const faults: Error[] = [];
    for (const x of design(this.#problem.variables)) {
      try {
        await this.#makeWay();
        return await job(this.#problem.scenarioAt(x, changes));
      } catch (error) {
        this.#options.signal?.throwIfAborted();
        if (!isInvalid(error)) throw error;
        faults.push(error);
      }
    }
    throw noValidPoint(faults);
  }

  async #makeWay(): Promise<void> {
    if (performance.now() > this.#turnEnds) {
      await new Promise((resolve) => setTimeout(resolve));
      this.#turnEnds = performance.now() + TURN;
    }
    this.#options.signal?.throwIfAborted();
  }
}

/** It is bad input if no point is even a valid scenario. */
export function noValidPoint(faults: readonly Error[]): Error {
  const cause = faults.find((fault) => !(fault instanceof InputError)) ?? faults[0]!;
  const message = `No valid point was found within the ranges of optimize.over. At one of them:\n${cause.message}`;
  return new (cause instanceof InputError ? InputError : InfeasibleError)(message, { cause });
}
