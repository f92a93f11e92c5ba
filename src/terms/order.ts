import { type Bits, compareBits, compareText, pieceOf, SHORT_LENGTH } from "./binaries.js";
import type { Float } from "./float.js";
import type { LocalFun } from "./funs.js";
import type { ImproperList } from "./improper-list.js";
import {
  isBytes,
  isInstance,
  MAX_WALK_DEPTH,
  notATerm,
  termOfStructure,
  termTypeOf,
  walkTooDeep,
} from "./kind.js";
import type { TermMap } from "./map/term-map.js";
import { identityOf, type Opaque } from "./parts.js";
import type { AnyAtom, Term, TermLike, TermType } from "./term.js";
import type { Tuple } from "./tuple.js";

/** What a comparator returns. */
export type Order = -1 | 0 | 1;

// Each comparator is declared a second time, for terms. TypeScript infers from the last signature,
// so an empty tree that is given one as its comparator has `Term` for its keys.

/**
 * Compares any two terms, and returns -1, 0 or 1. This is term order, which Erlang's `<` and
 * Elixir's `Enum.sort` use. An integer ties with a float of equal value. Types sort as number,
 * atom, reference, fun, port, pid, tuple, native record, map, list and bitstring, which includes
 * binaries.
 *
 * A comparison stops at the first difference. It throws `ArgumentError` if it reaches a value that
 * is not a term before then. To check a whole value, use `isTerm`.
 *
 * @example
 * compare(1, float(1)); // => 0
 * compare(99, atom("a")); // => -1
 */
export function compare(a: TermLike, b: TermLike): Order;
export function compare(a: Term, b: Term): Order;
export function compare(a: TermLike, b: TermLike): Order {
  return compareSimple(a, b, false) ?? compareAny(a, b, false, false);
}

/**
 * Compares as `compare` does, except that only identical terms tie. This is key order, in which
 * maps keep their keys. Every integer precedes every float, and `-0.0` precedes `0.0`.
 *
 * @example
 * compareStrict(2, 0.5); // => -1
 */
export function compareStrict(a: TermLike, b: TermLike): Order;
export function compareStrict(a: Term, b: Term): Order;
export function compareStrict(a: TermLike, b: TermLike): Order {
  return compareSimple(a, b, true) ?? compareAny(a, b, true, false);
}

/**
 * Whether two terms have equal contents, where an integer equals a float of the same value. It is
 * Erlang's `==`.
 *
 * @example
 * equal([1], [float(1)]); // => true
 */
export function equal(a: TermLike, b: TermLike): boolean {
  return compare(a, b) === 0;
}

/**
 * Whether two terms are identical in type and contents, so `1` is not `1.0`, and `0.0` is not
 * `-0.0`. It is Erlang's `=:=` and Elixir's `===`, as on OTP 27 and later.
 *
 * @example
 * strictEqual([1], [float(1)]); // => false
 * strictEqual(1, 1n); // => true
 */
export function strictEqual(a: TermLike, b: TermLike): boolean {
  return compareStrict(a, b) === 0;
}

/**
 * `compareStrict` for values that are known to be terms, such as a map's keys. It checks no text,
 * which a sort would otherwise do again at each comparison.
 */
export function compareKnown(a: Term, b: Term): Order {
  return compareKnownSimple(a, b) ?? compareAny(a, b, true, true);
}

