import type { Vector } from "../numerics/vectors.js";

export type Values = Readonly<Record<string, number>>;

/** The metrics over the unit cube. The same point always gives the same values. */
export interface Landscape {
  /** At an invalid point, the reason. */
  at(x: Vector): Promise<Values | Error>;
  /** A cheap test that every valid point passes. */
  admits(x: Vector): boolean;
  /** Whether the values are sampled. */
  readonly noisy: boolean;
}

export interface Landscapes {
  /** For finding the best region. */
  readonly rough: Landscape;
  /** For finding the best point in it. The first call's point sets it up. */
  fine(near: Vector): Promise<Landscape>;
}
