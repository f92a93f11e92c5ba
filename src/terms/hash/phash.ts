// This gives the results of `make_hash` in ERTS, the BEAM's runtime:
// https://github.com/erlang/otp/blob/master/erts/emulator/beam/erl_term_hashing.c

import { countOption } from "../arguments.js";
import { atomName } from "../atom.js";
import type { Float } from "../float.js";
import { MAX_WALK_DEPTH, typeOf, walkTooDeep } from "../kind.js";
import type { AnyAtom, Term, TermLike } from "../term.js";
import { Tuple } from "../tuple.js";
import {
  atomHash,
  borrowedBytes,
  byteValue,
  type Composite,
  FULL_RANGE,
  floatWords,
  hashOf,
  magnitudeWords,
  recordDefinition,
  splitBits,
} from "./ingredients.js";
import { definitionHash, fullPhash2 } from "./phash2.js";

/**
 * Hashes a term to an integer from 1 to `range`, as Erlang's older `phash` does. `range` is an
 * integer from 1 to 2^32. It throws in the same cases as `phash2`. Prefer `phash2` unless the other
 * side uses `phash`.
 *
 * @example
 * phash(1, 2 ** 32); // => 2788898428
 */
export function phash(term: TermLike, range: number): number {
  countOption(range, "range", FULL_RANGE);
  return (hashOf(term, fullPhash) % range) + 1;
}

// The multipliers that ERTS calls FUNNY_NUMBER1 and so on. They are numbered, as most serve several
// types. The seventh is never used.
const P1 = 268440163;
const P2 = 268439161;
const P3 = 268435459;
const P4 = 268436141;
const P5 = 268438633;
const P6 = 268437017;
const P8 = 268437511;
const P9 = 268439627;
const P10 = 268440479;
const P11 = 268440577;
const P12 = 268440581;
const P13 = 268440593;
const P14 = 268440611;
const P15 = 268440629;

/** Terms that are hashed one after another, and the step that follows the last. */
interface Frame {
  readonly items: readonly Term[];
  readonly multiplier: number;
  readonly addend: number;
  /** Whether these are a list's elements, among which bytes take a shorter step. */
  readonly inList: boolean;
  next: number;
}

function fullPhash(term: Term): number {
  const stack: Frame[] = [];
  let hash = enter(0, term, stack);
  while (stack.length > 0) {
    if (stack.length > MAX_WALK_DEPTH) throw walkTooDeep();
    const frame = stack[stack.length - 1]!;
    if (frame.next === frame.items.length) {
      stack.pop();
      hash = step(hash, frame.multiplier, frame.addend);
    } else {
      const item = frame.items[frame.next++] as Term;
      const byte = frame.inList ? byteValue(item) : -1;
      hash = byte < 0 ? enter(hash, item, stack) : step(hash, P2, byte);
    }
  }
  return hash >>> 0;
}

/** Pushes terms on the stack, to be hashed before those that are already there. */
function defer(stack: Frame[], items: readonly Term[], multiplier = 1, addend = 0): void {
  stack.push({ items, multiplier, addend, inList: false, next: 0 });
}

function deferList(stack: Frame[], items: readonly Term[], tail: Term): void {
  defer(stack, [tail], P8);
  stack.push({ items, multiplier: 1, addend: 0, inList: true, next: 0 });
}

/** Hashes what precedes a term's children, and defers those. */
function enter(hash: number, term: Term, stack: Frame[]): number {
  switch (typeOf(term)) {
    case "integer": {
      const integer = term as number | bigint;
      const words = magnitudeWords(integer).reduce((sum, word) => stepWord(sum, P2, word), hash);
      return step(words, integer < 0 ? P4 : P3);
    }
    case "float": {
      const [high, low] = floatWords(term as number | Float);
      return step(hash, P6, high ^ low);
    }
    case "atom":
      return stepName(hash, atomName(term as AnyAtom));
    case "binary": {
      const bytes = borrowedBytes(term as string | Uint8Array);
      return step(stepBytes(hash, bytes), P4, bytes.length);
    }
    case "list":
      if ((term as readonly Term[]).length === 0) return step(hash, P3, 1);
      deferList(stack, term as readonly Term[], []);
      return hash;
    default:
      return enterComposite(hash, term as Composite, stack);
  }
}

function enterComposite(hash: number, term: Composite, stack: Frame[]): number {
  switch (term.termType) {
    case "tuple":
      defer(stack, term.elements, P9, term.elements.length);
      return hash;
    case "improperList":
      deferList(stack, term.elements, term.tail);
      return hash;
    case "map":
      return step(hash, P13, P14 + fullPhash2(term));
    case "bitstring": {
      const [bytes, value, count] = splitBits(term);
      return step(step(step(stepBytes(hash, bytes), P1, value), P12, count), P4, bytes.length);
    }
    case "pid":
      return step(stepWord(hash, P5, term.id), P6);
    case "port": {
      const [low = 0, high] = magnitudeWords(term.id);
      return step(stepWord(high === undefined ? hash : stepWord(hash, P11, high), P9, low), P10);
    }
    case "reference":
      return step(stepWord(hash, P9, term.id[0] ?? 0), P10);
    case "externalFun":
      return stepName(stepName(step(hash, P11, term.arity), term.module), term.name);
    case "localFun": {
      defer(stack, term.freeVars);
      const head = stepName(step(hash, P10, term.freeVars.length), term.module);
      return step(step(head, P2, term.index), P2, term.oldUniq);
    }
    case "nativeRecord": {
      const positions = new Tuple(term.fields.map((_, position) => position));
      const header = new Tuple([positions, definitionHash(term), ...recordDefinition(term)]);
      defer(stack, [header, ...term.values], P15, term.fields.length + 1);
      return hash;
    }
  }
}

function step(hash: number, multiplier: number, addend = 0): number {
  return (Math.imul(hash, multiplier) + addend) | 0;
}

function stepName(hash: number, name: string): number {
  return step(hash, P1, atomHash(name));
}

/** Steps through a word's bytes, lowest first. */
function stepWord(start: number, multiplier: number, word: number): number {
  let hash = start;
  for (let shift = 0; shift < 32; shift += 8)
    hash = step(hash, multiplier, (word >>> shift) & 0xff);
  return hash;
}

function stepBytes(start: number, bytes: Uint8Array): number {
  let hash = start;
  for (let i = 0; i < bytes.length; i++) hash = step(hash, P1, bytes[i]);
  return hash;
}
