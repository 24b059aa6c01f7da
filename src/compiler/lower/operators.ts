import type { Builder } from "../builder.js";
import type { Value } from "../ir.js";
import type { Operation } from "../operations.js";
import { reject } from "../source.js";
import { isAbstract, isFloat, type Scalar, typeName } from "../types.js";
import { componentwise, type Data, elementType, unify, withElement } from "./data.js";

export const NUMBERS: readonly Scalar[] = ["f32", "i32", "u32", "int", "float"];
const INTEGERS: readonly Scalar[] = ["i32", "u32", "int"];
const BITS: readonly Scalar[] = [...INTEGERS, "bool"];
const ALL: readonly Scalar[] = [...NUMBERS, "bool"];

const BINARY: Record<string, [op: Operation, operands: readonly Scalar[], swapped?: boolean]> = {
  "+": ["add", NUMBERS],
  "-": ["sub", NUMBERS],
  "*": ["mul", NUMBERS],
  "/": ["div", NUMBERS],
  "%": ["rem", NUMBERS],
  "&": ["and", BITS],
  "|": ["or", BITS],
  "^": ["xor", INTEGERS],
  "<<": ["shl", INTEGERS],
  ">>": ["shr", INTEGERS],
  "==": ["eq", ALL],
  "!=": ["ne", ALL],
  "<": ["lt", NUMBERS],
  "<=": ["le", NUMBERS],
  ">": ["lt", NUMBERS, true],
  ">=": ["le", NUMBERS, true],
};

const UNARY: Record<string, [op: Operation, operands: readonly Scalar[]]> = {
  "-": ["neg", ["f32", "i32", "int", "float"]],
  "!": ["not", ["bool"]],
  "~": ["not", INTEGERS],
};

export function checkOperand(what: string, operand: Data, allowed: readonly Scalar[]): void {
  if (!allowed.includes(elementType(operand))) reject(`'${what}' does not apply to ${typeName(operand.type)}`);
}

/** WGSL defines x / 0 and the overflowing division as x, and their remainders as 0: the same as dividing by 1. */
function divide(ir: Builder, op: "div" | "rem", a: Value, b: Value): Value {
  if (isFloat(a.type)) {
    const quotient = ir.op("div", a, b);
    return op === "div" ? quotient : ir.op("sub", a, ir.op("mul", b, ir.op("trunc", quotient)));
  }
  let undefinedResult = ir.op("eq", b, 0);
  if (undefinedResult === ir.bool(true) && isAbstract(a.type)) reject("division by zero");
  if (a.type === "i32") {
    undefinedResult = ir.op("or", undefinedResult, ir.op("and", ir.op("eq", a, -(2 ** 31)), ir.op("eq", b, -1)));
  }
  return ir.op(op, a, ir.op("select", undefinedResult, ir.constant(b.type, 1), b));
}

export function binary(ir: Builder, symbol: string, left: Data, right: Data): Data {
  // wesl 0.7.31 takes the names that every object inherits, such as `constructor`, for operators.
  if (!Object.hasOwn(BINARY, symbol)) reject(`'${symbol}' is not an operator`);
  const [op, allowed, swapped] = BINARY[symbol]!;
  checkOperand(symbol, left, allowed);
  if (op === "shl" || op === "shr") {
    return componentwise([left, withElement(ir, right, "u32")], (a, b) => ir.op(op, a, b));
  }
  checkOperand(symbol, right, allowed);
  return componentwise(unify(ir, swapped ? [right, left] : [left, right]), (a, b) =>
    op === "div" || op === "rem" ? divide(ir, op, a, b) : ir.op(op, a, b),
  );
}

export function unary(ir: Builder, symbol: string, operand: Data): Data {
  const [op, allowed] = UNARY[symbol]!;
  checkOperand(symbol, operand, allowed);
  return componentwise([operand], (a) => ir.op(op, a));
}
