import { expect, it } from "vitest";
import { describeEachBackend, everyTarget, f64, natives, wasm } from "../support/backends.js";
import { kernelOf, run, sourceOf } from "./kernels.js";

describeEachBackend((target) => {
  it("keeps numbers abstract in constant expressions, and only there", async () => {
    const cases = {
      "(1 << PLACES) >> PLACES": 1,
      "(1 << places) >> places": -1,
      "select(1, 65536, places > 0u) * 65536": 0,
      "select(1, 65536, PLACES > 0u) * 65536": 2 ** 32,
      "array(1, 65536)[places - 30u] * 65536": 0,
      "u32(3000000001.5) - 3000000000u": 1,
      "7 / 2 * 1.5": 4.5,
      "(16777217.0 - 16777216.0) * 1f": 1,
      "2 - 3 - 4 * 5 % 3": -3,
    };
    const text = kernelOf(Object.keys(cases), "let places = 31u;", "const PLACES = 31u;");
    expect(await run(target, text, 1)).toEqual([Object.values(cases)]);
  });

  it("groups operators of three and four levels of precedence", async () => {
    const cases = {
      "n + 7u < 2u * 3u + 2u": 1,
      "n == 1u || 2u * 3u + 1u == 7u": 1,
      "n == 0u && n + 7u < 2u * 3u + 2u - 1u && true": 0,
      "n == 0u && 1u << 3u == 2u * 3u + 2u": 1,
    };
    expect(await run(target, kernelOf(Object.keys(cases)), 1)).toEqual([Object.values(cases)]);
  });

  it("defines division by zero, overflowing division and long shifts", async () => {
    const body = "let least = i32(n + 0x80000000u); let minusOne = i32(n) - 1;";
    const text = kernelOf(["7u / n", "7u % n", "least / minusOne", "least % minusOne", "1u << (n + 33u)"], body);
    expect(await run(target, text, 1)).toEqual([[7, 0, -(2 ** 31), 0, 2]]);
  });

  it("returns from nested loops, each path at its own time", async () => {
    const factors = `alias Pair = vec2u;
      fn factors(n: u32) -> Pair {
        for (var a = 2u; a < n; a++) { for (var b = 2u; b <= a; b++) { if (a * b == n) { return Pair(a, b); } } }
        return Pair(n, 1);
      }`;
    const found = await run(target, kernelOf(["pair.x", "pair.y"], "let pair = factors(n + 6u);", factors), 7);
    expect(found.map((pair) => pair.join("×"))).toEqual(["3×2", "7×1", "4×2", "3×3", "5×2", "11×1", "4×3"]);
  });

  it("clears a long array on every call of its function", async () => {
    const body = "var sum = 0u; for (var i = 0u; i < 3u; i++) { sum += five(n); }";
    const five = "fn five(n: u32) -> u32 { var a: array<u32, 20>; a[n] += 5u; return a[n]; }";
    expect(await run(target, kernelOf(["sum"], body, five), 3)).toEqual([[15], [15], [15]]);
  });

  it("takes overrides from the host, or else from their defaults", async () => {
    const declarations = "override A: u32; override B = 2.5; override C = A + 1u; override ON: bool = false;";
    const source = sourceOf(kernelOf(["A", "B", "C", "ON"], "", declarations), { A: 7, ON: true });
    const kernel = (await target.open()).load(source, 1).bind({});
    expect([...(await kernel.each({ low: 0, high: 0, count: 1 }))]).toEqual([7, 2.5, 8, 1]);
  });
}, everyTarget);

describeEachBackend(
  (target) => {
    it("sends an index that is out of range, on either side, to the last element", async () => {
      const body = `let i = select(i32(n) * 100, -1, n == 2u);
        var short = array(1, 2, 3); var long: array<i32, 20>; long[i] = 9;`;
      const text = kernelOf(
        ["short[i]", "long[19]", "table[i]"],
        body,
        "@group(0) @binding(0) var<storage> table: array<f32>;",
      );
      const found = await run(target, text, 3, { table: [4, 5, 6] });
      expect(found.map(String)).toEqual(["1,0,4", "3,9,6", "3,9,6"]);
    });
  },
  [wasm, f64, ...natives],
);
