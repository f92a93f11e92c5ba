// Reading numbers and slices from a bitstring, at any bit.

import { BYTE_ARRAY_BYTES, NUMBER_BYTES, STRING_BYTES } from "../../base/heap-sizes.js";
import { MAX_INTEGER_BYTES, narrowInteger } from "../../base/integer.js";
import { encodeUtf8, narrowBinary } from "../../base/utf8.js";
import {
  type Bits,
  bitLengthOf,
  bytesOf,
  MAX_BYTES_PER_UNIT,
  pieceOf,
} from "../../terms/binaries.js";
import { Bitstring } from "../../terms/bitstring.js";
import { bigIntegerOf, canHoldBits } from "../../text/big-integers.js";
import type { Context } from "../context.js";

/**
 * How many characters or bytes can be checked in the time that one unit of `Context.waste` stands
 * for. That method counts work which adds nothing to the result.
 */
export const CHARACTERS_PER_WASTE = 32;
/** An integer of up to this many bits is read without a `bigint`. */
const NUMBER_BITS = 48;
/** How many UTF-16 units of a string are encoded at first. */
const FIRST_HEAD = 64;
const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/**
 * Reads the bits of one input. A string is encoded only as far as it is read, so reading the header
 * of a long string is cheap. Before each read, call `has` to check that the bits exist.
 */
export class BitReader {
  readonly #context: Context;
  readonly #text: string | undefined;
  /** How many UTF-16 units of the text have been encoded into `#bytes`. */
  #encodedUnits = 0;
  #bytes: Uint8Array = NO_BYTES;
  #bitLength = 0;

  constructor(input: Bits, context: Context) {
    this.#context = context;
    this.#text = typeof input === "string" ? input : undefined;
    if (typeof input === "string") return;
    this.#bytes = bytesOf(input);
    this.#bitLength = bitLengthOf(input);
  }

