// The parts of a scenario that every model shares.
import * as z from "zod";
import { choice, count, section, type Written } from "../io/fields.js";
import { readNumeral } from "../io/numerals.js";
import { optimize } from "../optimize/schema.js";
import { stress } from "../stress/schema.js";

function readVersion(written: Written): Written {
  return typeof written === "string" ? (readNumeral(written)?.value ?? written) : written;
}

function versionError({ input }: { input?: unknown }): string {
  const newer = typeof input === "number" && input > 1;
  return newer ? "this release of Plimsoll reads format 1 only. Upgrade Plimsoll to use this file." : "expected 1.";
}

export const formatVersion = z
  .preprocess(readVersion, z.literal(1, { error: versionError }))
  .meta({ description: "The version of the file format: 1." })
  .default(1);

/** 7 and "7" are one seed. A numeral that a double cannot tell from its neighbours stays text, with every digit. */
function readSeed(written: Written): Written {
  const numeral = typeof written === "string" ? readNumeral(written) : undefined;
  if (!numeral?.faithful || numeral.percent || Math.abs(numeral.value) > Number.MAX_SAFE_INTEGER) return written;
  return numeral.value;
}

const seedError = { error: "expected a number or any text." };
const longSeedError = { error: "a number this long has lost digits. Give the seed as text." };
const numericSeed = z.number().min(Number.MIN_SAFE_INTEGER, longSeedError).max(Number.MAX_SAFE_INTEGER, longSeedError);

const seed = z
  .preprocess(readSeed, z.union([numericSeed, z.string().regex(/\S/, seedError)], seedError))
  .meta({ description: "Chooses the random numbers. A number or any text." });

const simulation = section("How the paths are sampled.", {
  paths: count("The paths to simulate.", { min: 2, max: 2 ** 40 }).default(2 ** 20),
  seed: seed.default(1),
  steps: count("Time steps to maturity; left out, no grid is used.", { min: 1, max: 1_000_000 }).optional(),
  threads: count("CPU threads; left out, one for each core.", { min: 1, max: 1024 }).optional(),
  varianceReduction: choice("The variance reduction to apply.", ["auto", "none"]).default("auto"),
}).prefault({});

/** The last fields of every scenario. */
export const studySections = { simulation, optimize, stress };
