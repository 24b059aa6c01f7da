import type { BackendChoice } from "../../backends/backend.js";
import { withFields } from "../../io/resolve.js";
import { distributionTables } from "../../report/distributions.js";
import { runTable } from "../../report/table.js";
import { run } from "../../studies/run.js";
import { deliver, prepare, type ValuationOptions } from "../valuation.js";
import { watched } from "../watched.js";

interface RunOptions extends ValuationOptions {
  readonly backend: BackendChoice;
  readonly distributions?: boolean;
}

export async function runCommand(file: string, options: RunOptions): Promise<void> {
  const written = prepare(file, options, distributionTables);
  const scenario =
    options.distributions && !written.distributions ? withFields(written, { distributions: {} }) : written;
  const { backend, metrics } = options;
  const result = await watched((watch) => run(scenario, { backend, metrics, ...watch }));
  await deliver(result, runTable, options, distributionTables);
}
