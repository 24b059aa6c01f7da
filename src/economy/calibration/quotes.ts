// A table of swaption volatilities, with a row for each swaption.
import { InputError } from "../../errors.js";
import { didYouMean } from "../../io/nearest.js";
import { type ColumnKind, readTable } from "../../io/table/read.js";
import { RATES } from "../curve/points.js";
import { type Limits, numberAt, rateColumn, type Source, stem, unitOf, yearsAt } from "../tables.js";
import type { SwaptionQuote } from "./hull-white.js";

type Convention = SwaptionQuote["convention"];

const HEADINGS = {
  expiry: /^(option)?(expiry|expiration|maturity|term)(years|months)?$/,
  tenor: /^(swap|underlying)?tenor(years|months)?$|^swapterm$/,
  normal: /^(normal|bachelier)(vol|volatility)?(bps?)?$/,
  black: /^(shifted)?(black|lognormal)(vol|volatility)?$/,
  volatility: /^(implied)?(vol|volatility)(bps?)?$/,
  strike: /^strike$/,
  shift: /^(shift|displacement)$/,
  weight: /^weight$/,
};

type Role = keyof typeof HEADINGS;

interface Kind extends ColumnKind {
  readonly role: Role;
  readonly heading: string;
}

const VOLATILITIES: Record<Convention, Limits & { expected: string }> = {
  normal: {
    min: 1e-5,
    max: 0.05,
    expected: "a normal volatility up to 500 bp, such as 0.0065, or 65 under a heading with (bp)",
  },
  black: { min: 0.02, max: 5, expected: "a Black volatility from 2% to 500%, such as 0.25 or 25%" },
};
const YEARS = { min: 1 / 365, max: 75 };

/** An unknown column is refused, since a misspelt strike or shift would change every price without a word. */
function kindOf(heading: string): Kind | { problem: string } {
  const roles = Object.keys(HEADINGS) as Role[];
  const role = roles.find((name) => HEADINGS[name].test(stem(heading)));
  if (!role) return { problem: `expected one of ${roles.join(", ")}.${didYouMean(heading, roles)}` };
  if (role === "expiry" || role === "tenor")
    return { role, heading, name: role + (/month/i.test(heading) ? " in months" : ""), type: "text" };
  const name = role === "normal" || role === "black" ? "volatility" : role;
  return {
    role,
    heading,
    name,
    type: "number",
    small: role !== "weight",
    percent: unitOf(heading) === undefined,
    words: role === "strike" ? ["ATM"] : [],
  };
}

function conventionOf({ role, heading }: Kind, stated: Convention | undefined, file: string): Convention {
  const own = role === "normal" || role === "black" ? role : unitOf(heading) === 1e-4 ? "normal" : undefined;
  if (own && stated && own !== stated)
    throw new InputError(`${file}: the heading ${heading} says that these are not ${stated} volatilities.`);
  if (own ?? stated) return (own ?? stated)!;
  throw new InputError(`${file}: head the volatilities normal or black, or say which they are with --quotes.`);
}

export function readSwaptions({ content, file, sheet }: Source, stated: Convention | undefined): SwaptionQuote[] {
  const table = readTable<Kind>(content, { file, sheet, kindOf });
  const find = (name: string) => table.columns.find(({ kind }) => kind.name.startsWith(name));
  const [expiries, tenors, volatilities] = ["expiry", "tenor", "volatility"].map((name) => {
    const column = find(name);
    if (column) return column;
    throw new InputError(`${file}: there is no column ${name}; expected expiry, tenor, and normal or black.`);
  });
  const convention = conventionOf(volatilities!.kind, stated, file);
  const range = { ...VOLATILITIES[convention], unit: unitOf(volatilities!.kind.heading) };
  const optional = (name: string, index: number, limits: Limits): number | undefined => {
    const column = find(name);
    if (typeof column?.cell(index) !== "number") return undefined;
    const weights = { ...limits, expected: `a weight from 0 to ${limits.max}` };
    return numberAt(table, column, index, name === "weight" ? weights : rateColumn(column.kind.heading, limits));
  };
  return table.rows.map((_, index) => ({
    place: table.place(index),
    expiry: yearsAt(table, expiries!, index, YEARS),
    tenor: yearsAt(table, tenors!, index, YEARS),
    convention,
    volatility: numberAt(table, volatilities!, index, range),
    strike: optional("strike", index, RATES),
    shift: optional("shift", index, { min: 0, max: 0.2 }) ?? 0,
    weight: optional("weight", index, { min: 0, max: 1e9 }) ?? 1,
  }));
}
