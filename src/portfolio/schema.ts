// The fields that name an insurer's files.
import * as z from "zod";
import { DataFile, file } from "../io/data-file.js";
import { count, type Frozen, section } from "../io/fields.js";

export const calendarYear = { min: 1900, max: 2200 };

/** The name of a file stands for a section with only that. */
function tableSource<Shape extends z.ZodRawShape>(meaning: string, shape: Shape) {
  const fields = section(meaning, { file: file("A CSV file or an xlsx workbook."), ...shape });
  const asSection = (written: string | DataFile | z.input<typeof fields>): unknown =>
    typeof written === "string" || written instanceof DataFile ? { file: written } : written;
  return z.preprocess(asSection, fields).meta({ description: `${meaning} A file, or a section that describes one.` });
}

export const policies = tableSource("The policies or model points.", {});

export const bonds = tableSource("The bonds.", {});

export const mortalityBasis = section("A mortality table.", {
  table: file("The table."),
  baseYear: count("The calendar year of the table's rates.", calendarYear).optional(),
});

export type PolicySource = Frozen<z.output<typeof policies>>;
export type BondSource = Frozen<z.output<typeof bonds>>;
export type MortalityBasis = Frozen<z.output<typeof mortalityBasis>>;
