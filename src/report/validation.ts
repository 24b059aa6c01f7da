// A validation as text for a terminal: the studies, the backends and a summary.
import { BACKEND_LIMIT, CROSS_CHECK_PATHS, REFERENCE } from "../validate/backends.js";
import { type BackendResult, checksOf, type ValidationResult } from "../validate/results.js";
import { BACKENDS } from "../validate/select.js";
import { SIMULATION_LIMIT } from "../validate/verdict.js";
import { columns } from "./columns.js";
import { grouped, toDigits } from "./numbers.js";
import { paragraph, studyTable } from "./validation-study.js";

const legend = columns([
  ["tolerance", "what the rounding of the printed figure and of the printed terms allows"],
  ["exact", "by formula, at the paper's point; it must be within the tolerance of the printed figure"],
  [
    "simulated",
    `at the same point, ± its standard error; it must be within ${SIMULATION_LIMIT} of those of the exact value`,
  ],
  ["optimum", "at the best point that a search finds without knowing the paper's"],
  ["differs", "the paper is wrong, and the reason in the note has been checked"],
]);

const statusWords = { reference: "reference", agrees: "ok", failed: "FAILED", notChecked: "not checked" };

function backendTable(backends: readonly BackendResult[]): string {
  const rows = backends.map(({ check, backend, distance, metric, status }, index) => [
    check === backends[index - 1]?.check ? "" : check,
    backend,
    distance === undefined ? "" : `${toDigits(distance, 2)} s.e.`,
    metric ?? "",
    statusWords[status],
  ]);
  const notes = new Set(
    backends.map(({ backend, device, reason }) => paragraph(`${backend}: `, device ?? reason ?? "")),
  );
  const sample = `${grouped(CROSS_CHECK_PATHS)} paths`;
  const rule = `Every metric must be within ${BACKEND_LIMIT} standard errors of ${REFERENCE}'s.`;
  const table = columns([["", "backend", "largest difference", "in", "check"], ...rows]);
  return `The backends on the same ${sample}\n${rule}\n\n${table}\n${[...notes].join("")}`;
}

function summary({ studies, backends, passed, summary: totals, run }: ValidationResult): string {
  const groups = [
    ...studies.map((study) => ({
      name: study.name,
      checks: checksOf(study).map((check) => ({ ...check, place: `${check.row}, ${check.name}` })),
    })),
    { name: BACKENDS, checks: backends.map((check) => ({ ...check, place: `${check.check}, ${check.backend}` })) },
  ].filter(({ checks }) => checks.length > 0);
  const statuses = ["agrees", "explained", "failed"] as const;
  const rows = groups.map(({ name, checks }) => [
    name,
    ...statuses.map((wanted) => String(checks.filter(({ status }) => status === wanted).length)),
  ]);
  const total = ["all", ...statuses.map((status) => String(totals[status]))];
  const table = columns([["Summary", "ok", "paper differs", "failed"], ...rows, total], [1, 2, 3]);
  const failures = groups.flatMap(({ name, checks }) =>
    checks.flatMap(({ place, failures = [] }) =>
      failures.map((text) => paragraph("FAILED  ", `${name}, ${place}: ${text}`)),
    ),
  );
  const unchecked = new Set(backends.filter(({ status }) => status === "notChecked").map(({ backend }) => backend));
  const gap = unchecked.size > 0 ? ` Not checked, since unusable here: ${[...unchecked].join(", ")}.` : "";
  const sample = studies.length > 0 ? `${run.backend} (${run.device}): ${grouped(run.paths)} paths a row, ` : "";
  const footer = `${sample}seed ${JSON.stringify(run.seed)}, ${run.seconds.toFixed(1)} s\n`;
  return [table, failures.join(""), `${footer}${passed ? "Passed." : "FAILED."}${gap}\n`].filter(Boolean).join("\n");
}

export function validationReport(result: ValidationResult): string {
  const { studies, backends } = result;
  const notes: string[] = [];
  return [
    ...(studies.length > 0 ? [legend] : []),
    ...studies.map((study) => studyTable(study, notes)),
    ...(backends.length > 0 ? [backendTable(backends)] : []),
    summary(result),
  ].join("\n\n");
}
