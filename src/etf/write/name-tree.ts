// Most plain objects have the properties of an earlier object, in the same order. So the encoder
// keeps a tree of the sequences of names that it has seen, as the decoder does for keys. After some
// objects like `{ name: "a", id: 1 }` and `{ name: "b", role: "c" }`, it is:
//
//   root -- name --+-- id     (layout: write "id" with value 1, then "name" with value 0)
//                  +-- role   (layout: write "name" with value 0, then "role" with value 1)
//
// An object's names lead down the tree, and the node where they end has
// the keys in order and as bytes, so nothing is sorted or encoded again.

import type { KeyStyle } from "../../convert/object-map.js";
import { atom, atomNameFault } from "../../terms/atom.js";
import { sortedPositions } from "../../terms/map/entries.js";
import type { MapLayout } from "../../terms/map/shape.js";
import { layoutOf, MAX_KEPT_KEY_LENGTH } from "./layout.js";

/** When the tree has this many names it is dropped and built again, so it cannot grow. */
const MAX_NODES = 8192;

/** One name in the tree. The way from the root to it spells the first names of some object. */
export class NameNode {
  readonly #name: string;
  readonly #style: KeyStyle;
  /** The child that was last met, which `next` tries first. */
  #latest: NameNode | undefined;
  #children: Map<string, NameNode> | undefined;
  #layout: MapLayout | undefined;

  constructor(name: string, style: KeyStyle) {
    this.#name = name;
    this.#style = style;
  }

  /** The child for `name`, if there is one. */
  next(name: string): NameNode | undefined {
    const latest = this.#latest;
    return latest !== undefined && latest.#name === name ? latest : this.#find(name);
  }

  #find(name: string): NameNode | undefined {
    const child = this.#children?.get(name);
    if (child !== undefined) this.#latest = child;
    return child;
  }

  /** Adds a child, and returns true, if `name` makes a short key. */
  add(name: string): boolean {
    if (name.length > MAX_KEPT_KEY_LENGTH) return false;
    // An object with this name may be a copy of a term, which the encoder must look at to refuse.
    if (name === "termType") return false;
    const isAtom = this.#style === "atom";
    if (isAtom ? atomNameFault(name) !== undefined : !name.isWellFormed()) return false;
    this.#children ??= new Map();
    this.#children.set(name, new NameNode(name, this.#style));
    if (++nodeCount > MAX_NODES) clearTree();
    return true;
  }

  /** The layout of the objects whose `names` lead here. */
  layout(names: readonly string[]): MapLayout | undefined {
    if (this.#layout === undefined) {
      const keys = this.#style === "atom" ? names.map((name) => atom(name)) : names;
      this.#layout = layoutOf(keys, sortedPositions(keys));
    }
    return this.#layout;
  }
}

let stringRoot: NameNode | undefined;
let atomRoot: NameNode | undefined;
let nodeCount = 0;

function clearTree(): void {
  stringRoot = undefined;
  atomRoot = undefined;
  nodeCount = 0;
}

/** The root for objects whose names become keys of this style. */
export function nameRoot(style: KeyStyle): NameNode {
  if (style === "atom") {
    atomRoot ??= new NameNode("", style);
    return atomRoot;
  }
  stringRoot ??= new NameNode("", style);
  return stringRoot;
}
