import { InputError } from "../errors.js";
import { isSection, type Section, valueAt } from "./paths.js";

export interface Override {
  /** Dotted, as in `market.volatility`. */
  readonly field: string;
  /** Null removes the field. */
  readonly value: unknown;
  /** The option as typed, for messages. */
  readonly option?: string;
}

/** Splits a dotted name into keys. An existing key that has dots itself, as under `optimize.over`, stays whole. */
export function pathTo(root: unknown, field: string): string[] {
  if (valueAt(root, [field]) !== undefined || !field.includes(".")) return [field];
  const key = field.slice(0, field.indexOf("."));
  return [key, ...pathTo(valueAt(root, [key]), field.slice(key.length + 1))];
}

function replaced(root: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  const section = isSection(root) ? root : {};
  const inner = replaced(valueAt(section, [key]), rest, value);
  if (inner !== null) return { ...section, [key]: inner };
  const { [key]: _removed, ...kept } = section;
  return kept;
}

/** A copy of `root` with one field changed and any missing sections created. Nothing is validated. */
export function overridden(root: Section, { field, value, option }: Override): Section {
  const path = pathTo(root, field);
  if (path.some((key) => key === "" || key === "__proto__")) {
    throw new InputError(`${option ?? field}: expected the name of a field, such as market.volatility.`);
  }
  if (value === null && valueAt(root, path) === undefined) return root;
  return replaced(root, path, value) as Section;
}
