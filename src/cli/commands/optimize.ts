import type { BackendChoice } from "../../backends/backend.js";
import { optimize } from "../../optimize/optimize.js";
import type { OptimizeMethod } from "../../optimize/result.js";
import { optimumTable } from "../../report/optimum.js";
import { optimumTables } from "../../report/optimum-files.js";
import { deliver, namingFile, prepare, type ValuationOptions } from "../valuation.js";
import { watched } from "../watched.js";

interface OptimizeOptions extends ValuationOptions {
  readonly backend: BackendChoice;
  readonly method?: OptimizeMethod;
}

export async function optimizeCommand(file: string, options: OptimizeOptions): Promise<void> {
  const scenario = prepare(file, options, optimumTables);
  const { method, backend, metrics } = options;
  const result = await watched(
    (watch) => optimize(scenario, { method, backend, metrics, ...watch }),
    () => "the search",
  ).catch(namingFile(file));
  await deliver(result, optimumTable, options, optimumTables);
}
