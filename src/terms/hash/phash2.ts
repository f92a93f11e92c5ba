// This gives the results of `make_hash2` in ERTS, the BEAM's runtime:
// https://github.com/erlang/otp/blob/master/erts/emulator/beam/erl_term_hashing.c

import { countOption } from "../arguments.js";
import { atomName } from "../atom.js";
import type { Float } from "../float.js";
import { MAX_WALK_DEPTH, typeOf, walkTooDeep } from "../kind.js";
import type { NativeRecord } from "../native-record.js";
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
import { mixBytes, mixPair, salted } from "./jenkins.js";

const DEFAULT_RANGE = 2 ** 27;

/**
 * Hashes a term to an integer from 0 to `range - 1`, the same integer that Erlang's `phash2` gives
 * on every BEAM. `range` is an integer from 1 to 2^32, and defaults to 2^27.
 *
 * Throws `ArgumentError` for any other `range`, and for a value that is not a term (`not_a_term`).
 * A `NativeRecord` with two or more fields throws too (`unstable_hash`), because Erlang's own hash
 * of such a record changes from run to run.
 *
 * @example
 * phash2("abc"); // => 98228475
 * phash2("abc", 16); // => 11
 */
export function phash2(term: TermLike, range: number = DEFAULT_RANGE): number {
  countOption(range, "range", FULL_RANGE);
  return hashOf(term, fullPhash2) % range;
}

/** The constant that each kind of step mixes in. */
const Salt = {
  word: 1,
  emptyList: 2,
  atom: 3,
  listBytes: 4,
  pid: 5,
  port: 6,
  reference: 7,
  tuple: 9,
  negativeBig: 10,
  positiveBig: 11,
  float: 12,
  binary: 13,
  funName: 14,
  bits: 15,
  map: 16,
  mapPairs: 19,
  record: 23,
} as const;

/** What `[]` mixes in: the BEAM's number for its type. */
const EMPTY_LIST = 2;
/** Integers of 28 bits take one step, as they took one word on a 32-bit BEAM. */
const SMALL_LIMIT = 2 ** 27;
const BYTES_PER_STEP = 4;

/** Terms that are hashed one after another. Only a list has a `tail`. */
interface SequenceFrame {
  readonly items: readonly Term[];
  readonly tail: Term | undefined;
  next: number;
}

/** A map's pairs are hashed apart and combined by xor, so their order does not matter. */
interface MapFrame {
  readonly keys: readonly Term[];
  readonly values: readonly Term[];
  /** The hash up to the map's first pair. */
  readonly outer: number;
  pairs: number;
  /** The next part to hash. Keys are at even numbers, and values at odd ones. */
  next: number;
}

type Frame = SequenceFrame | MapFrame;

/** All 32 bits of `phash2`. */
export function fullPhash2(term: Term): number {
  const stack: Frame[] = [];
  let hash = enter(0, term, stack);
  while (stack.length > 0) {
    if (stack.length > MAX_WALK_DEPTH) throw walkTooDeep();
    const top = stack[stack.length - 1]!;
    hash = "items" in top ? advanceSequence(hash, top, stack) : advanceMap(hash, top, stack);
  }
  return hash >>> 0;
}

function advanceSequence(hash: number, frame: SequenceFrame, stack: Frame[]): number {
  const { items, tail } = frame;
  if (frame.next === items.length) {
    stack.pop();
    return tail === undefined ? hash : enter(hash, tail, stack);
  }
  if (tail === undefined || byteValue(items[frame.next]) < 0) {
    return enter(hash, items[frame.next++] as Term, stack);
  }
  let word = 0;
  for (let count = 0; count < BYTES_PER_STEP && byteValue(items[frame.next]) >= 0; count++) {
    word = (word << 8) | byteValue(items[frame.next++]);
  }
  return mixPair(hash, word, 0, Salt.listBytes);
}

