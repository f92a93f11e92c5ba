import { ArgumentError } from "../terms/errors.js";
import { show } from "../terms/print/flat.js";
import { notBytes } from "./sniff.js";

/** Memory, or any view of it, from any realm. */
export type BinaryInput = ArrayBufferLike | ArrayBufferView;

/** The input as bytes, without a copy. */
export function asBytes(input: BinaryInput): Uint8Array {
  if (input instanceof Uint8Array) return input;
  if (typeof input === "string") throw notBytes(input);
  const isView = ArrayBuffer.isView(input);
  if (!isView && !/ArrayBuffer]$/.test(Object.prototype.toString.call(input))) {
    throw new ArgumentError(`expected an ArrayBuffer or a view of one, got ${show(input)}`);
  }
  const buffer = isView ? input.buffer : input;
  // Memory that was transferred away is empty, and refuses new views.
  if (buffer.byteLength === 0) return new Uint8Array(0);
  return isView
    ? new Uint8Array(buffer, input.byteOffset, input.byteLength)
    : new Uint8Array(buffer);
}

/** An unsigned big-endian integer of up to six bytes, which must be there. */
export function unsignedAt(bytes: Uint8Array, offset: number, size: number): number {
  let value = 0;
  for (let i = 0; i < size; i++) value = value * 256 + bytes[offset + i]!;
  return value;
}
