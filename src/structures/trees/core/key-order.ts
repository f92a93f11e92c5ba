import { ArgumentError } from "../../../base/errors.js";
import { assertFunction, checkedOptions, signOfComparison } from "../../../terms/arguments.js";
import { Atom } from "../../../terms/atom.js";
import type { ExternalFun, LocalFun } from "../../../terms/funs.js";
import { assertDefined } from "../../../terms/kind.js";
import { compare } from "../../../terms/order.js";
import { show } from "../../../terms/print/flat.js";
import type { Term } from "../../../terms/term.js";
import { asTerm } from "../../../terms/term-like.js";
import { Tuple } from "../../../terms/tuple.js";

/**
 * Orders two keys. It returns a negative number or `:lt` if `a` comes first, a positive number or
 * `:gt` if `b` comes first, and zero or `:eq` if they are the same key. `Date.compare` and
 * `Decimal.compare` return those atoms. Any other result, `NaN` included, throws `ArgumentError`
 * (`bad_comparator`). If the comparator throws, the tree stays as it was.
 */
export type Comparator<K> = (a: K, b: K) => number | Atom<"lt"> | Atom<"eq"> | Atom<"gt">;

/** How a tree orders its keys. */
export interface TreeOptions<K> {
  /**
   * Orders the keys in place of the default order. With a comparator, keys need not be terms.
   * Merging or comparing two trees throws `ArgumentError` (`bad_comparator`) unless both have the
   * very same function.
   */
  readonly comparator?: Comparator<K> | undefined;
}

export type Fun = ExternalFun | LocalFun;

/**
 * Which keys an order accepts: any value (a caller's comparator), any term or structure, or, with
 * `"plain"`, a search key that passed `isPlain`. No tree stores a `"plain"` order; `checkKey`
 * returns one for a single search.
 */
type KeyKind = "any" | "terms" | "plain";

/** How a tree orders its keys. */
export class KeyOrder<K> {
  readonly comparator: Comparator<K>;
  readonly keyKind: KeyKind;
  /** The fun that stands for this order on the BEAM, if one is known. */
  readonly fun: Fun | undefined;
  /** Whether plain keys are in their natural order, so that a search can skip `comparator`. */
  readonly hasFastPaths: boolean;
  readonly #forPlainKeys: KeyOrder<K>;
  readonly #isPlain: boolean;

  constructor(comparator: Comparator<K>, keyKind: KeyKind, fun?: Fun, forPlainKeys?: KeyOrder<K>) {
    this.comparator = comparator;
    this.keyKind = keyKind;
    this.fun = fun;
    this.#isPlain = keyKind === "plain";
    this.#forPlainKeys = forPlainKeys ?? this;
    this.hasFastPaths = this.#forPlainKeys.#isPlain;
  }

  withFun(fun: Fun): KeyOrder<K> {
    return new KeyOrder(this.comparator, this.keyKind, fun, this.#forPlainKeys);
  }

  /**
   * Throws if `key` is not valid for this order. Otherwise returns the order to search for it with,
   * which for a plain key has fast paths. That order's `compare` must get this key first and a
   * stored key second.
   */
  checkKey(key: K): KeyOrder<K> {
    if (this.keyKind === "any") assertDefined(key, "a key");
    else if (isPlain(key)) return this.#forPlainKeys;
    else asTerm(key as Term);
    return this;
  }

  /** Compares two keys. This is kept small so that V8 inlines it into search loops. */
  compare(a: K, b: K): number {
    const areNumbers = this.#isPlain && typeof a === "number" && typeof b === "number";
    return areNumbers ? a - b : this.#compareOthers(a, b);
  }

  #compareOthers(a: K, b: K): number {
    if (this.#isPlain) {
      if (typeof a === "string" && typeof b === "string") return a < b ? -1 : a === b ? 0 : 1;
      if (a instanceof Tuple && b instanceof Tuple) {
        const cmp = comparePlainTuples(a.elements, b.elements);
        if (cmp !== undefined) return cmp;
      }
    }
    const cmp: unknown = this.comparator(a, b);
    return typeof cmp === "number" && !Number.isNaN(cmp) ? cmp : signOfAtom(cmp);
  }
}

/**
 * An order of terms with fast paths for plain keys. Those bypass `comparator`, so it must agree
 * with `compare` on any two terms that `compare` does not find equal.
 */
export function ascendingTerms(comparator: Comparator<Term>, fun?: Fun): KeyOrder<Term> {
  return new KeyOrder(comparator, "terms", fun, new KeyOrder(comparator, "plain"));
}

export const TERM_ORDER = /* @__PURE__ */ ascendingTerms(compare);

/** The order of the `comparator` option, or `standard` if there is none. */
export function orderOf<K>(
  options: TreeOptions<K> | undefined,
  standard: KeyOrder<Term> = TERM_ORDER,
): KeyOrder<K> {
  const { comparator } = checkedOptions(options);
  if (comparator === undefined) return standard as unknown as KeyOrder<K>;
  assertFunction(comparator, "the option comparator");
  return new KeyOrder(comparator, "any");
}

/**
 * The UTF-16 code units from the first surrogate up. A string without them is well formed, and `<`
 * orders it against any other string by code point, as term order does.
 */
const HIGH_UNIT = /[\ud800-\uffff]/;

/**
 * Whether `key` can take the fast paths: a finite number, an atom, a string without a `HIGH_UNIT`,
 * or a tuple of those.
 */
function isPlain(key: unknown): boolean {
  return isPlainScalar(key) || (key instanceof Tuple && key.elements.every(isPlainScalar));
}

function isPlainScalar(key: unknown): boolean {
  if (typeof key === "number") return Number.isFinite(key);
  return typeof key === "string" ? !HIGH_UNIT.test(key) : key instanceof Atom;
}

/**
 * Compares the elements of a plain tuple with those of a stored one. Returns `undefined` at
 * elements that are equal but not identical, such as `1` and `1.0`, since only the tree's
 * comparator knows whether those are one key.
 */
function comparePlainTuples(left: readonly Term[], right: readonly Term[]): number | undefined {
  if (left.length !== right.length) return left.length - right.length;
  for (let i = 0; i < left.length; i++) {
    const a = left[i] as Term;
    const b = right[i] as Term;
    if (typeof a === "number" && typeof b === "number") {
      if (a !== b) return a < b ? -1 : 1;
    } else if (typeof a === "string" && typeof b === "string") {
      if (a !== b) return a < b ? -1 : 1;
    } else if (a !== b) {
      return compare(a, b) || undefined;
    }
  }
  return 0;
}

/** Reads what the `compare` of a module such as `Date` gives, and refuses anything else. */
function signOfAtom(result: unknown): number {
  const sign = signOfComparison(result);
  if (sign !== undefined) return sign;
  throw new ArgumentError(
    `a comparator must return a negative number, zero or a positive number, or :lt, :eq or :gt, not ${show(result)}`,
    "bad_comparator",
  );
}
