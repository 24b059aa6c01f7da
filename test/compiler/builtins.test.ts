import { expect, it } from "vitest";
import { describeEachBackend, everyTarget } from "../support/backends.js";
import { kernelOf, run } from "./kernels.js";

type Case = [call: string, expected: number];

/** `#` marks an argument, which reaches the function as a constant, as a parameter, or as a different value a lane. */
// biome-ignore format: a table
const EXACT: Case[] = [
  ["abs(#-2.5f)", 2.5], ["abs(#-7i)", 7], ["abs(#4294967040u)", 4294967040],
  ["min(#-2f, #1.5f)", -2], ["min(#-2i, #1i)", -2], ["min(#0x80000000u, #1u)", 1],
  ["max(#-2f, #1.5f)", 1.5], ["max(#-2i, #1i)", 1], ["max(#0x80000000u, #1u)", 2 ** 31],
  ["clamp(#5f, #1f, #2f)", 2], ["clamp(#-5i, #-1i, #2i)", -1], ["clamp(#5u, #1u, #9u)", 5],
  ["floor(#-1.5f)", -2], ["ceil(#-1.5f)", -1], ["trunc(#-1.75f)", -1], ["fract(#-1.25f)", 0.75],
  ["round(#2.5f)", 2], ["round(#3.5f)", 4], ["round(#-2.5f)", -2], ["round(#-2.75f)", -3],
  ["saturate(#1.5f)", 1], ["saturate(#-1.5f)", 0], ["saturate(#0.5f)", 0.5],
  ["fma(#2f, #3f, #4f)", 10], ["mix(#2f, #6f, #0.25f)", 3], ["mix(vec2(#2f), vec2(#6f, #10f), #0.5f).y", 6],
  ["dot(vec3(#1f, #2f, #3f), vec3(#4f, #5f, #6f))", 32], ["dot(vec2(#-1i, #2i), vec2(#4i, #5i))", 6],
  ["reverseBits(#0x12340000u)", 0x2c48], ["select(#1f, #2f, #1u < #2u)", 2],
  ["all(vec2(#1u, #3u) < vec2(#2u))", 0], ["any(vec2(#1u, #3u) < vec2(#2u))", 1],
  ["bitcast<u32>(#1f)", 0x3f800000], ["bitcast<f32>(#0x40200000u)", 2.5], ["bitcast<vec2i>(vec2(#0xffffffffu)).y", -1],
  ["i32(#-2.75f)", -2], ["u32(#3e9f)", 3e9], ["i32(#0xfffffffeu)", -2], ["bool(#0.25f)", 1],
  ["2147483647 - i32(#3e9f)", 127], ["4294967295 - u32(#5e9f)", 255], ["i32(#-3e9f)", -(2 ** 31)],
  ["#-7i / #2i", -3], ["#-7i % #2i", -1], ["#-7i >> #1u", -4], ["#0xfffffff0u / #0x10000000u", 15],
];

// biome-ignore format: a table
const ROUNDED: Case[] = [
  ["sqrt(#2f)", Math.SQRT2], ["inverseSqrt(#2f)", Math.SQRT1_2], ["#1f / #3f", 1 / 3], ["#-7.5f % #2f", -1.5],
  ["exp(#1f)", Math.E], ["exp2(#2.5f)", 2 ** 2.5], ["log(#10f)", Math.LN10], ["log2(#10f)", Math.log2(10)],
  ["pow(#3f, #1.5f)", 3 ** 1.5], ["pow(#3f, #-2f)", 1 / 9],
];

/** WGSL leaves these to the driver. */
// biome-ignore format: a table
const ON_CPU: Case[] = [["pow(#0f, #0.01f)", 0], ["pow(#0f, #0f)", 1], ["mix(#1e9f, #1f, #1f)", 1]];

const ZEROS = { constant: "", uniform: "zero", varying: "(n >> 8u)" };

describeEachBackend((target) => {
  const exact = target.name === "gpu" ? EXACT : [...EXACT, ...ON_CPU];
  const cases = [...exact, ...ROUNDED];

  it.each(Object.entries(ZEROS))("computes every built-in from %s arguments", async (_, zero) => {
    const disguise = (_: string, digits: string, suffix: string) =>
      zero ? `(${digits}${suffix} + ${suffix}32(${zero}))` : `(${digits}${suffix})`;
    const calls = cases.map(([call]) => call.replaceAll(/#(0x[\da-f]+|[-\d.e]+)([fiu])/g, disguise));
    const text = kernelOf(calls, "_ = zero;", "@group(0) @binding(0) var<uniform> zero: u32;");
    for (const found of await run(target, text, 4, { zero: 0 })) {
      expect(exact.map(([call], at) => [call, found[at]])).toEqual(exact);
      for (const [at, [call, expected]] of ROUNDED.entries()) {
        expect(Math.abs(found[exact.length + at] / expected - 1), call).toBeLessThan(2e-6);
      }
    }
  });
}, everyTarget);
