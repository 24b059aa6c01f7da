// What an interrupted search or capital calculation prints comes from its last report of progress.
import { expect, test } from "vitest";
import { partialResult, partialText } from "../../dist/cli/partial.js";
import { exact, optimize, scr, withFields } from "../../dist/index.js";
import { example } from "./support.js";

async function partOf(study, scenario, options, isEnough) {
  const controller = new AbortController();
  let latest: unknown;
  const onProgress = (progress) => {
    latest = progress;
    if (isEnough(progress)) controller.abort();
  };
  await expect(study(scenario, { ...options, onProgress, signal: controller.signal })).rejects.toThrow(/aborted/);
  return partialResult(scenario, latest);
}

test("a search gives its best feasible point so far, and does not call it the optimum", async () => {
  const problem = {
    maximize: "certaintyEquivalent",
    over: { "strategy.riskyShare": [0, 1] },
    subjectTo: { defaultProbability: { max: 0.01 } },
  };
  const scenario = example("early-warning", { warning: null, optimize: problem });
  const part = await partOf(optimize, scenario, {}, () => true);
  expect(part).not.toHaveProperty("optimum");
  expect(exact(withFields(scenario, part.best)).metrics).toMatchObject(part.metrics);
  expect(part.metrics.defaultProbability.value).toBeLessThanOrEqual(0.01);
  expect(part.metrics.defaultProbability.value).toBeGreaterThan(0.005);
  expect([...partialText(part)].join("")).toMatch(/^PARTIAL.*best feasible point so far.*strategy.riskyShare/s);
});

test("solvency capital gives today's own funds, and no SCR from a part of the outer scenarios", async () => {
  const scenario = example("one-period", { "simulation.paths": 4096 });
  const { metrics } = await scr(scenario, { backend: "f64", metrics: ["ownFunds"] });
  const part = await partOf(scr, scenario, { backend: "f64" }, ({ done }) => done > 5 * 4096);
  expect(Object.keys(part.metrics)).toEqual(["ownFunds"]);
  expect(metrics.ownFunds).toMatchObject(part.metrics.ownFunds);
});
