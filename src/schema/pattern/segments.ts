// Cutting a bitstring into the segments of a `<<…>>`, as the BEAM does.

import { NUMBER_BYTES } from "../../base/heap-sizes.js";
import { isCodePoint } from "../../base/utf8.js";
import { bitLengthOf, utf8Size } from "../../terms/binaries.js";
import { Bitstring } from "../../terms/bitstring.js";
import { Float } from "../../terms/float.js";
import { isBytes } from "../../terms/kind.js";
import { INSTANCE_BYTES } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import type { BitField, Part } from "../../text/elixir/pattern/binary.js";
import type { Leaf, Variable } from "../../text/elixir/pattern/tree.js";
import type { Context } from "../context.js";
import { BitReader } from "./bit-reader.js";
import { computeSize } from "./size.js";

/** A segment that has been located in the input. Its bits are not copied until `read` is called. */
export interface Piece {
  readonly value: Leaf;
  /** Returns the segment's term, or `undefined` if its bits are not a valid term. */
  readonly read: () => Term | undefined;
}

/** The function that reads a segment's term, and the segment's size in bits. */
type Found = readonly [read: Piece["read"], bits: number];

/** Locates each segment, or returns `undefined` if `input` does not have the shape of `parts`. */
export function piecesOf(
  parts: readonly Part[],
  input: unknown,
  context: Context,
): Piece[] | undefined {
  if (typeof input !== "string" && !isBytes(input) && !(input instanceof Bitstring)) {
    return undefined;
  }
  const reader = new BitReader(input, context);
  const pieces: Piece[] = [];
  const termOf = (variable: Variable) => pieces.find(({ value }) => value === variable)?.read();
  let at = 0;
  for (const part of parts) {
    if (part.kind === "bits") {
      const end = at + bitLengthOf(part.bits);
      if (!reader.has(end) || !reader.holds(at, part.bits)) return undefined;
      at = end;
      continue;
    }
    const { value, type, size, unit } = part;
    if (size === undefined && (type === "binary" || type === "bitstring")) {
      if (!reader.leavesUnits(at, unit)) return undefined;
      return [...pieces, { value, read: () => reader.rest(at) }];
    }
    const units = typeof size === "object" ? computeSize(size, termOf, context.budget) : size;
    const found =
      size === undefined
        ? characterAt(reader, at, part)
        : units !== undefined && sizedAt(reader, at, units * unit, part, context);
    if (!found) return undefined;
    pieces.push({ value, read: found[0] });
    at += found[1];
  }
  return reader.endsAt(at) ? pieces : undefined;
}

function sizedAt(
  reader: BitReader,
  at: number,
  bits: number,
  { type, isLittle, isSigned }: BitField,
  context: Context,
): Found | undefined {
  if (!reader.has(at + bits)) return undefined;
  if (type === "integer") return [() => reader.integer(at, bits, isLittle, isSigned), bits];
  if (type !== "float") return [() => reader.slice(at, bits), bits];
  // Not even `_` matches an infinity or a NaN.
  const value = floatAt(reader, at, bits, isLittle);
  if (!Number.isFinite(value)) return undefined;
  const read = (): Term => {
    context.spend(INSTANCE_BYTES + NUMBER_BYTES);
    return new Float(value);
  };
  return [read, bits];
}

const floatBytes = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Returns NaN for a size that no float has. The BEAM reads a float of zero bits as 0.0. */
function floatAt(reader: BitReader, at: number, bits: number, isLittle: boolean): number {
  if (bits === 16) return halfFloat(reader.unsigned(at, bits, isLittle));
  if (bits !== 32 && bits !== 64) return bits === 0 ? 0 : Number.NaN;
  for (let i = 0; i < bits / 8; i++) floatBytes.setUint8(i, reader.byte(at + 8 * i));
  return floatBytes[bits === 32 ? "getFloat32" : "getFloat64"](0, isLittle);
}

/** An IEEE 754 half-precision float has a sign, 5 bits of exponent and 10 of fraction. */
function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 0x1f, bits & 0x3ff];
  if (exponent === 0x1f) return Number.NaN;
  const magnitude =
    exponent === 0 ? fraction * 2 ** -24 : (0x400 + fraction) * 2 ** (exponent - 25);
  return bits >> 15 === 1 ? -magnitude : magnitude;
}

function characterAt(reader: BitReader, at: number, field: BitField): Found | undefined {
  // Past the end of the input, `unitAt` returns -1, which is not part of any character.
  const unitAt = (index: number, bits: number): number =>
    reader.has(at + (index + 1) * bits)
      ? reader.unsigned(at + index * bits, bits, field.isLittle)
      : -1;
  const [code, bits] =
    field.type === "utf8"
      ? utf8((index) => unitAt(index, 8))
      : field.type === "utf16"
        ? utf16((index) => unitAt(index, 16))
        : [unitAt(0, 32), 32];
  return isCodePoint(code) ? [() => code, bits] : undefined;
}

/** A code point and its size in bits. The code point is -1 if the input has no valid character. */
type Character = readonly [code: number, bits: number];

const NO_CHARACTER: Character = [-1, 0];

function utf8(byteAt: (index: number) => number): Character {
  const first = byteAt(0);
  if (first < 0x80) return [first, 8];
  // A leading byte starts with a 1 bit for each byte of the character. Later bytes start with `10`.
  const size = Math.clz32(~first << 24);
  if (size < 2 || size > 4) return NO_CHARACTER;
  let code = first & (0x7f >> size);
  for (let index = 1; index < size; index++) {
    const byte = byteAt(index);
    if (byte >> 6 !== 0b10) return NO_CHARACTER;
    code = (code << 6) | (byte & 0x3f);
  }
  return utf8Size(code) === size ? [code, 8 * size] : NO_CHARACTER;
}

function utf16(unitAt: (index: number) => number): Character {
  const first = unitAt(0);
  if (first < 0xd800 || first >= 0xdc00) return [first, 16];
  // If the second unit is not a low surrogate, the result is the lone high surrogate, which
  // `isCodePoint` refuses.
  return [String.fromCharCode(first, unitAt(1)).codePointAt(0)!, 32];
}
