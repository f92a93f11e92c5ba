// Most plain objects have the properties of an earlier object, in the same order. So the encoder
// keeps a tree of the sequences of names that it has seen, as the decoder does for keys. After some
// objects like `{ name: "a", id: 1 }` and `{ name: "b", role: "c" }`, it is:
//
//   root -- name --+-- id     (layout: write "id" with value 1, then "name" with value 0)
//                  +-- role   (layout: write "name" with value 0, then "role" with value 1)
//
// One pass over an object collects its values and steps down the tree. The node where it ends has
// the keys in order and as bytes, so nothing is sorted or encoded again.

import type { KeyStyle } from "../../convert/object-map.js";
import { atom, atomNameFault } from "../../terms/atom.js";
import { sortedPositions } from "../../terms/map/entries.js";
import { MAX_SMALL_SIZE, type MapLayout } from "../../terms/map/shape.js";
import { layoutOf, MAX_KEPT_KEY_LENGTH } from "./layout.js";

/** When the tree has this many names it is dropped and built again, so it cannot grow. */
const MAX_NODES = 8192;

/** One name in the tree. The way from the root to it spells the first names of some object. */
export class NameNode {
  readonly #parent: NameNode | undefined;
  readonly #name: string;
  readonly #style: KeyStyle;
  /** How many names lead here, this one included. */
  readonly #size: number;
  /** The child that was last met, which `next` tries first. */
  #latest: NameNode | undefined;
  #children: Map<string, NameNode> | undefined;
  #layout: MapLayout | undefined;

  constructor(parent: NameNode | undefined, name: string, style: KeyStyle) {
    this.#parent = parent;
    this.#name = name;
    this.#style = style;
    this.#size = parent === undefined ? 0 : parent.#size + 1;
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

  /** Adds a child, and returns true, if `name` makes a short key of a small map. */
  add(name: string): boolean {
    if (name.length > MAX_KEPT_KEY_LENGTH || this.#size === MAX_SMALL_SIZE) return false;
    // An object with this name may be a copy of a term, which the encoder must look at to refuse.
    if (name === "termType") return false;
    const isAtom = this.#style === "atom";
    if (isAtom ? atomNameFault(name) !== undefined : !name.isWellFormed()) return false;
    this.#children ??= new Map();
    this.#children.set(name, new NameNode(this, name, this.#style));
    if (++nodeCount > MAX_NODES) clearTree();
    return true;
  }

  /** The names from the root to this node, in a new array. */
  names(): string[] {
    const names = new Array<string>(this.#size);
    for (let node: NameNode = this; node.#parent !== undefined; node = node.#parent) {
      names[node.#size - 1] = node.#name;
    }
    return names;
  }

  /** The layout of the objects whose last name is this node. */
  layout(): MapLayout {
    this.#layout ??= layoutOfNames(this.names(), this.#style);
    return this.#layout;
  }
}

function layoutOfNames(names: readonly string[], style: KeyStyle): MapLayout {
  const given = style === "atom" ? names.map((name) => atom(name)) : names;
  // `add` took only names that make short keys, so there is a layout.
  return layoutOf(given, sortedPositions(given))!;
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
    atomRoot ??= new NameNode(undefined, "", style);
    return atomRoot;
  }
  stringRoot ??= new NameNode(undefined, "", style);
  return stringRoot;
}
