/**
 * Random WGSL expressions with one right answer. Every f32 is a multiple of 1/4 within ±256, so that sums and products
 * are exact in float32. Only small literals meet each other, because WGSL rejects a constant that overflows.
 */
import seedrandom from "seedrandom";
import { BOOL, F32, holds, I32, partsOf, SCALARS, type Shape, U32, VECTORS } from "./program-types.js";

export class Dice {
  private readonly next: seedrandom.PRNG;

  constructor(seed: number) {
    this.next = seedrandom(`${seed}`);
  }

  below = (limit: number): number => Math.floor(this.next() * limit);
  chance = (probability: number): boolean => this.next() < probability;
  pick = <T>(options: readonly T[]): T => options[this.below(options.length)];
  oneOf = (...options: (() => string)[]): string => this.pick(options)();

  /** Favours the values at which integer operations go wrong. */
  scalar(shape: Shape): number {
    if (shape === F32) return (this.below(513) - 256) / 4;
    const bits = this.pick([0, 1, -1, 2 ** 31, 2 ** 31 - 1, this.below(9), this.below(40), this.below(2 ** 32)]);
    return shape === U32 ? bits >>> 0 : bits | 0;
  }
}

export interface Name {
  readonly text: string;
  readonly shape: Shape;
  readonly writable?: boolean;
  /** Whether it is meant to be the same on every path. */
  readonly uniform?: boolean;
}

export interface Context {
  readonly names: readonly Name[];
  /** Whether to use uniform names only. */
  readonly uniform?: boolean;
  /** A call that returns this shape, if one can be afforded. */
  readonly call?: (shape: Shape, context: Context) => string | undefined;
}

export class Expressions {
  constructor(private readonly dice: Dice) {}

  /** A `u32` that differs from path to path. */
  noise(): string {
    return `((*notes).hash >> ${this.dice.below(24)})`;
  }

  /** A variable, or a part of one, of the wanted shape. */
  access(wanted: Shape, context: Context, depth: number, allowed = (_: Name) => true): string | undefined {
    const { pick, chance } = this.dice;
    const names = context.names.filter((n) => holds(n.shape, wanted) && (n.uniform || !context.uniform) && allowed(n));
    if (names.length === 0) return undefined;
    let { text, shape } = pick(chance(0.5) ? names.slice(-3) : names);
    while (shape.name !== wanted.name) {
      const member = shape.members && pick(Object.entries(shape.members).filter(([, part]) => holds(part, wanted)));
      text += member ? `.${member[0]}` : this.index(shape, context, depth);
      shape = member ? member[1] : shape.element!;
    }
    return text;
  }

  of(shape: Shape, context: Context, depth: number): string {
    const { chance } = this.dice;
    if (shape === U32 && !context.uniform && chance(0.15)) return this.noise();
    if (depth <= 0 || chance(SCALARS.includes(shape) ? 0.15 : 0.5)) {
      const found = this.access(shape, context, depth);
      if (found) return found;
    }
    const called = depth > 0 && !context.uniform && chance(0.25) && context.call?.(shape, context);
    if (called) return called;
    if (shape === BOOL) return this.truth(context, depth - 1);
    if (shape === F32) return this.real(context, depth - 1);
    if (SCALARS.includes(shape)) return this.integer(shape, context, depth - 1);
    if (VECTORS.includes(shape) && depth > 0 && chance(0.7)) return this.vector(shape, context, depth - 1);
    return `${shape.name}(${partsOf(shape).map((part) => this.of(part, context, Math.min(depth - 1, 1)))})`;
  }

  private index({ name, count }: Shape, context: Context, depth: number): string {
    const { below, chance, oneOf } = this.dice;
    if (depth < 0 || chance(0.3)) return name.startsWith("vec") ? `.${"xyzw"[below(count!)]}` : `[${below(count!)}]`;
    if (!context.uniform && chance(0.4)) return `[${this.noise()} % ${count}]`;
    const inner = { ...context, uniform: context.uniform || chance(0.4) };
    return oneOf(
      () => `[${this.of(U32, inner, depth - 1)} % ${count}]`,
      () => `[clamp(${this.of(I32, inner, depth - 1)} % 16, 0, ${count! - 1})]`,
    );
  }

  /** An unbracketed chain of abstract integers, which leans on precedence and on truncating division. */
  private chain(): string {
    const { below, pick } = this.dice;
    const link = () => ` ${pick(["+", "-", "*", "/", "%"])} ${pick(["", "-"])}${1 + below(9)}`;
    return `${below(50)}${Array.from({ length: 1 + below(4) }, link).join("")}`;
  }

