/** Seeded random WGSL kernels. Every loop is bounded, and every index is in range. */
import type { HostValue } from "../../dist/compiler/bindings.js";
import { type Context, Dice, Expressions, type Name } from "./program-expressions.js";
import * as shapes from "./program-types.js";
import { BOOL, COMPOSITES, digest, F32, I32, SCALARS, type Shape, U32, VECTORS } from "./program-types.js";

interface Signature {
  readonly name: string;
  readonly value: Shape;
  readonly pointee: Shape;
  readonly result: Shape | undefined;
}

interface Place {
  readonly names: Name[];
  readonly nesting: number;
  readonly inLoop: boolean;
}

const PRELUDE = `${shapes.DECLARATIONS}
struct Notes { hash: u32, route: u32 }
fn tame(x: f32) -> f32 { return clamp(floor(x * 4) / 4, -256, 256); }
fn scramble(x: u32) -> u32 { let y = (x ^ (x >> 15u)) * 0x2c1b3c6du; return y ^ (y >> 13u); }
fn note(notes: ptr<function, Notes>, x: u32) { (*notes).hash = scramble((*notes).hash + x + 1u); }`;

/** Returns two halves of a hash of the values that the path saw, then a hash of the route that it took. */
const ENTRY = `fn sample(path: vec2u) -> array<f32, 3> {
  var notes = Notes(scramble(path.x + 977u * path.y), 0u);
  var start = path.x;
  main(&notes, scramble(path.x), &start);
  return array(f32(notes.hash >> 16u), f32(notes.hash & 0xffffu), f32(notes.route % 65521u));
}`;

class FunctionWriter {
  private readonly expressions: Expressions;
  private serial = 0;

  constructor(
    private readonly dice: Dice,
    private readonly signature: Signature,
    private readonly callees: readonly Signature[],
    /** What is left to spend. Calls are inlined, so their number decides the size of the program. */
    private readonly budget: { statements: number; calls: number },
  ) {
    this.expressions = new Expressions(dice);
  }

  write(): string {
    const { name, value, pointee, result } = this.signature;
    const known = [U32, I32].map((shape) => ({ text: `known_${shape.name}`, shape, uniform: true }));
    const names: Name[] = [
      ...shapes.BINDINGS.map(({ name, shape }) => ({ text: name, shape, uniform: true })),
      ...known,
      { text: "(*notes).hash", shape: U32 },
      { text: "given", shape: value },
      { text: "(*lent)", shape: pointee, writable: true },
    ];
    const place = { names, nesting: 0, inLoop: false };
    return [
      `fn ${name}(notes: ptr<function, Notes>, given: ${value.name}, lent: ptr<function, ${pointee.name}>)`,
      `${result ? `-> ${result.name} ` : ""}{`,
      ...known.map(({ text, shape }) => `let ${text}: ${shape.name} = ${this.dice.scalar(shape)};`),
      this.block(place, 8, (end) => this.leave(end), 4),
      "}",
    ].join("\n");
  }

  private fresh = (): string => `v${this.serial++}`;

  private context({ names }: Place, uniform = false): Context {
    return { names, uniform, call: (shape, context) => this.call(context, (callee) => callee.result === shape) };
  }

  private value(shape: Shape, place: Place, uniform = false): string {
    return this.expressions.of(shape, this.context(place, uniform), 1 + this.dice.below(2));
  }

  private call(context: Context, suits = (_: Signature) => true): string | undefined {
    const callee = this.dice.pick(this.callees.filter(suits));
    if (!callee || this.budget.calls <= 0) return undefined;
    this.budget.calls--;
    const target = this.addressable(callee.pointee, context);
    if (target) return `${callee.name}(notes, ${this.expressions.of(callee.value, context, 1)}, &${target})`;
    this.budget.calls++;
    return undefined;
  }

  /** WGSL has no pointer to a vector's component. */
  private addressable(shape: Shape, context: Context): string | undefined {
    const inVector = (whole: Shape): boolean =>
      VECTORS.includes(whole) ? whole.element === shape : shapes.partsOf(whole).some(inVector);
    return this.expressions.access(shape, context, 1, (name) => !!name.writable && !inVector(name.shape));
  }

  private block(outer: Place, length: number, ending = (_: Place) => "", variables = 0): string {
    const place = { ...outer, names: [...outer.names], nesting: outer.nesting + 1 };
    const lines = Array.from({ length: variables }, () => this.declaration(place, "var"));
    if (this.dice.chance(0.8)) lines.push(`(*notes).route = (*notes).route * 31u + ${++this.serial}u;`);
    for (let at = 0; at < length && this.budget.statements-- > 0; at++) lines.push(this.statement(place));
    // Some variables go unseen, which leaves work to prune.
    const seen = place.names.slice(outer.names.length).filter(() => this.dice.chance(0.8));
    const notes = seen.map(({ shape, text }) => `note(notes, ${digest(shape, text)});`);
    return [...lines, ...notes, ending(place)].join("\n");
  }

  private statement(place: Place): string {
    const { oneOf, pick, chance } = this.dice;
    if (place.nesting < 5 && chance(0.45)) return chance(0.6) ? this.branch(place) : this.loop(place);
    return oneOf(
      () => this.declaration(place, pick(["var", "var", "let"])),
      () => this.assignment(place),
      () => this.assignment(place),
      () => this.assignment(place),
      () => this.pointer(place),
      () => `${this.call(this.context(place)) ?? `note(notes, ${this.value(U32, place)})`};`,
    );
  }

