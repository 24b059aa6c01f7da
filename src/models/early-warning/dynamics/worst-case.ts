/** The worst that can happen in the real world, however unlikely. Amounts are deflated at the guaranteed rate. */
import type { EarlyWarningScenario } from "../schema.js";
import { gracePeriodOf, reachableRegimes, rungsOf } from "./terms.js";

export interface WorstCase {
  readonly mayDefault: boolean;
  /** A lower bound of what is left to share out, at maturity or after winding up. */
  readonly estate: number;
}

interface Fall {
  /** The fewest years that it takes to reach the barrier. */
  readonly years: number;
  readonly risky: boolean;
  /** The lowest growth a year, if it is not risky. */
  readonly growth: number;
}

/** The fastest way from `start` down to `barrier`, with `share` in force. */
function fall(scenario: EarlyWarningScenario, share: number, start: number, barrier: number): Fall {
  const { market, contract, strategy } = scenario;
  const regimes = reachableRegimes(scenario);
  const carry = market.rate - contract.guaranteedRate;
  const { multiplier = 1, floor = 0 } = strategy.cppi ?? {};

  // Assets that are not above CPPI's floor stay in the bank until they have outgrown it.
  const locked = start <= floor;
  const most = multiplier === 0 || (locked && carry <= 0) ? 0 : share;
  if (regimes.some(({ volatility }) => most * volatility > 0)) {
    return { years: locked ? Math.log(floor / start) / carry : 0, risky: true, growth: 0 };
  }
  const riskPremium = most * Math.min(...regimes.map(({ drift }) => drift - market.rate));
  const growth = carry + (strategy.cppi ? Math.min(riskPremium, 0) : riskPremium);
  const years = growth < 0 ? Math.log(barrier / start) / growth : Infinity;
  return { years: start < barrier ? 0 : years, risky: false, growth };
}

/** Follows the fastest way down the ladder. Where that is hard to tell, it errs towards the worse. */
export function worstCase(scenario: EarlyWarningScenario): WorstCase {
  const { contract, strategy, default: ruin, recovery, reporting } = scenario;
  const grace = gracePeriodOf(scenario);
  const rungs = rungsOf(scenario);
  const period = reporting ? Math.min(1 / reporting.datesPerYear, contract.maturity) : 0;
  let [time, start, share, lowest] = [0, contract.assets, strategy.riskyShare, contract.assets];

  for (const rung of [...rungs, undefined]) {
    const barrier = rung?.barrier ?? ruin.barrier;
    const { years, risky, growth } = fall(scenario, share, start, barrier);
    const decline = (span: number): number => Math.exp(Math.min(growth, 0) * span);
    const left = contract.maturity - time;
    if (years > left) return { mayDefault: false, estate: Math.min(lowest, start * decline(left)) };
    time += years;
    lowest = barrier;
    // Between two reporting dates, risky assets can fall past every barrier, and others by a period's decline.
    if (!rung || (reporting && risky)) break;
    if (reporting) [start, share] = [Math.min(start, barrier * decline(period)), rung.riskyShare];
    else if (recovery && rung.landing >= recovery.barrier) return { mayDefault: false, estate: lowest };
    else [start, share] = [rung.landing, rung.riskyShare];
  }

  const firstSeen = Math.max(time, period);
  const inTime = reporting ? firstSeen + grace <= contract.maturity * (1 + 1e-12) : time + grace < contract.maturity;
  const onBarrier = !reporting && grace === 0;
  return {
    mayDefault: ruin.barrier > 0 && inTime,
    estate: onBarrier ? ruin.barrier * (1 - ruin.liquidationCost) : 0,
  };
}
