/** The types and bindings that random programs use. Between them they need every kind of padding and storage. */

export interface Shape {
  readonly name: string;
  readonly members?: Readonly<Record<string, Shape>>;
  readonly element?: Shape;
  readonly count?: number;
}

export const [U32, I32, F32, BOOL] = ["u32", "i32", "f32", "bool"].map((name): Shape => ({ name }));
const vec = (element: Shape, count: number): Shape => ({ name: `vec${count}<${element.name}>`, element, count });
const array = (element: Shape, count: number): Shape => ({ name: `array<${element.name}, ${count}>`, element, count });

export const SCALARS = [U32, I32, F32, BOOL];
export const VECTORS = [vec(U32, 2), vec(I32, 3), vec(F32, 3), vec(U32, 4)];
const [VEC2U, VEC3I, VEC3F, VEC4U] = VECTORS;

const ITEM: Shape = { name: "Item", members: { weight: F32, place: VEC3F, tag: U32, pair: VEC2U, rank: I32 } };
const FLAGGED: Shape = { name: "Flagged", members: { flag: BOOL, pair: VEC2U, rank: I32 } };
const BAG: Shape = { name: "Bag", members: { size: U32, ranks: array(I32, 9), flags: array(BOOL, 9) } };
const SETTINGS: Shape = {
  name: "Settings",
  members: { size: U32, item: ITEM, rank: I32, rows: array(VEC3I, 3), weight: F32, bits: VEC4U },
};

/** Arrays of up to 8 scalars live in registers, and the others in private memory. */
const SHORT = [ITEM, FLAGGED, array(U32, 3), array(FLAGGED, 2), array(array(F32, 2), 3)];
export const LONG = [BAG, array(U32, 10), array(ITEM, 2), array(VEC3F, 4)];
export const COMPOSITES = [...SHORT, ...LONG];

/** Each table is bound with `count` rows. */
export const BINDINGS = [
  { name: "settings", shape: SETTINGS, declaration: "var<uniform> settings: Settings" },
  { name: "items", shape: array(ITEM, 5), declaration: "var<storage, read> items: array<Item>" },
  { name: "rows", shape: array(VEC3I, 3), declaration: "var<storage> rows: array<vec3i>" },
  { name: "weights", shape: array(F32, 7), declaration: "var<storage, read> weights: array<f32>" },
];

export const partsOf = (shape: Shape): Shape[] =>
  shape.members ? Object.values(shape.members) : shape.element ? Array(shape.count).fill(shape.element) : [];

export const holds = (shape: Shape, wanted: Shape): boolean =>
  shape.name === wanted.name || partsOf(shape).some((part) => holds(part, wanted));

/** A `u32` expression that depends on every scalar of `value`. */
export function digest(shape: Shape, value: string): string {
  if (shape === F32) return `u32(i32(${value} * 4.0))`;
  if (SCALARS.includes(shape)) return `u32(${value})`;
  const names = Object.keys(shape.members ?? {});
  const term = (part: Shape, at: number) =>
    `${2 * at + 1}u * ${digest(part, shape.members ? `${value}.${names[at]}` : `${value}[${at}]`)}`;
  return `(${partsOf(shape).map(term).join(" + ")})`;
}

const struct = ({ name, members }: Shape) =>
  `struct ${name} { ${Object.entries(members!).map(([member, shape]) => `${member}: ${shape.name}`)} }`;

export const DECLARATIONS = [
  ...[ITEM, FLAGGED, BAG, SETTINGS].map(struct),
  ...BINDINGS.map(({ declaration }, at) => `@group(0) @binding(${7 - 2 * at}) ${declaration};`),
].join("\n");
