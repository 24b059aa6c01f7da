import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";

const node = (...args: string[]) => spawnSync(process.execPath, args, { encoding: "utf8" });

/** `cachedDataRejected` is undefined where no bytecode was offered. */
const usesBytecode = (folder: string): boolean =>
  node("-p", `require(${JSON.stringify(join(folder, "plimsoll.js"))}).script.cachedDataRejected`).stdout === "false\n";

function copy(): string {
  const folder = mkdtempSync(join(tmpdir(), "plimsoll-bin-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync("dist/bin", folder, { recursive: true });
  return folder;
}

it("gives the same result with the kept bytecode and without", () => {
  const folder = copy();
  const exact = () => node(join(folder, "plimsoll.js"), "exact", "examples/savings.yaml", "--json").stdout;
  expect(usesBytecode(folder)).toBe(true);
  const withBytecode = exact();
  for (const name of readdirSync(folder)) if (name.endsWith(".cache")) rmSync(join(folder, name));
  expect(JSON.parse(exact())).toEqual(JSON.parse(withBytecode));
});

it("never runs bytecode that was made from other code of the same length", () => {
  const folder = copy();
  const bundle = join(folder, "cli.js");
  writeFileSync(bundle, readFileSync(bundle, "utf8").replace("A Monte Carlo engine for", "A Monte Carlo ENGINE for"));
  expect(node(join(folder, "plimsoll.js"), "--help").stdout).toContain("ENGINE");
});
