/** WGSL's built-in functions and value constructors, as IR operations. */
import type { Builder } from "../builder.js";
import type { Value } from "../ir.js";
import type { Operation } from "../operations.js";
import { reject, unknown } from "../source.js";
import {
  isAbstract,
  isFloat,
  isScalar,
  isVector,
  leafTypes,
  partTypes,
  type Scalar,
  type Type,
  typeName,
} from "../types.js";
import {
  coerce,
  componentwise,
  concrete,
  type Data,
  elementType,
  literal,
  scalar,
  unify,
  withElement,
} from "./data.js";
import { checkOperand, NUMBERS } from "./operators.js";
import { checkCopyable } from "./places.js";

type Builtin = readonly [arity: number, lower: (ir: Builder, args: Data[], name: string) => Data];
type Formula = (ir: Builder, a: Value, b: Value, c: Value) => Value;

function numeric(arity: number, formula: Formula, allowed = NUMBERS): Builtin {
  return [
    arity,
    (ir, args, name) => {
      let operands = unify(ir, args);
      if (!allowed.includes("int") && allowed.includes("float") && elementType(operands[0]!) === "int") {
        operands = operands.map((operand) => withElement(ir, operand, "float"));
      }
      checkOperand(name, operands[0]!, allowed);
      return componentwise(operands, (a, b, c) => formula(ir, a!, b!, c!));
    },
  ];
}

const real = (arity: number, formula: Formula): Builtin => numeric(arity, formula, ["f32", "float"]);
const direct = (op: Operation): Builtin => real(1, (ir, a) => ir.op(op, a));
const clamp: Formula = (ir, x, low, high) => ir.op("min", ir.op("max", x, low), high);

function reduction(op: "and" | "or"): Builtin {
  return [
    1,
    (ir, [flags], name) => {
      checkOperand(name, flags!, ["bool"]);
      return scalar(flags!.leaves.reduce((all, flag) => ir.op(op, all, flag)));
    },
  ];
}

function reverseBits(ir: Builder, value: Value): Value {
  const swaps = [
    [1, 0x55555555],
    [2, 0x33333333],
    [4, 0x0f0f0f0f],
    [8, 0x00ff00ff],
    [16, 0x0000ffff],
  ] as const;
  return swaps.reduce(
    (x, [shift, mask]) =>
      ir.op("or", ir.op("and", ir.op("shr", x, shift), mask), ir.op("shl", ir.op("and", x, mask), shift)),
    value,
  );
}

function select(ir: Builder, [whenFalse, whenTrue, condition]: Data[], name: string): Data {
  checkOperand(name, condition!, ["bool"]);
  let options = unify(ir, [whenTrue!, whenFalse!]);
  if (condition!.leaves.some((leaf) => leaf.op !== "constant")) options = options.map((o) => concrete(ir, o));
  return componentwise([condition!, ...options], (c, a, b) => ir.op("select", c!, a!, b!));
}

/** The logarithm of 0 is undefined, and a small exponent would carry that into a plausible result. */
function pow(ir: Builder, base: Value, exponent: Value): Value {
  const isZero = ir.op("eq", base, 0);
  const logarithm = ir.op("log", ir.op("select", isZero, ir.constant(base.type, 1), base));
  const vanishes = ir.op("and", isZero, ir.op("ne", exponent, 0));
  return ir.op("select", vanishes, ir.constant(base.type, 0), ir.op("exp", ir.op("mul", logarithm, exponent)));
}

/** Unlike a + (b − a)t, this gives b at t = 1 however large a is. */
const mix: Formula = (ir, a, b, t) =>
  ir.op("add", ir.op("mul", a, ir.op("sub", ir.constant(t.type, 1), t)), ir.op("mul", b, t));

function dot(ir: Builder, args: Data[], name: string): Data {
  for (const arg of args) checkOperand(name, arg, isVector(arg.type) ? NUMBERS : []);
  const products = componentwise(unify(ir, args), (a, b) => ir.op("mul", a!, b!));
  return scalar(products.leaves.reduce((sum, product) => ir.op("add", sum, product)));
}

