// The market itself as a path's outputs, a few years at a time: a whole path has more than a kernel may return.

const WINDOW = 8u;

struct Window {
  first: u32,
  last: u32,
}

@group(0) @binding(1) var<uniform> window: Window;

struct Snapshot {
  deflator: f32,
  equityGrowth: f32,
  propertyGrowth: f32,
  creditFortune: f32,
  zero: array<f32, 30>, // from a term of 1
}

struct Snapshots {
  years: array<Snapshot, WINDOW>,
}

fn simulate(path: vec2u) -> Snapshots {
  var outputs = Snapshots();
  openMarket(path);
  for (var year = 0u; year <= window.last; year++) {
    if (year > 0u) {
      advanceMarket();
    }
    if (year >= window.first) {
      let snapshot = &outputs.years[year - window.first];
      (*snapshot).deflator = market.deflator;
      (*snapshot).equityGrowth = market.equityGrowth;
      (*snapshot).propertyGrowth = market.propertyGrowth;
      (*snapshot).creditFortune = market.creditFortune;
      for (var term = 1u; term <= longestBond(); term++) {
        (*snapshot).zero[term - 1u] = market.zero[term];
      }
    }
  }
  return outputs;
}
