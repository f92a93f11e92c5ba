// Shrinking works on the term itself, not on how it was generated, so a part can replace the whole.
// A bug that `1.0` triggers is reported on `1.0`, however deeply it was nested when found.

import { narrowInteger } from "../../base/integer.js";
import { isCodePoint, narrowBinary } from "../../base/utf8.js";
import { atom, atomName } from "../../terms/atom.js";
import { type Bitstring, bitstring } from "../../terms/bitstring.js";
import { Float } from "../../terms/float.js";
import { ExternalFun } from "../../terms/funs.js";
import { isList } from "../../terms/guards.js";
import { Pid, Port, Reference } from "../../terms/identifiers.js";
import { ImproperList } from "../../terms/improper-list.js";
import { isBytes, isInstance, typeOf } from "../../terms/kind.js";
import { TermMap } from "../../terms/map/term-map.js";
import { NativeRecord } from "../../terms/native-record.js";
import { strictEqual } from "../../terms/order.js";
import type { AnyAtom, Term, TermInstance } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { closure, type Vocabulary, withEntry } from "./generate.js";
import { COMMON_ATOMS, NODES } from "./scalars.js";

type Shrinker<T> = (value: T) => Iterable<T>;

/**
 * Yields simpler terms within the vocabulary, the biggest simplification first. Shrinking the
 * results again and again always comes to an end.
 */
export function* shrinkTerm(term: Term, vocabulary: Vocabulary): Generator<Term> {
  const simplest = simplestTerm(vocabulary);
  if (simplest !== undefined && strictEqual(term, simplest)) return;
  if (simplest !== undefined) yield simplest;
  yield* partsOf(term);
  yield* shrinkWithinType(term, vocabulary);
}

function simplestTerm({ types, atoms = COMMON_ATOMS }: Vocabulary): Term | undefined {
  if (types.has("integer")) return 0;
  if (types.has("atom")) return atom(atoms[0]!);
  return types.has("binary") ? "" : undefined;
}

function partsOf(term: Term): readonly Term[] {
  if (!isInstance(term)) return Array.isArray(term) ? term : [];
  switch (term.termType) {
    case "tuple":
      return term.elements;
    case "improperList":
      return [...term.elements, term.tail];
    case "map":
      return term.toList().flat();
    case "localFun":
      return term.freeVars;
    case "nativeRecord":
      return term.values;
    default:
      return [];
  }
}

/** Simpler terms of the same type. */
export function shrinkWithinType(term: Term, vocabulary: Vocabulary): Iterable<Term> {
  const shrinkPart: Shrinker<Term> = (part) => shrinkTerm(part, vocabulary);
  if (typeOf(term) === "atom") return shrinkAtom(term as AnyAtom, vocabulary.atoms);
  if (isInstance(term)) return shrinkInstance(term, shrinkPart);
  if (typeof term === "string") return shrinkText(term);
  if (isBytes(term)) return shrinkBytes(term);
  if (Array.isArray(term)) return shrinkSequence(term, shrinkPart);
  if (typeOf(term) === "float") return shrinkFloat(term as number);
  return shrinkInteger(term as number | bigint);
}

function* shrinkInstance(term: TermInstance, shrinkPart: Shrinker<Term>): Generator<Term> {
  switch (term.termType) {
    case "float":
      return yield* shrinkFloat(term.value);
    case "bitstring":
      return yield* shrinkBitstring(term);
    case "map":
      return yield* shrinkMap(term, shrinkPart);
    case "tuple":
      for (const elements of shrinkSequence(term.elements, shrinkPart)) yield new Tuple(elements);
      return;
    case "improperList":
      for (const elements of shrinkSequence(term.elements, shrinkPart)) {
        if (elements.length > 0) yield new ImproperList(elements, term.tail);
      }
      for (const tail of shrinkPart(term.tail)) {
        if (!isList(tail)) yield new ImproperList(term.elements, tail);
      }
      return;
    case "localFun":
      for (const freeVars of shrinkSequence(term.freeVars, shrinkPart)) yield closure(freeVars);
      return;
    case "nativeRecord":
      for (const values of shrinkSequence(term.values, shrinkPart)) {
        yield new NativeRecord({ ...term, fields: term.fields.slice(0, values.length) }, values);
      }
      return;
    default:
      return yield* shrinkOpaque(term);
  }
}

function* shrinkOpaque(term: TermInstance): Generator<Term> {
  const node = NODES[0]!;
  const simplest = [
    new Pid(node, 0, 0, 0),
    new Port(node, 0, 0),
    new Reference(node, 0, [1]),
    new ExternalFun("lists", "a", 0),
  ].find(({ termType }) => termType === term.termType)!;
  if (!strictEqual(term, simplest)) yield simplest;
}

