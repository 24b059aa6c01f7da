import type { BackendChoice } from "../../backends/backend.js";
import { runTable } from "../../report/table.js";
import { run } from "../../studies/run.js";
import { interruptible } from "../interrupt.js";
import { ProgressBar } from "../progress-bar.js";
import { deliver, prepare, type ValuationOptions } from "../valuation.js";

interface RunOptions extends ValuationOptions {
  readonly backend: BackendChoice;
}

export async function runCommand(file: string, options: RunOptions): Promise<void> {
  const scenario = prepare(file, options);
  const { backend, metrics } = options;
  const bar = new ProgressBar(process.stderr, process.env.TERM);
  const result = await interruptible((signal) =>
    run(scenario, { backend, metrics, signal, onProgress: (progress) => bar.update(progress) }),
  ).finally(() => bar.clear());
  await deliver(result, runTable, options);
}