  /** Whether the input has at least `count` bits. */
  has(count: number): boolean {
    if (count <= this.#bitLength) return true;
    const text = this.#text;
    if (text === undefined || count > 8 * MAX_BYTES_PER_UNIT * text.length) return false;
    // Each UTF-16 unit encodes to at least one byte.
    this.#encode(text, Math.max(Math.ceil(count / 8), 2 * this.#encodedUnits, FIRST_HEAD));
    return count <= this.#bitLength;
  }

  /** Whether the input has exactly `count` bits. */
  endsAt(count: number): boolean {
    const text = this.#text;
    if (this.has(count + 1)) return false;
    return count === this.#bitLength && (text === undefined || this.#encodedUnits === text.length);
  }

  /** Whether the bits from `at` on are a whole number of units. */
  leavesUnits(at: number, unit: number): boolean {
    // A string is whole bytes, so its length is needed only for a unit that does not divide a byte.
    if (this.#text !== undefined && 8 % unit !== 0) this.#encode(this.#text, this.#text.length);
    return (this.#bitLength - at) % unit === 0;
  }

  /**
   * Encodes the first `units` UTF-16 units of `text`. Text with a lone surrogate is not a binary,
   * so encoding it adds no bits.
   */
  #encode(text: string, units: number): void {
    if (this.#encodedUnits === text.length) return;
    const head = pieceOf(text, 0, units);
    this.#context.waste(Math.ceil(head.length / CHARACTERS_PER_WASTE));
    if (!head.isWellFormed()) return;
    const most = MAX_BYTES_PER_UNIT * head.length;
    this.#context.spend(most);
    this.#bytes = encodeUtf8(head);
    // The bytes are dropped when the match ends.
    this.#context.refund(most);
    this.#bitLength = 8 * this.#bytes.length;
    this.#encodedUnits = head.length;
  }

  /** The `count` bits that start at `at`, as a number. `count` is at most eight. */
  byte(at: number, count = 8): number {
    const index = Math.floor(at / 8);
    const pair = (this.#bytes[index]! << 8) | (this.#bytes[index + 1] ?? 0);
    return (pair >> (16 - (at % 8) - count)) & ((1 << count) - 1);
  }

  /** Whether the input has `bits` at the position `at`. */
  holds(at: number, bits: Uint8Array | Bitstring): boolean {
    const length = bitLengthOf(bits);
    return bytesOf(bits).every((byte, i) => {
      const count = Math.min(8, length - 8 * i);
      return this.byte(at + 8 * i, count) === byte >> (8 - count);
    });
  }

  /**
   * An unsigned integer of at most `NUMBER_BITS`. In little-endian order, a partial byte comes
   * last.
   */
  unsigned(at: number, count: number, isLittle: boolean): number {
    let value = 0;
    for (let done = 0; done < count; done += 8) {
      const width = Math.min(8, count - done);
      const byte = this.byte(at + done, width);
      value = isLittle ? value + byte * 2 ** done : value * 2 ** width + byte;
    }
    return value;
  }

  /** An integer, or `undefined` if it is too large for the BEAM or for this runtime. */
  integer(
    at: number,
    count: number,
    isLittle: boolean,
    isSigned: boolean,
  ): number | bigint | undefined {
    if (count <= NUMBER_BITS) {
      const value = this.unsigned(at, count, isLittle);
      return isSigned && count > 0 && value >= 2 ** (count - 1) ? value - 2 ** count : value;
    }
    const bytes = this.#bigEndian(at, count, isLittle);
    const isNegative = isSigned && bytes[0]! >> ((count - 1) % 8) === 1;
    // A negative number is `~value` with every bit flipped, and `~value` has no leading ones.
    if (isNegative) {
      for (let i = 0; i < bytes.length; i++) bytes[i]! ^= i > 0 ? 0xff : 0xff >> (-count & 7);
    }
    const magnitude = integerOf(bytes);
    return magnitude === undefined ? undefined : narrowInteger(isNegative ? ~magnitude : magnitude);
  }

  /** An integer's bytes, most significant first. Only the first byte may be partial. */
  #bigEndian(at: number, count: number, isLittle: boolean): Uint8Array {
    const whole = Math.ceil(count / 8) - 1;
    this.#context.spend(NUMBER_BYTES + whole);
    this.#context.waste(whole);
    const top = count - 8 * whole;
    const bytes = new Uint8Array(whole + 1);
    bytes[0] = this.byte(isLittle ? at + 8 * whole : at, top);
    for (let i = 0; i < whole; i++) {
      bytes[i + 1] = this.byte(isLittle ? at + 8 * (whole - 1 - i) : at + top + 8 * i);
    }
    return bytes;
  }

  /** A copy of `count` bits. A slice of a string is a string too, if the slice is valid UTF-8. */
  slice(at: number, count: number): Bits {
    const length = Math.ceil(count / 8);
    this.#context.spend(BYTE_ARRAY_BYTES + length);
    const bytes = new Uint8Array(length);
    if (at % 8 === 0) bytes.set(this.#bytes.subarray(at / 8, at / 8 + length));
    else for (let i = 0; i < length; i++) bytes[i] = this.byte(at + 8 * i);
    if (count % 8 === 0) return this.#text === undefined ? bytes : narrowBinary(bytes);
    bytes[length - 1]! &= 0xff00 >> (count % 8);
    return new Bitstring(bytes, count);
  }

  /** All the bits from `at` on, or `undefined` if they are not a valid term. */
  rest(at: number): Bits | undefined {
    const text = this.#text;
    if (text === undefined) return this.slice(at, this.#bitLength - at);
    // Count the time, since a recursive schema can check nearly all of one string at each level.
    this.#context.waste(Math.floor(text.length / CHARACTERS_PER_WASTE));
    const head = at % 8 === 0 ? narrowBinary(this.#bytes.subarray(0, at / 8)) : undefined;
    if (typeof head === "string") {
      this.#context.spend(STRING_BYTES);
      return text.slice(head.length);
    }
    this.#encode(text, text.length);
    return this.#encodedUnits === text.length ? this.slice(at, this.#bitLength - at) : undefined;
  }
}

/** The unsigned integer that big-endian bytes encode, or `undefined` if it is too large. */
function integerOf(bytes: Uint8Array): bigint | undefined {
  const first = bytes.findIndex((byte) => byte !== 0);
  if (first < 0) return 0n;
  const length = bytes.length - first;
  if (length > MAX_INTEGER_BYTES || !canHoldBits(8 * length)) return undefined;
  const digits = Array.from(bytes.subarray(first), (byte) => byte.toString(16).padStart(2, "0"));
  return bigIntegerOf(digits.join(""), 16);
}
