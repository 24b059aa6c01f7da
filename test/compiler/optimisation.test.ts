import { expect, it } from "vitest";
import type { Block } from "../../dist/compiler/ir.js";
import { lower } from "../../dist/compiler/lower/module.js";
import { vectorize } from "../../dist/compiler/vectorize.js";
import { kernelOf, nodesOf, sourceOf } from "./kernels.js";

const TERMS = "struct Terms { rate: f32, steps: u32 } @group(0) @binding(0) var<uniform> terms: Terms;";

const compile = (output: string, body: string, declarations = "") =>
  vectorize(lower(sourceOf(kernelOf([output], body, TERMS + declarations)), "single"));
const valuesOf = (block: Block, op: string) =>
  nodesOf(block).flatMap((node) => (node.kind === "let" && node.value.op === op ? [node.value] : []));
const kindsOf = (block: Block) => new Set(nodesOf(block).map(({ kind }) => kind));

it.each(["break", "continue", "return array(sum)"])("keeps a loop counter scalar despite a divergent %s", (jump) => {
  const loop = `for (var i = 0u; i < terms.steps; i++) { if (sum > f32(n)) { ${jump}; } sum += sqrt(f32(i)); }`;
  const { body } = compile("sum", `var sum = 0.0; ${loop}`);
  expect(valuesOf(body, "sqrt").map(({ varying }) => varying)).toEqual([false]);
});

it("masks nothing in a loop that every path runs alike", () => {
  const { body } = compile("x", "var x = n; for (var i = 0u; i < terms.steps; i++) { x = x * x + i; }");
  const loops = nodesOf(body).filter((node) => node.kind === "loop");
  expect(loops.map(({ carried }) => carried.map(({ current }) => current.varying).sort())).toEqual([[false, true]]);
  expect([...valuesOf(body, "any"), ...valuesOf(body, "select")]).toEqual([]);
});

it("prepares parameters once, in the prologue", () => {
  const loop = "for (var i = 0u; i < n; i++) { if (x > 1.0) { x *= sqrt(terms.rate); } x += sqrt(terms.rate); }";
  const { prologue, body } = compile("x", `var x = 0.0; ${loop}`);
  expect(valuesOf(prologue, "sqrt").map(({ varying }) => varying)).toEqual([false]);
  expect([...valuesOf(body, "sqrt"), ...valuesOf(body, "read")]).toEqual([]);
});

it("prunes the loops, arrays and members that no output needs", () => {
  const { body } = compile(
    "pair.x",
    `var pair = vec2(f32(n)); var history: array<f32, 50>;
    for (var i = 0u; i < n; i++) { if (pair.y > 9.0) { break; } pair.y += sqrt(pair.x); history[i] = pair.y; }
    pair.x *= 3.0;`,
  );
  expect(kindsOf(body)).toEqual(new Set(["let"]));
  expect(valuesOf(body, "sqrt")).toEqual([]);
});

it("drops the side of a branch that an override rules out", () => {
  const roots = (on: boolean) =>
    valuesOf(compile("x", "var x = f32(n); if (ON) { x = sqrt(x); }", `override ON = ${on};`).body, "sqrt");
  expect([roots(true).length, roots(false).length]).toEqual([1, 0]);
});

it("jumps over a dear branch that no lane takes, and blends a cheap one", () => {
  const jumps = (work: string) => kindsOf(compile("x", `var x = f32(n); if (n > 9u) { x = ${work}; }`).body).has("if");
  expect([jumps("exp(log(x) + 1.0)"), jumps("x + 1.0")]).toEqual([true, false]);
});
