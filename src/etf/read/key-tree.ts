import { MAX_SMALL_SIZE, type Shape } from "../../terms/map/shape.js";
import type { Term } from "../../terms/term.js";
import * as tags from "../tags.js";
import { readAtom } from "./atoms.js";
import type { Input } from "./input.js";
import { CachedTerm } from "./input.js";

/** When the tree has this many keys it is dropped and learnt again, so it cannot grow. */
const MAX_NODES = 8192;
const MAX_KEY_BYTES = 128;

/**
 * A place in the tree of the key sequences that small maps have had. Most maps repeat an earlier
 * one's keys, which can then be matched as raw bytes, and need no sorting or check for duplicates.
 */
export class KeyNode {
  readonly parent: KeyNode | undefined;
  key: CachedTerm;
  /** Of the map that ends here, once one has. */
  shape: Shape | undefined = undefined;
  /** For each key of `shape`, its place on the wire, unless that is the same. */
  arrivals: readonly number[] | undefined = undefined;
  /** Of this key in its map. */
  readonly #position: number;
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
    if (++nodeCount > MAX_NODES) forget();
  }

  #expect(child: KeyNode, input: Input, start: number): void {
    if (child === this.#latest || child === this.#previous) {
      // Prediction missed it, so it came under another tag.
      child.key = new CachedTerm(child.key.term, input.bytes, start, input.pos);
    } else {
      this.#previous = this.#latest;
      this.#latest = child;
    }
  }

  /** Room for `size` keys, starting with those that lead here, in wire order. */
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

function forget(): void {
  roots.length = 0;
  nodeCount = 0;
}

/** Where the keys of a map of `size` start. Binary keys are text in one mode only. */
export function keyRoot(input: Input, size: number): KeyNode {
  const index = input.settings.binaries === "auto" ? size : size + MAX_SMALL_SIZE + 1;
  return roots[index] ?? plantRoot(index);
}

function plantRoot(index: number): KeyNode {
  const root = new KeyNode(undefined, new CachedTerm(null, Uint8Array.of(tags.MAP_EXT), 0, 1));
  roots[index] = root;
  return root;
}

/** Reads the next key if it is of a kind that maps can share, which bytes are not, being mutable. */
function readSharedKey(input: Input): Term | undefined {
  const tag = input.u8();
  if (tags.isAtomTag(tag)) return readAtom(input, tag);
  if (tag === tags.SMALL_INTEGER_EXT) return input.u8();
  if (tag !== tags.BINARY_EXT || input.settings.binaries !== "auto") return undefined;
  const length = input.u32();
  return length <= MAX_KEY_BYTES ? input.text(input.take(length), input.pos) : undefined;
}
