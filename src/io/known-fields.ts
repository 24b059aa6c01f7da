// Reads the names of fields out of a schema, to suggest the one that was meant.
import * as z from "zod";
import { nearest } from "./nearest.js";
import { fieldName, type Path } from "./paths.js";

type Schema = z.core.$ZodType;

function bare(schema: Schema | undefined): Schema | undefined {
  const wraps = schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault;
  return wraps ? bare(schema.unwrap()) : schema;
}

export function schemaAt(root: Schema, path: Path): Schema | undefined {
  let schema = bare(root);
  for (const key of path) {
    if (schema instanceof z.ZodRecord) schema = bare(schema.valueType);
    else if (schema instanceof z.ZodObject && Object.hasOwn(schema.shape, key))
      schema = bare(schema.shape[String(key)]);
    else return undefined;
  }
  return schema;
}

export function keysAt(root: Schema, section: Path): string[] {
  const schema = schemaAt(root, section);
  return schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
}

function fieldsUnder(root: Schema, section: Path): Path[] {
  return keysAt(root, section).flatMap((key) => [[...section, key], ...fieldsUnder(root, [...section, key])]);
}

/** The fields that an unknown key may stand for: the same name in other sections, or else the nearest name. */
export function fieldsMeant(root: Schema, section: Path, key: string): Path[] {
  const fields = fieldsUnder(root, []);
  const named = (name: string | undefined): Path[] =>
    fields.filter((path) => path.at(-1) === name || fieldName(path) === name);
  if (named(key).length > 0) return named(key);
  const sibling = nearest(key, keysAt(root, section));
  if (sibling !== undefined) return [[...section, sibling]];
  const names = fields.map((path) => String(path.at(-1)));
  return named(nearest(key, names));
}
