// A leg of branches.wgsl without a time grid: one bridge to maturity.

fn followLeg(path: vec2u, number: u32, regime: Regime, startTime: f32) -> Leg {
  let draws = eventDraws(path, number);
  let span = max(terms.maturity - startTime, 0.0);
  let deviation = regime.volatility * sqrt(span);
  let level = regime.start + regime.drift * span + deviation * draws.normals.x;
  let bridge = Bridge(regime.start - regime.barrier, level - regime.barrier, deviation * deviation);
  let chance = crossingProbability(bridge);
  let met = select(f32(draws.uniforms.x < chance), chance, CONDITIONAL);
  return legWith(met, max(level, regime.barrier), bridge, span, terms.maturity, draws);
}
