// Walks a path from event to event. Switches, dates and touches keep their own times inside a step, however many
// there are, so the grid matters only to CPPI, which trades on it.

override REAL_WORLD: bool;
override RISK_NEUTRAL: bool;

fn openInsurer(path: vec2u, realWorld: bool) -> Insurer {
  var insurer = Insurer();
  insurer.path = path;
  insurer.market = openMarket(path, realWorld);
  insurer.deadline = NEVER;
  insurer.watch.threshold = drawsFor(path, TOUCH, 0u).uniforms.x;
  supervise(&insurer, 0u, rules.riskyShare);
  return insurer;
}

// The next time at which the path must be known, whatever it does until then.
fn nextStop(insurer: ptr<function, Insurer>) -> f32 {
  var stop = NEVER;
  if (SWITCHING) {
    stop = (*insurer).market.nextSwitch;
  }
  if (GRACE) {
    stop = min(stop, (*insurer).deadline);
  }
  if (RECOVERY && !REPORTING) {
    stop = min(stop, (*insurer).course.time + oneSidedSpan((*insurer).watch, (*insurer).course));
  }
  return stop;
}

// Takes the whole stretch at once if nothing happens in it, as in most.
fn glide(insurer: ptr<function, Insurer>, stretch: Stretch) {
  let end = movedOver((*insurer).course, stretch);
  var quiet = !(*insurer).defaulted && !(GRACE && (*insurer).onBarrier) && nextStop(insurer) > stretch.end;
  if (!REPORTING) {
    let touched = touchedBy((*insurer).watch, (*insurer).course, end).y;
    quiet = quiet && touched <= (*insurer).watch.threshold;
    (*insurer).watch.touched = select((*insurer).watch.touched, touched, quiet);
  }
  if (quiet) {
    (*insurer).course = end;
  }
}

fn moveToNextEvent(insurer: ptr<function, Insurer>, rest: ptr<function, Stretch>) {
  var piece = *rest;
  let stop = nextStop(insurer);
  if (stop < piece.end) {
    (*insurer).cuts++;
    piece = cut(rest, (*insurer).course.time, stop, drawsFor((*insurer).path, CUT, (*insurer).cuts).normals.x);
  }

  if (REPORTING) {
    (*insurer).course = movedOver((*insurer).course, piece);
  } else if (GRACE && (*insurer).onBarrier) {
    leaveBarrier(insurer, piece);
  } else {
    moveWatching(insurer, piece, rest);
  }

  if (GRACE) {
    enforceDeadline(insurer);
  }
  if (SWITCHING && (*insurer).course.time >= (*insurer).market.nextSwitch) {
    (*insurer).market = switchRegime((*insurer).path, (*insurer).market);
    hold(insurer, (*insurer).heldShare);
  }
}

fn isUnderway(insurer: ptr<function, Insurer>, stretch: Stretch) -> bool {
  return (*insurer).course.time < stretch.end && !(*insurer).defaulted;
}

// The loop has no limit that could drop an event. The scenario's checks keep their number in bounds.
fn live(insurer: ptr<function, Insurer>, stretch: Stretch) {
  glide(insurer, stretch);
  if (isUnderway(insurer, stretch)) {
    var rest = stretch;
    while (isUnderway(insurer, stretch)) {
      moveToNextEvent(insurer, &rest);
    }
  }
}

fn liveToDate(insurer: ptr<function, Insurer>, stretch: Stretch, date: ReportingDate) {
  live(insurer, stretch);
  report(insurer, date);
}

fn finishStep(insurer: ptr<function, Insurer>, stretch: Stretch, date: u32, isDate: bool) {
  live(insurer, stretch);
  if (isDate) {
    report(insurer, dates[date]);
  }
  if (CPPI) {
    rebalance(insurer);
  }
}

fn gridDate(step: u32) -> f32 {
  return terms.maturity * (f32(step) / f32(terms.steps));
}

fn simulate(path: vec2u) -> Outputs {
  var realWorld = openInsurer(path, true);
  var riskNeutral = openInsurer(path, false);
  var motion = startMotion(path, 0u, terms.steps);
  var normals = vec4f();
  var date = 0u;
  for (var step = 0u; step < terms.steps; step++) {
    if (step % 4u == 0u) {
      normals = nextNormals(&motion, path, step / 4u);
    }
    var rest = Stretch(gridDate(step + 1u), normals[step % 4u]);

    var now = gridDate(step);
    while (REPORTING && dates[date].step == step && dates[date].endsStep == 0u) {
      let period = cut(&rest, now, dates[date].time, drawsFor(path, DATE, date).normals.x);
      if (REAL_WORLD) {
        liveToDate(&realWorld, period, dates[date]);
      }
      if (RISK_NEUTRAL) {
        liveToDate(&riskNeutral, period, dates[date]);
      }
      now = period.end;
      date++;
    }

    let isDate = REPORTING && dates[date].step == step;
    if (REAL_WORLD) {
      finishStep(&realWorld, rest, date, isDate);
    }
    if (RISK_NEUTRAL) {
      finishStep(&riskNeutral, rest, date, isDate);
    }
    date += u32(isDate);
  }
  return Outputs(closeBooks(realWorld), closeBooks(riskNeutral));
}