function sign(a: number | bigint, b: number | bigint): Order {
  // JavaScript compares a number with a bigint by exact value, as the BEAM does.
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Settles the commonest pairs without allocating, and returns `undefined` for the rest. */
function compareSimple(a: TermLike, b: TermLike, strict: boolean): Order | undefined {
  if (typeof a === "number" && typeof b === "number") {
    const comparable = strict
      ? Number.isSafeInteger(a) && Number.isSafeInteger(b)
      : Number.isFinite(a) && Number.isFinite(b);
    return comparable ? sign(a, b) : undefined;
  }
  if (typeof a === "string" && typeof b === "string") {
    assertText(a, b);
    assertText(b, a);
    return compareText(a, b);
  }
  if (!isInstance(a) || !isInstance(b)) return undefined;
  if (a.termType !== "atom" || b.termType !== "atom") return undefined;
  return a === b ? 0 : compareText(a.name, b.name);
}

function compareKnownSimple(a: TermLike, b: TermLike): Order | undefined {
  if (typeof a === "string" && typeof b === "string") return compareText(a, b);
  return a === b ? 0 : compareSimple(a, b, true);
}

/**
 * Throws for a lone surrogate. Long text is checked little further than a comparison with `other`
 * can read, or one huge key would be read whole each time that it met a small one.
 */
function assertText(text: string, other: TermLike): void {
  const read = text.length > SHORT_LENGTH ? pieceOf(text, 0, SHORT_LENGTH + reachOf(other)) : text;
  if (!read.isWellFormed()) throw notATerm(text);
}

/** The most units of a text that comparing it with `term` reads. */
function reachOf(term: TermLike): number {
  if (typeof term === "string" || isBytes(term)) return term.length;
  return isInstance(term) && term.termType === "bitstring" ? term.bytes.length : 0;
}

/** Two sequences being compared side by side. */
interface Frame {
  readonly left: readonly Term[];
  readonly right: readonly Term[];
  readonly strict: boolean;
  /** The result if one side ends with every pair tied. */
  readonly tie: Order;
  next: number;
}

/** `known` says that both values are terms throughout. It is only given with `strict`. */
function compareAny(a: TermLike, b: TermLike, strict: boolean, known: boolean): Order {
  if (!isInstance(a) || !isInstance(b) || a.termType !== "tuple" || b.termType !== "tuple") {
    return compareNested(a, b, strict, known);
  }
  // Flat tuples are common keys, and need no stack.
  const left = a.elements;
  const right = b.elements;
  let order = sign(left.length, right.length);
  for (let i = 0; order === 0 && i < left.length; i++) {
    const x = left[i] as Term;
    const y = right[i] as Term;
    order =
      (known ? compareKnownSimple(x, y) : compareSimple(x, y, strict)) ??
      compareNested(x, y, strict, known);
  }
  return order;
}

function compareNested(a: TermLike, b: TermLike, strict: boolean, known: boolean): Order {
  const stack: Frame[] = [];
  let order = compareSurface(a, b, strict, stack);
  while (order === 0 && stack.length > 0) {
    if (stack.length > MAX_WALK_DEPTH) throw walkTooDeep();
    const frame = stack[stack.length - 1]!;
    const at = frame.next++;
    if (at < frame.left.length && at < frame.right.length) {
      const left = frame.left[at] as Term;
      const right = frame.right[at] as Term;
      order =
        (known ? compareKnownSimple(left, right) : compareSimple(left, right, frame.strict)) ??
        compareSurface(left, right, frame.strict, stack);
    } else {
      stack.pop();
      order = frame.tie;
    }
  }
  return order;
}

/** Pushes two sequences on the stack, to be compared before those that are already there. */
function defer(
  stack: Frame[],
  left: readonly Term[],
  right: readonly Term[],
  strict: boolean,
  tie: Order = 0,
): 0 {
  stack.push({ left, right, strict, tie, next: 0 });
  return 0;
}

const NUMBER = 0;
const ATOM = 1;
const TUPLE = 6;
const MAP = 8;
const LIST = 9;
const BITSTRING = 10;

/** The place of each type in term order. */
export const RANKS: Readonly<Record<TermType, number>> = {
  integer: NUMBER,
  float: NUMBER,
  atom: ATOM,
  reference: 2,
  localFun: 3,
  externalFun: 3,
  port: 4,
  pid: 5,
  tuple: TUPLE,
  nativeRecord: 7,
  map: MAP,
  list: LIST,
  improperList: LIST,
  binary: BITSTRING,
  bitstring: BITSTRING,
};

/** Compares two terms' types, sizes and own data. If those tie, it defers their children. */
function compareSurface(a: TermLike, b: TermLike, strict: boolean, stack: Frame[]): Order {
  const typeA = typeBeside(a, b);
  const typeB = typeBeside(b, a);
  if (typeA === undefined || typeB === undefined) {
    return compareSurface(termOfStructure(a), termOfStructure(b), strict, stack);
  }
  const rank = RANKS[typeA];
  if (typeA !== typeB && rank !== RANKS[typeB]) return sign(rank, RANKS[typeB]);
  if (a === b) return 0;
  switch (rank) {
    case NUMBER:
      if (strict && typeA !== typeB) return typeA === "integer" ? -1 : 1;
      return compareNumbers(a as Numeric, b as Numeric, strict && typeA === "float");
    case ATOM:
      return compareText(String((a as AnyAtom) ?? "nil"), String((b as AnyAtom) ?? "nil"));
    case TUPLE: {
      const left = (a as Tuple).elements;
      const right = (b as Tuple).elements;
      return sign(left.length, right.length) || defer(stack, left, right, strict);
    }
    case MAP:
      return compareMaps(a as TermMap, b as TermMap, strict, stack);
    case LIST:
      return compareLists(withTermTail(a as AnyList), withTermTail(b as AnyList), strict, stack);
    case BITSTRING:
      return compareBits(a as Bits, b as Bits);
    default:
      if (strict && typeA === "localFun" && typeB === "localFun") {
        defer(stack, signatureOf(a as LocalFun), signatureOf(b as LocalFun), true);
      }
      return defer(stack, identityOf(a as Opaque), identityOf(b as Opaque), strict);
  }
}

/** `termTypeOf`, which reads no more of a text than comparing it with `other` does. */
function typeBeside(term: TermLike, other: TermLike): TermType | undefined {
  if (typeof term !== "string") return termTypeOf(term);
  assertText(term, other);
  return "binary";
}

/** Closures that differ only in these fields are `==` but not `===`. */
export function signatureOf(fun: LocalFun): readonly Term[] {
  return [fun.arity, fun.uniq];
}

type Numeric = number | bigint | Float;

function compareNumbers(a: Numeric, b: Numeric, signedZeros: boolean): Order {
  const left = typeof a === "object" ? a.value : a;
  const right = typeof b === "object" ? b.value : b;
  if (signedZeros && left === 0 && right === 0) return sign(1 / left, 1 / right);
  return sign(left, right);
}

function compareMaps(a: TermMap, b: TermMap, strict: boolean, stack: Frame[]): Order {
  if (a.size !== b.size) return sign(a.size, b.size);
  const left = a.ordered();
  const right = b.ordered();
  defer(stack, left.values, right.values, strict);
  return left.keys === right.keys ? 0 : defer(stack, left.keys, right.keys, true);
}

type AnyList = readonly Term[] | Pick<ImproperList, "elements" | "tail">;

function isProper(list: AnyList): list is readonly Term[] {
  return Array.isArray(list);
}

/** A structure as a list's tail may stand for a list, whose elements then belong to this one. */
function withTermTail(list: AnyList): AnyList {
  if (isProper(list) || typeBeside(list.tail, null) !== undefined) return list;
  const tail = termOfStructure(list.tail);
  if (Array.isArray(tail)) return list.elements.concat(tail);
  if (!isInstance(tail) || tail.termType !== "improperList")
    return { elements: list.elements, tail };
  return withTermTail({ elements: list.elements.concat(tail.elements), tail: tail.tail });
}

function compareLists(a: AnyList, b: AnyList, strict: boolean, stack: Frame[]): Order {
  const left = isProper(a) ? a : a.elements;
  const right = isProper(b) ? b : b.elements;
  if (left.length < right.length)
    return defer(stack, left, right, strict, endOutranksRest(a) ? 1 : -1);
  if (left.length > right.length)
    return defer(stack, left, right, strict, endOutranksRest(b) ? -1 : 1);
  if (!isProper(a) || !isProper(b)) defer(stack, [tailOf(a)], [tailOf(b)], strict);
  return left.length === 0 ? 0 : defer(stack, left, right, strict);
}

function tailOf(list: AnyList): Term {
  return isProper(list) ? [] : list.tail;
}

/**
 * When one list runs out first, its tail is compared with the rest of the other, which is a list.
 * This says whether the tail is the greater, as only a bitstring is.
 */
function endOutranksRest(list: AnyList): boolean {
  return !isProper(list) && RANKS[typeBeside(list.tail, null)!] > LIST;
}
