import { narrowInteger } from "../../base/integer.js";
import { narrowBinary, unitAt } from "../../base/utf8.js";
import { Atom } from "../atom.js";
import type { Bitstring } from "../bitstring.js";
import type { Float } from "../float.js";
import { notATerm, termTypeOf, typeOf } from "../kind.js";
import { strictEqual } from "../order.js";
import { canNest, everyPart } from "../parts.js";
import type { AnyAtom, Term } from "../term.js";
import { asTerm } from "../term-like.js";
import { Tuple } from "../tuple.js";

// The multipliers are secret as well as the seed, and each sees only 16 bits of input. With known
// multipliers or whole words, a sender can craft keys that collide under every seed.
const SEED = /* @__PURE__ */ randomOdd();
const FIRST_MULTIPLIER = /* @__PURE__ */ randomOdd();
const SECOND_MULTIPLIER = /* @__PURE__ */ randomOdd();

function randomOdd(): number {
  return (Math.random() * 2 ** 32) | 1;
}

/** Keeps terms of different types apart. */
const Mark = { integer: 1, big: 2, float: 3, atom: 4, text: 5, bits: 6, tuple: 7, other: 8 };

/** A 32-bit hash on which strictly equal terms agree. A structure hashes as its term. */
export function keyHash(key: Term): number {
  if (typeof key === "number" && (key | 0) === key) return avalanche(mixInteger(SEED, key));
  return avalanche(canNest(key) ? mixContainer(key) : mixLeaf(SEED, key));
}

/** Whether two keys with one hash are the same key. */
export function sameKey(a: Term, b: Term): boolean {
  return a === b || strictEqual(a, b);
}

function mixContainer(key: Term): number {
  let hash = SEED;
  if (key instanceof Tuple && !key.elements.some(canNest)) {
    const { elements } = key;
    hash = mixWord(mix(hash, Mark.tuple, 0), elements.length);
    for (let i = 0; i < elements.length; i++) hash = mixLeaf(hash, elements[i] as Term);
    return hash;
  }
  const isTerm = everyPart(key, (part, count) => {
    if (typeof part === "object" && termTypeOf(part) === undefined) return false;
    hash =
      count === undefined
        ? mixLeaf(hash, part as Term)
        : mixWord(mixText(hash, Mark.other, typeOf(part as Term)), count);
    return true;
  });
  if (isTerm) return hash;
  const term = asTerm(key);
  return canNest(term) ? mixContainer(term) : mixLeaf(SEED, term);
}

function mixLeaf(hash: number, term: Term): number {
  if (typeof term === "string") {
    if (!term.isWellFormed()) throw notATerm(term);
    return mixText(hash, Mark.text, term);
  }
  if (typeof term === "number" && (term | 0) === term) return mixInteger(hash, term);
  if (term instanceof Atom) return mixText(hash, Mark.atom, term.name);
  return mixRareLeaf(hash, term);
}

function mixRareLeaf(hash: number, term: Term): number {
  switch (typeOf(term)) {
    case "integer": {
      if (typeof term === "number") return mixDouble(hash, Mark.big, term);
      const narrow = narrowInteger(term as bigint);
      if (typeof narrow === "number") return mixLeaf(hash, narrow);
      return mixText(hash, Mark.big, narrow.toString(16));
    }
    case "float":
      return mixDouble(hash, Mark.float, Number(term as number | Float));
    case "atom":
      return mixText(hash, Mark.atom, String(term as AnyAtom));
    case "binary": {
      const binary = narrowBinary(term as Uint8Array);
      if (typeof binary === "string") return mixText(hash, Mark.text, binary);
      return mixBits(hash, binary, 8 * binary.length);
    }
    default:
      return mixBits(hash, (term as Bitstring).bytes, (term as Bitstring).bitLength);
  }
}

function mix(hash: number, first: number, second: number): number {
  const sum =
    (Math.imul(hash ^ first, FIRST_MULTIPLIER) + Math.imul(second, SECOND_MULTIPLIER)) | 0;
  return sum ^ (sum >>> 15);
}

function mixInteger(hash: number, integer: number): number {
  return mixWord(mix(hash, Mark.integer, 0), integer | 0);
}

function mixWord(hash: number, word: number): number {
  return mix(hash, word & 0xffff, word >>> 16);
}

const doubleBits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function mixDouble(hash: number, mark: number, value: number): number {
  doubleBits.setFloat64(0, value);
  return mixWord(mixWord(mix(hash, mark, 1), doubleBits.getInt32(0)), doubleBits.getInt32(4));
}

function mixText(start: number, mark: number, text: string): number {
  const { length } = text;
  let hash = mixWord(mix(start, mark, 0), length);
  let i = 0;
  for (; i + 1 < length; i += 2) hash = mix(hash, unitAt(text, i), unitAt(text, i + 1));
  return i < length ? mix(hash, unitAt(text, i), 0) : hash;
}

function mixBits(start: number, bytes: Uint8Array, bitLength: number): number {
  let hash = mixWord(mix(start, Mark.bits, 0), bitLength);
  for (let i = 0; i < bytes.length; i += 2) hash = mix(hash, bytes[i]!, bytes[i + 1] ?? 0);
  return hash;
}

/** Spreads every bit into the low ones, which the index and the trie use first. */
function avalanche(hash: number): number {
  const spread = Math.imul(hash ^ (hash >>> 16), 0x9e3779b1);
  return spread ^ (spread >>> 15);
}
