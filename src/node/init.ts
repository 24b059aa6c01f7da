import { lstatSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../errors.js";
import { examples } from "../generated/examples.js";
import { didYouMean } from "../io/nearest.js";
import { models } from "../models/registry.js";
import { checkWritable } from "./folder.js";

/**
 * Writes a model's starter scenario and the tables it reads, and returns their paths, the scenario's first.
 * @throws InputError, having written nothing, when any of them exists.
 */
export function init(model: string, folder = "."): string[] {
  const starter = Object.values(models).find(({ name }) => name === model)?.starter;
  if (starter === undefined) {
    const names = Object.keys(models);
    throw new InputError(`The model is "${model}"; expected one of ${names.join(", ")}.${didYouMean(model, names)}`);
  }
  checkWritable(folder, []);
  const files = starter.map((key) => ({ path: join(folder, basename(key)), text: examples[key] }));
  const taken = files.find(({ path }) => lstatSync(path, { throwIfNoEntry: false }));
  if (taken) throw new InputError(`${taken.path} exists, and init never overwrites. Move it, or name another folder.`);
  mkdirSync(folder, { recursive: true });
  for (const { path, text } of files) writeFileSync(path, text, { flag: "wx" });
  return files.map(({ path }) => path);
}
