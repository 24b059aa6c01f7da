/** Checks what the pages show and cannot run: scenarios and parts of them, commands that need more, and links. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Ajv } from "ajv";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { program } from "../../dist/cli/program.js";
import { type JsonSchema, parseScenario, scenarioSchema } from "../../dist/index.js";
import { blocksIn, isShell, pages } from "./blocks.js";

const blocks = pages.flatMap((page) => page.blocks);

/** Every section of every model, at any depth. A part of a scenario need not be complete. */
const sections = new Map<string, JsonSchema>();
JSON.parse(JSON.stringify(scenarioSchema()), (key, value) => {
  if (value?.additionalProperties === false) sections.set(JSON.stringify(value), value);
  return key === "required" && Array.isArray(value) ? undefined : value;
});
const ajv = new Ajv({ strict: false, validateFormats: false });

function fitsSomeSection(part: object): boolean {
  const candidates = [...sections.values()].filter(({ properties = {} }) =>
    Object.keys(part).every((key) => key in properties),
  );
  return candidates.some((section) => ajv.validate(section, part));
}

function unknownOptions(script: string): string[] {
  const lines = script.replaceAll("\\\n", " ").replace(/\s#.*/g, "");
  return [...lines.matchAll(/(?:^|\s)plimsoll (\w+)([^\n;|&]*)/g)].flatMap(([, name, rest]) => {
    const command = program.commands.find((each) => each.name() === name);
    if (!command) return name!;
    const inner = command.commands.find((each) => rest!.startsWith(` ${each.name()}`));
    const known = (inner ?? command).options.map(({ long }) => long);
    return (rest!.match(/(?<=\s)--[\w-]+/g) ?? []).filter((option) => ![...known, "--help"].includes(option));
  });
}

it("tells sound blocks from faulty ones", () => {
  expect(blocksIn("a.md", "Text\n\n```sh untested: needs Redis\nls\n```\n")).toEqual([
    { place: "a.md:3", language: "sh", untested: "needs Redis", code: "ls\n" },
  ]);
  expect([{ market: { rate: "2%" } }, { market: { rat: "2%" } }].map(fitsSomeSection)).toEqual([true, false]);
  expect(unknownOptions("plimsoll run a.yaml --json --fast # --slow\nplimsoll walk")).toEqual(["--fast", "walk"]);
});

it.each(blocks.filter(({ language, untested }) => language === "yaml" && !untested))(
  "$place is a scenario, or a part of one",
  ({ code }) => {
    const fields = parse(code);
    if ("model" in fields) expect(parseScenario(code).model).toBe(fields.model);
    else expect(fitsSomeSection(fields)).toBe(true);
  },
);

it("shows no command or option that the program lacks", () => {
  const faults = blocks
    .filter(isShell)
    .flatMap(({ place, code }) => unknownOptions(code).map((at) => `${place} ${at}`));
  expect(faults).toEqual([]);
});

/** As GitHub names them. */
function anchorsOf(page: string): string[] {
  const headings = readFileSync(page, "utf8").match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

it("links to pages and headings that exist", () => {
  const broken = pages.flatMap(({ page, text }) =>
    [...text.replace(/```[\s\S]*?```|`[^`\n]*`/g, "").matchAll(/\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)/g)].flatMap(
      ([link, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page} ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});
