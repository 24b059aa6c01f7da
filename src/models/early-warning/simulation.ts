import { outputsOf, type Simulation, shaderFiles } from "../../driver/simulation.js";
import { Utility } from "../utility.js";
import { estimators } from "./estimators.js";
import { measureOf } from "./regimes.js";
import type { EarlyWarningScenario } from "./schema.js";

const COMMON = shaderFiles("lib/bridge.wgsl", "lib/utility.wgsl", "early-warning/contract.wgsl");
const GRID_FREE = [...COMMON, ...shaderFiles("early-warning/grid-free.wgsl")];
const WALK = [...COMMON, ...shaderFiles("early-warning/walk.wgsl")];

/** The work of a path's events and payoffs, in steps. */
const WORK_WITHOUT_STEPS = 8;

/** For a fair contract, `guess` is the participation rate to simulate at. */
export function earlyWarningSimulation(
  scenario: EarlyWarningScenario,
  metrics: readonly string[],
  guess = 0.5,
): Simulation {
  const { market, contract, warning, default: ruin, simulation } = scenario;
  const { assets, maturity } = contract;
  const carry = market.rate - contract.guaranteedRate;
  const premium = contract.premium / assets;
  const participation = contract.participation === "fair" ? guess : contract.participation;

  // Utility is measured against what each party could expect without risk, to keep its powers within float32.
  const references = [premium * Math.max(Math.exp(-carry * maturity), 1), Math.max(1 - premium, 1e-3)] as const;
  const inMoney = assets * Math.exp(market.rate * maturity);
  const policyholder = new Utility(scenario.policyholder.riskAversion, references[0] * inMoney);
  const owner = new Utility(scenario.owner?.riskAversion ?? 0, references[1] * inMoney);

  const realWorld = measureOf(scenario, market.drift);
  const all = estimators(scenario, { realWorld, policyholder, owner, participation });
  const wanted = Object.fromEntries(metrics.map((name) => [name, all[name]!]));
  const members = Object.values(wanted)
    .flatMap(outputsOf)
    .map(({ member }) => member);
  const uses = (prefix: string): boolean => members.some((member) => member.startsWith(prefix));
  const measures = { REAL_WORLD: uses("realWorld"), RISK_NEUTRAL: uses("riskNeutral") };

  const terms = {
    realWorld,
    riskNeutral: measureOf(scenario, market.rate),
    premium,
    participation,
    maturity,
    carry,
    injection: ((warning?.barrier ?? 0) * (warning?.injection ?? 0)) / assets,
    estate: (ruin.barrier * (1 - ruin.liquidationCost)) / assets,
    liquidationLoss: (ruin.barrier * ruin.liquidationCost) / assets,
    steps: simulation.steps ?? 0,
    preferences: [policyholder.power, Math.log(references[0]), owner.power, Math.log(references[1])],
  };
  return {
    source: {
      files: simulation.steps ? WALK : GRID_FREE,
      constants: { HAS_WARNING: warning !== undefined, ...(simulation.steps && measures) },
    },
    bindings: { terms },
    workPerPath: WORK_WITHOUT_STEPS + terms.steps,
    estimators: wanted,
    refine: uses("riskNeutral.bonusOption")
      ? (mean) => earlyWarningSimulation(scenario, metrics, Math.min(Math.max(all.participation!(mean), 0), 1))
      : undefined,
  };
}