  private integer(shape: Shape, context: Context, depth: number): string {
    const { below, pick, oneOf } = this.dice;
    const any = (other = shape) => this.of(other, context, depth);
    const arithmetic = () => pick(["+", "-", "*", "/", "%"]);
    return oneOf(
      () => `(${any()} ${arithmetic()} ${any()})`,
      () => `(${any()} ${arithmetic()} ${any()} ${arithmetic()} ${any()})`,
      () => `(${any()} ${arithmetic()} ${pick([1, 2, 3, 7, 8, 65536, 0x7fffffff, shape === I32 ? -1 : 2 ** 31])})`,
      () => `(${any()} ${pick(["&", "|", "^"])} ${pick([any, () => `0x${below(4096).toString(16)}`])()})`,
      () => `(${any()} ${pick(["<<", ">>"])} ${pick([() => any(U32), () => `${below(32)}`])()})`,
      () => `(${pick(shape === I32 ? ["~", "-"] : ["~"])}${any()})`,
      () => `${pick(["min", "max"])}(${any()}, ${any()})`,
      () => `${pick(shape === I32 ? ["abs"] : ["abs", "reverseBits"])}(${any()})`,
      () => `select(${any()}, ${any()}, ${any(BOOL)})`,
      () => `${shape.name}(${any(pick(SCALARS))})`,
      () => `bitcast<${shape.name}>(${pick([() => any(I32), () => any(U32), () => `abs(${any(F32)}) + 1`])()})`,
      () => `(${any()} + ${shape === I32 ? "" : "abs"}(${this.chain()}))`,
      () => `${shape.name}((${this.chain()}) >> (${any(U32)} % 40))`,
      () => `${shape.name}((${below(9)} << ${any(U32)}) / 3)`,
      () => `(${any()} + ${shape.name}(arrayLength(&${pick(["items", "rows", "weights"])})))`,
    );
  }

  private real(context: Context, depth: number): string {
    const { pick, oneOf, below } = this.dice;
    const any = (other = F32) => this.of(other, context, depth);
    return oneOf(
      () => `tame(${any()} ${pick(["+", "-", "*"])} ${any()})`,
      () => `tame(${any()} - ${any()} * ${any()} / ${pick(["4", "8.0", "2f", "0.5"])})`,
      () => `tame(${any()} * (${below(9)} / 2 + ${below(9)} / 4. - 25e-2))`,
      () => `${pick(["floor", "ceil", "trunc", "round", "abs", "fract", "saturate"])}(${any()})`,
      () => `${pick(["min", "max"])}(${any()}, ${any()})`,
      () => `(-${any()})`,
      () => `select(${any()}, ${any()}, ${any(BOOL)})`,
      () => `f32(${any(pick([U32, I32]))} % 200)`,
      () => `f32(${any(BOOL)})`,
      () => `select(0.25, 3, ${any(BOOL)})`,
    );
  }

  private truth(context: Context, depth: number): string {
    const { pick, oneOf, below } = this.dice;
    const any = (other = BOOL) => this.of(other, context, depth);
    const side = (shape: Shape): string =>
      (shape === U32 || shape === I32) && below(3) === 0
        ? `${side(shape)} ${pick(["+", "-", "*", "%"])} ${side(shape)}`
        : any(shape);
    const compare = (shape = pick([U32, I32, F32])) =>
      `${side(shape)} ${pick(["<", "<=", ">", ">=", "==", "!="])} ${side(shape)}`;
    const coin = () => `(${any(U32)} % ${2 + below(4)} ${pick(["==", "!="])} 0)`;
    if (depth < 0) return coin();
    return oneOf(
      coin,
      () => `(${compare()})`,
      () => `(${any()} ${pick(["&&", "||"])} ${any()})`,
      () => `(${any()} ${pick(["&&", "||"])} ${compare()})`,
      () => `(${any()} ${pick(["&", "|", "==", "!="])} ${any()})`,
      () => `(!${any()})`,
      () => `bool(${any(pick(SCALARS))})`,
      () => `${pick(["all", "any"])}(${compare(pick(VECTORS))})`,
    );
  }

  private vector(shape: Shape, context: Context, depth: number): string {
    const { pick, oneOf, below } = this.dice;
    const any = (other = shape) => this.of(other, context, depth);
    const letters = () => Array.from({ length: shape.count! }, () => "xyzw"[below(shape.count!)]).join("");
    const operator = pick(["+", "-", "*", "/", "%"]);
    const arithmetic = [
      () => `(${any()} ${operator} ${any()})`,
      () => `(${any(shape.element)} ${operator} ${any()})`,
      () => `(${any()} * dot(${any()}, ${any()}))`,
      () => `(${any()} >> vec${shape.count}(${any(U32)}))`,
    ];
    return oneOf(
      () => `${any()}.${letters()}`,
      () => `select(${any()}, ${any()}, ${any()} <= ${any()})`,
      () => `max(${any()}, vec${shape.count}(${any(shape.element)}))`,
      ...(shape.element === F32 ? [() => `vec3f(${any(VECTORS[1])} % 99)`] : arithmetic),
    );
  }
}
