import { optimize } from "../../optimize/optimize.js";
import type { OptimizeMethod } from "../../optimize/result.js";
import { optimumTable } from "../../report/optimum.js";
import { type LongRunOptions, longRun } from "../long-run.js";
import { namingFile, prepare, type ValuationOptions } from "../valuation.js";

interface OptimizeOptions extends ValuationOptions, LongRunOptions {
  readonly method?: OptimizeMethod;
}

export async function optimizeCommand(file: string, options: OptimizeOptions): Promise<void> {
  const { scenario, deliver } = await prepare("optimize", file, options);
  const { method, metrics } = options;
  const result = await longRun(
    scenario,
    options,
    (where) => optimize(scenario, { method, metrics, ...where }),
    () => "the search",
  ).catch(namingFile(file));
  await deliver(result, optimumTable);
}
