import type { Block, Program, Value } from "./ir.js";

/**
 * The values that may differ between the active lanes of a vector. The rest stay scalar. A loop counter is uniform
 * inside its loop even if lanes leave early; only its final value varies.
 */
export function findVarying(program: Program): ReadonlySet<Value> {
  const varying = new Set<Value | undefined>();
  const inherit = (value: Value | undefined, ...sources: (Value | undefined)[]): void => {
    if (value && sources.some((source) => varying.has(source))) varying.add(value);
  };
  const visit = (block: Block): void => {
    for (const node of block) {
      if (node.kind === "load" || (node.kind === "let" && node.value.op === "pathLow")) varying.add(node.value);
      else if (node.kind === "let") inherit(node.value, ...node.value.args);
      else if (node.kind === "if") {
        visit(node.whenTrue);
        visit(node.whenFalse);
        for (const merge of node.merges) inherit(merge.result, node.condition, merge.whenTrue, merge.whenFalse);
      } else if (node.kind === "loop") {
        for (const { current, initial, next } of node.carried) inherit(current, initial, next);
        visit(node.head);
        visit(node.body);
        for (const { current, result } of node.carried) inherit(result, current, node.condition);
      }
    }
  };
  for (let before = -1; before < varying.size; ) {
    before = varying.size;
    visit(program.body);
  }
  return varying as Set<Value>;
}