function advanceMap(hash: number, map: MapFrame, stack: Frame[]): number {
  const index = map.next >>> 1;
  if (map.next++ % 2 === 1) return enter(hash, map.values[index] as Term, stack);
  if (index > 0) map.pairs ^= hash;
  if (index < map.keys.length) return enter(0, map.keys[index] as Term, stack);
  stack.pop();
  return mixPair(map.outer, map.pairs, 0, Salt.mapPairs);
}

/** Mixes in a term's own data, and pushes its children on the stack to be hashed next. */
function enter(hash: number, term: Term, stack: Frame[]): number {
  switch (typeOf(term)) {
    case "integer":
      return mixInteger(hash, term as number | bigint);
    case "float": {
      const [high, low] = floatWords(term as number | Float);
      return mixPair(hash, high, low, Salt.float);
    }
    case "atom": {
      const own = atomHash(atomName(term as AnyAtom));
      return hash === 0 ? own : mixPair(hash, own, 0, Salt.atom);
    }
    case "binary":
      return mixBinary(hash, borrowedBytes(term as string | Uint8Array));
    case "list": {
      const items = term as readonly Term[];
      if (items.length === 0) return mixPair(hash, EMPTY_LIST, 0, Salt.emptyList);
      stack.push({ items, tail: [], next: 0 });
      return hash;
    }
    default:
      return enterComposite(hash, term as Composite, stack);
  }
}

function enterComposite(hash: number, term: Composite, stack: Frame[]): number {
  switch (term.termType) {
    case "tuple":
      stack.push({ items: term.elements, tail: undefined, next: 0 });
      return mixPair(hash, term.elements.length, 0, Salt.tuple);
    case "improperList":
      stack.push({ items: term.elements, tail: term.tail, next: 0 });
      return hash;
    case "map": {
      const { keys, values } = term.unordered();
      const outer = mixPair(hash, keys.length, 0, Salt.map);
      if (keys.length > 0) stack.push({ keys, values, outer, pairs: 0, next: 0 });
      return outer;
    }
    case "bitstring": {
      const [bytes, value, count] = splitBits(term);
      return mixPair(mixBytes(hash, bytes, Salt.binary), count, value, Salt.bits);
    }
    case "pid":
      return mixPair(hash, term.id, 0, Salt.pid);
    case "port": {
      const [low = 0, high = 0] = magnitudeWords(term.id);
      return mixPair(hash, low, high, Salt.port);
    }
    case "reference":
      return mixPair(hash, term.id[0] ?? 0, 0, Salt.reference);
    case "externalFun": {
      const head = mixPair(hash, term.arity, atomHash(term.module), Salt.word);
      return mixPair(head, atomHash(term.name), 0, Salt.funName);
    }
    case "localFun": {
      stack.push({ items: term.freeVars, tail: undefined, next: 0 });
      const head = mixPair(hash, term.freeVars.length, atomHash(term.module), Salt.word);
      return mixPair(head, term.index, term.oldUniq, Salt.word);
    }
    case "nativeRecord":
      stack.push({ items: term.values, tail: undefined, next: 0 });
      return mixPair(hash, term.fields.length, definitionHash(term), Salt.record);
  }
}

/** The hash of a native record's module, name and field names, which `phash` uses too. */
export function definitionHash(record: NativeRecord): number {
  return fullPhash2(new Tuple(recordDefinition(record)));
}

function mixInteger(start: number, integer: number | bigint): number {
  if (integer >= -SMALL_LIMIT && integer < SMALL_LIMIT) {
    const value = Number(integer);
    return mixPair(value < 0 ? mixPair(start, -value, 0, Salt.word) : start, value, 0, Salt.word);
  }
  const salt = integer < 0 ? Salt.negativeBig : Salt.positiveBig;
  const words = magnitudeWords(integer);
  let hash = start;
  for (let i = 0; i < words.length; i += 2)
    hash = mixPair(hash, words[i]!, words[i + 1] ?? 0, salt);
  return hash;
}

function mixBinary(hash: number, bytes: Uint8Array): number {
  return bytes.length === 0 ? (hash + salted(Salt.binary)) | 0 : mixBytes(hash, bytes, Salt.binary);
}
