// Reads a CSV file as spreadsheets save it, a row at a time, into columns.
import Papa from "papaparse";
import { InputError } from "../../errors.js";
import { didYouMean } from "../nearest.js";
import { tableText } from "./decode.js";
import { cleaned, findLayout, isComment, type Layout } from "./layout.js";
import { type DecimalMark, plainNumber, readings } from "./numbers.js";

export interface ColumnKind {
  /** Two columns may not share it. */
  readonly name: string;
  readonly type: "number" | "text" | "ignored";
  /** What may stand in place of a number, in any letter case. */
  readonly words?: readonly string[];
  /** Whether a number may be a percentage. */
  readonly percent?: boolean;
}

export interface Column<Kind> {
  readonly kind: Kind;
  /** Undefined where the cell is empty. `index` counts the rows of data from 0. */
  cell(index: number): number | string | undefined;
}

export interface Table<Kind> {
  readonly columns: readonly Column<Kind>[];
  /** For each row of data, its number in the file. */
  readonly rows: readonly number[];
  /** An error that names the file, the row and the column. */
  fault(index: number, column: Column<Kind>, message: string): InputError;
}

export interface TableFormat<Kind> {
  /** The name to use in messages. */
  readonly file: string;
  /** The kind of column that a heading names, or else why it names none. */
  kindOf(heading: string): Kind | { readonly problem: string };
}

/** Numbers and text are kept apart, so that a column of numbers takes eight bytes a row. */
class Cells<Kind> implements Column<Kind> {
  readonly numbers: number[] = [];
  readonly texts: string[] = [];

  constructor(
    readonly kind: Kind,
    readonly position: number,
  ) {}

  cell(index: number): number | string | undefined {
    const number = this.numbers[index] ?? Number.NaN;
    return Number.isNaN(number) ? this.texts[index] || undefined : number;
  }
}

function letters(position: number): string {
  return (position < 26 ? "" : letters(Math.floor(position / 26) - 1)) + String.fromCharCode(65 + (position % 26));
}

const quoted = (cell: string): string => JSON.stringify(cell.length > 40 ? `${cell.slice(0, 40)}...` : cell);

class TableReader<Kind extends ColumnKind> implements Table<Kind> {
  readonly columns: Cells<Kind>[] = [];
  readonly rows: number[] = [];
  /** The decimal marks that some cell has proved. */
  private readonly marks = new Set<DecimalMark>();
  /** By column, the rows that hold a number such as 1,234. It waits as text until the whole file is known. */
  private readonly undecided = new Map<Cells<Kind>, number[]>();

  constructor(
    private readonly format: TableFormat<Kind>,
    private readonly layout: Layout,
  ) {
    for (const [position, heading] of layout.headings.entries()) {
      if (heading === "") continue;
      const kind = format.kindOf(heading);
      if ("problem" in kind) throw this.error(layout.headingRow, position, kind.problem);
      if (kind.type === "ignored") continue;
      const twin = this.columns.find((column) => column.kind.name === kind.name);
      if (twin)
        throw this.error(layout.headingRow, position, `column ${letters(twin.position)} is the same. Keep one.`);
      this.columns.push(new Cells(kind, position));
    }
  }

  fault(index: number, column: Column<Kind>, message: string): InputError {
    return this.error(this.rows[index]!, (column as Cells<Kind>).position, message);
  }

  error(row: number, position: number | undefined, message: string): InputError {
    const heading = position === undefined ? undefined : this.layout.headings[position];
    const column = position === undefined ? "" : `, column ${letters(position)}${heading ? ` (${heading})` : ""}`;
    return new InputError(`${this.format.file}: row ${row}${column}: ${message}`);
  }

  add(row: number, cells: readonly string[]): void {
    if (cells.every((cell) => cell === "") || isComment(cells)) return;
    this.checkShape(row, cells);
    const index = this.rows.push(row) - 1;
    for (const column of this.columns) {
      const cell = cells[column.position] ?? "";
      if (column.kind.type === "text") column.texts.push(cell);
      else column.numbers.push(cell === "" ? Number.NaN : this.number(index, column, cell));
    }
  }

