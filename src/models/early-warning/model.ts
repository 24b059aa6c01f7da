import { exactEarlyWarning } from "../../analytic/early-warning.js";
import type { Model } from "../model.js";
import { repertoire } from "./kernels.js";
import { type EarlyWarningScenario, earlyWarningSchema } from "./schema.js";
import { earlyWarningSimulation } from "./simulation.js";

const METRICS = [
  "defaultProbability",
  "annualDefaultProbability",
  "warningProbability",
  "certaintyEquivalent",
  "certaintyEquivalentPerPremium",
  "expectedEquityPayoff",
  "equityExpectedUtility",
  "equityValue",
  "policyholderValue",
  "injectionValue",
  "liquidationCosts",
  "participation",
];

export const earlyWarning: Model<EarlyWarningScenario> = {
  name: "early-warning",
  schema: earlyWarningSchema,
  starter: ["early-warning.yaml"],
  metricNames: ({ owner }) => METRICS.filter((name) => owner || name !== "equityExpectedUtility"),
  missingFor: (metric) => (metric === "equityExpectedUtility" ? "owner.riskAversion" : undefined),
  exact: exactEarlyWarning,
  repertoire,
  simulation: earlyWarningSimulation,
};
