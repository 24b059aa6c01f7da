import { InputError } from "../../errors.js";
import { encodingOf } from "../text.js";

function decoded(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    // Excel's plain CSV. Without `stream`, some releases of Node decode Latin-1 instead and lose the euro sign.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/** The text of a table in UTF-8, UTF-16 or Windows-1252, with each line ended by a line feed. */
export function tableText(content: string | Uint8Array, file: string): string {
  const text = typeof content === "string" ? content : decoded(content);
  if (text.startsWith("PK\x03\x04") || text.includes("\0")) {
    throw new InputError(`${file}: this is not text in UTF-8, UTF-16 or Windows-1252. Save the sheet as CSV.`);
  }
  return text
    .replace(/[\ufeff\u200b\u2060]/g, "")
    .replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)));
}
