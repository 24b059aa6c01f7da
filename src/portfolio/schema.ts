// The fields that name an insurer's files.
import { file } from "../io/data-file.js";
import { count, section } from "../io/fields.js";

export const calendarYear = { min: 1900, max: 2200 };

export const policies = file("The policies or model points.");

export const bonds = file("The bonds.");

export const mortalityBasis = section("A mortality table.", {
  table: file("The table."),
  baseYear: count("The calendar year of the table's rates.", calendarYear).optional(),
});
