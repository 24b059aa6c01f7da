// Numbers as spreadsheets write them, in any locale.
import { type Numeral, readNumeral } from "../numerals.js";

export type DecimalMark = "." | ",";

/** What a cell is worth under each decimal mark. A mark that cannot explain the cell is left out. */
export type Readings = Readonly<Partial<Record<DecimalMark, Numeral>>>;

function reading(text: string, whole: RegExp, thousands: string): Numeral | undefined {
  return whole.test(text) ? readNumeral(text.replaceAll(thousands, "").replace(",", ".")) : undefined;
}

// Thousands come in threes, or in India in twos and a last three.
const withPoint = /^[^\d.,]?(?:[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|[^.,]*)(?:\.[^.,]*|\s?%)?$/;
const withComma = /^[^\d.,]?(?:[1-9]\d{0,2}(?:\.\d{3})+|[^.,]*)(?:,[^.,]*|\s?%)?$/;

export function readings(cell: string): Readings {
  const text = cell
    .replace(/^\((\d.*)\)$/, "-$1")
    .replace(/^'(?=[-+\d])/, "")
    .replace(/(?<=\d)['\u2019](?=\d{3}(?!\d))/g, "");
  return { ".": reading(text, withPoint, ","), ",": reading(text, withComma, ".") };
}

const integer = /^-?\d{1,15}$/;
const plainDecimal = /^-?(?:0[.,]\d+|\d+[.,](?:\d{1,2}|\d{4,}))$/;

/** The commonest cells, which mean the same in every locale, without the cost of `readings`. Otherwise NaN. */
export function plainNumber(cell: string): number {
  if (integer.test(cell)) return Number(cell);
  return plainDecimal.test(cell) ? Number(cell.replace(",", ".")) : Number.NaN;
}
