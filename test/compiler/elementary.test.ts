import { expect, it } from "vitest";
import { wasm } from "../support/backends.js";
import { kernelOf, sourceOf } from "./kernels.js";

const TOLERANCE = 2 ** -22;
const POINTS = 2 ** 19;
const bitsOf = (x: number) => new Uint32Array(Float32Array.of(x).buffer)[0];

/** Arguments and results in turn, at floats whose bits are evenly spaced from `from` to `to`. */
async function sweep(name: string, from: number, to: number, count = POINTS) {
  const text = kernelOf(
    ["x", `${name}(x)`],
    "let x = bitcast<f32>(min(range.x + n * range.z, range.y));",
    "@group(0) @binding(0) var<uniform> range: vec3u;",
  );
  const [first, last] = [bitsOf(from), bitsOf(to)];
  // An odd step reaches every pattern of the low bits.
  const range = [first, last, Math.ceil((last - first) / Math.max(count - 1, 1)) | 1];
  return (await wasm.open()).load(sourceOf(text), 1).bind({ range }).each({ low: 0, high: 0, count });
}

it.each([
  ["exp", 1e-30, 88.37],
  ["exp", -1e-30, -87.33],
  ["exp", 0.25, 88.37],
  ["exp", -0.25, -87.33],
  ["log", 2 ** -126, 3.4028234e38],
  ["log", 0.5, 2],
  ["log", 0.99, 1.01],
] as const)("%s is within a relative 2^-22 from %d to %d", async (name, from, to) => {
  const values = await sweep(name, from, to);
  let worst = 0;
  for (let at = 0; at < values.length; at += 2) {
    const exact = Math[name](values[at]);
    if (values[at + 1] !== exact) worst = Math.max(worst, Math.abs(values[at + 1] / exact - 1));
  }
  expect(values.at(-2)).toBe(Math.fround(to));
  expect(worst).toBeLessThan(TOLERANCE);
});

it.each([
  ["exp", 0, 1],
  ["exp", -87.69, 0],
  ["exp", -1e38, 0],
  ["exp", -Infinity, 0],
  ["exp", 88.38, Infinity],
  ["exp", 1e38, Infinity],
  ["exp", NaN, NaN],
  ["log", 1, 0],
])("%s(%d) is %d", async (name, argument, result) => {
  expect((await sweep(name, argument, argument, 1))[1]).toBe(result);
});
