import { resolve } from "node:path";
import type { BackendChoice } from "../../backends/backend.js";
import { InputError } from "../../errors.js";
import type { Override } from "../../io/overrides.js";
import { stressTable, stressWarning } from "../../report/stress.js";
import { stressTables } from "../../report/stress-files.js";
import type { StressMethod } from "../../stress/results.js";
import { stress } from "../../stress/stress.js";
import { interruptible } from "../interrupt.js";
import { ProgressBar } from "../progress-bar.js";
import { deliver, prepare, type ValuationOptions } from "../valuation.js";

interface StressOptions extends ValuationOptions {
  readonly backend: BackendChoice;
  readonly method: StressMethod;
  readonly cases?: string;
  readonly sensitivities?: string;
}

function* overridesOf({ cases, sensitivities }: StressOptions): Generator<Override> {
  // A path on the command line starts from the working folder, not from the scenario's.
  if (cases !== undefined) yield { field: "stress.file", value: resolve(cases), option: `--cases ${cases}` };
  if (sensitivities === undefined) return;
  const fields = sensitivities.split(/[\s,]+/).filter((field) => field !== "");
  yield { field: "stress.sensitivities", value: fields, option: `--sensitivities ${sensitivities}` };
}

export async function stressCommand(file: string, options: StressOptions): Promise<void> {
  const scenario = prepare(file, { ...options, overrides: [...overridesOf(options)] }, stressTables);
  const { method, backend, metrics } = options;
  const bar = new ProgressBar(process.stderr, process.env.TERM, () => "the stresses");
  const result = await interruptible((signal) =>
    stress(scenario, { method, backend, metrics, signal, onProgress: (progress) => bar.update(progress) }),
  )
    .catch((cause) => {
      throw cause instanceof InputError ? new InputError(`${file}: ${cause.message}`, { cause }) : cause;
    })
    .finally(() => bar.clear());
  await deliver(result, stressTable, options, stressTables);
  process.stderr.write(stressWarning(result) ?? "");
}
