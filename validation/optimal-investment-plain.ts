/** Nguyen and Stadje's problems by brute force, in money. It shares no code with the model. */

const density = (z) => Math.exp(-(z * z) / 2) / Math.sqrt(2 * Math.PI);

/** Simpson's rule against the normal density. */
export function normalMean(f, from = -12, to = 12, cells = 2000) {
  const width = (to - from) / cells;
  let sum = 0;
  for (let at = 0; at <= cells; at++) {
    const z = from + width * at;
    sum += (at === 0 || at === cells ? 1 : 2 + 2 * (at % 2)) * f(z) * density(z);
  }
  return (sum * width) / 3;
}

export const normalBelow = (z) => normalMean(() => 1, -12, Math.min(Math.max(z, -12), 12));

/** Where a function with one peak has it. */
function peak(f, low, high) {
  for (let round = 0; round < 70; round++) {
    const [left, right] = [low + (high - low) * 0.382, low + (high - low) * 0.618];
    if (f(left) < f(right)) low = left;
    else high = right;
  }
  return low;
}

function binomial(lives, chance) {
  let law = [1];
  for (let life = 0; life < lives; life++) {
    law = [...law, 0].map((same, at, all) => same * (1 - chance) + (all[at - 1] ?? 0) * chance);
  }
  return law;
}

/** The owners' utility and the policyholders' payoff by the assets at maturity, as means over the deaths. */
export function parties({ contract, owner, mortality }, living = mortality.lives, chance = mortality.deathProbability) {
  const guarantee = contract.premium * Math.exp(contract.guaranteedRate * contract.maturity);
  const power = 1 - owner.riskAversion;
  const gain = (payoff) => (power === 0 ? Math.log(payoff) : payoff ** power / power);
  const paid = (assets, dead) => {
    const bonus = contract.participation * Math.max((contract.premium / contract.assets) * assets - guarantee, 0);
    return (contract.protected ? guarantee : Math.min(guarantee, assets)) + (1 - dead) * bonus;
  };
  const law = binomial(living, chance);
  const mean = (f) => law.reduce((sum, weight, dead) => (weight ? sum + weight * f(dead / mortality.lives) : sum), 0);
  const felt = (payoff) => (payoff < 0 ? -owner.lossAversion * gain(-payoff) : gain(payoff));
  return {
    guarantee,
    utility: (assets) => mean((dead) => felt(assets - paid(assets, dead))),
    liability: (assets) => mean((dead) => paid(assets, dead)),
  };
}

export function priceDensity({ market }, years, z) {
  const spread = (Math.abs(market.drift - market.rate) / market.volatility) * Math.sqrt(years);
  return Math.exp(-market.rate * years - spread ** 2 / 2 + spread * z);
}

/** Cells of a standard normal, each with its middle and its probability. */
function cellsBetween(from, to, count) {
  const width = (to - from) / count;
  return Array.from({ length: count }, (_, at) => from + width * (at + 0.5)).map((z) => [z, width * density(z)]);
}

/** The owners' value of the last period by their assets: a rising list of both, from a range of multipliers. */
function lastPeriod(scenario, { utility, guarantee }, years) {
  const STEP = 0.002;
  const solvent = new Map();
  const bestAt = (index) => {
    if (!solvent.has(index)) {
      const price = Math.exp(index * STEP);
      const lagrangian = (log) => utility(guarantee + Math.exp(log)) - price * Math.exp(log);
      const assets = guarantee + Math.exp(peak(lagrangian, -30, 20));
      solvent.set(index, [assets, utility(assets), utility(assets) - price * assets]);
    }
    return solvent.get(index);
  };
  const limit = scenario.regulation?.maxDefaultProbability;
  const allowed = limit === undefined ? -Infinity : peak((z) => -Math.abs(normalBelow(-z) - limit), -6, 6);
  const centre = Math.log(priceDensity(scenario, years, 0));
  const width = STEP / (Math.log(priceDensity(scenario, years, 1)) - centre);
  const reach = Math.ceil(8 / width);
  const cells = cellsBetween(-(reach + 0.5) * width, (reach + 0.5) * width, 2 * reach + 1);
  const prices = cells.map(([z]) => priceDensity(scenario, years, z));
  const share = (part) => Math.min(Math.max(part, 0), 1);

  const points = [];
  for (let middle = 3000; middle > -2500; middle -= middle > 0 ? 20 : 2) {
    let [cost, value] = [0, 0];
    for (const [at, [z, weight]] of cells.entries()) {
      const [assets, felt, advantage] = bestAt(middle + at - reach);
      const fall = advantage - bestAt(middle + at - reach + 1)[2];
      // The part of the cell in which the owners want to stay solvent, or must.
      const kept = Math.max(share(0.5 + advantage / fall), share(0.5 + (allowed - z) / width));
      cost += weight * kept * prices[at] * assets;
      value += weight * kept * felt;
    }
    points.push([cost, value]);
  }
  return points;
}

function interpolated(points, x) {
  let [low, high] = [0, points.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (points[middle][0] <= x) low = middle;
    else high = middle;
  }
  const [[x0, y0], [x1, y1]] = [points[low], points[high]];
  return x1 > x0 ? y0 + ((y1 - y0) * (x - x0)) / (x1 - x0) : y0;
}

/** The two-period problem of a defaultable contract, backwards on a grid of assets. */
export function dynamicProgramme(scenario) {
  const { contract, mortality, interim } = scenario;
  const late = 1 - (1 - mortality.deathProbability) / (1 - interim.deathProbability);
  const law = binomial(mortality.lives, interim.deathProbability);
  const values = law.map((_, dead) =>
    lastPeriod(scenario, parties(scenario, mortality.lives - dead, late), contract.maturity - interim.time),
  );
  const reserve = values[0][0][0];
  const mean = (f) => law.reduce((sum, weight, dead) => sum + weight * f(dead), 0);
  const after = (assets, dead) => {
    const left = assets - dead * interim.deathBenefit;
    return Math.max(left - interim.dividendShare * Math.max(left - contract.assets, 0), reserve);
  };
  const grid = Array.from({ length: 12_000 }, (_, at) => reserve + 0.05 * at);
  const worth = grid.map((assets) => mean((dead) => interpolated(values[dead], after(assets, dead))));
  const states = cellsBetween(-7, 7, 4000).map(([z, weight]) => [priceDensity(scenario, interim.time, z), weight]);

  // The best point of the grid falls as the price rises, so each state's choice bounds the search in the others.
  const choose = (multiplier) => {
    const chosen = [];
    const search = (first, last, low, high) => {
      if (first > last) return;
      const state = (first + last) >> 1;
      const price = multiplier * states[state][0];
      let best = low;
      for (let at = low; at <= high; at++)
        if (worth[at] - price * grid[at] > worth[best] - price * grid[best]) best = at;
      chosen[state] = best;
      search(first, state - 1, best, high);
      search(state + 1, last, low, best);
    };
    search(0, states.length - 1, 0, grid.length - 1);
    return (f) => states.reduce((sum, [price, weight], state) => sum + weight * f(chosen[state], price), 0);
  };
  const dual = (multiplier) =>
    multiplier * contract.assets + choose(multiplier)((at, price) => worth[at] - multiplier * price * grid[at]);
  const multiplier = peak((guess) => -dual(guess), 0.01, 1);
  return {
    multiplier,
    utility: dual(multiplier),
    payments: choose(multiplier)((at, price) => price * (grid[at] - mean((dead) => after(grid[at], dead)))),
  };
}
