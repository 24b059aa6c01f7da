import type { BackendChoice } from "../../backends/backend.js";
import { InputError } from "../../errors.js";
import { capitalTable, capitalTables, proxyWarning } from "../../report/capital.js";
import { standardTable, standardTables } from "../../report/standard.js";
import { type ScrOptions, scr } from "../../solvency/scr.js";
import { interruptible } from "../interrupt.js";
import { ProgressBar } from "../progress-bar.js";
import { deliver, prepare, type ValuationOptions } from "../valuation.js";

interface Options extends ValuationOptions {
  readonly backend: BackendChoice;
  readonly method: ScrOptions["method"];
}

export async function scrCommand(file: string, options: Options): Promise<void> {
  const { method, backend, metrics } = options;
  const [table, tables] = method === "standard" ? [standardTable, standardTables] : [capitalTable, capitalTables];
  const scenario = prepare(file, options, tables);
  const bar = new ProgressBar(process.stderr, process.env.TERM);
  const result = await interruptible((signal) =>
    scr(scenario, { method, backend, metrics, signal, onProgress: (progress) => bar.update(progress) }),
  )
    .catch((cause) => {
      throw cause instanceof InputError ? new InputError(`${file}: ${cause.message}`, { cause }) : cause;
    })
    .finally(() => bar.clear());
  await deliver(result, table, options, tables);
  const warning = proxyWarning(result);
  if (warning && method === "lsmc") throw new Error(warning.trimEnd());
  process.stderr.write(warning ?? "");
}
