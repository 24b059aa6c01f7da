// Finds a table's separator and its row of headings, under any title rows.
import Papa from "papaparse";

const SEPARATORS = [",", ";", "\t", "|"];
const ROWS_SEARCHED = 100;
const CHARACTERS_SEARCHED = 2 ** 18;

export interface Layout {
  readonly separator: string;
  /** Counted from 1, as a spreadsheet or an editor shows it. */
  readonly headingRow: number;
  readonly headings: readonly string[];
}

/** The row with the most headings that `isKnown` accepts, and among equals the fullest and then the first. */
export function findLayout(text: string, isKnown: (heading: string) => boolean): Layout | undefined {
  const declared = /^"?sep=(.)/i.exec(text)?.[1];
  const head = text.slice(0, CHARACTERS_SEARCHED);
  const candidates = (declared ? [declared] : SEPARATORS).flatMap((separator) => {
    const { data } = Papa.parse<string[]>(head, { delimiter: separator, newline: "\n", preview: ROWS_SEARCHED });
    return data.map((cells, at) => {
      const headings = cells.map(cleaned);
      const filled = (declared && at === 0) || isComment(headings) ? [] : headings.filter((cell) => cell !== "");
      return { separator, headingRow: at + 1, headings, filled: filled.length, known: filled.filter(isKnown).length };
    });
  });
  const [best] = candidates.sort((a, b) => b.known - a.known || b.filled - a.filled || a.headingRow - b.headingRow);
  return best?.filled ? best : undefined;
}

/** After a separator and a space, the parser leaves a cell's quotes in place. */
export function cleaned(cell: string): string {
  const text = cell.trim();
  const keptQuotes = text.length < cell.length && text.length > 1 && text.startsWith('"') && text.endsWith('"');
  return keptQuotes ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}

/** `#3` may be a name. */
export function isComment([first = "", ...rest]: readonly string[]): boolean {
  return first.startsWith("#") && rest.every((cell) => cell === "");
}
