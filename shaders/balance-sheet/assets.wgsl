// The assets as a whole: steps 2 and 3 of the year.

// Equity or property.
struct Position {
  marketValue: f32,
  bookValue: f32,
}

struct Assets {
  bonds: Bonds,
  hedges: Hedges,
  equity: Position,
  property: Position,
  cash: f32,
}

fn bookAssets(assets: ptr<function, Assets>) -> f32 {
  var total = (*assets).bonds.bookValue + (*assets).equity.bookValue + (*assets).cash;
  if (PROPERTY || HEDGES) {
    total += (*assets).property.bookValue + (*assets).hedges.bookValue;
  }
  return total;
}

fn marketAssets(assets: ptr<function, Assets>) -> f32 {
  var total = (*assets).bonds.marketValue + (*assets).equity.marketValue + (*assets).cash;
  if (PROPERTY || HEDGES) {
    total += (*assets).property.marketValue + (*assets).hedges.marketValue;
  }
  return total;
}

fn hiddenReserves(assets: ptr<function, Assets>) -> f32 {
  return max(marketAssets(assets) - bookAssets(assets), 0.0);
}

// The share of the book assets that belongs to these reserves.
fn coveredBy(assets: ptr<function, Assets>, reserves: f32) -> f32 {
  return shareOf(reserves, max(bookAssets(assets), reserves));
}

fn openAssets(assets: ptr<function, Assets>, market: ptr<function, Market>) {
  openBonds(&(*assets).bonds, market);
  (*assets).equity = Position(terms.equity.x, terms.equity.y);
  (*assets).property = Position(terms.property.x, terms.property.y);
  (*assets).cash = terms.cash;
  if (HEDGES) {
    (*assets).cash -= openHedges(&(*assets).hedges, market);
  }
}

// Takes in the cash, and returns the income.
fn receive(assets: ptr<function, Assets>, proceeds: Proceeds) -> f32 {
  (*assets).cash += proceeds.cash;
  return proceeds.income;
}

// A sale realises its share of the hidden gain.
fn tradeTo(position: ptr<function, Position>, wanted: f32) -> Proceeds {
  let sold = (*position).marketValue - wanted;
  let gain = shareOf(max(sold, 0.0), (*position).marketValue) * ((*position).marketValue - (*position).bookValue);
  *position = Position(wanted, (*position).bookValue + gain - sold);
  return Proceeds(sold, gain);
}

// Step 2. Returns the gains that it realises.
fn invest(assets: ptr<function, Assets>) -> f32 {
  let total = max(marketAssets(assets), 0.0);
  var realised = receive(assets, tradeTo(&(*assets).equity, terms.equityShare * total));
  if (PROPERTY && terms.propertyShare >= 0.0) {
    realised += receive(assets, tradeTo(&(*assets).property, terms.propertyShare * total));
  }
  if ((*assets).cash > 0.0) {
    buyBonds(&(*assets).bonds, (*assets).cash);
    (*assets).cash = 0.0;
  } else {
    realised += receive(assets, sellBonds(&(*assets).bonds, -(*assets).cash));
  }
  return realised;
}

// Writes a position down to market, or books a part of its hidden gain. Returns the change in book value.
fn revalue(position: ptr<function, Position>, marketValue: f32) -> f32 {
  let hidden = marketValue - (*position).bookValue;
  let booked = select(hidden, terms.gainRealisation * hidden, hidden > 0.0);
  *position = Position(marketValue, (*position).bookValue + booked);
  return booked;
}

// Step 3. Returns the income.
fn passYear(assets: ptr<function, Assets>, market: ptr<function, Market>) -> f32 {
  let oneYearRate = 1.0 / (*market).zero[1] - 1.0;
  advanceMarket(market);
  let interest = (*assets).cash * oneYearRate;
  var income = receive(assets, Proceeds(interest, interest));
  income += receive(assets, holdBonds(&(*assets).bonds, market));
  income += revalue(&(*assets).equity, (*assets).equity.marketValue * (*market).equityGrowth);
  if (PROPERTY) {
    let grown = (*assets).property.marketValue * (*market).propertyGrowth;
    let rent = terms.rentalYield * grown;
    income += receive(assets, Proceeds(rent, rent));
    income += revalue(&(*assets).property, grown - rent);
  }
  if (HEDGES) {
    income += receive(assets, holdHedges(&(*assets).hedges, market, oneYearRate));
  }
  return income;
}
