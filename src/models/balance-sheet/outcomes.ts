/** Single risk-neutral paths: what each is worth, and how its books develop. */
import type { PathPoint } from "../../distributions/distributions.js";
import { economyOf } from "../../economy/economy.js";
import type { Outcomes, PathSource } from "../model.js";
import { type Projection, projectionOf, stoppedAfter } from "./kernel.js";
import { modelPointsOf } from "./model-points.js";
import type { BalanceSheetScenario } from "./schema.js";

type Source = PathSource<BalanceSheetScenario>;

function projectionFor(scenario: BalanceSheetScenario, { platform }: Source): Projection {
  return projectionOf(scenario, modelPointsOf(scenario, platform.limits), economyOf(scenario.market, scenario.horizon));
}

export async function outcomes(scenario: BalanceSheetScenario, paths: number, source: Source): Promise<Outcomes> {
  const projection = projectionFor(scenario, source);
  const columns = await source.columns({ ...projection, members: ["values.owners", "values.policyholders"], paths });
  const [owners, policyholders] = columns.map((column) => column.map((value) => value * projection.unit));
  return { ownersValue: { values: owners! }, policyholdersValue: { values: policyholders! } };
}

const ITEMS = ["marketValue", "reserves", "terminalBonuses", "bonusReserve", "bookEquity"];

export async function samplePaths(
  scenario: BalanceSheetScenario,
  paths: number,
  source: Source,
): Promise<PathPoint[][]> {
  const projection = projectionFor(scenario, source);
  const members = ["trading", ...ITEMS.map((item) => `sheet.${item}`)];
  const courses = Array.from({ length: paths }, (): PathPoint[] => []);
  for (let time = 1; time <= projection.years; time++) {
    const [trading, ...items] = await source.columns({ ...stoppedAfter(projection, time), members, paths });
    for (const [path, course] of courses.entries()) {
      const amounts = ITEMS.map((item, at) => [item, items[at]![path]! * projection.unit]);
      if (trading![path]) course.push({ time, ...Object.fromEntries(amounts) });
    }
  }
  return courses;
}
