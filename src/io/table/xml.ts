// Walks through XML without building a tree, since a sheet may hold millions of cells.
import { Parser } from "saxen";
import { encodingOf } from "../text.js";

/** The value of an attribute of the open element, whatever its namespace. */
export type Attribute = (name: string) => string | undefined;

/** Names come without their namespace. */
export interface XmlVisitor {
  open?(name: string, attribute: Attribute): void;
  /** `text` is what follows the element's last child, or its whole text if it has none. */
  close?(name: string, text: string): void;
  /** Asked now and then. True ends the walk. */
  isDone?(): boolean;
}

const CHUNK_BYTES = 2 ** 16;

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

export function walkXml(content: string | Uint8Array, visitor: XmlVisitor, broken: (cause: string) => Error): void {
  let text = "";
  const parser = new Parser()
    .on("openTag", (name, attributes, decode) => {
      text = "";
      visitor.open?.(local(name), (wanted) => {
        const all = attributes();
        let value = all[wanted];
        if (value === undefined) for (const key in all) if (local(key) === wanted) value = all[key];
        return value && decode(value);
      });
    })
    .on("text", (part, decode) => {
      text += decode(part);
    })
    .on("cdata", (part) => {
      text += part;
    })
    .on("closeTag", (name) => {
      visitor.close?.(local(name), text);
      text = "";
    })
    .on("error", (error) => {
      throw broken(error.message);
    });
  if (typeof content === "string") parser.write(content);
  else {
    const decoder = new TextDecoder(encodingOf(content));
    for (let at = 0; at < content.length; at += CHUNK_BYTES) {
      if (visitor.isDone?.()) return;
      parser.write(decoder.decode(content.subarray(at, at + CHUNK_BYTES), { stream: true }));
    }
  }
  parser.end();
}
