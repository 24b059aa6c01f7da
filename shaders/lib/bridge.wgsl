// What a Brownian motion does between two known points. Its drift no longer matters once both are known.

// Heights are measured up from a flat barrier.
struct Bridge {
  start: f32,    // not negative
  end: f32,
  variance: f32, // of the motion over the whole span
}

// Stands in for a variance of 0, so that a riskless path crosses only if it ends beyond the barrier.
const LEAST_VARIANCE = 1e-18;

// The chance that the bridge touches the barrier (the reflection principle).
fn crossingProbability(bridge: Bridge) -> f32 {
  return exp(-2.0 * bridge.start * max(bridge.end, 0.0) / max(bridge.variance, LEAST_VARIANCE));
}

// When a bridge that touches the barrier first does so, as a share of its span. The share is V / (1 + V), with V
// inverse Gaussian of mean start / |end| and shape start^2 / variance. This is the sampler of Michael, Schucany and
// Haas (1976), rearranged so that nothing cancels and so that an end or a variance of 0 gives the limit.
fn crossingShare(bridge: Bridge, normal: f32, choice: f32) -> f32 {
  let product = bridge.start * abs(bridge.end);
  let noise = 0.25 * normal * normal * bridge.variance;
  let root = sqrt(noise + product) + sqrt(noise);
  let spread = root * root + 1e-30;
  let early = choice * (spread + product) <= spread;
  let before = select(spread, bridge.start * bridge.start, early);
  let after = select(bridge.end * bridge.end, spread, early);
  return before / (before + after);
}
