// A binary is spelled as text or as bytes. These read text as its UTF-8 without encoding all of it,
// so that comparing two binaries costs no more than the part that they share.

import { encodeUtf8, unitAt } from "../base/utf8.js";
import type { Bitstring } from "./bitstring.js";
import { isInstance } from "./kind.js";
import type { Order } from "./order.js";

/** Any bitstring, however it is spelled. */
export type Bits = string | Uint8Array | Bitstring;

/** Up to this many units or bytes, a plain loop is faster than a native call. */
export const SHORT_LENGTH = 256;
/** The most bytes of UTF-8 that one UTF-16 unit stands for. */
export const MAX_BYTES_PER_UNIT = 3;
/** The most units of text that are encoded at once to be compared with bytes. */
const MAX_PIECE_LENGTH = 65_536;

const FIRST_SURROGATE = 0xd800;
const FIRST_LOW_SURROGATE = 0xdc00;
const LAST_SURROGATE = 0xdfff;

/** How many bytes a code point takes in UTF-8. */
export function utf8Size(code: number): number {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/** One byte of the UTF-8 of a code point that takes `size` bytes. */
export function utf8Byte(code: number, size: number, index: number): number {
  if (size === 1) return code;
  const bits = code >> (6 * (size - 1 - index));
  return index === 0 ? ((0xf00 >> size) & 0xf0) | bits : 0x80 | (bits & 0x3f);
}

/** The code point that starts at `index` of well-formed text. */
export function codePointAt(text: string, index: number): number {
  const unit = unitAt(text, index);
  if (!isHighSurrogate(unit)) return unit;
  const low = unitAt(text, index + 1) - FIRST_LOW_SURROGATE;
  return 0x10000 + ((unit - FIRST_SURROGATE) << 10) + low;
}

function isHighSurrogate(unit: number): boolean {
  return unit >= FIRST_SURROGATE && unit < FIRST_LOW_SURROGATE;
}

/** Writes the UTF-8 of short text at `start`, where there must be room, and returns its end. */
export function writeShortText(text: string, bytes: Uint8Array, start: number): number {
  let end = start;
  for (let i = 0; i < text.length; i++) {
    const code = codePointAt(text, i);
    if (code < 0x80) {
      bytes[end++] = code;
      continue;
    }
    const size = utf8Size(code);
    for (let index = 0; index < size; index++) bytes[end++] = utf8Byte(code, size, index);
    if (size === 4) i++;
  }
  return end;
}

/** `length` units of text from `start`, or one more, so as not to split a character. */
export function pieceOf(text: string, start: number, length: number): string {
  const end = start + length;
  return text.slice(
    start,
    end < text.length && isHighSurrogate(unitAt(text, end - 1)) ? end + 1 : end,
  );
}

/** Orders by code point, which is also the order of UTF-8 bytes. `<` orders by UTF-16 unit. */
export function compareText(a: string, b: string): Order {
  const shared = Math.min(a.length, b.length);
  for (let i = shared > SHORT_LENGTH ? skipEqualText(a, b, shared) : 0; i < shared; i++) {
    const left = unitAt(a, i);
    const right = unitAt(b, i);
    if (left !== right) return codePointWeight(left) < codePointWeight(right) ? -1 : 1;
  }
  return sign(a.length, b.length);
}

function codePointWeight(unit: number): number {
  return unit >= FIRST_SURROGATE && unit <= LAST_SURROGATE ? unit + 0x10000 : unit;
}

/**
 * A place shortly before the first difference. The engine compares whole slices far faster than a
 * loop does, so this takes longer slices while they are equal, and shorter ones when they are not.
 */
function skipEqualText(a: string, b: string, shared: number): number {
  if (unitAt(a, 0) !== unitAt(b, 0)) return 0;
  let start = 0;
  let growth = 2;
  for (let step = SHORT_LENGTH; step >= SHORT_LENGTH / 4; step *= growth) {
    const end = Math.min(start + step, shared);
    if (a.slice(start, end) !== b.slice(start, end)) growth = 0.5;
    else if (end === shared) return shared;
    else start = end;
  }
  return start;
}

/** Orders bitstrings bit by bit, with a prefix first. */
export function compareBits(a: Bits, b: Bits): Order {
  if (typeof a === "string") {
    return typeof b === "string" ? compareText(a, b) : compareTextWithBytes(a, b);
  }
  if (typeof b === "string") return sign(0, compareTextWithBytes(b, a));
  const left = bytesOf(a);
  const right = bytesOf(b);
  // Unused bits are zero, so a prefix never has the greater byte.
  return (
    compareBytes(left, right, 0, Math.min(left.length, right.length)) ||
    sign(bitLengthOf(a), bitLengthOf(b))
  );
}

export function bytesOf(bits: Uint8Array | Bitstring): Uint8Array {
  return isInstance(bits) ? bits.bytes : bits;
}

export function bitLengthOf(bits: Uint8Array | Bitstring): number {
  return isInstance(bits) ? bits.bitLength : 8 * bits.length;
}

/** Compares the first `count` bytes of `a` with those of `b` from `offset`. */
function compareBytes(a: Uint8Array, b: Uint8Array, offset: number, count: number): Order {
  let i = 0;
  if (count > SHORT_LENGTH && a[0] === b[offset]) {
    const left = new DataView(a.buffer, a.byteOffset, count);
    const right = new DataView(b.buffer, b.byteOffset + offset, count);
    while (i + 4 <= count && left.getInt32(i, true) === right.getInt32(i, true)) i += 4;
  }
  for (; i < count; i++) if (a[i] !== b[offset + i]) return a[i]! < b[offset + i]! ? -1 : 1;
  return 0;
}

/** Holds the UTF-8 of a short piece of text, which may have one unit more than was asked for. */
const shortPiece = /* @__PURE__ */ new Uint8Array(1024);

/** Encodes the text in pieces that double in length, and stops at the first that differs. */
function compareTextWithBytes(text: string, bits: Uint8Array | Bitstring): Order {
  const bytes = bytesOf(bits);
  let offset = 0;
  for (let start = 0; start < text.length; ) {
    const piece = pieceOf(text, start, Math.min(start + 8, MAX_PIECE_LENGTH));
    const isShort = piece.length <= SHORT_LENGTH;
    const encoded = isShort ? shortPiece : encodeUtf8(piece);
    const size = isShort ? writeShortText(piece, shortPiece, 0) : encoded.length;
    const order = compareBytes(encoded, bytes, offset, Math.min(size, bytes.length - offset));
    if (order !== 0) return order;
    offset += size;
    if (offset > bytes.length) return 1;
    start += piece.length;
  }
  return sign(8 * offset, bitLengthOf(bits));
}

function sign(a: number, b: number): Order {
  return a < b ? -1 : a > b ? 1 : 0;
}
