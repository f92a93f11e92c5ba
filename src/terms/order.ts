import { binaryBytes, unitAt } from "../base/utf8.js";
import type { Bitstring } from "./bitstring.js";
import type { Float } from "./float.js";
import type { LocalFun } from "./funs.js";
import type { ImproperList } from "./improper-list.js";
import { isInstance, MAX_WALK_DEPTH, notATerm, typeOf, walkTooDeep } from "./kind.js";
import type { TermMap } from "./map/term-map.js";
import { identityOf, type Opaque } from "./parts.js";
import type { AnyAtom, Term, TermType } from "./term.js";
import type { Tuple } from "./tuple.js";

/** What a comparator returns. */
export type Order = -1 | 0 | 1;

/**
 * Erlang's term order, as in `<` and `Enum.sort`. An integer ties with a float of equal value.
 *
 * @example
 * compare(1, float(1)); // => 0
 * compare(99, atom("a")); // => -1
 */
export function compare(a: Term, b: Term): Order {
  return compareSimple(a, b, false) ?? compareAny(a, b, false);
}

/**
 * The order of map keys, in which only identical terms tie. Every integer precedes every float,
 * and `-0.0` precedes `0.0`.
 *
 * @example
 * compareStrict(2, 0.5); // => -1
 */
export function compareStrict(a: Term, b: Term): Order {
  return compareSimple(a, b, true) ?? compareAny(a, b, true);
}

/**
 * Erlang's `==`.
 *
 * @example
 * equal([1], [float(1)]); // => true
 */
export function equal(a: Term, b: Term): boolean {
  return compare(a, b) === 0;
}

/**
 * Erlang's `=:=` and Elixir's `===`, as on OTP 27 and later.
 *
 * @example
 * strictEqual([1], [float(1)]); // => false
 * strictEqual(1, 1n); // => true
 */
export function strictEqual(a: Term, b: Term): boolean {
  return compareStrict(a, b) === 0;
}

function sign(a: number | bigint, b: number | bigint): Order {
  // JavaScript compares a number with a bigint by exact value, as the BEAM does.
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Settles the commonest pairs without allocating, and returns `undefined` for the rest. */
function compareSimple(a: Term, b: Term, strict: boolean): Order | undefined {
  if (typeof a === "number" && typeof b === "number") {
    const comparable = strict
      ? Number.isSafeInteger(a) && Number.isSafeInteger(b)
      : Number.isFinite(a) && Number.isFinite(b);
    return comparable ? sign(a, b) : undefined;
  }
  if (typeof a === "string" && typeof b === "string") {
    if (!a.isWellFormed()) throw notATerm(a);
    if (!b.isWellFormed()) throw notATerm(b);
    return compareText(a, b);
  }
  if (!isInstance(a) || !isInstance(b)) return undefined;
  if (a.termType !== "atom" || b.termType !== "atom") return undefined;
  return a === b ? 0 : compareText(a.name, b.name);
}

const FIRST_SURROGATE = 0xd800;
const LAST_SURROGATE = 0xdfff;

/** Orders by code point, which is also the order of UTF-8 bytes. `<` orders by UTF-16 unit. */
export function compareText(a: string, b: string): Order {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const left = unitAt(a, i);
    const right = unitAt(b, i);
    if (left !== right) return codePointWeight(left) < codePointWeight(right) ? -1 : 1;
  }
  return sign(a.length, b.length);
}

function codePointWeight(unit: number): number {
  return unit >= FIRST_SURROGATE && unit <= LAST_SURROGATE ? unit + 0x10000 : unit;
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

function compareAny(a: Term, b: Term, strict: boolean): Order {
  if (!isInstance(a) || !isInstance(b) || a.termType !== "tuple" || b.termType !== "tuple") {
    return compareNested(a, b, strict);
  }
  // Flat tuples are common keys, and need no stack.
  const left = a.elements;
  const right = b.elements;
  let order = sign(left.length, right.length);
  for (let i = 0; order === 0 && i < left.length; i++) {
    order =
      compareSimple(left[i]!, right[i]!, strict) ?? compareNested(left[i]!, right[i]!, strict);
  }
  return order;
}

function compareNested(a: Term, b: Term, strict: boolean): Order {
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
        compareSimple(left, right, frame.strict) ??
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

const RANKS: Readonly<Record<TermType, number>> = {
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
function compareSurface(a: Term, b: Term, strict: boolean, stack: Frame[]): Order {
  const typeA = typeOf(a);
  const typeB = typeOf(b);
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
      return compareLists(a as AnyList, b as AnyList, strict, stack);
    case BITSTRING:
      return compareBits(a as Bits, b as Bits);
    default:
      if (strict && typeA === "localFun" && typeB === "localFun") {
        defer(stack, signatureOf(a as LocalFun), signatureOf(b as LocalFun), true);
      }
      return defer(stack, identityOf(a as Opaque), identityOf(b as Opaque), strict);
  }
}

/** Closures that differ only in these fields are `==` but not `===`. */
function signatureOf(fun: LocalFun): readonly Term[] {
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

type AnyList = readonly Term[] | ImproperList;

function compareLists(a: AnyList, b: AnyList, strict: boolean, stack: Frame[]): Order {
  const left = isInstance(a) ? a.elements : a;
  const right = isInstance(b) ? b.elements : b;
  if (left.length < right.length)
    return defer(stack, left, right, strict, endOutranksRest(a) ? 1 : -1);
  if (left.length > right.length)
    return defer(stack, left, right, strict, endOutranksRest(b) ? -1 : 1);
  if (isInstance(a) || isInstance(b)) defer(stack, [tailOf(a)], [tailOf(b)], strict);
  return defer(stack, left, right, strict);
}

function tailOf(list: AnyList): Term {
  return isInstance(list) ? list.tail : [];
}

/**
 * When one list runs out first, its tail is compared with the rest of the other, which is a list.
 * This says whether the tail is the greater, as only a bitstring is.
 */
function endOutranksRest(list: AnyList): boolean {
  return isInstance(list) && RANKS[typeOf(list.tail)] > LIST;
}

type Bits = string | Uint8Array | Bitstring;

function compareBits(a: Bits, b: Bits): Order {
  const left = isInstance(a) ? a.bytes : binaryBytes(a);
  const right = isInstance(b) ? b.bytes : binaryBytes(b);
  const shared = Math.min(left.length, right.length);
  // Unused bits are zero, so a prefix never has the greater byte.
  for (let i = 0; i < shared; i++) {
    if (left[i] !== right[i]) return sign(left[i]!, right[i]!);
  }
  return sign(
    isInstance(a) ? a.bitLength : 8 * left.length,
    isInstance(b) ? b.bitLength : 8 * right.length,
  );
}
