// The Parisian rule: default comes once the assets have stayed below the default barrier for the whole grace period.
// Every touch of the barrier, from either side, starts the period again.

fn startGrace(insurer: ptr<function, Insurer>) {
  (*insurer).onBarrier = true;
  (*insurer).deadline = (*insurer).course.time + rules.gracePeriod;
  watchNextBarriers(insurer);
}

// A path that starts on the barrier crosses it endlessly, but only its last passage counts: the piece ends by the
// deadline, so no stay within it is long enough. That passage is the first touch of the reversed bridge.
fn leaveBarrier(insurer: ptr<function, Insurer>, piece: Stretch) {
  let start = (*insurer).course;
  let end = movedOver(start, piece);
  (*insurer).course = end;
  (*insurer).onBarrier = false;
  (*insurer).deadline = NEVER;
  if (end.offset < 0.0) {
    (*insurer).cuts++;
    let draws = drawsFor((*insurer).path, CUT, (*insurer).cuts);
    let forwards = bridgeBeside(rules.defaultLevel, -1.0, start, end);
    let stay = crossingShare(Bridge(forwards.end, 0.0, forwards.variance), draws.normals.x, draws.uniforms.x);
    (*insurer).deadline = end.time - stay * (end.time - start.time) + rules.gracePeriod;
    (*insurer).watch.lower = -OUT_OF_REACH;
    (*insurer).watch.upper = rules.defaultLevel;
  }
}

fn enforceDeadline(insurer: ptr<function, Insurer>) {
  if (!(*insurer).onBarrier && (*insurer).course.time >= (*insurer).deadline) {
    (*insurer).defaulted = true;
  }
}