  private declaration(place: Place, keyword: string): string {
    const { pick, chance } = this.dice;
    const shape = pick(pick([SCALARS, SCALARS, VECTORS, COMPOSITES, shapes.LONG]));
    const [text, writable, uniform] = [this.fresh(), keyword === "var", chance(0.25)];
    const zero = place.inLoop ? ` = ${shape.name}()` : `: ${shape.name}`;
    const rest = writable && chance(0.25) ? zero : ` = ${this.value(shape, place, uniform)}`;
    place.names.push({ text, shape, writable, uniform });
    return `${keyword} ${text}${rest};`;
  }

  private pointer(place: Place): string {
    const shape = this.dice.pick([...SCALARS, ...VECTORS, ...COMPOSITES]);
    const [name, target] = [this.fresh(), this.addressable(shape, this.context(place))];
    if (!target) return this.assignment(place);
    place.names.push({ text: `(*${name})`, shape, writable: true });
    return `let ${name} = &${target};`;
  }

  private assignment(place: Place): string {
    const { pick, chance } = this.dice;
    const variables = place.names.filter(({ writable }) => writable);
    const long = variables.filter(({ shape, uniform }) => !uniform && shapes.LONG.includes(shape));
    const root = pick(long.length > 0 && chance(0.4) ? long : variables);
    let { shape } = root;
    while (!SCALARS.includes(shape) && chance(0.75)) shape = pick(shapes.partsOf(shape));
    const target = this.expressions.access(shape, this.context(place, root.uniform), 1, (name) => name === root);
    const integer = shape === U32 || shape === I32;
    if (integer && chance(0.15)) return `${target}${pick(["++", "--"])};`;
    const operator = integer ? pick(["", "", "+", "-", "*", "/", "%", "^", "|"]) : "";
    return `${target} ${operator}= ${this.value(shape, place, root.uniform)};`;
  }

  private leave(place: Place): string {
    return `return ${this.signature.result ? this.value(this.signature.result, place) : ""};`;
  }

  private branch(place: Place): string {
    const { pick, chance, below } = this.dice;
    const jump = (end: Place) => {
      if (!chance(place.inLoop ? 0.5 : 0.06)) return "";
      return place.inLoop && chance(0.75) ? pick(["break;", "continue;"]) : this.leave(end);
    };
    const arm = () => `{\n${this.block(place, below(4), jump)}\n}`;
    const condition = chance(0.4) ? `${this.expressions.noise()} % 3 == 0` : this.value(BOOL, place, chance(0.4));
    const start = `if ${condition} ${arm()}`;
    return chance(0.5) ? start : `${start} else ${chance(0.25) ? this.branch(place) : arm()}`;
  }

  private loop(place: Place): string {
    const { below, chance, oneOf } = this.dice;
    const [counter, uniform] = [this.fresh(), chance(0.5)];
    const name = { text: counter, shape: U32, uniform: true };
    // A loop's condition may not write, so it makes no calls.
    const bound = this.expressions.of(U32, { names: place.names, uniform }, 1);
    const limit = oneOf(
      () => `${1 + below(4)}`,
      () => `${bound} % 4 + 1`,
      () => `(${bound} + ${uniform ? "settings.size" : this.expressions.noise()}) % 5`,
    );
    const ending = (end: Place) => (chance(0.05) ? (chance(0.5) ? "break;" : this.leave(end)) : "");
    const body = this.block({ ...place, names: [...place.names, name], inLoop: true }, 1 + below(4), ending);
    if (chance(0.35)) return `for (var ${counter} = 0u; ${counter} < ${limit}; ${counter}++) {\n${body}\n}`;
    place.names.push({ ...name, uniform: false });
    return `var ${counter} = 0u;\n${oneOf(
      () => `for (; ${counter} < ${limit}; ${counter} += 1u) {\n${body}\n}`,
      () => `while ${counter} < ${limit} {\n${counter}++;\n${body}\n}`,
      () => `loop {\nif (${counter} >= ${limit}) { break; }\n${counter}++;\n${body}\n}`,
    )}`;
  }
}

function hostValue(dice: Dice, shape: Shape): HostValue {
  if (SCALARS.includes(shape)) return dice.scalar(shape);
  if (!shape.members) return shapes.partsOf(shape).map((part) => hostValue(dice, part));
  return Object.fromEntries(Object.entries(shape.members).map(([name, part]) => [name, hostValue(dice, part)]));
}

export function randomProgram(seed: number): { text: string; values: Record<string, HostValue> } {
  const dice = new Dice(seed);
  const helpers = ["first", "second", "third"].map((name) => ({
    name,
    value: dice.pick([...SCALARS, ...VECTORS]),
    pointee: dice.pick(dice.chance(0.7) ? [U32, I32, F32] : COMPOSITES),
    result: dice.pick([BOOL, BOOL, U32, I32, F32, undefined, dice.pick(VECTORS), dice.pick(COMPOSITES)]),
  }));
  const main = { name: "main", value: U32, pointee: U32, result: undefined };
  const functions = [...helpers, main].map((signature, at) => {
    const budget = signature === main ? { statements: 24, calls: 3 } : { statements: 7, calls: 1 };
    return new FunctionWriter(dice, signature, helpers.slice(0, at), budget).write();
  });
  return {
    text: [PRELUDE, ...functions, ENTRY].join("\n"),
    values: Object.fromEntries(shapes.BINDINGS.map(({ name, shape }) => [name, hostValue(dice, shape)])),
  };
}
