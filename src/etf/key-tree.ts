import { MAX_SMALL_SIZE, type Shape } from "../terms/map/shape.js";
import type { Term } from "../terms/term.js";
import { WireBytes } from "../terms/wire-bytes.js";
import type { Input, Known } from "./input.js";
import { readAtom } from "./read-atom.js";
import { readBinary } from "./read-binary.js";
import * as tags from "./tags.js";

/** When the tree has this many keys it is dropped and learnt again, so it cannot grow. */
const MAX_NODES = 8192;
const MAX_KEY_BYTES = 128;

/**
 * A place in the tree of the key sequences that small maps have had. Most maps repeat an earlier
 * one's keys, which can then be matched as raw bytes, and need no sorting or check for duplicates.
 */
export class KeyNode implements Known {
  readonly parent: KeyNode | undefined;
  readonly term: Term;
  wire: WireBytes;
  countedIn = 0;
  /** Of the map that ends here, once one has. */
  shape: Shape | undefined = undefined;
  /** For each key of `shape`, its place on the wire, unless that is the same. */
  arrivals: readonly number[] | undefined = undefined;
  #latest: KeyNode | undefined;
  #previous: KeyNode | undefined;
  #children: Map<Term, KeyNode> | undefined;

  constructor(parent: KeyNode | undefined, term: Term, wire: WireBytes) {
    this.parent = parent;
    this.term = term;
    this.wire = wire;
  }

  /** Steps over the next key if it is one of the two that last came after this one. */
  predict(input: Input): KeyNode | undefined {
    const latest = this.#latest;
    if (latest === undefined || input.skipIfNext(latest)) return latest;
    const previous = this.#previous;
    return previous !== undefined && input.skipIfNext(previous) ? previous : undefined;
  }

  /**
   * The node for `key`, which has just been read from `start`. A new key is noted for next time but
   * not followed: a map adds one node at most, so keys that never repeat cost little.
   */
  follow(key: Term, input: Input, start: number): KeyNode | undefined {
    this.#children ??= new Map();
    const known = this.#children.get(key);
    const child = known ?? new KeyNode(this, key, new WireBytes(input.bytes, start, input.pos));
    if (known === undefined) {
      this.#children.set(key, child);
      if (++nodeCount > MAX_NODES) forget();
    } else if (child === this.#latest || child === this.#previous) {
      // Prediction missed it, so it came under another tag.
      child.wire = new WireBytes(input.bytes, start, input.pos);
      return child;
    }
    this.#previous = this.#latest;
    this.#latest = child;
    return known;
  }

  /** The keys that lead here, in wire order. */
  keys(): Term[] {
    const keys: Term[] = [];
    for (let node: KeyNode = this; node.parent !== undefined; node = node.parent)
      keys.push(node.term);
    return keys.reverse();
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
  const root = new KeyNode(undefined, null, new WireBytes(Uint8Array.of(tags.MAP_EXT), 0, 1));
  roots[index] = root;
  return root;
}

/**
 * Reads the next key if it is of a kind that maps can share, which bytes are not, being mutable.
 * Otherwise it returns `undefined` and leaves the key unread.
 */
export function readSharedKey(input: Input): Term | undefined {
  const start = input.pos;
  const tag = input.u8();
  if (tags.isAtomTag(tag)) return readAtom(input, tag);
  if (tag === tags.SMALL_INTEGER_EXT) return input.u8();
  if (tag === tags.BINARY_EXT && input.u32() <= MAX_KEY_BYTES) {
    input.pos = start + 1;
    const key = readBinary(input);
    if (typeof key === "string") return key;
  }
  input.pos = start;
  return undefined;
}
