// What `radix-sort.ts` reads from keys: numbers, called digits, that sort as the keys' parts do.
// They follow `compareStrict` in `order.ts`, and the tests hold the two together.

import { type Bits, bitLengthOf, bytesOf, codePointAt, utf8Byte, utf8Size } from "../binaries.js";
import { isInstance, typeOf } from "../kind.js";
import { compareKnown, RANKS, signatureOf } from "../order.js";
import { identityOf, type Opaque } from "../parts.js";
import type { Term, TermInstance } from "../term.js";

/** The parts of a container in the sequence in which they are compared, and then `undefined`. */
export function partOf(container: Term, index: number): Term | undefined {
  if (Array.isArray(container)) return container[index];
  const term = container as TermInstance;
  switch (term.termType) {
    case "tuple":
      return term.elements[index];
    case "improperList":
      return index === term.elements.length ? term.tail : term.elements[index];
    case "map": {
      const { keys, values } = term.ordered();
      return index < keys.length ? keys[index] : values[index - keys.length];
    }
    case "localFun":
      return [...identityOf(term), ...signatureOf(term)][index];
    default:
      return identityOf(term as Opaque)[index];
  }
}

/** More than the size of any tuple or map. */
const SIZES = 2 ** 32;
/** More than any digit of a type with its size. */
const TYPES = 2 ** 36;

/**
 * The digit for the type of `part`, which is `partOf(container, index)`. A list that ends here comes
 * before one that goes on. An improper tail comes before both, unless it is a bitstring.
 */
export function typeDigit(part: Term | undefined, container: Term, index: number): number {
  if (part === undefined) return -1;
  const digit = typeAndSize(part);
  const isTail =
    isInstance(container) &&
    container.termType === "improperList" &&
    index === container.elements.length;
  if (!isTail) return digit;
  return digit > RANKS.list * SIZES ? digit + TYPES : digit - TYPES;
}

function typeAndSize(term: Term): number {
  // `typeOf` would read all of a text, to check it.
  const type = typeof term === "string" ? "binary" : typeOf(term);
  if (type === "integer") return 0;
  if (type === "float") return 1;
  const digit = RANKS[type] * SIZES;
  if (!isInstance(term)) return digit;
  if (term.termType === "tuple") return digit + term.elements.length;
  return term.termType === "map" ? digit + term.size : digit;
}

/**
 * The digit of a number, beside `pivot`, one of the numbers that it is sorted with. It is 0 only if
 * the two are the same. Other numbers may tie by rounding, and then need another pivot.
 */
export function numberDigit(term: Term, pivot: Term): number {
  const rough = Number(term) - Number(pivot);
  // Past the range of a float, integers are only compared, since subtracting would copy them.
  if (typeof pivot === "bigint" && Number.isFinite(rough)) {
    return Number(BigInt(term as number | bigint) - pivot);
  }
  return rough || compareKnown(term, pivot) * Number.MIN_VALUE;
}

const BYTES_PER_DIGIT = 5;
const BITS_PER_DIGIT = 40;
/** A digit of a bitstring ends with a count of its bits, which is less than this. */
const BIT_COUNTS = 64;

/**
 * The digit of the next few bytes of a bitstring, past which it moves `cursors[key]`. For bytes,
 * that is an offset. For text, it is four times a character's index, plus how many of that
 * character's bytes have been read.
 */
export function bitsDigit(bits: Bits, cursors: Uint32Array, key: number): number {
  if (typeof bits === "string") return textDigit(bits, cursors, key);
  const bytes = bytesOf(bits);
  const start = cursors[key]!;
  let digit = 0;
  for (let i = start; i < start + BYTES_PER_DIGIT; i++) {
    digit = 256 * digit + (i < bytes.length ? bytes[i]! : 0);
  }
  cursors[key] = start + BYTES_PER_DIGIT;
  return digit * BIT_COUNTS + Math.min(bitLengthOf(bits) - 8 * start, BITS_PER_DIGIT);
}

function textDigit(text: string, cursors: Uint32Array, key: number): number {
  let index = cursors[key]! >>> 2;
  let read = cursors[key]! & 3;
  let digit = 0;
  let count = 0;
  for (; count < BYTES_PER_DIGIT && index < text.length; count++) {
    const code = codePointAt(text, index);
    const size = utf8Size(code);
    digit = 256 * digit + utf8Byte(code, size, read++);
    if (read < size) continue;
    index += size === 4 ? 2 : 1;
    read = 0;
  }
  for (let i = count; i < BYTES_PER_DIGIT; i++) digit *= 256;
  cursors[key] = 4 * index + read;
  return digit * BIT_COUNTS + 8 * count;
}

/** Whether the bitstrings that gave this digit end with it. */
export function isLastBitsDigit(digit: number): boolean {
  return digit % BIT_COUNTS < BITS_PER_DIGIT;
}
