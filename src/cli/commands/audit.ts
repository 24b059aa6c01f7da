import { join } from "node:path";
import { audit } from "../../audit/audit.js";
import { auditTrailOf } from "../../audit/items.js";
import { pathResults } from "../../audit/path-results.js";
import type { Check } from "../../audit/results.js";
import { trace } from "../../audit/trace.js";
import type { BackendChoice } from "../../backends/backend.js";
import { InputError } from "../../errors.js";
import { readNumeral } from "../../io/numerals.js";
import type { Override } from "../../io/overrides.js";
import type { Scenario } from "../../models/registry.js";
import { writeStreamed } from "../../node/draft.js";
import { auditTable, failures, pathResultsTable, traceTable } from "../../report/audit.js";
import { auditTables, traceTables } from "../../report/audit-files.js";
import type { Tables } from "../../report/files.js";
import { interruptible } from "../interrupt.js";
import { deliver, prepare, type ValuationOptions } from "../valuation.js";
import { watched } from "../watched.js";

interface Options extends ValuationOptions {
  readonly backend: BackendChoice;
  readonly items?: string;
  readonly quantiles?: boolean;
  readonly path?: string;
}

const PATHS = "paths.csv";

function* overridesOf({ items, overrides = [] }: Options): Generator<Override> {
  yield* overrides;
  if (items === undefined) return;
  yield { field: "audit.items", value: items.split(/[\s,]+/).filter(Boolean), option: `--items ${items}` };
}

function prepared(file: string, options: Options, tables?: Tables<never>, streamed?: readonly string[]): Scenario {
  const scenario = prepare(file, { ...options, overrides: [...overridesOf(options)] }, tables, streamed);
  auditTrailOf(scenario);
  return scenario;
}

function judge(checks: readonly Check[]): void {
  const failed = failures(checks);
  if (failed === undefined) return;
  console.error(failed);
  process.exitCode = 1;
}

export async function auditCommand(file: string, { paths, ...options }: Options): Promise<void> {
  const overrides = paths === undefined ? [] : [{ field: "audit.paths", value: paths, option: `--paths ${paths}` }];
  const scenario = prepared(file, { ...options, overrides }, auditTables);
  const { backend, metrics, quantiles = false } = options;
  const result = await watched((watch) => audit(scenario, { backend, metrics, ...watch }));
  await deliver(result, (done) => auditTable(done, quantiles), options, auditTables);
  judge(result.checks);
}

export async function pathsCommand(file: string, options: Options): Promise<void> {
  const scenario = prepared(file, options, {}, [PATHS]);
  const { backend, metrics, out } = options;
  if (out === undefined) throw new InputError(`Add --out DIR, the folder for ${PATHS}.`);
  const result = await watched((watch) =>
    writeStreamed(out, PATHS, (onCsv) => pathResults(scenario, { backend, metrics, onCsv, ...watch })),
  );
  await deliver(result, pathResultsTable, options);
  console.error(`Wrote ${join(out, PATHS)}.`);
}

function pathOf(written = "forward"): number | "forward" {
  if (written === "forward") return written;
  // 1.000 may mean a thousand.
  const numeral = /^\d+\.\d{3}$/.test(written) ? undefined : readNumeral(written);
  if (numeral && !numeral.percent) return numeral.value;
  throw new InputError(`--path ${written}: expected forward, or a path's index, such as 17 or 1_000.`);
}

export async function traceCommand(file: string, options: Options): Promise<void> {
  const scenario = prepared(file, options, traceTables);
  const { backend, metrics } = options;
  const path = pathOf(options.path);
  const result = await interruptible((signal) => trace(scenario, { path, backend, metrics, signal }));
  await deliver(result, traceTable, options, traceTables);
  judge(result.checks);
}
