// Step 4: the policyholders' share of the surplus.

// The free RfB.
struct BonusReserve {
  level: f32,
  allocations: vec2f, // c1 and c2
}

var<private> bonusReserve: BonusReserve;

// The bonus reserve may keep only its last three allocations. Takes in the newest, and returns the release.
fn allocate(allocation: f32, hasTakers: bool) -> f32 {
  let excess = bonusReserve.level - bonusReserve.allocations.x - bonusReserve.allocations.y;
  let release = select(0.0, max(excess, 0.0), hasTakers);
  bonusReserve = BonusReserve(bonusReserve.level - release + allocation, vec2f(allocation, bonusReserve.allocations.x));
  return release;
}

// `covered` is the share of the assets that belongs to the reserves.
fn shareSurplus(opening: Opening, covered: f32, income: f32) -> Bonuses {
  let surplus = max(terms.investmentShare * covered * income - opening.guaranteedInterest, 0.0) * terms.sharesIncome
    + terms.riskShare * max(opening.riskResult, 0.0);
  let terminal = shareOf(terms.terminalBonusShare * surplus, opening.reserves);
  let release = allocate(surplus - terminal * opening.deferred, opening.reserves > 0.0);
  let hidden = hiddenReserves();
  let valuation = shareOf(terms.valuationReserveShare * covered * hidden, opening.reserves);
  let left = max(release - valuation * opening.ending, 0.0);
  return Bonuses(commonRate(left), terminal, valuation);
}
