// Reads the cells of an xlsx workbook (ECMA-376, part 1, section 18), inflating only the parts that it needs.
import { unzipSync } from "fflate/browser";
import { InputError } from "../../errors.js";
import { didYouMean, fold } from "../nearest.js";
import { walkXml, type XmlVisitor } from "./xml.js";

/**
 * A number is as stored, so that one shown as 2.5% is 0.025. A formula gives its stored result, or else its own text
 * from the `=`. An error is its text, such as `#N/A`. An empty cell is undefined.
 */
export type Cell = number | string | undefined;

/** `row` counts from 1, as a spreadsheet shows it. Column A is `cells[0]`. */
export type RowVisitor = (row: number, cells: Cell[]) => void;

const ZIP = [0x50, 0x4b, 0x03, 0x04];
/** The container of .xls files, and of any workbook with a password. */
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

const startsWith = (bytes: Uint8Array, mark: readonly number[]): boolean =>
  mark.every((byte, at) => bytes[at] === byte);

/** True also of the kinds of workbook that `Workbook` refuses by name. */
export function isWorkbook(content: string | Uint8Array): content is Uint8Array {
  return typeof content !== "string" && (startsWith(content, ZIP) || startsWith(content, COMPOUND_FILE));
}

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + reference.charCodeAt(at) - 64;
  return column - 1;
}

/** Joins the runs of a rich text, without its phonetic guides. */
class Runs {
  private text = "";
  private beforeGuide = "";

  open(name: string): void {
    if (name === "rPh") this.beforeGuide = this.text;
  }

