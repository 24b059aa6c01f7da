// Changes one field of a scenario's text, and leaves the rest as its author wrote it.
import { type Document, isAlias, isCollection, isScalar, parseDocument, visit } from "yaml";

export type FieldPath = readonly (string | number)[];

/** Every scalar is the text that was written: `20%`, `1_000`, `true`. */
export type Written = string | readonly Written[] | { readonly [key: string]: Written };
export type Fields = { readonly [key: string]: Written };

export const isFields = (value: Written | undefined): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const read = (text: string): Document => parseDocument(text, { schema: "failsafe", logLevel: "silent" });
const write = (document: Document): string => document.toString({ lineWidth: 0, nullStr: "" });

/** Undefined for text that is not valid YAML. */
export function writtenIn(text: string): Written | undefined {
  const document = read(text);
  try {
    return document.errors.length > 0 ? undefined : (document.toJS({ reviver: (_, value) => value ?? "" }) ?? {});
  } catch {
    return undefined;
  }
}

/** On one line, as in `[1, 2]`. */
export function inline(value: Written): string {
  if (typeof value === "string") return value;
  const document = read("");
  document.contents = document.createNode(value, { flow: true });
  return write(document).trim().replaceAll("[ ", "[").replaceAll(" ]", "]");
}

/** Text in brackets or braces is a list or a section, and any other is itself. */
export function fromInline(text: string): Written {
  return (/^\s*[[{]/.test(text) && writtenIn(text)) || text.trim();
}

/** A field under an alias gets a copy of its own, so that the anchor's field does not change with it. */
function unshare(document: Document, path: FieldPath): void {
  for (let depth = 1; depth < path.length; depth++) {
    const outer = path.slice(0, depth);
    const node = document.getIn(outer, true);
    if (isAlias(node)) document.setIn(outer, document.createNode(node.toJS(document)));
    else if (!isCollection(node)) document.setIn(outer, document.createNode(typeof path[depth] === "number" ? [] : {}));
  }
}

function assign(document: Document, path: FieldPath, value: Written): void {
  const old = document.getIn(path, true);
  if (isScalar(old) && typeof value === "string") {
    old.value = value;
    // Quotes that one keystroke needed must not stay for good.
    old.type = undefined;
    return;
  }
  const node = document.createNode(value, { flow: true });
  if (isScalar(old) || isCollection(old)) node.comment = old.comment;
  document.setIn(path, node);
}

/** What the engine makes of the text, in which `1` and `"1"` differ. */
function meaning(text: string): string | undefined {
  const document = parseDocument(text, { logLevel: "silent" });
  return document.errors.length > 0 ? undefined : JSON.stringify(document.toJS());
}

/** Writing a document tidies all its lines. Those that the edit did not touch get their own spelling back. */
function withOwnLines(own: string, tidy: string, edited: string): string {
  const [original, before, after] = [own, tidy, edited].map((text) => text.trimEnd().split("\n")) as Lines;
  if (original.length !== before.length) return edited;
  const shared = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shared && before[head] === after[head]) head++;
  while (head + tail < shared && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const middle = after.slice(head, after.length - tail);
  const merged = `${[...original.slice(0, head), ...middle, ...original.slice(original.length - tail)].join("\n")}\n`;
  return meaning(merged) === meaning(edited) ? merged : edited;
}
type Lines = [string[], string[], string[]];

function edited(text: string, edit: (document: Document) => void): string {
  const document = read(text);
  const tidy = write(document);
  edit(document);
  return withOwnLines(text, tidy, write(document));
}

/** An alias whose anchor is removed keeps the value. */
function inlineAliases(document: Document, removed: unknown): void {
  if (!isScalar(removed) && !isCollection(removed)) return;
  const gone = new Set<unknown>();
  visit(removed, { Node: (_, node) => void gone.add(node) });
  visit(document, {
    Alias: (_, alias) => (gone.has(alias.resolve(document)) ? document.createNode(alias.toJS(document)) : undefined),
  });
}

/** Undefined removes the field. Missing sections are created. */
export function withField(text: string, path: FieldPath, value: Written | undefined): string {
  return edited(text, (document) => {
    if (!isCollection(document.contents)) document.contents = document.createNode({});
    unshare(document, path);
    inlineAliases(document, document.getIn(path, true));
    if (value === undefined) document.deleteIn(path);
    else assign(document, path, value);
  });
}
