import type { BackendChoice } from "../../backends/backend.js";
import { InputError } from "../../errors.js";
import { optimize } from "../../optimize/optimize.js";
import type { OptimizeMethod } from "../../optimize/result.js";
import { optimumTable } from "../../report/optimum.js";
import { optimumTables } from "../../report/optimum-files.js";
import { interruptible } from "../interrupt.js";
import { ProgressBar } from "../progress-bar.js";
import { deliver, prepare, type ValuationOptions } from "../valuation.js";

interface OptimizeOptions extends ValuationOptions {
  readonly backend: BackendChoice;
  readonly method?: OptimizeMethod;
}

export async function optimizeCommand(file: string, options: OptimizeOptions): Promise<void> {
  const scenario = prepare(file, options, optimumTables);
  const { method, backend, metrics } = options;
  const bar = new ProgressBar(process.stderr, process.env.TERM, () => "the search");
  const result = await interruptible((signal) =>
    optimize(scenario, { method, backend, metrics, signal, onProgress: (progress) => bar.update(progress) }),
  )
    .catch((cause) => {
      throw cause instanceof InputError ? new InputError(`${file}: ${cause.message}`, { cause }) : cause;
    })
    .finally(() => bar.clear());
  await deliver(result, optimumTable, options, optimumTables);
}
