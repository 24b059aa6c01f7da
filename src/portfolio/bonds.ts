import { bondColumns, type Vocabulary } from "./columns.js";
import type { Bond } from "./holdings.js";
import { Records } from "./records.js";
import type { BondSource } from "./schema.js";

const shape = { field: "assets.bonds", columns: bondColumns, optional: ["rating"] };

const DEFAULT_FREE = ["", "-", "government", "gov", "govt", "sovereign", "risk-free"];

function ratingsOf(names: readonly string[]): Vocabulary<string | undefined> {
  const isRating = (word: string): boolean => names.some((name) => name.toLowerCase() === word);
  const markers = DEFAULT_FREE.filter((word) => !isRating(word)).map((word) => [word, undefined] as const);
  return {
    meanings: new Map([...names.map((name) => [name, name] as const), ...markers]),
    expected: `government, an empty cell, or a rating that market.credit.ratings has (${names.join(", ") || "none"})`,
  };
}

export function readBonds(source: BondSource, ratings: readonly string[]): readonly Bond[] {
  return source.file.read(["bonds", source, ratings.toSorted()], (content) => {
    const records = new Records(content, source, shape);
    const [maturity, nominal, coupon] = [
      records.numbers("maturity"),
      records.numbers("nominal"),
      records.numbers("coupon"),
    ];
    const ratingAt = records.words("rating", ratingsOf(ratings));
    return Array.from({ length: records.size }, (_, index) => {
      const bond = { maturity: maturity(index)!, nominal: nominal(index)!, coupon: coupon(index)! };
      const rating = ratingAt(index);
      return rating === undefined ? bond : { ...bond, rating };
    });
  });
}
