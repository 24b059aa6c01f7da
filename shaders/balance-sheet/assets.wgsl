// The assets as a whole: steps 2 and 3 of the year.

// Equity or property.
struct Position {
  marketValue: f32,
  bookValue: f32,
}

// Besides the bonds and the hedges.
struct Assets {
  equity: Position,
  property: Position,
  cash: f32,
}

var<private> assets: Assets;

fn bookAssets() -> f32 {
  var total = bonds.bookValue + assets.equity.bookValue + assets.cash;
  if (PROPERTY || HEDGES) {
    total += assets.property.bookValue + hedges.bookValue;
  }
  return total;
}

fn marketAssets() -> f32 {
  var total = bonds.marketValue + assets.equity.marketValue + assets.cash;
  if (PROPERTY || HEDGES) {
    total += assets.property.marketValue + hedges.marketValue;
  }
  return total;
}

fn hiddenReserves() -> f32 {
  return max(marketAssets() - bookAssets(), 0.0);
}

// The share of the book assets that belongs to these reserves.
fn coveredBy(reserves: f32) -> f32 {
  return shareOf(reserves, max(bookAssets(), reserves));
}

fn openAssets() {
  openBonds();
  assets.equity = Position(terms.equity.x, terms.equity.y);
  assets.property = Position(terms.property.x, terms.property.y);
  assets.cash = terms.cash;
  if (HEDGES) {
    let spent = openHedges();
    assets.cash -= spent;
  }
}

// Takes in the cash, and returns the income.
fn receive(proceeds: Proceeds) -> f32 {
  assets.cash += proceeds.cash;
  return proceeds.income;
}

// A sale realises its share of the hidden gain.
fn tradeTo(position: ptr<private, Position>, wanted: f32) -> Proceeds {
  let sold = (*position).marketValue - wanted;
  let gain = shareOf(max(sold, 0.0), (*position).marketValue) * ((*position).marketValue - (*position).bookValue);
  *position = Position(wanted, (*position).bookValue + gain - sold);
  return Proceeds(sold, gain);
}

// Step 2. Returns the gains that it realises.
fn invest() -> f32 {
  let total = max(marketAssets(), 0.0);
  var realised = receive(tradeTo(&assets.equity, terms.equityShare * total));
  if (PROPERTY && terms.propertyShare >= 0.0) {
    realised += receive(tradeTo(&assets.property, terms.propertyShare * total));
  }
  if (assets.cash > 0.0) {
    buyBonds(assets.cash);
    assets.cash = 0.0;
  } else {
    realised += receive(sellBonds(-assets.cash));
  }
  return realised;
}

// Writes a position down to market, or books a part of its hidden gain. Returns the change in book value.
fn revalue(position: ptr<private, Position>, marketValue: f32) -> f32 {
  let hidden = marketValue - (*position).bookValue;
  let booked = select(hidden, terms.gainRealisation * hidden, hidden > 0.0);
  *position = Position(marketValue, (*position).bookValue + booked);
  return booked;
}

// Step 3. Returns the income.
fn passYear() -> f32 {
  let oneYearRate = 1.0 / market.zero[1] - 1.0;
  moveMarket();
  let interest = assets.cash * oneYearRate;
  var income = receive(Proceeds(interest, interest));
  income += receive(holdBonds());
  income += revalue(&assets.equity, assets.equity.marketValue * market.equityGrowth);
  if (PROPERTY) {
    let grown = assets.property.marketValue * market.propertyGrowth;
    let rent = terms.rentalYield * grown;
    income += receive(Proceeds(rent, rent));
    income += revalue(&assets.property, grown - rent);
  }
  if (HEDGES) {
    income += receive(holdHedges(oneYearRate));
  }
  return income;
}
