/** The example's terms as yardsticks/peers.py rounds them, in the logarithm of assets over the guarantee's growth. */
export const STEPS = 120;

/** Years. */
const DT = 10 / STEPS;

export const terms = {
  steps: STEPS,
  drift: 0.0169 * DT,
  volatility: 0.0926 * Math.sqrt(DT),
  warnedDrift: 0.0132 * DT,
  warnedVolatility: 0.0554 * Math.sqrt(DT),
  warningBarrier: -0.0513,
  defaultBarrier: -0.1054,
  injection: 0.161,
};
