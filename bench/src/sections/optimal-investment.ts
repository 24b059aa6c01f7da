import { fileURLToPath } from "node:url";
import { type Effort, verdict } from "../effort.js";
import { isMissing, race } from "../measure.js";
import { figure, table } from "../table.js";

const EXAMPLE = fileURLToPath(new URL("../../../examples/optimal-investment.yaml", import.meta.url));

export async function optimalInvestmentSection(effort: Effort): Promise<string[]> {
  const { exact, loadScenario, withFields } = await import("../../../dist/index.js");
  const example = withFields(loadScenario(EXAMPLE), { stress: null });
  // The library keeps its last solution, so every call has a drift of its own.
  let calls = 0;
  const job = (label: string, fields: Record<string, unknown>, target?: number) => ({
    label,
    target,
    run: () => exact(withFields(example, { ...fields, "market.drift": 0.05 + 1e-12 * calls++ })),
  });
  const jobs = [
    job("one life, VaR limit", {}, 20),
    job("1,000 lives, VaR limit", { mortality: { lives: 1000, deathProbability: 0.1 } }, 1000),
    job("one life, fair pricing", { "contract.fairPricing": true }),
    job("one life, two periods", {
      "mortality.deathProbability": 0.1,
      interim: { time: 5, deathBenefit: 20, dividendShare: 0.1 },
    }),
  ];
  const rows = (await race(jobs, effort.rounds)).map((row) => {
    if (isMissing(row)) return [row.label, "", row.missing];
    const { label, target } = row;
    const milliseconds = row.seconds * 1000;
    return [label, figure(milliseconds), target ? verdict(effort, `target ${target} ms`, milliseconds < target) : ""];
  });
  return [
    "## Optimal investment",
    "Each row is a warm call of `exact()`: it checks the scenario, solves the problem afresh and gives every metric.",
    table(["job", "ms", "note"], rows),
  ];
}
