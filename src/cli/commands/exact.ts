import { exactTable } from "../../report/table.js";
import { exact } from "../../studies/exact.js";
import { deliver, prepare, type ValuationOptions } from "../valuation.js";

export async function exactCommand(file: string, options: ValuationOptions): Promise<void> {
  await deliver(exact(prepare(file, options), { metrics: options.metrics }), exactTable, options);
}
