// The checked-in record. One of its lines stands for a fact for each `{model,model}` and each `kind | kind` in it.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const FILE = fileURLToPath(new URL("../../test/reference/api.txt", import.meta.url));

const [KINDS, MODELS] = [
  { pattern: /^([^$@].*?: )(.*)()$/, separator: " | " },
  { pattern: /^(.*?\{)(.*?)(\}.*)$/, separator: "," },
];

function expanded(lines, { pattern, separator }) {
  return lines.flatMap((line) => {
    const [, before, items, after] = pattern.exec(line) ?? [];
    return items === undefined ? line : items.split(separator).map((item) => before + item + after);
  });
}

function folded(lines, { pattern, separator }) {
  const groups = new Map();
  for (const line of lines) {
    const [, before = line, item = "", after = ""] = pattern.exec(line) ?? [];
    const key = `${before}\n${after}`;
    groups.set(key, [...(groups.get(key) ?? []), item]);
  }
  return [...groups].map(([key, items]) => key.replace("\n", () => items.join(separator)));
}

export const recorded = () =>
  [MODELS, KINDS].reduce(expanded, readFileSync(FILE, "utf8").split(/\r?\n/).filter(Boolean));

export function record(facts) {
  writeFileSync(FILE, `${[KINDS, MODELS].reduce(folded, facts.toSorted()).sort().join("\n")}\n`);
}

/** The facts of one list that the other lacks. */
export function lacking(facts, other) {
  const known = new Set(other);
  return facts.filter((fact) => !known.has(fact));
}