const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    abs: numeric(1, (ir, a) => (a.type === "u32" ? a : ir.op("abs", a))),
    min: numeric(2, (ir, a, b) => ir.op("min", a, b)),
    max: numeric(2, (ir, a, b) => ir.op("max", a, b)),
    clamp: numeric(3, clamp),
    sqrt: direct("sqrt"),
    floor: direct("floor"),
    ceil: direct("ceil"),
    trunc: direct("trunc"),
    round: direct("round"),
    exp: direct("exp"),
    log: direct("log"),
    exp2: real(1, (ir, a) => ir.op("exp", ir.op("mul", a, Math.LN2))),
    log2: real(1, (ir, a) => ir.op("mul", ir.op("log", a), Math.LOG2E)),
    pow: real(2, pow),
    inverseSqrt: real(1, (ir, a) => ir.op("div", ir.constant(a.type, 1), ir.op("sqrt", a))),
    fract: real(1, (ir, a) => ir.op("sub", a, ir.op("floor", a))),
    saturate: real(1, (ir, a) => clamp(ir, a, ir.constant(a.type, 0), ir.constant(a.type, 1))),
    fma: real(3, (ir, a, b, c) => ir.op("add", ir.op("mul", a, b), c)),
    mix: real(3, mix),
    reverseBits: numeric(1, reverseBits, ["u32"]),
    all: reduction("and"),
    any: reduction("or"),
    select: [3, select],
    dot: [2, dot],
  } satisfies Record<string, Builtin>),
);

export function callBuiltin(ir: Builder, name: string, args: Data[]): Data {
  const [arity, lower] = BUILTINS.get(name) ?? unknown(`the function '${name}'`);
  if (args.length !== arity) reject(`'${name}' takes ${arity} arguments, not ${args.length}`);
  return lower(ir, args, name);
}

export function bitcast(ir: Builder, type: Type, argument: Data): Data {
  const to = elementType({ type, leaves: [] });
  const from = elementType(argument) === "int" && to === "u32" ? withElement(ir, argument, to) : concrete(ir, argument);
  const result = componentwise([from], (leaf) => ir.typed(to, "bitcast", [leaf]));
  if (to === "bool" || elementType(from) === "bool") reject("a bool has no bits to cast");
  return coerce(ir, result, type);
}

/** WGSL saturates at the largest integer that a float32 can also hold. */
const SATURATION = { i32: 2 ** 31 - 2 ** 7, u32: 2 ** 32 - 2 ** 8 };

function convert(ir: Builder, to: Scalar, value: Value): Value {
  if (to === value.type) return value;
  if (to === "bool") return ir.op("ne", value, 0);
  if (value.type === "bool") return ir.op("select", value, ir.constant(to, 1), ir.constant(to, 0));
  if (isAbstract(value.type)) return literal(ir, to, isFloat(to) ? value.immediate : Math.trunc(value.immediate));
  if (value.type === "f32") return ir.typed(to, "convert", [ir.op("min", value, SATURATION[to as "i32" | "u32"])]);
  return ir.typed(to, to === "f32" ? "convert" : "bitcast", [value]);
}

export function construct(ir: Builder, type: Type, args: Data[]): Data {
  checkCopyable(type);
  const wanted = leafTypes(type);
  if (args.length === 0) return { type, leaves: wanted.map((leaf) => ir.constant(leaf, 0)) };
  if (isScalar(type) || isVector(type)) {
    const given = args.flatMap((arg) => arg.leaves);
    if (args.length === 1 && given.length === wanted.length) {
      checkOperand(typeName(type), args[0]!, [...NUMBERS, "bool"]);
      return { type, leaves: given.map((leaf) => convert(ir, wanted[0]!, leaf)) };
    }
    const leaves = args.flatMap((arg) => withElement(ir, arg, wanted[0]!).leaves);
    if (leaves.length === 1) return { type, leaves: wanted.map(() => leaves[0]!) };
    if (leaves.length === wanted.length) return { type, leaves };
  } else if (args.length === partTypes(type).length) {
    return { type, leaves: partTypes(type).flatMap((part, at) => coerce(ir, args[at]!, part).leaves) };
  }
  return reject(`wrong number of values for ${typeName(type)}`);
}
