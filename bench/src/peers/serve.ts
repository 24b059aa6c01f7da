import { createInterface } from "node:readline";

/** A peer's side of the exchange with process.ts: a line with a number of paths in, a line with the estimate out. */
export async function serve(estimate: (paths: number) => number | Promise<number>): Promise<never> {
  for await (const line of createInterface({ input: process.stdin })) console.log(`${await estimate(Number(line))}`);
  // Dawn and gpu.js's workers would keep the process alive.
  process.exit(0);
}
