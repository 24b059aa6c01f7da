import { withFields } from "../../io/resolve.js";
import { distributionTables } from "../../report/distributions.js";
import { runTable } from "../../report/table.js";
import { run } from "../../studies/run.js";
import { type LongRunOptions, longRun } from "../long-run.js";
import { deliver, prepare, type ValuationOptions } from "../valuation.js";

interface RunOptions extends ValuationOptions, LongRunOptions {
  readonly distributions?: boolean;
}

export async function runCommand(file: string, options: RunOptions): Promise<void> {
  const written = prepare(file, options, distributionTables);
  const scenario =
    options.distributions && !written.distributions ? withFields(written, { distributions: {} }) : written;
  const { metrics } = options;
  const result = await longRun(scenario, options, (where) => run(scenario, { metrics, ...where }));
  await deliver(result, runTable, options, distributionTables);
}
