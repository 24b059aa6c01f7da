import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command, Option } from "commander";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { lacking, recorded } from "../../scripts/compatibility/record.js";
import { commandFacts, surface } from "../../scripts/compatibility/surface.js";
import { exportsOf } from "../../scripts/compatibility/types.js";

test("nothing in the record of the API and the command line has been removed or changed", async () => {
  expect(lacking(recorded(), await surface(recorded()))).toEqual([]);
});

test("every recorded function and class is there at run time", () => {
  const values = recorded().flatMap((fact) => /^(\w+): (?:function|class)$/.exec(fact)?.[1] ?? []);
  expect(values).toContain("run");
  const script = 'console.log(Object.keys(await import("plimsoll")).join(" "))';
  const exported = execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" });
  expect(exported.trim().split(" ")).toEqual(expect.arrayContaining(values));
});

describe("the record", () => {
  const folder = mkdtempSync(join(tmpdir(), "plimsoll-api-"));
  afterAll(() => rmSync(folder, { recursive: true }));

  const declarations = `
    interface Inner { readonly paths: number; readonly stoppedBy?: "time" | "paths" }
    export interface Result { readonly runs: readonly Inner[] }
    export interface RunOptions { readonly seed?: number; readonly watch?: (progress: { done: number }) => void }
    export declare function run(file: string, options?: RunOptions): Promise<Result>;
    export {};`;
  function factsOf(text) {
    writeFileSync(join(folder, "index.d.ts"), text);
    return exportsOf([join(folder, "index.d.ts")]).facts;
  }
  let before: string[];
  beforeAll(() => {
    before = factsOf(declarations);
  });
  const brokenBy = (from, to) => lacking(before, factsOf(declarations.replaceAll(from, to)));

  test.each([
    ["a removed field, deep in a result", "readonly paths: number;", "", "Result.runs[].paths: number"],
    ["a changed type", "seed?: number", "seed?: string", "RunOptions.seed?: number"],
    ["a lost choice", '"time" | ', "", 'Result.runs[].stoppedBy?: "time"'],
    ["a new option that must be given", "RunOptions {", "RunOptions { threads: number;", "RunOptions needs nothing"],
    ["a parameter that must now be given", "options?:", "options:", "run() needs 1"],
  ])("shows %s", (_, from, to, fact) => expect(brokenBy(from, to)).toContain(fact));

  test.each([
    ["a new field of a result", "readonly paths: number;", "readonly paths: number; readonly seconds: number;"],
    ["a new field that a callback is given", "done: number", "done: number; total: number"],
    ["a new name for a type that is not exported", "Inner", "Record1"],
  ])("allows %s", (_, from, to) => expect(brokenBy(from, to)).toEqual([]));

  test("shows a lost choice of a flag, and a changed default", () => {
    const factsWith = (choices) =>
      commandFacts(new Command("job").addOption(new Option("--way <name>").choices(choices).default(choices[0])));
    expect(lacking(factsWith(["a", "b"]), factsWith(["a", "b", "c"]))).toEqual([]);
    expect(lacking(factsWith(["a", "b"]), factsWith(["b"]))).toEqual([
      "$ job --way VALUE may be a",
      '$ job --way VALUE defaults to "a"',
    ]);
  });
});
