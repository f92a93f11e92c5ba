import { ArgumentError } from "../../base/errors.js";
import { checkedOptions, itemsOf, oneOf } from "../../terms/arguments.js";
import { struct } from "../../terms/builders.js";
import { externalFun } from "../../terms/funs.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { compare } from "../../terms/order.js";
import { printFlat, show } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { type Edit, heightOf, insert, NEAREST_ROOT, remove, type TieBreak, update } from "./avl.js";
import type { Like } from "./core/inference.js";
import { ascendingTerms, KeyOrder, orderOf, type TreeOptions } from "./core/key-order.js";
import type { Link, Node } from "./core/node.js";
import { OrderedTree } from "./core/ordered-tree.js";
import { find, LEFT, nearest, outermost, RIGHT, type Side } from "./core/search.js";
import {
  byFun,
  checkSize,
  elementsOf,
  fieldsOf,
  funForOrder,
  isExactly,
  type NodeFormat,
  orderFromFun,
  type RawNode,
  readNodes,
  type ToTermOptions,
  throwMismatch,
  tupleOf,
} from "./core/term-format.js";
import { foldUp } from "./core/walk.js";

/** How an `AvlTree` orders its elements. */
export interface AvlTreeOptions<T> extends TreeOptions<T> {
  /** Term order, ascending (the default) or descending. It cannot be given with `comparator`. */
  readonly order?: "asc" | "desc" | undefined;
}

const MODULE = "AVLTree";

const ASCENDING = /* @__PURE__ */ ascendingTerms(
  compare,
  /* @__PURE__ */ externalFun("erlang", "<", 2),
);
const DESCENDING = /* @__PURE__ */ new KeyOrder<Term>(
  (a, b) => compare(b, a),
  "terms",
  /* @__PURE__ */ externalFun("erlang", ">", 2),
);

const NODE_FORMAT: NodeFormat<RawNode & { readonly height: Term }> = {
  pattern: "{value, height, left, right} or nil",
  duplicates: true,
  read(term) {
    const parts = elementsOf(term, 4);
    return (
      parts && { key: parts[0], value: null, height: parts[1], left: parts[2], right: parts[3] }
    );
  },
  meta({ height }, left, right, fail) {
    const actual = 1 + Math.max(heightOf(left), heightOf(right));
    if (!isExactly(height, actual)) fail(`the height is ${show(height)}, but should be ${actual}`);
    if (Math.abs(heightOf(left) - heightOf(right)) > 1) fail("the subtrees are out of balance");
    return actual;
  },
};

/**
 * A sorted list that can hold equal elements, such as events with the same timestamp. It is a port
 * of Elixir's avl_tree library, and balances its nodes the same way. Among equal elements, "lower"
 * means the first and "upper" the last. A method with neither word acts on the equal element
 * nearest the root, which may be any of them.
 *
 * Upstream's `Enum.into` is `putMany`. The port differs from upstream in these ways:
 *
 * - A custom order is a `comparator`, where upstream takes a less-than test.
 * - `getLower` and `getUpper` return a present element. Upstream returns the default instead, if
 *   the default is not `nil`.
 * - `toString` shows every element. Upstream's `inspect` cuts a long list short.
 *
 * @example
 * const tree = AvlTree.from([2, 1, 2], { order: "desc" });
 * tree.toList(); // => [2, 2, 1]
 * String(tree.deleteLower(2)); // => "#AVLTree<[2, 1]>"
 */
export class AvlTree<T = Term> extends OrderedTree<T, null, T> {
  /** @internal A bundler renames a class that refers to itself, and messages show this name. */
  static override get name(): string {
    return "AvlTree";
  }

  /** A tree of `elements`. Equal elements all stay, in the order given. */
  static from<T = Term>(elements?: readonly [], options?: AvlTreeOptions<T>): AvlTree<T>;
  static from<T = Term>(elements: Iterable<T>, options?: AvlTreeOptions<T>): AvlTree<T>;
  static from<T>(elements: Iterable<T> = [], options?: AvlTreeOptions<T>): AvlTree<T> {
    const { order, comparator } = checkedOptions(options);
    if (order !== undefined && comparator !== undefined) {
      throw new ArgumentError("give the option order or the option comparator, not both");
    }
    const standard = oneOf("order", order, ["asc", "desc"]) === "desc" ? DESCENDING : ASCENDING;
    return new AvlTree<T>(null, 0, orderOf(options, standard)).putMany(elements);
  }

  /**
   * Reads the Elixir library's `%AVLTree{}` struct and keeps its nodes as they are. Throws
   * `ArgumentError` (`bad_tree`), with the path to the fault, if the term is malformed. The
   * comparator fun is kept for `toTerm`. If the fun is not one of upstream's two standard orders,
   * pass the same order as `comparator`, or the call throws `ArgumentError` (`comparator_needed`).
   */
  static fromTerm<T = Term>(term: Term, options?: TreeOptions<T>): AvlTree<T> {
    const fields =
      fieldsOf(term, MODULE, ["root", "size", "less"]) ??
      throwMismatch("%AVLTree{root: _, size: _, less: _}", term);
    const order = orderFromFun(fields.less, "less", options, byFun(ASCENDING, DESCENDING));
    const { root, size } = readNodes<T, null>(fields.root, NODE_FORMAT, order);
    checkSize(fields.size, size);
    return new AvlTree(root, size, order);
  }

