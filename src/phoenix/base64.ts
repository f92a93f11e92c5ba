// Base64 as in RFC 4648. The runtimes' own readers skip spaces or mix the two alphabets, and so
// would accept spellings of a token that Elixir refuses.

import { binaryBytes, decodeLeniently, unitAt } from "../base/utf8.js";

const LETTERS_AND_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
const PADDING = 0x3d;
/** Stands for a character outside the alphabet. Shifted and or-ed with digits, it stays negative. */
const NOT_A_DIGIT = -1;

class Base64 {
  readonly #alphabet: string;
  readonly #isPadded: boolean;
  /** The value of each byte as a digit. */
  readonly #values = new Int8Array(256).fill(NOT_A_DIGIT);

  constructor(lastDigits: string, isPadded: boolean) {
    this.#alphabet = LETTERS_AND_DIGITS + lastDigits;
    this.#isPadded = isPadded;
    for (let i = 0; i < 64; i++) this.#values[this.#alphabet.charCodeAt(i)] = i;
  }

  encode(bytes: Uint8Array): string {
    const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
    for (let from = 0, to = 0; from < bytes.length; from += 3) {
      const group = (bytes[from]! << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
      for (let shift = 18; shift >= 0; shift -= 6) {
        text[to++] = unitAt(this.#alphabet, (group >> shift) & 63);
      }
    }
    const digits = Math.ceil((4 * bytes.length) / 3);
    return decodeLeniently(this.#isPadded ? text.fill(PADDING, digits) : text.subarray(0, digits));
  }

  /**
   * The bytes, or `undefined` if the text is not base64. As in Elixir's `Base` under `padding: false`,
   * padding may be left out but not be wrong, and the spare bits of the last digit are ignored.
   */
  decode(given: string | Uint8Array): Uint8Array | undefined {
    const text = binaryBytes(given);
    const digits = text.length - paddingOf(text);
    if (digits % 4 === 1) return undefined;
    const bytes = new Uint8Array(Math.floor((3 * digits) / 4));
    const values = this.#values;
    let faults = 0;
    let from = 0;
    let to = 0;
    for (; from + 4 <= digits; from += 4) {
      const group = (pairAt(text, from, values) << 12) | pairAt(text, from + 2, values);
      faults |= group;
      bytes[to++] = group >> 16;
      bytes[to++] = group >> 8;
      bytes[to++] = group;
    }
    // Two or three digits may be left, and each byte takes its bits from two of them.
    for (let shift = 4; to < bytes.length; from++, shift -= 2) {
      const pair = pairAt(text, from, values);
      faults |= pair;
      bytes[to++] = pair >> shift;
    }
    return faults < 0 ? undefined : bytes;
  }
}

/** The twelve bits of two digits, or a negative number. */
function pairAt(text: Uint8Array, at: number, values: Int8Array): number {
  return (values[text[at]!]! << 6) | values[text[at + 1]!]!;
}

function paddingOf(text: Uint8Array): number {
  if (text.length % 4 !== 0 || text.at(-1) !== PADDING) return 0;
  return text.at(-2) === PADDING ? 2 : 1;
}

export const base64: Base64 = /* @__PURE__ */ new Base64("+/", true);
/** The alphabet for URLs, written without padding, as every segment of a token is. */
export const base64url: Base64 = /* @__PURE__ */ new Base64("-_", false);
