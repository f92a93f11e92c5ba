// Reading and writing the terms by which Erlang and Elixir libraries represent their trees.

import { ArgumentError, type Path, showPath } from "../../../base/errors.js";
import { checkedOptions } from "../../../terms/arguments.js";
import { atom } from "../../../terms/atom.js";
import type { ExternalFun, LocalFun } from "../../../terms/funs.js";
import { isFunction, isInteger, isStruct, isTuple } from "../../../terms/guards.js";
import { compare, strictEqual } from "../../../terms/order.js";
import { show } from "../../../terms/print/flat.js";
import type { Term } from "../../../terms/term.js";
import { isTermLike } from "../../../terms/term-like.js";
import { Tuple } from "../../../terms/tuple.js";
import { type Fun, type KeyOrder, orderOf, TERM_ORDER, type TreeOptions } from "./key-order.js";
import { type Link, Node, type Sized } from "./node.js";
import { firstOutOfOrder } from "./sorted.js";
import { nodesOf } from "./walk.js";

/** The parts of a node in a term. Its subtrees are still terms. */
export interface RawNode {
  readonly key: Term;
  readonly value: Term;
  readonly left: Term;
  readonly right: Term;
}

/** Throws a `bad_tree` error with the path to the node that is being read. */
export type Fail = (reason: string) => never;

/** How one Erlang or Elixir library represents a tree's nodes as terms. */
export interface NodeFormat<Raw extends RawNode = RawNode> {
  /** What a node looks like, as error messages show it. */
  readonly pattern: string;
  /** Whether `term` is the empty subtree. Without this method, the empty subtree is `nil`. */
  isEmpty?(term: Term): boolean;
  /** Takes a node apart, or returns `undefined` if `term` does not match the pattern. */
  read(term: Term): Raw | undefined;
  /** Checks the tree's invariants at a node whose subtrees are read, and returns its `meta`. */
  meta?(raw: Raw, left: Link<Term, Term>, right: Link<Term, Term>, fail: Fail): number;
  /** Whether neighbouring keys may be equal. */
  readonly duplicates?: boolean;
}

export function badTree(reason: string, path: Path = []): ArgumentError {
  return new ArgumentError(`malformed tree: ${reason} (in ${showPath(path)})`, "bad_tree");
}

interface Frame {
  readonly raw: RawNode;
  /** Set once the left subtree is read. */
  left?: Link<Term, Term>;
}

/**
 * Converts the term `root` to nodes, and checks that the keys are sorted if `order` is given. It
 * uses an explicit stack, because the term may be of any depth.
 */
export function readNodes<K, V>(root: Term, format: NodeFormat, order?: KeyOrder<K>): Sized<K, V> {
  const frames: Frame[] = [];
  const fail: Fail = (reason) => {
    const steps = frames.map((frame) => (frame.left === undefined ? "left" : "right"));
    throw badTree(reason, ["root", ...steps]);
  };
  const checkNextKey = order && keyChecker(order, format.duplicates ?? false, fail);
  const descend = (start: Term): null => {
    for (let term = start; !(format.isEmpty?.(term) ?? term === null); ) {
      const raw = format.read(term) ?? fail(`expected ${format.pattern}, got ${show(term)}`);
      frames.push({ raw });
      term = raw.left;
    }
    return null;
  };

  let size = 0;
  let subtree: Link<Term, Term> = descend(root);
  for (let frame = frames.pop(); frame !== undefined; frame = frames.pop()) {
    const { raw, left } = frame;
    if (left === undefined) {
      checkNextKey?.(raw.key);
      frames.push({ raw, left: subtree });
      subtree = descend(raw.right);
    } else {
      const meta: number = format.meta?.(raw, left, subtree, fail) ?? 0;
      subtree = new Node(raw.key, raw.value, left, subtree, meta);
      size++;
    }
  }
  return { root: subtree as Link<K, V>, size };
}

/**
 * Returns a function that takes a tree's keys from left to right, and fails on one that is invalid
 * or out of order.
 */
function keyChecker<K>(order: KeyOrder<K>, duplicates: boolean, fail: Fail): (key: Term) => void {
  let previous: K | undefined;
  return (term) => {
    if (order.keyKind !== "any" && !isTermLike(term)) fail(`the key ${show(term)} is not a term`);
    const key = term as K;
    const cmp = previous === undefined ? -1 : order.compare(previous, key);
    if (cmp > 0 || (cmp === 0 && !duplicates)) {
      fail(`the key ${show(key)} is out of order after ${show(previous)}`);
    }
    previous = key;
  };
}

/**
 * Throws unless the size that a term states is an integer, and equals `counted` if that is given.
 */
