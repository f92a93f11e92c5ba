import { ArgumentError } from "../../base/errors.js";
import { platform } from "../../base/platform.js";
import { scratchBytes } from "../../base/scratch.js";
import { binaryBytes } from "../../base/utf8.js";
import { atom } from "../atom.js";
import { codePointAt, SHORT_LENGTH, utf8Byte, utf8Size, writeShortText } from "../binaries.js";
import type { Bitstring } from "../bitstring.js";
import type { Float } from "../float.js";
import { termOfStructure } from "../kind.js";
import type { NativeRecord } from "../native-record.js";
import type { Term, TermInstance, TermLike } from "../term.js";
import { asTerm } from "../term-like.js";

// What phash and phash2 both read from a term.

/** The term classes but `Atom` and `Float`, whose terms can also be JavaScript primitives. */
export type Composite = Exclude<TermInstance, { termType: "atom" | "float" }>;

/** The widest range that either hash takes, which keeps every bit. */
export const FULL_RANGE = 2 ** 32;

/** Applies `hash` to `value`, after converting any collection inside the value to its term. */
export function hashOf(value: TermLike, hash: (term: Term) => number): number {
  try {
    return hash(typeof value === "object" ? termOfStructure(value) : value);
  } catch (error) {
    // Starting again is slow, but spares every term a walk in search of structures.
    if (error instanceof ArgumentError && error.code === "not_a_term") return hash(asTerm(value));
    throw error;
  }
}

const shortBytes = /* @__PURE__ */ new Uint8Array(1024);
/** A view of `shortBytes` for each length that was needed. */
const shortViews: Uint8Array[] = [];

/** A binary's bytes, which the next call may overwrite. Short text then needs no new array. */
export function borrowedBytes(binary: string | Uint8Array): Uint8Array {
  if (typeof binary !== "string" || binary.length > SHORT_LENGTH) return binaryBytes(binary);
  const length = writeShortText(binary, shortBytes, 0);
  shortViews[length] ??= shortBytes.subarray(0, length);
  return shortViews[length];
}

/**
 * The hash under which the BEAM files an atom: `atom_hash` in ERTS's atom.c, which is hashpjw. It
 * takes a Latin-1 character as one byte, and any other as its UTF-8.
 */
export function atomHash(name: string): number {
  let hash = 0;
  for (let i = 0; i < name.length; i++) {
    const code = codePointAt(name, i);
    const size = code <= 0xff ? 1 : utf8Size(code);
    for (let index = 0; index < size; index++)
      hash = addAtomByte(hash, utf8Byte(code, size, index));
    if (size === 4) i++;
  }
  return hash;
}

function addAtomByte(hash: number, byte: number): number {
  const sum = (hash << 4) + byte;
  const top = sum & 0xf000_0000;
  return sum ^ (top >>> 24) ^ top;
}

const WORD_BYTES = 4;
const HEX_DIGITS_PER_WORD = 8;
/** Shifting copies the whole integer for each word, so a longer integer goes through hex. */
const MAX_SHIFTED = /* @__PURE__ */ BigInt.asUintN(256, -1n);

const eightBytes = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The 32-bit words of an integer's magnitude, lowest first and maybe signed. Zero has one. */
export function magnitudeWords(integer: number | bigint): number[] {
  if (typeof integer === "number") {
    const magnitude = Math.abs(integer);
    const high = Math.floor(magnitude / FULL_RANGE);
    return high === 0 ? [magnitude] : [magnitude >>> 0, high];
  }
  const magnitude = integer < 0n ? -integer : integer;
  return magnitude <= MAX_SHIFTED ? wordsByShifting(magnitude) : wordsByHex(magnitude);
}

function wordsByShifting(magnitude: bigint): number[] {
  const words: number[] = [];
  let rest = magnitude;
  do {
    eightBytes.setBigUint64(0, rest);
    words.push(eightBytes.getInt32(4), eightBytes.getInt32(0));
    rest >>= 64n;
  } while (rest > 0n);
  if (words.at(-1) === 0) words.pop();
  return words;
}

function wordsByHex(magnitude: bigint): number[] {
  const hex = magnitude.toString(16);
  const count = Math.ceil(hex.length / HEX_DIGITS_PER_WORD);
  const bytes = scratchBytes(WORD_BYTES * count);
  platform.writeHex(bytes, 0, hex.padStart(HEX_DIGITS_PER_WORD * count, "0"));
  const words: number[] = new Array(count);
  for (let i = 0, at = WORD_BYTES * (count - 1); i < count; i++, at -= WORD_BYTES) {
    words[i] = (bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!;
  }
  return words;
}

/** A float's high and low words. `-0.0` gives those of `0.0`. */
export function floatWords(value: number | Float): [high: number, low: number] {
  eightBytes.setFloat64(0, Number(value) || 0);
  return [eightBytes.getInt32(0), eightBytes.getInt32(4)];
}

/** A bitstring's whole bytes, then the value and the number of the bits that are left over. */
export function splitBits({ bytes, bitLength }: Bitstring): [Uint8Array, number, number] {
  const count = bitLength % 8;
  return [bytes.subarray(0, -1), bytes[bytes.length - 1]! >>> (8 - count), count];
}

/** The value of an integer from 0 to 255, which both hashes treat specially in a list; or -1. */
export function byteValue(term: unknown): number {
  const value = typeof term === "bigint" ? Number(term) : term;
  return typeof value === "number" && (value & 0xff) === value ? value & 0xff : -1;
}

/** A record's module, name, visibility and field names, as atoms. */
export function recordDefinition(record: NativeRecord): Term[] {
  const { module, name, exported, fields } = record;
  if (fields.length > 1) {
    throw new ArgumentError(
      "a native record of two or more fields has no stable hash: the BEAM's varies from run to run",
      "unstable_hash",
    );
  }
  return [atom(module), atom(name), exported, ...fields.map((field) => atom(field))];
}
