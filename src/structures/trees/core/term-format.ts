import { ArgumentError, type Path, showPath } from "../../../base/errors.js";
import { atom } from "../../../terms/atom.js";
import { ExternalFun } from "../../../terms/funs.js";
import { isFunction, isInteger, isStruct, isTerm, isTuple } from "../../../terms/guards.js";
import { compare, strictEqual } from "../../../terms/order.js";
import { show } from "../../../terms/print/flat.js";
import type { Term } from "../../../terms/term.js";
import { Tuple } from "../../../terms/tuple.js";
import { checkedOptions } from "./arguments.js";
import { type Fun, type KeyOrder, orderOf, TERM_ORDER, type TreeOptions } from "./key-order.js";
import { type Link, Node, type Sized } from "./node.js";
import { firstOutOfOrder } from "./sorted.js";
import { nodesOf } from "./walk.js";

/** A node as it stands in a term, with its subtrees still unread. */
export interface RawNode {
  readonly key: Term;
  readonly value: Term;
  readonly left: Term;
  readonly right: Term;
}

/** Refuses the term, for a fault in the node that is being read. */
export type Fail = (reason: string) => never;

/** How one library writes its nodes. */
export interface NodeFormat<Raw extends RawNode = RawNode> {
  /** The form of a node, for messages. */
  readonly pattern: string;
  /** Whether `term` is the empty tree, if that is not `nil`. */
  isEmpty?(term: Term): boolean;
  /** A node's fields, or `undefined` if `term` does not have the form. */
  read(term: Term): Raw | undefined;
  /** Checks a node against its subtrees, and returns its meta. */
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

/** Reads the nodes under `root` without recursion, checking their order if there is one. */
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

/** A function to call with each key in turn. */
function keyChecker<K>(order: KeyOrder<K>, duplicates: boolean, fail: Fail): (key: Term) => void {
  const guessed = order.keyKind !== "any" && order.fun?.termType === "localFun";
  const advice = guessed ? "; if the tree has its own order, give the option comparator" : "";
  let previous: K | undefined;
  return (term) => {
    if (order.keyKind !== "any" && !isTerm(term)) fail(`the key ${show(term)} is not a term`);
    const key = term as K;
    const cmp = previous === undefined ? -1 : order.compare(previous, key);
    if (cmp > 0 || (cmp === 0 && !duplicates)) {
      fail(`the key ${show(key)} is out of order after ${show(previous)}${advice}`);
    }
    previous = key;
  };
}

/** Throws unless the size in a term is an integer, and is `counted` if that is given. */
export function checkSize(stated: Term | undefined, counted?: number): void {
  if (!isInteger(stated)) throw badTree(`the size ${show(stated)} is not an integer`, ["size"]);
  if (counted !== undefined && compare(stated, counted) !== 0) {
    throw badTree(`the size is ${show(stated)}, but there are ${counted} nodes`, ["size"]);
  }
}

/** Whether `term` is the integer `expected`, however it is spelled. */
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

/** These fields of a struct of this module, or `undefined` for any other term. */
export function fieldsOf<const Name extends string>(
  term: Term,
  module: string,
  names: readonly Name[],
): Record<Name, Term> | undefined {
  if (!isStruct(term, module)) return undefined;
  const fields = names.map((name) => [name, term.fetch(atom<string>(name))]);
  return fields.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(fields);
}

/** Throws for a term that does not even have a tree's outer form. */
export function throwMismatch(pattern: string, term: Term, path?: Path): never {
  throw badTree(`expected ${pattern}, got ${show(term)}`, path);
}

/** A tuple of a tree's parts. As with `tuple`, `encode` converts those that are not yet terms. */
export function tupleOf(...elements: unknown[]): Tuple {
  return new Tuple(elements as Term[]);
}

/**
 * The order of a tree that arrived with `fun` in the given field. A closure says nothing about its
 * order, so it is taken for the first of `known`.
 */
export function orderFromFun<K>(
  fun: Term,
  field: string,
  options: TreeOptions<K> | undefined,
  known: readonly [KeyOrder<Term>, ...KeyOrder<Term>[]],
): KeyOrder<K> {
  if (!isComparatorFun(fun)) throwMismatch("a fun of arity 2", fun, [field]);
  const named = known.find((order) => order.fun !== undefined && strictEqual(order.fun, fun));
  const order = orderOf(options, named ?? known[0]);
  if (named === undefined && fun instanceof ExternalFun && order.keyKind !== "any") {
    throw new ArgumentError(
      `the tree is ordered by ${show(fun)}; give the same order as the option comparator`,
      "comparator_needed",
    );
  }
  return order.withFun(fun);
}

export interface ToTermOptions {
  /** The fun with which the BEAM is to order the tree. */
  readonly fun?: Fun | undefined;
}

/** The fun to write for a tree's order. */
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

/** Throws if a layout that has no room for a fun would reach the BEAM out of term order. */
export function assertTermOrder<K>(root: Link<K, unknown>, order: KeyOrder<K>): void {
  if (order.keyKind !== "any") return;
  if (firstOutOfOrder(nodesOf(root as Link<Term, unknown>), TERM_ORDER) < 0) return;
  throw new ArgumentError(
    "the BEAM searches this kind of tree in term order, and the comparator orders its keys otherwise",
    "not_sorted",
  );
}
