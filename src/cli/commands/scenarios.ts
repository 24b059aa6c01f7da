import { dirname, join, resolve } from "node:path";
import type { BackendChoice } from "../../backends/backend.js";
import { mostScenarios } from "../../economy/set/layout.js";
import { dataFilesIn } from "../../io/data-file.js";
import { modelOf } from "../../models/registry.js";
import { writeStreamed } from "../../node/draft.js";
import { checkNotInput, checkWritable } from "../../node/folder.js";
import { resultFileNames } from "../../report/files.js";
import { grouped } from "../../report/numbers.js";
import { scenariosTable, scenariosTables, verdict } from "../../report/scenarios.js";
import { type ScenariosOptions, type ScenariosResult, scenarios } from "../../studies/scenarios.js";
import { deliver, prepare, type ValuationOptions } from "../valuation.js";
import { watched } from "../watched.js";

const SET = "scenarios.csv";

export async function scenariosCommand(
  file: string,
  options: ValuationOptions & { readonly backend: BackendChoice },
): Promise<void> {
  const scenario = prepare(file, options, scenariosTables);
  const { backend, metrics, out, json } = options;
  const economy = modelOf(scenario).economy?.(scenario);
  const generates = economy !== undefined && !economy.market.scenarios;
  if (out !== undefined) {
    const names = [...resultFileNames(scenariosTables), ...(generates ? [SET] : [])];
    checkWritable(out, names);
    checkNotInput(out, names, [file, ...dataFilesIn(scenario).map(({ path }) => resolve(dirname(file), path))]);
  }
  const { paths } = scenario.simulation;
  if (generates && out !== undefined && paths > mostScenarios(economy.horizon)) {
    const most = grouped(mostScenarios(economy.horizon));
    console.error(`Writing ${grouped(paths)} scenarios. A valuation can import ${most} of this length; see --paths.`);
  }

  const result = await watched(
    (watch) => {
      const job = (onCsv?: ScenariosOptions["onCsv"]): Promise<ScenariosResult> =>
        scenarios(scenario, { backend, metrics, onCsv, ...watch });
      return generates && out !== undefined ? writeStreamed(out, SET, job) : job();
    },
    (total) => `${grouped(total)} scenarios`,
  );
  await deliver(result, scenariosTable, options, scenariosTables);
  if (generates) console.error(out === undefined ? `Add --out DIR to write the set.` : `Wrote ${join(out, SET)}.`);
  if (result.martingale.passed) return;
  if (json) console.error(verdict(result));
  process.exitCode = 1;
}