  private checkShape(row: number, cells: readonly string[]): void {
    const { headings, separator } = this.layout;
    if (cells.length === 1 && headings.filter((heading) => heading !== "").length > 1) {
      throw this.error(
        row,
        undefined,
        `${quoted(cells[0]!)} has no ${quoted(separator)} between cells. A note starts with #.`,
      );
    }
    const stray = cells.findIndex((cell, position) => cell !== "" && !headings[position]);
    const isSplit = (cell: string, at: number): boolean =>
      /^[-+]?\d+$/.test(cell) && /^\d+(\.\d+)?\s?%?$/.test(cells[at + 1] ?? "");
    if (separator === "," && cells.length > headings.length && cells.some(isSplit)) {
      const advice = "If a comma is part of a number, put the number in quotes or separate the cells with semicolons.";
      throw this.error(row, undefined, `there are ${cells.length} cells under ${headings.length} headings. ${advice}`);
    }
    if (stray >= 0) throw this.error(row, stray, `${quoted(cells[stray]!)} has no heading above it.`);
  }

  /** NaN for a cell that is kept as text. */
  private number(index: number, column: Cells<Kind>, cell: string): number {
    const plain = plainNumber(cell);
    if (!Number.isNaN(plain)) {
      if (cell.includes(".")) this.marks.add(".");
      else if (cell.includes(",")) this.marks.add(",");
      return plain;
    }
    const { words = [], percent = false } = column.kind;
    const { ".": point, ",": comma } = readings(cell);
    const numeral = point ?? comma;
    if (numeral === undefined || !Number.isFinite(numeral.value)) {
      const word = words.find((known) => known.toLowerCase() === cell.toLowerCase());
      const expected = `expected ${["a number", ...words].join(" or ")}.${didYouMean(cell, words)}`;
      if (word === undefined) throw this.fault(index, column, `the cell is ${quoted(cell)}; ${expected}`);
      column.texts[index] = word;
      return Number.NaN;
    }
    if (numeral.percent && !percent)
      throw this.fault(index, column, `the cell is ${cell}; this column takes no percentage.`);
    if (!point || !comma) this.marks.add(point ? "." : ",");
    if (!point || !comma || point.value === comma.value) return numeral.value;
    column.texts[index] = cell;
    if (!this.undecided.has(column)) this.undecided.set(column, []);
    this.undecided.get(column)!.push(index);
    return Number.NaN;
  }

  /** Commas between cells speak for a decimal point, but only a cell can prove that a comma marks thousands. */
  private markFor(cell: string): DecimalMark | undefined {
    const pointImplied = this.layout.separator === "," && this.layout.headings.length > 1 && cell.includes(".");
    const marks = new Set<DecimalMark>(pointImplied ? [...this.marks, "."] : this.marks);
    return marks.size === 1 ? [...marks][0] : undefined;
  }

  settle(): void {
    for (const [column, indices] of this.undecided) {
      for (const index of indices) {
        const cell = column.texts[index]!;
        const mark = this.markFor(cell);
        if (mark === undefined) {
          const [decimal, whole] = [cell.replace(/[.,]\d+/, "$&0"), cell.replace(/[.,]/, "")];
          const doubt = `${cell} may have a decimal mark or a thousands mark, and the rest of the file does not settle it.`;
          throw this.fault(index, column, `${doubt} Write ${decimal} or ${whole}.`);
        }
        column.numbers[index] = readings(cell)[mark]!.value;
      }
    }
  }
}

/** @throws InputError, naming the file, the row and the column, at the first cell that cannot be read. */
export function readTable<Kind extends ColumnKind>(
  content: string | Uint8Array,
  format: TableFormat<Kind>,
): Table<Kind> {
  const text = tableText(content, format.file);
  const layout = findLayout(text, (heading) => !("problem" in format.kindOf(heading)));
  if (!layout) throw new InputError(`${format.file}: the file is empty; expected a row of headings and rows of data.`);
  const table = new TableReader(format, layout);
  let row = 0;
  Papa.parse<string[]>(text, {
    delimiter: layout.separator,
    newline: "\n",
    // The fast mode splits the whole file into lines first.
    fastMode: false,
    step: ({ data, errors }) => {
      if (++row <= layout.headingRow) return;
      if (errors.length > 0) throw table.error(row, undefined, 'a quote is not closed. Inside quotes, write " as "".');
      table.add(row, data.map(cleaned));
    },
  });
  if (table.rows.length === 0) throw table.error(layout.headingRow, undefined, "there is no data under the headings.");
  table.settle();
  return table;
}
