import { capitalTable, capitalTables, proxyWarning } from "../../report/capital.js";
import { standardTable, standardTables } from "../../report/standard.js";
import { type ScrOptions, scr } from "../../solvency/scr.js";
import { type LongRunOptions, longRun } from "../long-run.js";
import { deliver, namingFile, prepare, type ValuationOptions } from "../valuation.js";

interface Options extends ValuationOptions, LongRunOptions {
  readonly method: ScrOptions["method"];
}

export async function scrCommand(file: string, options: Options): Promise<void> {
  const { method, metrics } = options;
  const [table, tables] = method === "standard" ? [standardTable, standardTables] : [capitalTable, capitalTables];
  const scenario = prepare(file, options, tables);
  const result = await longRun(scenario, options, (where) => scr(scenario, { method, metrics, ...where })).catch(
    namingFile(file),
  );
  await deliver(result, table, options, tables);
  const warning = proxyWarning(result);
  if (warning && method === "lsmc") throw new Error(warning.trimEnd());
  process.stderr.write(warning ?? "");
}
