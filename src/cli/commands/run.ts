import type { BackendChoice } from "../../backends/backend.js";
import { withFields } from "../../io/resolve.js";
import { distributionTables } from "../../report/distributions.js";
import { runTable } from "../../report/table.js";
import { run } from "../../studies/run.js";
import { interruptible } from "../interrupt.js";
import { ProgressBar } from "../progress-bar.js";
import { deliver, prepare, type ValuationOptions } from "../valuation.js";

interface RunOptions extends ValuationOptions {
  readonly backend: BackendChoice;
  readonly distributions?: boolean;
}

export async function runCommand(file: string, options: RunOptions): Promise<void> {
  const written = prepare(file, options, distributionTables);
  const scenario =
    options.distributions && !written.distributions ? withFields(written, { distributions: {} }) : written;
  const { backend, metrics } = options;
  const bar = new ProgressBar(process.stderr, process.env.TERM);
  const result = await interruptible((signal) =>
    run(scenario, { backend, metrics, signal, onProgress: (progress) => bar.update(progress) }),
  ).finally(() => bar.clear());
  await deliver(result, runTable, options, distributionTables);
}
