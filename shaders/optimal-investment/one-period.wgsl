// One period: the optimal assets at maturity, the deaths, and the strategy as it is really traded.

override TRADED: bool;
// Means of the assets may rest on very good states. If set, the plain shock and one that is moved towards them both
// count, by the balance heuristic (Veach and Guibas 1995).
override AIMED: bool;

struct Terms {
  plan: Plan,
  pool: Pool,
  policyholder: Preference,
  spread: f32,
  lastStep: u32,
  // The risk-neutral law of the shock, seen from the scenario's state.
  stateMean: f32,
  stateDeviation: f32,
}

@group(0) @binding(6) var<storage, read> scenario: array<Terms>;

struct Means {
  ownersUtility: f32,
  policyholderUtility: f32,
  // Risk-neutral, at maturity. A slope is the derivative of the mean assets by the mean shock.
  equity: f32,
  policyholders: f32,
  slope: f32,
  stateAssets: f32,
  stateSlope: f32,
}

struct Outputs {
  means: Means,
  defaulted: f32,
  assets: f32,
  ownersPayoff: f32,
  policyholdersPayoff: f32,
  // As traded.
  tradedAssets: f32,
  tradedDefault: f32,
  shortfall: f32,
  squaredError: f32,
  costs: f32,
}

fn excessAt(shock: f32) -> f32 {
  return optimalExcess(scenario[0].pool, scenario[0].plan, shock);
}

// The lives are alike, so a given one is among the dead with the probability `dead`.
fn policyholderUtility(excess: f32, dead: f32) -> f32 {
  let preference = scenario[0].policyholder;
  let alive = utilityAndSlope(preference, policyholdersPayoff(excess, 0.0)).x;
  return mix(alive, utilityAndSlope(preference, policyholdersPayoff(excess, 1.0)).x, dead);
}

fn weightOf(shock: f32, aim: f32) -> f32 {
  return select(1.0, 1.0 / (1.0 + exp(min(-aim * (shock + 0.5 * aim), 80.0))), AIMED);
}

// `moved` is 1 for the moved shock, and 0 for the plain one.
fn accumulate(means: ptr<function, Means>, plain: f32, moved: f32, dead: f32) {
  let shock = plain - moved * contract.tilt;
  let weight = weightOf(shock, contract.tilt);
  let real = excessAt(shock);
  (*means).ownersUtility += weight * ownersUtility(ownersPayoff(real, dead));
  (*means).policyholderUtility += weight * policyholderUtility(real, dead);

  let priced = excessAt(scenario[0].spread + shock);
  (*means).equity += weight * ownersPayoff(priced, dead);
  (*means).policyholders += weight * policyholdersPayoff(priced, dead);
  (*means).slope += weight * shock * (priced - excessAt(scenario[0].spread));

  let aim = contract.tilt * scenario[0].stateDeviation;
  let rest = plain - moved * aim;
  let later = excessAt(scenario[0].stateMean + scenario[0].stateDeviation * rest);
  (*means).stateAssets += weightOf(rest, aim) * (contract.guarantee + later);
  (*means).stateSlope += weightOf(rest, aim) * rest * (later - excessAt(scenario[0].stateMean));
}

fn simulate(path: vec2u) -> Outputs {
  let draws = eventDraws(path, 0u);
  let dead = f32(lookUp(scenario[0].pool.deaths, draws.uniforms.x)) / contract.lives;
  var account = Account(draws.normals.x, 0.0, 0.0, 0.0);
  if (TRADED) {
    account = trade(path, scenario[0].lastStep);
  }
  var means = Means();
  accumulate(&means, account.shock, 0.0, dead);
  if (AIMED) {
    accumulate(&means, account.shock, 1.0, dead);
  }
  let excess = excessAt(account.shock);
  let traded = account.assets * trading.growth;
  let error = traded - contract.guarantee - excess;
  return Outputs(
    means,
    f32(excess < 0.0),
    contract.guarantee + excess,
    ownersPayoff(excess, dead),
    policyholdersPayoff(excess, dead),
    traded,
    f32(traded < contract.guarantee),
    max(contract.guarantee - traded, 0.0),
    error * error,
    account.costs,
  );
}
