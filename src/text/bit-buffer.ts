import type { Budget } from "../base/budget.js";
import { BYTE_ARRAY_BYTES, STRING_BYTES } from "../base/heap-sizes.js";
import { decodeUtf8 } from "../base/utf8.js";
import { Bitstring } from "../terms/bitstring.js";
import type { Term } from "../terms/term.js";

/** V8 keeps a tiny array on the heap, and is slow to move it off when asked for its buffer. */
const FIRST_CAPACITY = 256;

/**
 * Collects bits, and can be used again after `take`. Its bytes are off the heap, but count towards
 * the budget all the same. That also bounds the time that copying them takes.
 */
export class BitBuffer {
  readonly #budget: Budget;
  /** Past `#bitLength` it holds anything. */
  #bytes = new Uint8Array(0);
  #bitLength = 0;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  /** Adds the lowest `bits` bits of `value`, at most eight. */
  push(value: number, bits: number): void {
    const at = this.#reserve(1);
    const used = this.#bitLength - 8 * at;
    const pair = (value & ((1 << bits) - 1)) << (16 - bits - used);
    this.#bytes[at] = (this.#bytes[at]! & (0xff00 >> used)) | (pair >> 8);
    this.#bytes[at + 1] = pair;
    this.#bitLength += bits;
  }

  pushAll(bytes: Uint8Array): void {
    const at = this.#reserve(bytes.length);
    const used = this.#bitLength - 8 * at;
    this.#bitLength += 8 * bytes.length;
    const target = this.#bytes;
    if (used === 0) {
      target.set(bytes, at);
      return;
    }
    let carry = target[at]! & (0xff00 >> used);
    for (let i = 0; i < bytes.length; i++) {
      target[at + i] = carry | (bytes[i]! >> used);
      carry = bytes[i]! << (8 - used);
    }
    target[at + bytes.length] = carry;
  }

  /** Adds `count` bytes of zeros or of ones, which look the same at any offset. */
  fill(byte: 0 | 0xff, count: number): void {
    if (count <= 0) return;
    const at = this.#reserve(count);
    this.push(byte, 8);
    this.#bytes.fill(byte, at + 1, at + count + 1);
    this.#bitLength += 8 * (count - 1);
  }

  /** The bits so far, spelled as `decode` would spell them. The buffer is then empty. */
  take(): Term {
    const bitLength = this.#bitLength;
    this.#bitLength = 0;
    if (bitLength === 0) return "";
    const bytes = this.#bytes.subarray(0, Math.ceil(bitLength / 8));
    this.#budget.spend(STRING_BYTES + bytes.length);
    const text = bitLength % 8 === 0 ? decodeUtf8(bytes) : undefined;
    if (text !== undefined) {
      // Beyond ASCII, each character may take two bytes.
      if (text.length < bytes.length) this.#budget.spend(text.length);
      return text;
    }
    this.#budget.spend(BYTE_ARRAY_BYTES);
    if (bitLength % 8 === 0) return bytes.slice();
    bytes[bytes.length - 1]! &= 0xff00 >> (bitLength % 8);
    return new Bitstring(bytes.slice(), bitLength);
  }

  /** Makes room for `count` more bytes. Returns the index of the byte that takes the next bit. */
  #reserve(count: number): number {
    const at = Math.floor(this.#bitLength / 8);
    const needed = at + count + 1;
    if (needed <= this.#bytes.length) return at;
    const capacity = Math.max(needed + FIRST_CAPACITY, 2 * this.#bytes.length);
    this.#budget.spend(capacity - this.#bytes.length);
    const larger = new Uint8Array(capacity);
    larger.set(this.#bytes);
    this.#bytes = larger;
    return at;
  }
}
