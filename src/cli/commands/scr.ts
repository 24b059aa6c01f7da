import { capitalTable, proxyWarning } from "../../report/capital.js";
import { standardTable } from "../../report/standard.js";
import { type ScrOptions, scr } from "../../solvency/scr.js";
import { type LongRunOptions, longRun } from "../long-run.js";
import { namingFile, prepare, type ValuationOptions } from "../valuation.js";

interface Options extends ValuationOptions, LongRunOptions {
  readonly method: ScrOptions["method"];
}

export async function scrCommand(file: string, options: Options): Promise<void> {
  const { method, metrics } = options;
  const { scenario, deliver } = await prepare("scr", file, options);
  const result = await longRun(scenario, options, (where) => scr(scenario, { method, metrics, ...where })).catch(
    namingFile(file),
  );
  await deliver(result, method === "standard" ? standardTable : capitalTable);
  const warning = proxyWarning(result);
  if (warning && method === "lsmc") throw new Error(warning.trimEnd());
  process.stderr.write(warning ?? "");
}
