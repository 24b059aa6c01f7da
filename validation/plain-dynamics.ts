import { type DynamicContract, DynamicPath, SAME_DATE } from "./plain-dynamic-path.js";
import { type Estimate, estimateMetrics } from "./plain-estimates.js";
import type { Outcome, Random } from "./plain-path.js";
import { randomSource } from "./plain-simulator.js";

export interface DynamicOptions {
  readonly paths: number;
  readonly seed: string;
  /** CPPI trades at the end of each. */
  readonly steps: number;
}

interface Appointment {
  readonly time: number;
  readonly act: (path: DynamicPath) => void;
}

/** Each way out of a regime has its own exponential clock, and the first to ring wins. */
function marketHistory({ market, contract }: DynamicContract, random: Random): Appointment[] {
  const switches: Appointment[] = [];
  for (let [time, regime] = [0, 0]; market.switching; ) {
    const waits = market.switching.generator[regime]!.map((rate) =>
      rate > 0 ? -Math.log(random.uniform()) / rate : Infinity,
    );
    const next = waits.indexOf(Math.min(...waits));
    [time, regime] = [time + waits[next]!, next];
    if (time >= contract.maturity) break;
    switches.push({ time, act: (path) => path.enterRegime(next) });
  }
  return switches;
}

/** Every multiple of the period before maturity, and then the maturity. */
function everyPeriod(years: number, maturity: number, act: Appointment["act"]): Appointment[] {
  const appointments: Appointment[] = [];
  for (let count = 1; count * years < maturity - SAME_DATE; count++) appointments.push({ time: count * years, act });
  return [...appointments, { time: maturity, act }];
}

/** Estimates every metric under the dynamics that have no formula. It shares no code or sampling method with the engine. */
export function simulateDynamics(terms: DynamicContract, options: DynamicOptions): Record<string, Estimate> {
  const { maturity } = terms.contract;
  const random = randomSource(options.seed);
  const calendar = [
    ...(terms.reporting ? everyPeriod(1 / terms.reporting.datesPerYear, maturity, (path) => path.look()) : []),
    ...everyPeriod(maturity / options.steps, maturity, (path) => path.trade()),
  ];

  function simulatePath(realWorld: boolean): Outcome {
    const path = new DynamicPath(terms, realWorld, random);
    for (const { time, act } of [...calendar, ...marketHistory(terms, random)].sort((a, b) => a.time - b.time)) {
      path.advance(time);
      if (!path.defaulted) act(path);
      if (path.defaulted) break;
    }
    return path.outcome();
  }

  const sample = (realWorld: boolean) => Array.from({ length: options.paths }, () => simulatePath(realWorld));
  return estimateMetrics(terms, sample(true), sample(false));
}