/** The integers from `target` toward `value`, each halving the distance that is left. */
function* toward(target: bigint, value: bigint): Generator<bigint> {
  for (let gap = value - target; gap !== 0n; gap /= 2n) yield value - gap;
}

/** Above this, halving alone would take too many steps, so an integer also loses half its bits. */
const WIDE_BITS = 64;

export function* shrinkInteger(value: number | bigint): Generator<number | bigint> {
  const whole = BigInt(value);
  const bits = whole.toString(2).length;
  if (bits > WIDE_BITS) yield narrowInteger(whole >> BigInt(bits >> 1));
  if (whole < 0n) yield narrowInteger(-whole);
  for (const smaller of toward(0n, whole)) yield narrowInteger(smaller);
}

/**
 * Shrinks toward 1.0. Zero is tried second, because it has special cases of its own that could turn
 * the failure into a different one.
 */
function* shrinkFloat(value: number): Generator<Float> {
  if (value === 1) return;
  yield new Float(1);
  if (Object.is(value, 0)) return;
  yield new Float(0);
  if (value === 0) return;
  if (value < 0) yield new Float(-value);
  if (Number.isInteger(value)) {
    for (const whole of shrinkInteger(value)) {
      if (Number(whole) !== value) yield new Float(Number(whole));
    }
    return;
  }
  yield new Float(Math.trunc(value));
  if (Math.abs(value) === 0.5) return;
  yield new Float(Math.sign(value) / 2);
  for (let digits = 1; Number(value.toPrecision(digits)) !== value; digits++) {
    yield new Float(Number(value.toPrecision(digits)));
  }
}

/**
 * Yields `items` with a run of them removed, longest runs first, and then `items` with one of them
 * shrunk.
 */
function* shrinkSequence<T>(items: readonly T[], shrinkItem: Shrinker<T>): Generator<readonly T[]> {
  for (let run = items.length; run > 0; run >>= 1) {
    for (let start = 0; start < items.length; start += run) yield items.toSpliced(start, run);
  }
  for (const [index, item] of items.entries()) {
    for (const simpler of shrinkItem(item)) yield items.with(index, simpler);
  }
}

const LETTER_A = 0x61n;

function* shrinkCharacter(character: string): Generator<string> {
  for (const point of toward(LETTER_A, BigInt(character.codePointAt(0)!))) {
    if (isCodePoint(Number(point))) yield String.fromCodePoint(Number(point));
  }
}

function* shrinkText(text: string): Generator<string> {
  for (const characters of shrinkSequence([...text], shrinkCharacter)) yield characters.join("");
}

function shrinkByteList(bytes: Uint8Array): Iterable<readonly number[]> {
  return shrinkSequence([...bytes], (byte) => Array.from(toward(0n, BigInt(byte)), Number));
}

function* shrinkBytes(bytes: Uint8Array): Generator<string | Uint8Array> {
  for (const simpler of shrinkByteList(bytes)) yield narrowBinary(Uint8Array.from(simpler));
}

function* shrinkBitstring({ bytes, bitLength }: Bitstring): Generator<Term> {
  const unused = 8 * bytes.length - bitLength;
  if (unused < 7) yield bitstring(bytes, bitLength - 1);
  for (const simpler of shrinkByteList(bytes)) {
    if (simpler.length > 0) yield bitstring(Uint8Array.from(simpler), 8 * simpler.length - unused);
  }
}

function* shrinkAtom(term: AnyAtom, names: readonly string[] | undefined): Generator<AnyAtom> {
  const ranked = names ?? COMMON_ATOMS;
  const rank = ranked.indexOf(atomName(term));
  for (const name of rank < 0 ? ranked : ranked.slice(0, rank)) yield atom(name);
  if (rank >= 0 || names !== undefined) return;
  for (const name of shrinkText(atomName(term))) yield atom(name);
}

function* shrinkMap(map: TermMap, shrinkPart: Shrinker<Term>): Generator<TermMap> {
  for (const entries of shrinkSequence(map.toList(), () => [])) yield TermMap.from(entries);
  for (const [key, value] of map) {
    for (const simpler of shrinkPart(value)) yield map.put(key, simpler);
    const rest = map.delete(key);
    for (const simpler of shrinkPart(key)) {
      const changed = withEntry(rest, simpler, value);
      if (changed.size === map.size) yield changed;
    }
  }
}
