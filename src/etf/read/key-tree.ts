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
//   2. At `:id`, it tries the two children that came last, and `:role` matches.
//   3. That node has the map's Shape, so the keys need no sorting and no check for duplicates.
//
// If no prediction matches, `follow` decodes the key and looks it up among all the children. If it
// is new, it is added, and the rest of that map is read without the tree.

import type { KeyFacts } from "../../convert/key-facts.js";
import type { Shape } from "../../terms/map/shape.js";
import { MAX_SMALL_SIZE } from "../../terms/sizes.js";
import type { Term } from "../../terms/term.js";
import * as tags from "../tags.js";
import { readAtom } from "./atoms.js";
import { CachedTerm, type Input } from "./input.js";

/** When the tree has this many keys it is dropped and built again, so it cannot grow. */
const MAX_NODES = 8192;
const MAX_KEY_BYTES = 128;

/** One key in the tree. The way from the root to it spells the first keys of some map. */
export class KeyNode {
  readonly parent: KeyNode | undefined;
  key: CachedTerm;
  /** The shape of the map whose last key is this node. It is unset until such a map is decoded. */
  shape: Shape | undefined = undefined;
  /** For each key of `shape`, its position on the wire. It is unset if the keys come sorted. */
  wirePositions: readonly number[] | undefined = undefined;
  /** How those maps become objects. It is unset until `decodeJS` has met one. */
  facts: KeyFacts | undefined = undefined;
  /** This key's position in its map, on the wire. */
  readonly #position: number;
  /** The two children that were last met, which `predict` tries. */
  #latest: KeyNode | undefined;
  #previous: KeyNode | undefined;
  #children: Map<Term, KeyNode> | undefined;

  constructor(parent: KeyNode | undefined, key: CachedTerm) {
    this.parent = parent;
    this.key = key;
    this.#position = parent === undefined ? -1 : parent.#position + 1;
  }

  /** Steps over the next key if it is one of the two that last came after this one. */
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
   * Steps over the next key if it has come after this one before. A new key is noted for next time
   * but left unread: a map adds one node at most, so keys that never repeat cost little.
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
      // `predict` tried this child and missed it, so the key now comes in other bytes, such as
      // an atom under another tag. Those are the bytes to expect from here on.
      child.key = new CachedTerm(child.key.term, input.bytes, start, input.pos);
    } else {
      this.#previous = this.#latest;
      this.#latest = child;
    }
  }

  /** An array for a map's `size` keys, filled with those from the root to this node. */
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
 * The root for maps of `size` keys. Each setting of `binaries` has its own roots, because a binary
 * key decodes to a string under one and to bytes under the other.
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
 * Reads the next key if it is an atom, a byte or short text. A `Uint8Array` is mutable, so maps
 * cannot share it.
 */
export function readSharedKey(input: Input): Term | undefined {
  const tag = input.u8();
  if (tags.isAtomTag(tag)) return readAtom(input, tag);
  if (tag === tags.SMALL_INTEGER_EXT) return input.u8();
  if (tag !== tags.BINARY_EXT || input.settings.binaries !== "auto") return undefined;
  const length = input.u32();
  return length <= MAX_KEY_BYTES ? input.passingText(input.take(length), input.pos) : undefined;
}
