// Walks a path step by step. It is unbiased at any number of steps, because it samples from the Brownian bridge
// whether and when a barrier was met inside a step, and finishes that step in the new regime.

override REAL_WORLD: bool;
override RISK_NEUTRAL: bool;

// The barrier of a path that has nothing more to fear.
const NO_BARRIER = -1e6;

struct Walker {
  regime: Regime,
  // The level is anchor + drift * time + noise. A drift added step by step would round the same way every time.
  anchor: f32,
  noise: f32,
  level: f32,
  // The chance that the bridges so far have met the barrier. They have once it exceeds a uniform threshold, so a
  // regime needs one uniform, and not one for every step.
  crossed: f32,
  threshold: f32,
  fate: Fate,
  // Where the default happened. Its time is drawn after the walk.
  lastBridge: Bridge,
  lastSpan: f32,
}

fn stepLength() -> f32 {
  return terms.maturity / f32(terms.steps);
}

fn startWalk(measure: Measure, threshold: f32) -> Walker {
  var walker: Walker;
  walker.regime = measure.sound;
  walker.threshold = threshold;
  return walker;
}

// Takes four steps at once, unless a barrier is met in one of them.
fn leap(walker: ptr<function, Walker>, normals: vec4f, endTimes: vec4f) -> bool {
  let regime = (*walker).regime;
  let deviation = regime.volatility * sqrt(stepLength());
  let pair = normals.x + normals.y;
  let noise = (*walker).noise + deviation * vec4f(normals.x, pair, pair + normals.z, pair + (normals.z + normals.w));
  let levels = (*walker).anchor + regime.drift * endTimes + noise;
  let ends = max(levels - regime.barrier, vec4f(0.0));
  let products = vec4f((*walker).level - regime.barrier, ends.xyz) * ends;
  let variance = max(deviation * deviation, LEAST_VARIANCE);

  // Further away, the chance is below the smallest threshold.
  if (min(min(products.x, products.y), min(products.z, products.w)) < 12.0 * variance) {
    let chances = exp(products * (-2.0 / variance));
    let crossed = eitherOf((*walker).crossed, eitherOf(eitherOf(chances.x, chances.y), eitherOf(chances.z, chances.w)));
    if (crossed > (*walker).threshold) {
      return false;
    }
    (*walker).crossed = crossed;
  }
  (*walker).noise = noise.w;
  (*walker).level = levels.w;
  return true;
}

// Moves the walker over the `span` years up to `endTime`, and returns the bridge that it took.
fn advance(walker: ptr<function, Walker>, span: f32, endTime: f32, normal: f32) -> Bridge {
  let regime = (*walker).regime;
  let deviation = regime.volatility * sqrt(span);
  let start = (*walker).level;
  (*walker).noise += deviation * normal;
  (*walker).level = (*walker).anchor + regime.drift * endTime + (*walker).noise;
  let bridge = Bridge(start - regime.barrier, (*walker).level - regime.barrier, deviation * deviation);
  (*walker).crossed = eitherOf((*walker).crossed, crossingProbability(bridge));
  return bridge;
}

fn warn(walker: ptr<function, Walker>, regime: Regime, time: f32, threshold: f32) {
  (*walker).fate.warned = true;
  (*walker).fate.warningTime = time;
  (*walker).regime = regime;
  (*walker).level = regime.start;
  (*walker).anchor = regime.start - regime.drift * time;
  (*walker).noise = 0.0;
  (*walker).crossed = 0.0;
  (*walker).threshold = threshold;
}

// One step, in which the warning and the default may both fall.
fn takeStep(walker: ptr<function, Walker>, measure: Measure, endTime: f32, normal: f32, atWarning: Draws) {
  var span = stepLength();
  var bridge = advance(walker, span, endTime, normal);
  if (HAS_WARNING && !(*walker).fate.warned && (*walker).crossed > (*walker).threshold) {
    span *= max(1.0 - crossingShare(bridge, atWarning.normals.x, atWarning.uniforms.x), 0.0);
    warn(walker, measure.warned, endTime - span, atWarning.uniforms.y);
    bridge = advance(walker, span, endTime, atWarning.normals.y);
  }
  if ((*walker).crossed > (*walker).threshold) {
    (*walker).fate.defaulted = true;
    (*walker).fate.endTime = endTime;
    (*walker).lastBridge = bridge;
    (*walker).lastSpan = span;
    (*walker).regime.barrier = NO_BARRIER;
    (*walker).crossed = 0.0;
  }
}

fn walkBlock(walker: ptr<function, Walker>, measure: Measure, firstStep: u32, normals: vec4f, atWarning: Draws) {
  let endTimes = (f32(firstStep) + vec4f(1.0, 2.0, 3.0, 4.0)) * stepLength();
  let count = min(terms.steps - firstStep, 4u);
  if (count < 4u || !leap(walker, normals, endTimes)) {
    for (var at = 0u; at < count; at++) {
      takeStep(walker, measure, endTimes[at], normals[at], atWarning);
    }
  }
}

fn finishWalk(walker: Walker, draws: Draws) -> Fate {
  var fate = walker.fate;
  fate.endLevel = walker.level;
  if (fate.defaulted) {
    fate.endTime -= walker.lastSpan * (1.0 - crossingShare(walker.lastBridge, draws.normals.x, draws.uniforms.y));
  } else {
    fate.endTime = terms.maturity;
  }
  return fate;
}

fn simulate(path: vec2u) -> Outputs {
  let own = eventDraws(path, 0u);
  let atWarning = eventDraws(path, 1u);
  var realWorld = startWalk(terms.realWorld, own.uniforms.x);
  var riskNeutral = startWalk(terms.riskNeutral, own.uniforms.x);
  var motion = startMotion(path, 0u, terms.steps);
  for (var step = 0u; step < terms.steps; step += 4u) {
    let normals = nextNormals(&motion, path, step / 4u);
    if (REAL_WORLD) {
      walkBlock(&realWorld, terms.realWorld, step, normals, atWarning);
    }
    if (RISK_NEUTRAL) {
      walkBlock(&riskNeutral, terms.riskNeutral, step, normals, atWarning);
    }
  }
  return Outputs(
    settleFate(terms.realWorld, finishWalk(realWorld, own)),
    settleFate(terms.riskNeutral, finishWalk(riskNeutral, own)),
  );
}