  /** @internal */
  itemAt(node: Node<T, null>): T {
    return node.key;
  }

  override height(): number {
    return heightOf(this.root);
  }

  /**
   * A stored element that equals `element`, or `fallback`, which is `null` unless given. If several
   * are equal, it returns the element nearest the root.
   */
  get<Fallback = null>(element: Like<T>, fallback?: Fallback): T | Fallback {
    return elementOr(find(this.root, element as T, this.order), fallback);
  }

  /** The first element that equals `element`, or `fallback`, which is `null` unless given. */
  getLower<Fallback = null>(element: Like<T>, fallback?: Fallback): T | Fallback {
    return elementOr(this.firstEqual(element as T, RIGHT), fallback);
  }

  /** The last element that equals `element`, or `fallback`, which is `null` unless given. */
  getUpper<Fallback = null>(element: Like<T>, fallback?: Fallback): T | Fallback {
    return elementOr(this.firstEqual(element as T, LEFT), fallback);
  }

  /** The first element. An empty tree gives `fallback`, which is `null` unless given. */
  getFirst<Fallback = null>(fallback?: Fallback): T | Fallback {
    return elementOr(outermost(this.root, LEFT), fallback);
  }

  /** The last element. An empty tree gives `fallback`, which is `null` unless given. */
  getLast<Fallback = null>(fallback?: Fallback): T | Fallback {
    return elementOr(outermost(this.root, RIGHT), fallback);
  }

  /** Replaces the equal element nearest the root, or adds `element` if there is none. */
  put(element: T): this;
  put<U extends Like<T>>(element: U): AvlTree<T | U>;
  put(element: T): this {
    return this.add(element, NEAREST_ROOT);
  }

  /** Adds `element` before all that equal it. */
  putLower(element: T): this;
  putLower<U extends Like<T>>(element: U): AvlTree<T | U>;
  putLower(element: T): this {
    return this.add(element, LEFT);
  }

  /** Adds `element` after all that equal it. */
  putUpper(element: T): this;
  putUpper<U extends Like<T>>(element: U): AvlTree<T | U>;
  putUpper(element: T): this {
    return this.add(element, RIGHT);
  }

  /** Adds each element in turn with `putUpper`. */
  putMany(elements: Iterable<T>): this;
  putMany<U extends Like<T>>(elements: Iterable<U>): AvlTree<T | U>;
  putMany(elements: Iterable<T>): this {
    return itemsOf(elements, "elements").reduce((tree, element) => tree.putUpper(element), this);
  }

  /** Removes the equal element nearest the root, if there is one. */
  delete(element: Like<T>): this {
    return this.discard(element as T, NEAREST_ROOT);
  }

  /** Removes the first equal element, if there is one. */
  deleteLower(element: Like<T>): this {
    return this.discard(element as T, LEFT);
  }

  /** Removes the last equal element, if there is one. */
  deleteUpper(element: Like<T>): this {
    return this.discard(element as T, RIGHT);
  }

  /**
   * The tree as the Elixir library's `%AVLTree{}` struct. A tree built with a comparator needs the
   * option `fun`: a function on the BEAM that says whether one element is less than another.
   */
  toTerm(options?: ToTermOptions): TermMap {
    const less = funForOrder(this.order, options);
    const root = foldUp<T, null, Term>(this.root, null, (node, left, right) =>
      tupleOf(node.key, heightOf(node), left, right),
    );
    return struct(MODULE, { root, size: this.size, less });
  }

  toString(): string {
    return `#${MODULE}<[${Array.from(this, (element) => printFlat(element)).join(", ")}]>`;
  }

  /** The first equal node that a walk toward `side` would meet. */
  private firstEqual(element: T, side: Side): Link<T, null> {
    const node = nearest(this.root, element, this.order, side, true);
    return node !== null && this.order.compare(element, node.key) === 0 ? node : null;
  }

  private edit(element: T, tie: TieBreak): Edit<T> {
    return { element, order: this.order.checkKey(element), tie, replaced: false };
  }

  private add(element: T, tie: TieBreak): this {
    const edit = this.edit(element, tie);
    const root = update(this.root, edit, insert);
    return this.withRoot(root, edit.replaced ? this.size : this.size + 1);
  }

  private discard(element: T, tie: TieBreak): this {
    return this.withRoot(update(this.root, this.edit(element, tie), remove), this.size - 1);
  }
}

function elementOr<T, Fallback>(node: Link<T, null>, fallback: Fallback | undefined): T | Fallback {
  return node === null ? ((fallback ?? null) as Fallback) : node.key;
}
