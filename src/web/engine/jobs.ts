// Runs the library's jobs. Each loads when it is first asked for.
import type { BackendChoice } from "../../backends/backend.js";
import type { Progress } from "../../driver/progress.js";
import type { Scenario } from "../../models/registry.js";
import type { Finished } from "../../report/finished.js";
import { sectionsHtml } from "../../report/html.js";
import type { Provenance } from "../../report/provenance.js";
import type { BackendOptions } from "../../studies/backend.js";
import { exact } from "../../studies/exact.js";
import { run } from "../../studies/run.js";
import type { NamedBlob, Order, Tick } from "./protocol.js";
import { load } from "./source.js";

/** In milliseconds. */
const TICK = 100;

/** Estimates cost time, so they are made only for the ticks that are sent. */
function ticking(onTick: (tick: Tick) => void, withMetrics = false): (progress: Progress) => void {
  let due = 0;
  return ({ done, total, secondsLeft, metrics }) => {
    if (performance.now() < due) return;
    onTick({ done, total, secondsLeft, metrics: withMetrics ? metrics?.() : undefined });
    due = performance.now() + TICK;
  };
}

/** The library checks the method's name. */
async function finish(scenario: Scenario, order: Order, where: BackendOptions): Promise<Finished> {
  const { job } = order;
  const options = { ...where, method: order.method as never };
  switch (job) {
    case "run":
      return { job, result: await run(scenario, { ...where, pictures: true }) };
    case "exact":
      return { job, result: exact(scenario) };
    case "stress":
      return { job, result: await (await import("../../stress/stress.js")).stress(scenario, options) };
    case "optimize":
      return { job, result: await (await import("../../optimize/optimize.js")).optimize(scenario, options) };
    case "scr":
      return { job, result: await (await import("../../solvency/scr.js")).scr(scenario, options) };
    case "audit":
      return { job, result: await (await import("../../audit/audit.js")).audit(scenario, where) };
    case "scenarios":
      return { job, result: await (await import("../../studies/scenarios.js")).scenarios(scenario, where) };
  }
}

export interface Shown {
  readonly html: string;
  /** To ask for its `outputs`, once. */
  readonly ticket: number;
}

const unclaimed = new Map<number, [Finished, Provenance]>();
let tickets = 0;

function shown(finished: Finished, provenance: Provenance): Shown {
  const html = sectionsHtml(finished);
  unclaimed.set(++tickets, [finished, provenance]);
  return { html, ticket: tickets };
}

export async function perform(order: Order, onTick: (tick: Tick) => void): Promise<Shown> {
  const { source, job, method, backend } = order;
  const { scenario, inputs } = load(source);
  const finished = await finish(scenario, order, { backend, onProgress: ticking(onTick, job === "run") });
  return shown(finished, { inputs, command: [job, source.name, ...(method ? ["--method", method] : [])] });
}

export async function studies(): Promise<{ name: string; title: string }[]> {
  const { catalogue } = await import("../../validate/registry.js");
  const { BACKENDS } = await import("../../validate/select.js");
  const all = [...catalogue.studies, { name: BACKENDS, title: "Every usable backend on the same random numbers" }];
  return all.map(({ name, title }) => ({ name, title }));
}

export async function validation(
  names: readonly string[],
  backend: BackendChoice,
  onTick: (tick: Tick) => void,
): Promise<Shown> {
  const { validate } = await import("../../validate/validate.js");
  const result = await validate({ studies: names, backend, onProgress: ticking(onTick) });
  return shown({ job: "validate", result }, { inputs: [], command: ["validate", ...names] });
}

/** The files that `--out` writes. */
export async function outputs(ticket: number): Promise<NamedBlob[]> {
  const [finished, provenance] = unclaimed.get(ticket)!;
  unclaimed.delete(ticket);
  const { outputFiles } = await import("../../report/output.js");
  return Object.entries(await outputFiles(finished, provenance)).map(([path, content]) => ({
    path,
    content: new Blob(content instanceof Uint8Array ? [content as Uint8Array<ArrayBuffer>] : [...content]),
  }));
}
