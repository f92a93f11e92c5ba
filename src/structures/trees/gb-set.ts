import { ArgumentError } from "../../base/errors.js";
import { assertFunction, itemsOf } from "../../terms/arguments.js";
import { isInteger } from "../../terms/guards.js";
import { predicate } from "../../terms/predicate.js";
import { printFlat, show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import { type FilterMapResult, filterMapper } from "../filter-map.js";
import { keyExists, keyNotFound, nonEmpty } from "./core/arguments.js";
import type { Like } from "./core/inference.js";
import { type KeyOrder, orderOf, type TreeOptions } from "./core/key-order.js";
import type { Entry, Node } from "./core/node.js";
import { OrderedTree } from "./core/ordered-tree.js";
import { LEFT, RIGHT } from "./core/search.js";
import {
  type BuildOptions,
  build,
  checkedAscending,
  keepFirst,
  sortedEntries,
  zipSorted,
} from "./core/sorted.js";
import {
  assertTermOrder,
  checkSize,
  elementsOf,
  isExactly,
  type NodeFormat,
  readNodes,
  throwMismatch,
  tupleOf,
} from "./core/term-format.js";
import { foldUp, nodesOf } from "./core/walk.js";
import { OTP_RULE, put, remove } from "./general-balance.js";

type Element<T> = Entry<T, null>;

/**
 * For an even number of elements, gb_sets' union, intersection and difference build a larger right
 * subtree, where its other functions build a larger left one.
 */
const MIRROR: BuildOptions = { mirror: true };

const NODE_FORMAT: NodeFormat = {
  pattern: "{element, smaller, bigger} or nil",
  read(term) {
    const parts = elementsOf(term, 3);
    return parts && { key: parts[0], value: null, left: parts[1], right: parts[2] };
  },
};

/**
 * A sorted set ported from Erlang's `gb_sets`, which balances its nodes the same way. Elements are
 * in term order, so `1` and `1.0` are one element. "Gb" stands for general balanced: an insert that
 * lands too deep rebuilds a subtree, and a delete never rebalances.
 *
 * @example
 * const set = GbSet.from([3, 1]).add(2);
 * set.toList(); // => [1, 2, 3]
 * set.difference(GbSet.singleton(2)).larger(1); // => 3
 */
export class GbSet<T = Term> extends OrderedTree<T, null, T> {
  /** @internal A bundler renames a class that refers to itself, and messages show this name. */
  static override get name(): string {
    return "GbSet";
  }

  /** A balanced set of elements in any order. The first of equal elements stays. */
  static from<T = Term>(elements?: readonly [], options?: TreeOptions<T>): GbSet<T>;
  static from<T = Term>(elements: Iterable<T>, options?: TreeOptions<T>): GbSet<T>;
  static from<T>(elements: Iterable<T> = [], options?: TreeOptions<T>): GbSet<T> {
    return ofAny(elements, orderOf(options));
  }

  /**
   * A set of elements that are already sorted, with none repeated. Other input throws
   * `ArgumentError` (`not_sorted`), as OTP 29 refuses it too.
   */
  static fromOrdset<T = Term>(elements: Iterable<T>, options?: TreeOptions<T>): GbSet<T> {
    const order = orderOf(options);
    return ofSorted(checkedAscending(asEntries(elements), order), order);
  }

  /** A set of one element. */
  static singleton<T = Term>(element: T, options?: TreeOptions<T>): GbSet<T> {
    return GbSet.from([element], options);
  }

  /**
   * Reads a `gb_sets` value without rebalancing. Throws `ArgumentError` (`bad_tree`), with the path
   * to the fault, if the term is malformed.
   */
  static fromTerm<T = Term>(term: Term, options?: TreeOptions<T>): GbSet<T> {
    const order = orderOf(options);
    const [stated, nodes] = elementsOf(term, 2) ?? throwMismatch("{size, root}", term);
    const { root, size } = readNodes<T, null>(nodes, NODE_FORMAT, order);
    checkSize(stated, size);
    return new GbSet(root, size, order);
  }

  /**
   * Whether `term` looks like a `gb_sets` value. As in OTP, only the root is checked. `fromTerm`
   * checks every node.
   */
  static isSet(term: Term): boolean {
    const [size, root] = elementsOf(term, 2) ?? [null, null];
    if (root === null) return isExactly(size, 0);
    return isInteger(size) && size >= 0 && NODE_FORMAT.read(root) !== undefined;
  }

  /** The union of any number of sets. With no sets, the result is empty. */
  static union<T>(sets: Iterable<GbSet<T>>): GbSet<T> {
    const [first = GbSet.from<T>(), ...rest] = checkedSets(sets);
    return rest.reduce((all, set) => all.union(set), first);
  }

  /** The intersection of one or more sets. Throws `ArgumentError` if there are none. */
  static intersection<T>(sets: Iterable<GbSet<T>>): GbSet<T> {
    const [first, ...rest] = checkedSets(sets);
    if (first === undefined) throw new ArgumentError("an intersection needs at least one set");
    return rest.reduce((all, set) => all.intersection(set), first);
  }

  /** @internal */
  itemAt(node: Node<T, null>): T {
    return node.key;
  }

  /** Adds an element, unless an equal one is present. */
  add(element: T): this;
  add<U extends Like<T>>(element: U): GbSet<T | U>;
  add(element: T): this {
    const { root, size } = put(this, element, null, this.order, OTP_RULE);
    return size === this.size ? this : this.withRoot(root, size);
  }

  /** Adds an element. Throws `ArgumentError` (`key_exists`) if the element is present. */
  insert(element: T): this;
  insert<U extends Like<T>>(element: U): GbSet<T | U>;
  insert(element: T): this {
    const set = this.add(element);
    if (set === this) throw keyExists(element);
    return set;
  }

  /** Removes an element. Throws `KeyError` if it is absent. */
  delete(element: Like<T>): this {
    const set = this.deleteAny(element);
    if (set === this) throw keyNotFound(element);
    return set;
  }

  /** Removes an element, if it is there. */
  deleteAny(element: Like<T>): this {
    return this.withRoot(remove(this.root, element as T, this.order), this.size - 1);
  }

  /** The first element. Throws `ArgumentError` (`empty_tree`) if the set is empty. */
  smallest(): T {
    return nonEmpty(this.outermostItem(LEFT));
  }

  /** The last element. Throws `ArgumentError` (`empty_tree`) if the set is empty. */
  largest(): T {
    return nonEmpty(this.outermostItem(RIGHT));
  }

  /**
   * The first element, and the set without it. Throws `ArgumentError` (`empty_tree`) if the set is
   * empty.
   */
  takeSmallest(): [T, this] {
    const element = this.smallest();
    return [element, this.delete(element)];
  }

  /**
   * The last element, and the set without it. Throws `ArgumentError` (`empty_tree`) if the set is
   * empty.
   */
  takeLargest(): [T, this] {
    const element = this.largest();
    return [element, this.delete(element)];
  }

  /** The nearest element strictly below `element`, or `undefined`. */
  smaller(element: Like<T>): T | undefined {
    return this.neighbourItem(element, LEFT);
  }

  /** The nearest element strictly above `element`, or `undefined`. */
  larger(element: Like<T>): T | undefined {
    return this.neighbourItem(element, RIGHT);
  }

  /** The same elements at the least height, which helps after many deletes. */
  balance(): GbSet<T> {
    return ofSorted(nodesOf(this.root), this.order);
  }

  /** The elements that either set has. */
  union(other: GbSet<T>): GbSet<T> {
    const [small, large] = this.bySize(other);
    if (worthMerging(small, large)) return merged(small, large, true);
    return small.fold(large, (set, element) => set.add(element));
  }

  /** The elements that both sets have. */
  intersection(other: GbSet<T>): GbSet<T> {
    const [small, large] = this.bySize(other);
    if (worthMerging(small, large)) return merged(small, large, false);
    return small.select((element) => large.has(element), MIRROR);
  }

  /** The elements of this set that `other` lacks. */
  difference(other: GbSet<T>): GbSet<T> {
    this.checkedPeer(other);
    return this.select((element) => !other.has(element), MIRROR);
  }

  /** Whether the sets share no element. */
  isDisjoint(other: GbSet<T>): boolean {
    const [small, large] = this.bySize(other);
    return !small.toList().some((element) => large.has(element));
  }

  /** Whether `other` has every element of this set. */
  isSubset(other: GbSet<T>): boolean {
    return (
      this.size <= this.checkedPeer(other).size && this.toList().every((each) => other.has(each))
    );
  }

  /** Whether both sets have equal elements, however each is balanced. */
  isEqual(other: GbSet<T>): boolean {
    return this.size === this.checkedPeer(other).size && this.isSubset(other);
  }

  /** A balanced set of the elements that pass `test`. */
  filter(test: (element: T) => boolean): GbSet<T> {
    return this.select(predicate("GbSet.filter", test));
  }

  /**
   * A set of `change(element)` for each element, with this set's comparator. Equal results become
   * one element.
   */
  map<U = T>(change: (element: T) => U): GbSet<U> {
    assertFunction(change);
    const changed = this.toList().map((element) => change(element));
    return ofAny(changed, this.order as unknown as KeyOrder<U>);
  }

  /**
   * Filters and maps at once. `callback` returns `false` to drop an element, `true` to keep it, or
   * `[true, replacement]`.
   */
  filtermap<U = T>(callback: (element: T) => FilterMapResult<U>): GbSet<T | U> {
    const kept = this.toList().flatMap(filterMapper("GbSet.filtermap", callback));
    return ofAny(kept, this.order as KeyOrder<T | U>);
  }

  /** Folds from the first element to the last. */
  fold<Acc>(initial: Acc, step: (acc: Acc, element: T) => Acc): Acc {
    assertFunction(step);
    return nodesOf(this.root).reduce((acc, node) => step(acc, node.key), initial);
  }

  /**
   * The set as the nested tuples that Erlang's `gb_sets` works on. Throws `ArgumentError`
   * (`not_sorted`) if a comparator has put the elements out of term order.
   */
  toTerm(): Tuple {
    assertTermOrder(this.root, this.order);
    return write(this);
  }

  /** The set's nested tuples, as Elixir prints them. */
  toString(): string {
    return printFlat(write(this));
  }

  private select(test: (element: T) => boolean, options?: BuildOptions): GbSet<T> {
    const kept = nodesOf(this.root).filter((node) => test(node.key));
    return ofSorted(kept, this.order, options);
  }

  private bySize(other: GbSet<T>): [GbSet<T>, GbSet<T>] {
    return this.checkedPeer(other).size < this.size ? [other, this] : [this, other];
  }
}

function asEntries<T>(elements: Iterable<T>): Element<T>[] {
  return itemsOf(elements, "elements").map((key) => ({ key, value: null }));
}

function ofAny<T>(elements: Iterable<T>, order: KeyOrder<T>): GbSet<T> {
  return ofSorted(sortedEntries(asEntries(elements), order, keepFirst), order);
}

function ofSorted<T>(sorted: Element<T>[], order: KeyOrder<T>, options?: BuildOptions): GbSet<T> {
  return new GbSet(build(sorted, options), sorted.length, order);
}

function checkedSets<T>(sets: Iterable<GbSet<T>>): GbSet<T>[] {
  return itemsOf(sets, "sets").map((set) => {
    if (set instanceof GbSet) return set;
    throw new ArgumentError(`expected a GbSet, got ${show(set)}`);
  });
}

function write<T>({ root, size }: GbSet<T>): Tuple {
  const nodes = foldUp<T, null, Term>(root, null, (node, left, right) =>
    tupleOf(node.key, left, right),
  );
  return tupleOf(size, nodes);
}

const ALWAYS_MERGED_BELOW = 10;
const STEPS_PER_LOG = 1.46;

/**
 * Whether to walk both sets together rather than look up each element of the smaller in the larger.
 * The thresholds are those of gb_sets, because the two methods can build different trees.
 */
function worthMerging<T>(small: GbSet<T>, { size }: GbSet<T>): boolean {
  const searchCost = small.size * Math.round(STEPS_PER_LOG * Math.log(size));
  return size < ALWAYS_MERGED_BELOW || size < searchCost;
}

/**
 * Walks both sets to make their intersection, or their union if `keepUnshared`. Of two equal
 * elements such as `1` and `1.0`, gb_sets keeps the one from the set that most recently had an
 * element that the other lacked, or from `small` if neither has yet.
 */
function merged<T>(small: GbSet<T>, large: GbSet<T>, keepUnshared: boolean): GbSet<T> {
  const kept: Element<T>[] = [];
  let smallLeads = true;
  zipSorted(nodesOf(small.root), nodesOf(large.root), small.order, (a, b) => {
    const shared = a !== undefined && b !== undefined;
    if (!shared) smallLeads = a !== undefined;
    if (shared || keepUnshared) kept.push((smallLeads ? a : b)!);
  });
  return ofSorted(kept, small.order, MIRROR);
}
