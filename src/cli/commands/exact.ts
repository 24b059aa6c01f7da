import { exactTable } from "../../report/table.js";
import { exact } from "../../studies/exact.js";
import { deliver, prepare, type ValuationOptions } from "../valuation.js";

export function exactCommand(file: string, options: ValuationOptions): void {
  deliver(exact(prepare(file, options), { metrics: options.metrics }), exactTable, options);
}
