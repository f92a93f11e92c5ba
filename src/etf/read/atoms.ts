import { DecodeError } from "../../base/errors.js";
import {
  atom,
  atomName,
  atomNameFault,
  atomsInterned,
  MAX_ATOM_CHARACTERS,
} from "../../terms/atom.js";
import { NEW_ATOM_BYTES } from "../../terms/sizes.js";
import type { AnyAtom } from "../../terms/term.js";
import { wrongTag } from "../errors.js";
import * as tags from "../tags.js";
import { CachedTerm, type Input } from "./input.js";

const CACHE_BITS = 13;
/**
 * The cost of a cache miss, which allocates a name and a cache entry. Both may soon be garbage, but
 * charging for them bounds the time of an input whose atoms are chosen to miss the cache.
 */
const MISS_BYTES = 96;

/**
 * Recent atoms, by a hash of their bytes. A hash picks a pair of slots, and a new atom replaces the
 * older atom of the pair, so the cache cannot grow.
 */
const cache = /* @__PURE__ */ new Array<CachedTerm | undefined>(2 ** CACHE_BITS).fill(undefined);

/** Reads an atom. The caller has just read `tag`, which is one of the four atom tags. */
export function readAtom(input: Input, tag: number): AnyAtom {
  const start = input.pos - 1;
  const isShort = tag === tags.SMALL_ATOM_UTF8_EXT || tag === tags.SMALL_ATOM_EXT;
  const nameStart = input.take(isShort ? input.u8() : input.u16());
  const slot = slotOf(input.view, start, input.pos);
  const cached = cache[slot];
  if (cached !== undefined && input.isAt(cached, start)) return cached.term as AnyAtom;
  return readOtherAtom(input, slot, start, nameStart);
}

function readOtherAtom(input: Input, slot: number, start: number, nameStart: number): AnyAtom {
  const older = cache[slot ^ 1];
  if (older !== undefined && input.isAt(older, start)) return older.term as AnyAtom;
  input.budget.spend(MISS_BYTES + input.pos - nameStart);
  const term = atomAt(input, start, nameStart);
  if (cache[slot] !== undefined) cache[slot ^ 1] = cache[slot];
  cache[slot] = new CachedTerm(term, input.bytes, start, input.pos);
  return term;
}

/** Hashes the first, the middle and the last word, since module names often share both ends. */
function slotOf(view: DataView, start: number, end: number): number {
  const last = end - 4;
  if (last < start) return view.getUint8(end - 1);
  const ends = Math.imul(view.getInt32(start, true), 31) + view.getInt32(last, true);
  const middle = view.getInt32((start + last) >>> 1, true);
  return Math.imul(ends ^ Math.imul(middle, 0x85ebca6b), 0x9e3779b1) >>> (32 - CACHE_BITS);
}

function atomAt(input: Input, start: number, nameStart: number): AnyAtom {
  const tag = input.bytes[start];
  const isLatin1 = tag === tags.ATOM_EXT || tag === tags.SMALL_ATOM_EXT;
  const name = isLatin1 ? latin1(input, nameStart) : input.passingText(nameStart, input.pos);
  const fault = name === undefined ? "an atom's name is not valid UTF-8" : atomNameFault(name);
  if (fault !== undefined) throw new DecodeError("bad_atom", start, fault);
  return accountedAtom(input, name as string, start);
}

/** Returns the atom for a valid `name`, and counts the atom towards the input's limits. */
export function accountedAtom(input: Input, name: string, start: number): AnyAtom {
  const interned = atomsInterned();
  const term = atom(name);
  if (atomsInterned() > interned) input.spendOnAtom(NEW_ATOM_BYTES + 2 * name.length);
  input.countAtom(term, start);
  return term;
}

function latin1(input: Input, start: number): string {
  // A longer name is refused anyway, and could exceed the limit on a call's arguments.
  const end = Math.min(input.pos, start + MAX_ATOM_CHARACTERS + 1);
  return Reflect.apply(String.fromCharCode, undefined, input.bytes.subarray(start, end));
}

/** Reads a tagged atom that is a field of another term, such as a pid's node. */
export function readName(input: Input): string {
  const tag = input.u8();
  if (!tags.isAtomTag(tag)) throw wrongTag("an atom", tag, input.pos - 1);
  return atomName(readAtom(input, tag));
}
