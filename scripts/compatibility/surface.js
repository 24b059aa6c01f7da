// What the built package offers its users: its entry points, their types, and the command line.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { exportsOf } from "./types.js";

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Each with its file of declarations, if it has one. */
function entryPoints(target, name) {
  if (typeof target === "string") return [[name]];
  return Object.entries(target).flatMap(([key, inner]) => {
    if (key === "types") return [[name, inProject(inner)]];
    if (key === "default") return [];
    return entryPoints(inner, key.startsWith(".") ? name + key.slice(1) : `${name} (${key})`);
  });
}

export function commandFacts(command, name = command.name()) {
  const choicesOf = (place, { argChoices = [], defaultValue }) => [
    place,
    ...argChoices.map((choice) => `${place} may be ${choice}`),
    ...(defaultValue === undefined ? [] : [`${place} defaults to ${JSON.stringify(defaultValue)}`]),
  ];
  const { registeredArguments: operands, options } = command;
  const needed = [
    operands.filter(({ required }) => required).length,
    ...options.filter(({ mandatory }) => mandatory).map(({ long }) => long),
  ];
  return [
    `$ ${name} needs ${needed.join(", ")}`,
    ...operands.flatMap((operand, at) =>
      choicesOf(`$ ${name} argument ${at + 1}${operand.variadic ? "..." : ""}`, operand),
    ),
    ...options.flatMap((option) =>
      [option.long, option.short ?? []].flat().flatMap((flag) => {
        return choicesOf(`$ ${name} ${flag}${option.required ? " VALUE" : option.optional ? " [VALUE]" : ""}`, option);
      }),
    ),
    ...command.commands.flatMap((inner) => commandFacts(inner, `${name} ${inner.name()}`)),
  ];
}

/** In the terms of the `earlier` facts, if there are any: a type that they spell out stays spelt out. */
export async function surface(earlier) {
  const goesByName = (type) => earlier?.includes(`${type} goes by name`) ?? true;
  const { name, exports } = JSON.parse(readFileSync(inProject("package.json"), "utf8"));
  const entries = entryPoints(exports, name);
  const typed = entries.filter(([, file]) => file);
  const { names, facts } = exportsOf(
    typed.map(([, file]) => file),
    goesByName,
  );
  const { program } = await import("../../dist/cli/program.js");
  return [
    ...commandFacts(program),
    ...entries.map(([entry]) => `@ ${entry}`),
    ...typed.flatMap(([entry], at) => names[at].map((exported) => `@ ${entry} exports ${exported}`)),
    ...facts,
  ];
}