export function checkSize(stated: Term | undefined, counted?: number): void {
  if (!isInteger(stated)) throw badTree(`the size ${show(stated)} is not an integer`, ["size"]);
  if (counted !== undefined && compare(stated, counted) !== 0) {
    throw badTree(`the size is ${show(stated)}, but there are ${counted} nodes`, ["size"]);
  }
}

/** Whether `term` is the integer `expected`, as a number or a bigint. */
export function isExactly(term: Term, expected: number): boolean {
  return isInteger(term) && Number(term) === expected;
}

type Terms<Arity, Have extends Term[] = []> = Have["length"] extends Arity
  ? Have
  : Terms<Arity, [...Have, Term]>;

/** The elements of a tuple of this arity, or `undefined` for any other term. */
export function elementsOf<const Arity extends number>(
  term: Term,
  arity: Arity,
): Terms<Arity> | undefined {
  if (!isTuple(term) || term.elements.length !== arity) return undefined;
  return term.elements as Terms<Arity>;
}

/** The named fields of a `module` struct, or `undefined` if `term` is not one or lacks a field. */
export function fieldsOf<const Name extends string>(
  term: Term,
  module: string,
  names: readonly Name[],
): Record<Name, Term> | undefined {
  if (!isStruct(term, module)) return undefined;
  const fields = names.map((name) => [name, term.fetch(atom<string>(name))]);
  return fields.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(fields);
}

/** Throws a `bad_tree` error which says that `term` does not match `pattern`. */
export function throwMismatch(pattern: string, term: Term, path?: Path): never {
  throw badTree(`expected ${pattern}, got ${show(term)}`, path);
}

/** A tuple of a tree's parts. As with `tuple`, `encode` converts those that are not yet terms. */
export function tupleOf(...elements: unknown[]): Tuple {
  return new Tuple(elements as Term[]);
}

/**
 * The order for a tree read from a term, whose struct holds the comparator `fun` in `field`.
 *
 * A BEAM fun cannot run here, so the order is the `comparator` option, or else the one that `known`
 * gives for this fun. Any other is an error: keys that are in order by chance prove nothing,
 * and a wrong guess would miss keys and write a corrupt tree. The result keeps `fun` for `toTerm`.
 */
export function orderFromFun<K>(
  fun: Term,
  field: string,
  options: TreeOptions<K> | undefined,
  known: (fun: Fun) => KeyOrder<Term> | undefined,
): KeyOrder<K> {
  if (!isComparatorFun(fun)) throwMismatch("a fun of arity 2", fun, [field]);
  const named = known(fun);
  const order = orderOf(options, named);
  if (named === undefined && order.keyKind !== "any") {
    throw new ArgumentError(
      `the tree is ordered by ${show(fun)}; give the same order as the option comparator`,
      "comparator_needed",
    );
  }
  return order.withFun(fun);
}

/** Finds a library's standard order by the fun that names it. */
export function byFun(...orders: KeyOrder<Term>[]): (fun: Fun) => KeyOrder<Term> | undefined {
  return (fun) => orders.find((order) => strictEqual(order.fun!, fun));
}

/** The options of `toTerm`, for a tree whose term holds its comparator. */
export interface ToTermOptions {
  /**
   * The BEAM function of two arguments that orders the tree on the other side. It defaults to the
   * fun that `fromTerm` read, or to upstream's fun for a standard order. If there is no such
   * default, `toTerm` throws `ArgumentError` (`fun_needed`).
   */
  readonly fun?: ExternalFun | LocalFun | undefined;
}

/** The comparator fun for `toTerm` to write: the `fun` option, or else the order's own. */
export function funForOrder<K>(order: KeyOrder<K>, options: ToTermOptions | undefined): Fun {
  const { fun = order.fun } = checkedOptions(options);
  if (isComparatorFun(fun)) return fun;
  if (fun !== undefined) {
    throw new ArgumentError(`the option fun must be a fun of arity 2, not ${show(fun)}`);
  }
  throw new ArgumentError(
    "the BEAM needs a fun to order this tree: call toTerm({ fun: externalFun(module, name, 2) })",
    "fun_needed",
  );
}

function isComparatorFun(value: unknown): value is Fun {
  return isFunction(value) && value.arity === 2;
}

/**
 * Throws if a custom comparator has left the keys out of term order. It guards the formats that
 * store no comparator, which the BEAM always searches in term order.
 */
export function assertTermOrder<K>(root: Link<K, unknown>, order: KeyOrder<K>): void {
  if (order.keyKind !== "any") return;
  if (firstOutOfOrder(nodesOf(root as Link<Term, unknown>), TERM_ORDER) < 0) return;
  throw new ArgumentError(
    "the BEAM searches this kind of tree in term order, and the comparator orders its keys otherwise",
    "not_sorted",
  );
}
