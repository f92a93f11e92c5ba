import { ArgumentError } from "../../base/errors.js";
import { assertFunction, checkedOptions } from "../../terms/arguments.js";
import { atom } from "../../terms/atom.js";
import type { Float } from "../../terms/float.js";
import { isInteger, isNumber, isProperList } from "../../terms/guards.js";
import { compare } from "../../terms/order.js";
import { printFlat, show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import { type FilterMapResult, filterMapper } from "../filter-map.js";
import { checkedValue, entriesOf, type Pair } from "./core/arguments.js";
import type { AnyPair, Like, Pairs, ValueOf } from "./core/inference.js";
import { branch, type Link, Node, pairAt } from "./core/node.js";
import {
  badTree,
  checkSize,
  elementsOf,
  isExactly,
  type NodeFormat,
  type RawNode,
  readNodes,
  throwMismatch,
  tupleOf,
} from "./core/term-format.js";
import { Tree } from "./core/tree.js";
import { foldUp, walk } from "./core/walk.js";

type Numeric = number | bigint | Float;

/** The size of a `ShallowTree`. */
export interface ShallowTreeOptions {
  /** The most entries that the heap keeps. */
  readonly limit: number;
}

const NODE_FORMAT: NodeFormat<RawNode & { readonly rank: Term }> = {
  pattern: "{number, value, rank, left, right} or []",
  isEmpty: (term) => isProperList(term) && term.length === 0,
  read(term) {
    const parts = elementsOf(term, 5);
    if (parts === undefined || !isNumber(parts[0])) return undefined;
    return { key: parts[0], value: parts[1], rank: parts[2], left: parts[3], right: parts[4] };
  },
  meta({ key, rank }, left, right, fail) {
    for (const child of [left, right]) {
      if (child !== null && compare(child.key, key) < 0) {
        fail(`the key ${show(key)} is above its child's, ${show(child.key)}`);
      }
    }
    if (rankOf(left) < rankOf(right)) fail("the right subtree outranks the left");
    const actual = rankOver(left, right);
    if (!isExactly(rank, actual)) fail(`the rank is ${show(rank)}, but should be ${actual}`);
    return actual;
  },
};

/**
 * A min-heap of bounded size, which keeps the largest keys that it is given: the ten slowest
 * requests, say. Keys are numbers, and may repeat. Iteration is in pre-order: the least key comes
 * first, and the other entries are not sorted.
 *
 * It is a port of Erlang's exometer_shallowtree, and arranges its nodes the same way. Upstream's
 * `new(limit)` is `from([], { limit })`. `fill` and `fill1`, with which upstream times its own
 * inserts, are left out.
 *
 * @example
 * const slowest = ShallowTree.from([[30, "a"], [10, "b"], [20, "c"]], { limit: 2 });
 * slowest.toList(); // => [[20, "c"], [30, "a"]]
 */
export class ShallowTree<K extends Numeric = Numeric, V = Term> extends Tree<K, V, [K, V]> {
  /** The most entries that the heap keeps. */
  readonly limit: number;

  /** @internal */
  constructor(root: Link<K, V>, size: number, limit: number) {
    super(root, size);
    this.limit = limit;
  }

  /** @internal A bundler renames a class that refers to itself, and messages show this name. */
  static override get name(): string {
    return "ShallowTree";
  }

  /**
   * A heap of `[key, value]` pairs, inserted in turn, so that at most `limit` of them stay. `limit`
   * must be a positive integer. The keys are typed as `number | bigint | Float`, so that a heap
   * which starts with integers takes floats too. `ShallowTree.from<number, string>` narrows the
   * type.
   */
  static from<K extends Numeric = Numeric, V = Term>(
    entries: Iterable<Pair<NoInfer<K>, V>>,
    options: ShallowTreeOptions,
  ): ShallowTree<K, V>;
  static from<P extends AnyPair, K extends Numeric = Numeric, V = ValueOf<P>>(
    entries: Pairs<P, K, V>,
    options: ShallowTreeOptions,
  ): ShallowTree<K, V>;
  static from<K extends Numeric, V>(
    entries: Iterable<Pair<NoInfer<K>, V>>,
    options: ShallowTreeOptions,
  ): ShallowTree<K, V> {
    const { limit } = checkedOptions(options);
    if (!isLimit(limit)) {
      throw new ArgumentError(`the option limit must be a positive integer, not ${show(limit)}`);
    }
    const empty = new ShallowTree<K, V>(null, 0, Number(limit));
    return entriesOf(entries).reduce((heap, { key, value }) => heap.insert(key, value), empty);
  }

  /**
   * Reads exometer_shallowtree's record and keeps its nodes as they are. Throws `ArgumentError`
   * (`bad_tree`), with the path to the fault, if the term is malformed.
   */
  static fromTerm<K extends Numeric = Numeric, V = Term>(term: Term): ShallowTree<K, V> {
    const parts = elementsOf(term, 4);
    if (parts?.[0] !== atom("t")) throwMismatch("{:t, size, limit, root}", term);
    const [, stated, limit, nodes] = parts;
    if (!isLimit(limit)) throwMismatch("a positive integer", limit, ["limit"]);
    const { root, size } = readNodes<K, V>(nodes, NODE_FORMAT);
    checkSize(stated, size);
    if (size > limit) throw badTree(`the size ${size} is over the limit of ${limit}`, ["size"]);
    return new ShallowTree(root, size, Number(limit));
  }

  /**
   * Adds an entry. A full heap drops its least entry to make room, but ignores a new key that is
   * not above the least key. A key that is not a number throws `ArgumentError`.
   *
   * An insert is not always logarithmic. The heap keeps upstream's balancing rule, so that both
   * build the same term, and under that rule the rightmost path can grow long. An insert may walk
   * that whole path, in a loop that cannot overflow the stack.
   */
  insert(key: K, value: V): ShallowTree<K, V>;
  insert<W extends Like<V>>(key: K, value: W): ShallowTree<K, V | W>;
  insert(key: K, value: V): ShallowTree<K, V> {
    if (!isNumber(key)) throw new ArgumentError(`a key must be a number, not ${show(key)}`);
    const leaf = new Node<K, V>(key, checkedValue(value), null, null, 1);
    const { root, size, limit } = this;
    if (root === null || size < limit) return new ShallowTree(meld(leaf, root), size + 1, limit);
    if (compare(key, root.key) <= 0) return this;
    return new ShallowTree(meld(leaf, meld(root.left, root.right)), size, limit);
  }

  /** The least key, its value and the heap without them, or `undefined` if the heap is empty. */
  takeMin(): [K, V, ShallowTree<K, V>] | undefined {
    if (this.root === null) return undefined;
    const { key, value, left, right } = this.root;
    return [key, value, new ShallowTree(meld(left, right), this.size - 1, this.limit)];
  }

  /**
   * Returns an array, not a heap, of the entries that `callback` selects. The callback returns
   * `false` to skip an entry, `true` to list it, or `[true, item]` to list `item` in its place.
   */
  filter<Item>(callback: (key: K, value: V) => false | readonly [true, Item]): Item[];
  filter<Item = never>(callback: (key: K, value: V) => FilterMapResult<Item>): (Item | [K, V])[];
  filter(callback: (key: K, value: V) => FilterMapResult<unknown>): unknown[] {
    const caller = "ShallowTree.filter";
    assertFunction(callback, "the callback", caller);
    return this.toList().flatMap(
      filterMapper(caller, ([key, value]: [K, V]) => callback(key, value)),
    );
  }

  /** @internal Tells `Enum`, which does not import the trees, that the items are entries. */
  get holdsEntries(): true {
    return true;
  }

  /** Iterates over the entries. The least key comes first, and the rest are not sorted. */
  [Symbol.iterator](): IterableIterator<[K, V]> {
    const entries: [K, V][] = [];
    walk(this.root, (node, stage) => {
      if (stage === "preOrder") entries.push(pairAt(node));
    });
    return entries.values();
  }

  /** The heap as exometer_shallowtree's record: `{t, Size, Limit, Root}`. */
  toTerm(): Tuple {
    const root = foldUp<K, V, Term>(this.root, [], (node, left, right) =>
      tupleOf(node.key, node.value, rankOf(node), left, right),
    );
    return tupleOf(atom("t"), this.size, this.limit, root);
  }

  /** The heap's nested tuples, as Elixir prints them. */
  toString(): string {
    return printFlat(this.toTerm());
  }
}

function isLimit(value: unknown): value is number | bigint {
  return isInteger(value) && value > 0 && value <= Number.MAX_SAFE_INTEGER;
}

function rankOf(node: Link<unknown, unknown>): number {
  return node === null ? 0 : node.meta;
}

/**
 * The rank of a node with these children. A true leftist heap gives a node with one child rank 1,
 * but exometer_shallowtree gives it that child's rank plus 1, so a right spine can be longer than
 * logarithmic.
 */
function rankOver(left: Link<unknown, unknown>, right: Link<unknown, unknown>): number {
  return 1 + rankOf(right ?? left);
}

/**
 * Merges two heaps down their right spines. Of two roots with equal keys, the second goes on top.
 */
function meld<K extends Numeric, V>(a: Link<K, V>, b: Link<K, V>): Link<K, V> {
  const winners: Node<K, V>[] = [];
  let first = a;
  let second = b;
  while (first !== null && second !== null) {
    const firstWins = compare(first.key, second.key) < 0;
    const winner: Node<K, V> = firstWins ? first : second;
    winners.push(winner);
    second = firstWins ? second : first;
    first = winner.right;
  }
  return winners.reduceRight((melded: Link<K, V>, winner) => {
    const swap = rankOf(winner.left) < rankOf(melded);
    const left = swap ? melded : winner.left;
    const right = swap ? winner.left : melded;
    return branch(winner, left, right, rankOver(left, right));
  }, first ?? second);
}
