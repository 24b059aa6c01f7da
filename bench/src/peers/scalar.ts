/** The Numba peer's walk in plain JavaScript, on one thread. */
import { serve } from "./serve.js";
import { terms } from "./terms.js";

const normals = new Float64Array(terms.steps);

/** Marsaglia's polar method, which gives two at a time. */
function drawNormals(): void {
  for (let index = 0; index < normals.length; ) {
    const u = 2 * Math.random() - 1;
    const v = 2 * Math.random() - 1;
    const square = u * u + v * v;
    if (square >= 1 || square === 0) continue;
    const scale = Math.sqrt((-2 * Math.log(square)) / square);
    normals[index++] = u * scale;
    normals[index++] = v * scale;
  }
}

function defaults(): boolean {
  let { drift, volatility, warningBarrier: barrier } = terms;
  let level = 0;
  let warned = false;
  drawNormals();
  for (let step = 0; step < normals.length; step++) {
    let next = level + drift + volatility * normals[step]!;
    // The bridge between the two levels crosses with probability exp(-gap).
    const gap = (2 * (level - barrier) * (next - barrier)) / (volatility * volatility);
    if (gap <= 0 || (gap < 20 && Math.random() < Math.exp(-gap))) {
      if (warned) return true;
      warned = true;
      next += terms.injection;
      drift = terms.warnedDrift;
      volatility = terms.warnedVolatility;
      barrier = terms.defaultBarrier;
    }
    level = next;
  }
  return false;
}

await serve((paths) => {
  let total = 0;
  for (let path = 0; path < paths; path++) if (defaults()) total++;
  return total / paths;
});
