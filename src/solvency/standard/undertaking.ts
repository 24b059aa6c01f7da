/** What a model hands to the standard formula, which knows no model by name. */
import type { Platform } from "../../driver/simulation.js";
import type { Module } from "./aggregation.js";
import type { Curves } from "./curves.js";
import type { Rules } from "./parameters.js";
import type { StandardSettings } from "./schema.js";

export interface Revaluation<Scenario> {
  readonly module: Module;
  readonly scenario: Scenario;
}

/** Today's figures that need no simulation. */
export interface Book {
  readonly withProfits: boolean;
  /** A year's, of the policies in force. */
  readonly premiums: number;
  readonly capitalAtRisk: number;
  readonly taxRate: number;
  /** The risk margin's driver in the years from 0, in which it is 1. */
  readonly runOff: readonly number[];
  readonly solvencyOne: { readonly required: number; readonly available: number };
}

/** Its scenarios have the metrics `marketValueOfAssets`, `bestEstimate`, `guaranteedLiabilities` and perhaps `taxes`. */
export interface Undertaking<Scenario> {
  readonly base: Scenario;
  book(platform: Platform): Book;
  /** A shock that would change nothing is left out. */
  revaluations(platform: Platform): Revaluation<Scenario>[];
}

export interface StandardFormula<Scenario> {
  terms(scenario: Scenario): { readonly settings: StandardSettings; readonly valuationYear: number };
  /** @throws InputError if the scenario lacks what a shock needs. */
  undertaking(scenario: Scenario, rules: Rules, curves: Curves): Undertaking<Scenario>;
}
