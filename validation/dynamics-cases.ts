/** A contract on which every dynamic matters, and each dynamic as changes to it. */
export const BASE = {
  "contract.maturity": 4.9,
  "contract.participation": 0.8,
  "contract.premium": 88,
  "strategy.riskyShare": 0.6,
  "warning.riskyShare": 0.4,
  "warning.injection": 0.02,
  "default.barrier": 85,
  "default.liquidationCost": 0.1,
  "owner.riskAversion": 0.5,
};

const switching = {
  "market.switching": {
    regimes: [
      { drift: -0.1, volatility: 0.45 },
      { drift: 0.1, volatility: 0.05 },
    ],
    generator: [
      [-0.8, 0.6, 0.2],
      [0.5, -1.5, 1],
      [0, 0.7, -0.7],
    ],
  },
};
const ladder = {
  ladder: [
    { barrier: 92, riskyShare: 0.25 },
    { barrier: 88, injection: 0.03 },
  ],
};
const recovery = { "recovery.barrier": 101 };
const reporting = { "reporting.datesPerYear": 2 };
const grace = { "default.gracePeriod": 0.7 };
const cppi = { "strategy.cppi": { multiplier: 2.5, floor: 82 } };
const continuous = { ...switching, ...ladder, ...recovery, ...grace, ...cppi };

export const DYNAMICS = {
  switching,
  ladder,
  recovery,
  "recovery by injection": { ...recovery, "warning.injection": 0.08 },
  reporting,
  grace,
  cppi,
  "all but reporting": continuous,
  all: { ...continuous, ...reporting },
};
