import { expect, it } from "vitest";
import { emitJavaScript } from "../../dist/compiler/javascript.js";
import { lower } from "../../dist/compiler/lower/module.js";
import { f64 } from "../support/backends.js";
import { kernelOf, run, sourceOf } from "./kernels.js";

const factors = Array.from({ length: 600 }, (_, at) => 2 * at + 3);
const steps = factors.map((factor) => `bits = bits * ${factor}u + round; sum += f32(bits) * 0.5;`).join("\n");
const text = kernelOf(
  ["bits", "sum"],
  `var bits = n + 0x80000000u; var sum = 0.25;
   for (var round = 0u; round < n + 2u; round++) { if ((round + n) % 2u == 0u) { ${steps} } else { sum = -sum; } }`,
);

function expected(n) {
  let [bits, sum] = [n + 2 ** 31, 0.25];
  for (let round = 0; round < n + 2; round++) {
    if ((round + n) % 2) sum = -sum;
    else
      for (const factor of factors) {
        bits = (Math.imul(bits, factor) + round) >>> 0;
        sum += bits * 0.5;
      }
  }
  return [bits, sum];
}

it("cuts a long kernel into functions short enough to be optimised", () => {
  const functions = emitJavaScript(lower(sourceOf(text), "double")).text.split("=>");
  const lengths = functions.map(({ length }) => length);
  expect(lengths.reduce((sum, length) => sum + length)).toBeGreaterThan(60_000);
  expect(Math.max(...lengths)).toBeLessThan(30_000);
});

it("carries integers and floats between the functions, through loops and branches", async () => {
  expect(await run(f64, text, 5)).toEqual([0, 1, 2, 3, 4].map(expected));
});
