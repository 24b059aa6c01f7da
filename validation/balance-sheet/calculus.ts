import erfcinv from "@stdlib/math-base-special-erfcinv";
import erfcx from "@stdlib/math-base-special-erfcx";

type Curve = (x: number) => number;

/** Gauss and Legendre's five points on −1 to 1, with their weights. */
const GAUSS = [
  [0, 128 / 225],
  ...[-1, 1].flatMap((side) => [
    [(side * Math.sqrt(5 - 2 * Math.sqrt(10 / 7))) / 3, (322 + 13 * Math.sqrt(70)) / 900],
    [(side * Math.sqrt(5 + 2 * Math.sqrt(10 / 7))) / 3, (322 - 13 * Math.sqrt(70)) / 900],
  ]),
] as const;

export function integrate(curve: Curve, from: number, to: number, widestPanel: number): number {
  const panels = Math.ceil((to - from) / widestPanel);
  const half = (to - from) / panels / 2;
  let total = 0;
  for (let panel = 0; panel < panels; panel++) {
    for (const [node, weight] of GAUSS) total += half * weight! * curve(from + (2 * panel + 1 + node!) * half);
  }
  return total;
}

/** The mean of max(payoff(Z), 0) for a standard normal Z, given that the payoff changes sign once at most. */
export function meanPositivePart(payoff: Curve, reach: number): number {
  const paysBelow = payoff(-reach) > 0;
  const weighted: Curve = (z) => (payoff(z) * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
  if (paysBelow === payoff(reach) > 0) return paysBelow ? integrate(weighted, -reach, reach, 0.8) : 0;
  let [low, high] = [-reach, reach];
  while (high - low > 1e-7) {
    const middle = (low + high) / 2;
    if (payoff(middle) > 0 === paysBelow) low = middle;
    else high = middle;
  }
  return paysBelow ? integrate(weighted, -reach, low, 0.8) : integrate(weighted, high, reach, 0.8);
}

export function normalCdf(z: number): number {
  return z > 0 ? 1 - normalCdf(-z) : (Math.exp((-z * z) / 2) * erfcx(-z / Math.SQRT2)) / 2;
}

export const normalQuantile = (probability: number): number => -Math.SQRT2 * erfcinv(2 * probability);