  close(name: string, text: string): void {
    if (name === "t") this.text += text;
    else if (name === "rPh") this.text = this.beforeGuide;
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return text.replace(/_x([0-9A-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  }
}

interface Part {
  readonly path: string;
  readonly type: string;
}

export class Workbook {
  /** The names of the worksheets, in order. */
  readonly sheets: readonly string[];
  /** Those that are not hidden. */
  readonly visibleSheets: readonly string[];
  private readonly paths = new Map<string, string>();
  private readonly stringsPath: string | undefined;
  private strings: readonly string[] | undefined;
  /** A sheet is often walked twice in a row: for its headings, and then for its data. */
  private lastPart: { readonly path: string; readonly xml: Uint8Array | undefined } | undefined;

  /** `file` is the name to use in messages. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly file: string,
  ) {
    const main = this.mainPart();
    const parts = this.partsOf(main);
    const visible: string[] = [];
    this.walk(main, {
      open: (name, attribute) => {
        const part = name === "sheet" ? parts.get(attribute("id") ?? "") : undefined;
        if (part?.type !== "worksheet") return;
        const sheet = attribute("name") ?? "";
        this.paths.set(sheet, part.path);
        if ((attribute("state") ?? "visible") === "visible") visible.push(sheet);
      },
    });
    this.sheets = [...this.paths.keys()];
    this.visibleSheets = visible;
    this.stringsPath = [...parts.values()].find(({ type }) => type === "sharedStrings")?.path;
  }

  /** The workbook's spelling of a sheet's name. @throws InputError that lists the sheets. */
  sheetNamed(name: string): string {
    const found = this.paths.has(name) ? name : this.sheets.find((sheet) => fold(sheet) === fold(name));
    if (found !== undefined) return found;
    const known = `Its sheets are ${this.sheets.join(", ")}.${didYouMean(name, this.sheets)}`;
    throw new InputError(`${this.file}: there is no sheet ${JSON.stringify(name)}. ${known}`);
  }

  /** Cell B3 is `rows[2][1]`. A row ends with its last filled cell. */
  rows(sheet: string, lastRow?: number): Cell[][] {
    const rows: Cell[][] = [];
    this.eachRow(
      sheet,
      (row, cells) => {
        while (rows.length < row) rows.push([]);
        rows[row - 1] = cells;
      },
      lastRow,
    );
    return rows;
  }

  /** Visits the rows that are not empty, hidden ones included. */
  eachRow(sheet: string, visit: RowVisitor, lastRow = Infinity): void {
    const path = this.paths.get(this.sheetNamed(sheet))!;
    const strings = this.sharedStrings();
    const runs = new Runs();
    let [row, column] = [0, -1];
    let cells: Cell[] = [];
    let type: string | undefined;
    let cell: Cell;
    this.walk(path, {
      open: (name, attribute) => {
        if (name === "c") {
          const reference = attribute("r");
          column = reference ? columnOf(reference) : column + 1;
          type = attribute("t");
          cell = undefined;
        } else if (name === "row") [row, column, cells] = [Number(attribute("r") ?? row + 1), -1, []];
        else runs.open(name);
      },
      close: (name, text) => {
        if (name === "v") {
          if (text !== "" || type === "str") cell = storedValue(type, text, strings);
        } else if (name === "c") {
          if (cell === undefined || cell === "") return;
          while (cells.length < column) cells.push(undefined);
          cells[column] = cell;
        } else if (name === "f") cell = `=${text}`;
        else if (name === "is") cell = runs.take();
        else if (name === "row" && cells.length > 0 && row <= lastRow) visit(row, cells);
        else runs.close(name, text);
      },
      isDone: () => row > lastRow,
    });
  }

  private sharedStrings(): readonly string[] {
    if (this.strings || this.stringsPath === undefined) return this.strings ?? [];
    const strings: string[] = [];
    const runs = new Runs();
    this.walk(this.stringsPath, {
      open: (name) => runs.open(name),
      close: (name, text) => (name === "si" ? strings.push(runs.take()) : runs.close(name, text)),
    });
    this.strings = strings;
    return strings;
  }

  private mainPart(): string {
    const refusal = (kind: string): InputError =>
      new InputError(`${this.file}: this is ${kind}. Save it as xlsx or CSV.`);
    if (!startsWith(this.bytes, ZIP)) {
      const isEncrypted = new TextDecoder("utf-16le").decode(this.bytes).includes("EncryptedPackage");
      if (!isEncrypted) throw refusal("in Excel's old .xls format");
      throw new InputError(`${this.file}: this workbook is encrypted. Save a copy without the password.`);
    }
    if (this.inflate("content.xml")) throw refusal("an OpenDocument file (.ods)");
    const parts = this.inflate("_rels/.rels") ? [...this.partsOf("").values()] : [];
    const main = parts.find(({ type }) => type === "officeDocument")?.path;
    if (main?.endsWith(".bin")) throw refusal("a binary workbook (.xlsb)");
    if (main?.match(/workbook[^/]*$/i)) return main;
    throw new InputError(`${this.file}: this is a zip archive, but no workbook. Name the xlsx or CSV file itself.`);
  }

  /** The parts that one refers to, by their ids. */
  private partsOf(path: string): Map<string, Part> {
    const folder = path.slice(0, path.lastIndexOf("/") + 1);
    const parts = new Map<string, Part>();
    this.walk(`${folder}_rels/${path.slice(folder.length)}.rels`, {
      open: (name, attribute) => {
        if (name !== "Relationship") return;
        const target = attribute("Target") ?? "";
        const type = attribute("Type")?.split("/").at(-1) ?? "";
        parts.set(attribute("Id") ?? "", { path: target.startsWith("/") ? target.slice(1) : folder + target, type });
      },
    });
    return parts;
  }

  private inflate(path: string): Uint8Array | undefined {
    const filter = ({ name }: { name: string }): boolean => name.toLowerCase() === path.toLowerCase();
    try {
      return Object.values(unzipSync(this.bytes, { filter }))[0];
    } catch (error) {
      throw this.damaged((error as Error).message);
    }
  }

  private walk(path: string, visitor: XmlVisitor): void {
    if (this.lastPart?.path !== path) this.lastPart = { path, xml: this.inflate(path) };
    const { xml } = this.lastPart;
    if (!xml) throw this.damaged(`it has no ${path}`);
    walkXml(xml, visitor, (cause) => this.damaged(`${cause} in ${path}`));
  }

  private damaged(cause: string): InputError {
    return new InputError(`${this.file}: this workbook is damaged or cut short (${cause}). Save or copy it again.`);
  }
}

function storedValue(type: string | undefined, text: string, strings: readonly string[]): Cell {
  if (type === undefined || type === "n") return Number.isFinite(Number(text)) ? Number(text) : text;
  if (type === "s") return strings[Number(text)] ?? "#REF!";
  if (type === "b") return text === "0" ? "FALSE" : "TRUE";
  return text;
}
