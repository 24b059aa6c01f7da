/** The WebAssembly binary format (core specification 2.0, chapter 5), as far as one function and one memory need it. */

export type Bytes = readonly number[];

export const I32 = 0x7f;
export const F32 = 0x7d;
export const V128 = 0x7b;

export function unsigned(value: number): Bytes {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: number): Bytes {
  return value >= -64 && value < 64 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

export const simd = (opcode: number, ...immediates: number[]): Bytes => [0xfd, ...unsigned(opcode), ...immediates];

export const get = (local: number): Bytes => [0x20, ...unsigned(local)];
export const set = (local: number): Bytes => [0x21, ...unsigned(local)];
export const i32 = (value: number): Bytes => [0x41, ...signed(value | 0)];

export function f32(value: number): Bytes {
  const view = new DataView(new ArrayBuffer(4));
  view.setFloat32(0, value, true);
  return [0x43, ...new Uint8Array(view.buffer)];
}

/** Memory instructions take a constant byte offset, which is added to the address on the stack. */
export const loadI32 = (offset: number): Bytes => [0x28, 2, ...unsigned(offset)];
export const loadF32 = (offset: number): Bytes => [0x2a, 2, ...unsigned(offset)];
export const loadVector = (offset: number): Bytes => simd(0x00, 4, ...unsigned(offset));
export const storeVector = (offset: number): Bytes => simd(0x0b, 4, ...unsigned(offset));
export const loadLane = (offset: number, lane: number): Bytes => simd(0x56, 2, ...unsigned(offset), lane);
export const storeLane = (offset: number, lane: number): Bytes => simd(0x5a, 2, ...unsigned(offset), lane);
export const extractLane = (lane: number): Bytes => simd(0x1b, lane);
export const replaceLane = (lane: number): Bytes => simd(0x1c, lane);

export const BLOCK: Bytes = [0x02, 0x40];
export const LOOP: Bytes = [0x03, 0x40];
export const IF: Bytes = [0x04, 0x40];
export const ELSE: Bytes = [0x05];
export const END: Bytes = [0x0b];
export const EQZ: Bytes = [0x45];
export const branch = (depth: number): Bytes => [0x0c, depth];
export const branchIf = (depth: number): Bytes => [0x0d, depth];

const sized = (bytes: Bytes): Bytes => unsigned(bytes.length).concat(bytes);
const list = (items: readonly Bytes[]): Bytes => unsigned(items.length).concat(items.flat());
const section = (id: number, items: readonly Bytes[]): Bytes => [id].concat(sized(list(items)));
const text = (ascii: string): Bytes => sized([...ascii].map((letter) => letter.charCodeAt(0)));

/** A module that exports `memory`, and a function `run` that takes integers and returns nothing. */
export function assemble(parameters: number, locals: Bytes, code: Bytes): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(
    [
      [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, [[0x60, ...sized(Array(parameters).fill(I32)), 0]]),
      section(3, [[0]]),
      section(5, [[0, 1]]),
      section(7, [
        [...text("run"), 0, 0],
        [...text("memory"), 2, 0],
      ]),
      section(10, [sized(list(locals.map((type) => [1, type])).concat(code, END))]),
    ].flat(),
  );
}
