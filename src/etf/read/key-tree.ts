// Predicting keys. Most small maps have the keys of an earlier map, in the same order. So the
// decoder keeps a tree of the key sequences that it has seen, with one root for each size of map.
// After some maps like `%{id: 1, name: "a"}` and `%{id: 2, role: :b}`, the tree for size 2 is:
//
//   root -- :id --+-- :name   (with the Shape of [:id, :name])
//                 +-- :role   (with the Shape of [:id, :role])
//
// To read `%{id: 3, role: :c}`:
//
//   1. At the root, `predict` compares the input with the stored bytes of `:id`, `119, 2, "id"`.
//      They match, so the key is stepped over without being decoded. The value is read as usual.
//   2. At `:id`, `predict` tries the two most recent children, and `:role` matches.
//   3. That node has the map's Shape, so the keys need no sorting and no check for duplicates.
//
// If no prediction matches, `follow` decodes the key and looks it up among all the children. A new
// key is added to the tree, and the remainder of that map is read without the tree.

import type { KeyFacts } from "../../convert/key-facts.js";
import type { Shape } from "../../terms/map/shape.js";
import { MAX_SMALL_SIZE } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import * as tags from "../tags.js";
import { readAtom } from "./atoms.js";
import { CachedTerm, type Input } from "./input.js";

/** When the tree has more keys than this, it is dropped and built again, which bounds its size. */
const MAX_NODES = 8192;
const MAX_KEY_BYTES = 128;

/** One key in the tree. The path from the root to this node lists the first keys of some map. */
export class KeyNode {
  readonly parent: KeyNode | undefined;
  key: CachedTerm;
  /** The shape of the maps whose last key is this node. Unset until such a map is decoded. */
  shape: Shape | undefined = undefined;
  /** The position on the wire of each key of `shape`. Unset if the keys arrive sorted. */
  wirePositions: readonly number[] | undefined = undefined;
  /** How `decodeJS` turns maps of this shape into objects. Unset until it has met such a map. */
  facts: KeyFacts | undefined = undefined;
  /** This key's position in its map, on the wire. */
  readonly #position: number;
  /** The two children that were seen most recently, which `predict` tries. */
  #latest: KeyNode | undefined;
  #previous: KeyNode | undefined;
  #children: Map<Term, KeyNode> | undefined;

  constructor(parent: KeyNode | undefined, key: CachedTerm) {
    this.parent = parent;
    this.key = key;
    this.#position = parent === undefined ? -1 : parent.#position + 1;
  }

  /**
   * If the next key matches one of the two recent children, steps over it and returns the child.
   */
  predict(input: Input): KeyNode | undefined {
    const { pos } = input;
    let next = this.#latest;
    if (next === undefined) return undefined;
    if (!input.isAt(next.key, pos)) {
      next = this.#previous;
      if (next === undefined || !input.isAt(next.key, pos)) return undefined;
    }
    input.pos = pos + next.key.length;
    return next;
  }

  /**
   * If the next key is any child of this node, steps over the key and returns the child. A new key
   * is added to the tree for next time, but left unread. A map therefore adds at most one node, so
   * keys that never repeat cost little.
   */
  follow(input: Input): KeyNode | undefined {
    if (input.newKeysLeft === 0) return undefined;
    const start = input.pos;
    const key = readSharedKey(input);
    const known = key === undefined ? undefined : this.#children?.get(key);
    if (known !== undefined) this.#expect(known, input, start);
    else {
      if (key !== undefined) this.#add(key, input, start);
      input.pos = start;
    }
    return known;
  }

  #add(key: Term, input: Input, start: number): void {
    const child = new KeyNode(this, new CachedTerm(key, input.bytes, start, input.pos));
    this.#children ??= new Map();
    this.#children.set(key, child);
    this.#expect(child, input, start);
    input.newKeysLeft--;
    if (++nodeCount > MAX_NODES) clearTree();
  }

  #expect(child: KeyNode, input: Input, start: number): void {
    if (child === this.#latest || child === this.#previous) {
      // `predict` tried this child without a match, so the same key has arrived as different bytes,
      // such as an atom with another tag. Expect the new bytes from now on.
      child.key = new CachedTerm(child.key.term, input.bytes, start, input.pos);
    } else {
      this.#previous = this.#latest;
      this.#latest = child;
    }
  }

  /** Returns an array of length `size` that starts with the keys from the root to this node. */
  keys(size: number): Term[] {
    const keys = new Array<Term>(size);
    for (let node: KeyNode = this; node.parent !== undefined; node = node.parent) {
      keys[node.#position] = node.key.term;
    }
    return keys;
  }
}

const roots: (KeyNode | undefined)[] = [];
let nodeCount = 0;

function clearTree(): void {
  roots.length = 0;
  nodeCount = 0;
}

/**
 * The root for maps of `size` keys. Each value of the option `binaries` has its own roots, because
 * the option decides whether a binary key decodes to a string or to bytes.
 */
export function keyRoot(input: Input, size: number): KeyNode {
  const index = input.settings.binaries === "auto" ? size : size + MAX_SMALL_SIZE + 1;
  return roots[index] ?? addRoot(index);
}

function addRoot(index: number): KeyNode {
  const root = new KeyNode(undefined, new CachedTerm(null, Uint8Array.of(tags.MAP_EXT), 0, 1));
  roots[index] = root;
  return root;
}

/**
 * Reads the next key if many maps can share it: an atom, an integer from 0 to 255, or a short
 * string. Returns `undefined` for any other key, such as a `Uint8Array`, which is mutable.
 */
export function readSharedKey(input: Input): Term | undefined {
  const tag = input.u8();
  if (tags.isAtomTag(tag)) return readAtom(input, tag);
  if (tag === tags.SMALL_INTEGER_EXT) return input.u8();
  if (tag !== tags.BINARY_EXT || input.settings.binaries !== "auto") return undefined;
  const length = input.u32();
  return length <= MAX_KEY_BYTES ? input.passingText(input.take(length), input.pos) : undefined;
}
