/** Lays JavaScript values out as a kernel's bindings expect them. */
import type { Precision } from "./builder.js";
import type { Binding } from "./ir.js";
import {
  fits,
  isScalar,
  isTable,
  memberOffsets,
  type Scalar,
  type Sequence,
  size,
  stride,
  type Type,
  typeName,
} from "./types.js";

/** A number for a scalar, a list for a vector or an array, and a record for a struct. */
export type HostValue = number | ArrayLike<number> | readonly HostValue[] | { readonly [member: string]: HostValue };

/** A binding's contents: raw 32-bit words in single precision, and one double for each word in double precision. */
export type Words = Uint32Array<ArrayBuffer> | Float64Array<ArrayBuffer>;

type Put = (type: Scalar, word: number, value: number) => void;

function describe(value: HostValue | undefined): string {
  if (typeof value === "object" && value !== null) return "length" in value ? `a list of ${value.length}` : "a record";
  return typeof value === "string" ? `"${value}"` : `${value ?? "missing"}`;
}

function fill(put: Put, name: string, type: Type, word: number, value: HostValue | undefined): void {
  const mismatch = (): never => {
    throw new Error(`The kernel's ${name} must fit ${typeName(type)}, but is ${describe(value)}.`);
  };
  if (isScalar(type)) put(type, word, typeof value === "number" && fits(type, value) ? value : mismatch());
  else if (typeof value !== "object" || value === null) mismatch();
  else if (type.kind === "struct") {
    const [offsets, record] = [memberOffsets(type), value as Record<string, HostValue>];
    for (const [at, member] of type.members.entries()) {
      fill(put, `${name}.${member.name}`, member.type, word + offsets[at]!, record[member.name]);
    }
  } else {
    const [list, step] = [value as ArrayLike<HostValue>, stride(type)];
    if (!list.length || list.length !== (type.count ?? list.length)) mismatch();
    for (let at = 0; at < list.length; at++) fill(put, `${name}[${at}]`, type.element, word + at * step, list[at]);
  }
}

export function encode({ name, type }: Binding, value: HostValue | undefined, precision: Precision): Words {
  const rows = (value as ArrayLike<HostValue> | undefined)?.length ?? 0;
  const length = isTable(type) ? rows * stride(type as Sequence) : size(type);
  const words = precision === "double" ? new Float64Array(length) : new Uint32Array(length);
  const floats = precision === "double" ? words : new Float32Array(words.buffer);
  const put: Put = (scalar, word, number) => {
    (scalar === "f32" ? floats : words)[word] = number;
  };
  fill(put, name, type, 0, value);
  return words;
}
