/** The dynamics of shaders/early-warning/contract.wgsl, in levels: ln(assets / opening assets) less guaranteed growth. */
import type { EarlyWarningScenario } from "./schema.js";

export type Regime = Readonly<Record<"drift" | "volatility" | "barrier" | "start", number>>;
export type Measure = Readonly<Record<"sound" | "warned", Regime>>;

/** As in the shader: below any level that a path can reach. */
const NO_BARRIER = -1e6;

/** `expectedReturn` is that of the risky asset under the measure. */
export function measureOf(scenario: EarlyWarningScenario, expectedReturn: number): Measure {
  const { market, contract, strategy, warning } = scenario;
  const level = (amount: number): number => Math.max(Math.log(amount / contract.assets), NO_BARRIER);
  const regime = (riskyShare: number, start: number, barrier: number): Regime => {
    const volatility = riskyShare * market.volatility;
    const drift =
      market.rate + riskyShare * (expectedReturn - market.rate) - contract.guaranteedRate - volatility ** 2 / 2;
    // Assets that cannot fall never drop below a barrier, even one that they start on.
    const safe = volatility === 0 && drift >= 0;
    return { drift, volatility, start: level(start), barrier: safe ? NO_BARRIER : level(barrier) };
  };
  const sound = regime(strategy.riskyShare, contract.assets, warning?.barrier ?? scenario.default.barrier);
  if (!warning?.barrier) return { sound, warned: sound };
  const restart = warning.barrier * (1 + (warning.injection ?? 0));
  return { sound, warned: regime(warning.riskyShare ?? strategy.riskyShare, restart, scenario.default.barrier) };
}

/** The years after which the regime's barrier can first be met. */
function earliestEnd({ drift, volatility, barrier, start }: Regime): number {
  if (barrier === NO_BARRIER) return Number.POSITIVE_INFINITY;
  return volatility > 0 ? 0 : (barrier - start) / drift;
}

export function mayDefault({ sound, warned }: Measure, maturity: number): boolean {
  return earliestEnd(sound) + (warned === sound ? 0 : earliestEnd(warned)) <= maturity;
}
