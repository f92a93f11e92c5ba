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

/** Integers below this in magnitude, which most are, need no digit beyond that of their type. */
const SMALL = 2 ** 40;
/** More than the size of any tuple or map, and than the digit of any number. */
const SIZES = 2 ** 42;
/** More than any digit of a type with its size. */
const TYPES = 2 ** 46;

/**
 * The digit for the type of `part`, which is `partOf(container, index)`. A list that ends here
 * comes before one that goes on. An improper tail comes before both, unless it is a bitstring.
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
  if (typeof term === "string") return RANKS.binary * SIZES;
  const type = typeOf(term);
  if (type === "integer") return Math.max(-SMALL, Math.min(Number(term), SMALL)) + SMALL;
  if (type === "float") return 2 * SMALL + 1;
  const digit = RANKS[type] * SIZES;
  if (!isInstance(term)) return digit;
  if (term.termType === "tuple") return digit + term.elements.length;
  return term.termType === "map" ? digit + term.size : digit;
}

/** Whether the digit for the type of this number tells its value too. */
export function isSmallInteger(term: Term): boolean {
  return typeOf(term) === "integer" && Math.abs(Number(term)) < SMALL;
}

/** Differences between huge integers are scaled to about this many bits, to fit in a float. */
const SCALED_BITS = 512;

/**
 * Gives the digit of a number: how far it is from `pivot`, which is 0 only if the two are the same.
 * Others may tie by rounding, and then need another pivot. `pivot` and `sample` are two of the
 * numbers being sorted.
 */
export function numberDigits(pivot: Term, sample: Term): (term: Term) => number {
  const side = (term: Term): number => compareKnown(term, pivot) * Number.MIN_VALUE;
  if (typeof pivot !== "bigint") return (term) => Number(term) - Number(pivot) || side(term);
  const distance = (term: Term): bigint => BigInt(term as number | bigint) - pivot;
  const shift = BigInt(Math.max(0, 4 * distance(sample).toString(16).length - SCALED_BITS));
  return (term) => Number(distance(term) >> shift) || side(term);
}

// A bitstring is read in chunks: five bytes, padded with zeros, and then a count of their bits.
const BYTES_PER_CHUNK = 5;
const BITS_PER_CHUNK = 40;
const BIT_COUNTS = 64;
/** More than any chunk. */
const CHUNKS = 2 ** 46;
/** One digit covers at most this many chunks, which keeps it exact as a float. */
const CHUNKS_PER_DIGIT = 63;

/**
 * Gives the digit of a bitstring: its first chunk that is not the pivot's, and where that is. The
 * sooner a bitstring departs from the pivot, the further from it does it sort. `pivot` is one of
 * the bitstrings being sorted, and `cursors` says how far each key has been read.
 */
export function bitsDigits(
  pivot: Bits,
  pivotKey: number,
  cursors: Uint32Array,
): (bits: Bits, key: number) => number {
  const chunks = chunksFrom(pivot, cursors[pivotKey]!);
  const pivotDigit = CHUNKS_PER_DIGIT * CHUNKS + chunks.at(-1)!;
  // Once a text has matched all of a long stretch, others are compared with that natively.
  let matched: { readonly stretch: string; readonly end: number } | undefined;
  return (bits, key) => {
    const start = cursors[key]!;
    const isLongText = typeof bits === "string" && chunks.length === CHUNKS_PER_DIGIT;
    if (isLongText && matched && stretchOf(bits, start, matched.end) === matched.stretch) {
      cursors[key] = matched.end;
      return pivotDigit;
    }
    const digit = departure(bits, chunks, cursors, key);
    if (isLongText && digit === pivotDigit) {
      matched = { stretch: stretchOf(bits, start, cursors[key]!), end: cursors[key]! };
    }
    return digit;
  };
}

function chunksFrom(bits: Bits, cursor: number): number[] {
  const cursors = Uint32Array.of(cursor);
  const chunks = [nextChunk(bits, cursors, 0)];
  while (chunks.length < CHUNKS_PER_DIGIT && !endsBits(chunks.at(-1)!)) {
    chunks.push(nextChunk(bits, cursors, 0));
  }
  return chunks;
}

/** The text between two cursors, and the character after it, which may be partly read. */
function stretchOf(text: string, start: number, end: number): string {
  return text.slice(start >>> 2, (end >>> 2) + 2);
}

function departure(bits: Bits, pivot: number[], cursors: Uint32Array, key: number): number {
  for (let i = 0; ; i++) {
    const chunk = nextChunk(bits, cursors, key);
    if (chunk === pivot[i] && i < pivot.length - 1) continue;
    const side = Math.sign(chunk - pivot[i]!);
    return (CHUNKS_PER_DIGIT + side * (CHUNKS_PER_DIGIT - i)) * CHUNKS + chunk;
  }
}

/** Whether the bitstrings that gave this digit or chunk end with it. */
export function endsBits(digit: number): boolean {
  return digit % BIT_COUNTS < BITS_PER_CHUNK;
}

/**
 * Reads a chunk, and moves `cursors[key]` past it. For bytes, a cursor is an offset. For text, it
 * is four times a character's index, plus how many of that character's bytes have been read.
 */
function nextChunk(bits: Bits, cursors: Uint32Array, key: number): number {
  if (typeof bits === "string") return nextTextChunk(bits, cursors, key);
  const bytes = bytesOf(bits);
  const start = cursors[key]!;
  let chunk = 0;
  for (let i = start; i < start + BYTES_PER_CHUNK; i++) {
    chunk = 256 * chunk + (i < bytes.length ? bytes[i]! : 0);
  }
  cursors[key] = start + BYTES_PER_CHUNK;
  return chunk * BIT_COUNTS + Math.min(bitLengthOf(bits) - 8 * start, BITS_PER_CHUNK);
}

function nextTextChunk(text: string, cursors: Uint32Array, key: number): number {
  let index = cursors[key]! >>> 2;
  let read = cursors[key]! & 3;
  let chunk = 0;
  let count = 0;
  for (; count < BYTES_PER_CHUNK && index < text.length; count++) {
    const code = codePointAt(text, index);
    if (code < 0x80) {
      chunk = 256 * chunk + code;
      index++;
      continue;
    }
    const size = utf8Size(code);
    chunk = 256 * chunk + utf8Byte(code, size, read++);
    if (read < size) continue;
    index += size === 4 ? 2 : 1;
    read = 0;
  }
  for (let i = count; i < BYTES_PER_CHUNK; i++) chunk *= 256;
  cursors[key] = 4 * index + read;
  return chunk * BIT_COUNTS + 8 * count;
}
