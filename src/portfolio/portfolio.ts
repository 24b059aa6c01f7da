// Reads the files that a scenario names.
import type { DataFile } from "../io/data-file.js";
import { fold } from "../io/nearest.js";
import { type ColumnKind, readTable } from "../io/table/read.js";
import type { Bond, ModelPoint, Mortality, Portfolio } from "./holdings.js";
import type { BondSource, MortalityBasis, PolicySource } from "./schema.js";

export interface PortfolioTerms {
  readonly valuationYear: number;
  readonly market: { readonly credit?: { readonly ratings: Readonly<Record<string, unknown>> } };
  readonly assets: { readonly bonds?: BondSource };
  readonly liabilities: { readonly policies: PolicySource };
  readonly mortality: { readonly pricing: MortalityBasis; readonly bestEstimate: MortalityBasis };
}

const NO_BONDS: readonly Bond[] = [];

function records<Row>(file: DataFile, defaults: Partial<Row>): Row[] {
  const kindOf = (name: string): ColumnKind => ({
    name,
    type: ["id", "sex", "payout", "rating"].includes(fold(name)) ? "text" : "number",
    percent: true,
  });
  return file.read(["records"], (content) => {
    const { rows, columns } = readTable(content, { file: file.path, kindOf });
    const cells = (index: number): unknown[][] => columns.map((column) => [column.kind.name, column.cell(index)]);
    return rows.map((_, index) => ({ ...defaults, ...Object.fromEntries(cells(index)) }) as Row);
  });
}

function readMortality({ table, baseYear }: MortalityBasis, valuationYear: number): Mortality {
  return table.read([baseYear, valuationYear], () => {
    const rows = records<{ age: number; sex: string; q: number; trend: number }>(table, { trend: 0 });
    const lives = new Map<string, Float64Array>();
    const years = valuationYear - (baseYear ?? valuationYear);
    return {
      deathRates({ age, sex }) {
        if (!lives.has(sex + age)) {
          const ahead = rows.filter((row) => row.sex === sex && row.age >= age);
          const rates = Float64Array.from(ahead, ({ q, trend }, t) => q * Math.exp(-trend * (years + t)));
          lives.set(sex + age, rates.fill(1, -1));
        }
        return lives.get(sex + age)!;
      },
    };
  });
}

/** Each part is the same object for as long as the fields that it depends on are unchanged. */
export function readPortfolio({ valuationYear, assets, liabilities, mortality }: PortfolioTerms): Portfolio {
  return {
    policies: records<ModelPoint>(liabilities.policies.file, { terminalBonus: 0, sumAssured: 0 }),
    bonds: assets.bonds ? records<Bond>(assets.bonds.file, {}) : NO_BONDS,
    pricing: readMortality(mortality.pricing, valuationYear),
    bestEstimate: readMortality(mortality.bestEstimate, valuationYear),
  };
}
