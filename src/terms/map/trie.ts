import { STRUCT_KEY } from "../builders.js";
import type { Term } from "../term.js";
import { type Entries, sortEntries } from "./entries.js";
import { keyHash, sameKey } from "./key-hash.js";

/** One entry. `next` chains the rare others whose whole hash is the same. */
interface Leaf {
  readonly hash: number;
  readonly key: Term;
  readonly value: unknown;
  readonly next: Leaf | undefined;
}

/**
 * A bitmap of which of 32 slots are taken, then those slots' nodes. Each level uses five more bits
 * of the hash. Below the root, a branch never holds just one leaf.
 */
type Branch = [bitmap: number, ...children: Node[]];
type Node = Branch | Leaf;

const BITS_PER_LEVEL = 5;
const SLOT_MASK = 31;

/** A large map that has been changed: a persistent hash array mapped trie. */
export class Trie {
  readonly #root: Branch;
  readonly size: number;
  readonly hasStructKey: boolean;
  #ordered: Entries | undefined;

  private constructor(root: Branch, size: number, hasStructKey: boolean) {
    this.#root = root;
    this.size = size;
    this.hasStructKey = hasStructKey;
  }

  static of({ keys, values }: Entries): Trie {
    let trie = new Trie([0], 0, false);
    for (let i = 0; i < keys.length; i++) trie = trie.put(keys[i] as Term, values[i]);
    return trie;
  }

  fetch(key: Term): unknown {
    return find(this.#root, keyHash(key), key)?.value;
  }

  put(key: Term, value: unknown): Trie {
    const hash = keyHash(key);
    const old = find(this.#root, hash, key);
    const leaf = { hash, key: old === undefined ? key : old.key, value, next: undefined };
    const size = old === undefined ? this.size + 1 : this.size;
    return new Trie(insert(this.#root, leaf, 0), size, this.hasStructKey || key === STRUCT_KEY);
  }

  /** Returns this very trie if the key is absent. */
  delete(key: Term): Trie {
    const old = find(this.#root, keyHash(key), key);
    if (old === undefined) return this;
    const root = remove(this.#root, old, 0) as Branch;
    return new Trie(root, this.size - 1, this.hasStructKey && key !== STRUCT_KEY);
  }

  /** The entries in hash order, which differs from run to run. */
  unordered(): Entries {
    const entries = { keys: [], values: [] };
    collect(this.#root, entries);
    return entries;
  }

  ordered(): Entries {
    this.#ordered ??= sortEntries(this.unordered());
    return this.#ordered;
  }

  toTrie(): Trie {
    return this;
  }
}

function slotBit(hash: number, shift: number): number {
  return 1 << ((hash >>> shift) & SLOT_MASK);
}

/** Where a slot's node is in its branch: after the bitmap and the nodes of the lower slots. */
function childIndex(bitmap: number, bit: number): number {
  let count = bitmap & (bit - 1);
  count -= (count >>> 1) & 0x55555555;
  count = (count & 0x33333333) + ((count >>> 2) & 0x33333333);
  return 1 + (Math.imul((count + (count >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24);
}

function find(root: Branch, hash: number, key: Term): Leaf | undefined {
  let node: Node = root;
  for (let shift = 0; Array.isArray(node); shift += BITS_PER_LEVEL) {
    const bit = slotBit(hash, shift);
    if ((node[0] & bit) === 0) return undefined;
    node = node[childIndex(node[0], bit)] as Node;
  }
  if (node.hash !== hash) return undefined;
  let leaf: Leaf | undefined = node;
  while (leaf !== undefined && !sameKey(leaf.key, key)) leaf = leaf.next;
  return leaf;
}

function insert(branch: Branch, leaf: Leaf, shift: number): Branch {
  const bit = slotBit(leaf.hash, shift);
  const at = childIndex(branch[0], bit);
  if ((branch[0] & bit) === 0) return withSlot(branch, bit, at, leaf);
  const child = branch[at] as Node;
  const deeper = shift + BITS_PER_LEVEL;
  if (Array.isArray(child)) return withChild(branch, at, insert(child, leaf, deeper));
  if (child.hash !== leaf.hash) {
    return withChild(branch, at, insert([slotBit(child.hash, deeper), child], leaf, deeper));
  }
  const others = unchain(child, leaf.key);
  return withChild(branch, at, others === undefined ? leaf : { ...leaf, next: others });
}

/** Removes a leaf that is present. A branch left with one leaf gives way to it. */
function remove(branch: Branch, leaf: Leaf, shift: number): Node {
  const bit = slotBit(leaf.hash, shift);
  const at = childIndex(branch[0], bit);
  const child = branch[at] as Node;
  const rest = Array.isArray(child)
    ? remove(child, leaf, shift + BITS_PER_LEVEL)
    : unchain(child, leaf.key);
  const left = rest === undefined ? withoutSlot(branch, bit, at) : withChild(branch, at, rest);
  return shift > 0 && left.length === 2 && !Array.isArray(left[1]) ? left[1]! : left;
}

/** The chain without the leaf that holds this very key object. */
function unchain(chain: Leaf | undefined, key: Term): Leaf | undefined {
  if (chain === undefined) return undefined;
  return chain.key === key ? chain.next : { ...chain, next: unchain(chain.next, key) };
}

function withChild(branch: Branch, at: number, child: Node): Branch {
  const copy = branch.slice() as Branch;
  copy[at] = child;
  return copy;
}

function withSlot(branch: Branch, bit: number, at: number, leaf: Leaf): Branch {
  const copy = branch.toSpliced(at, 0, leaf) as Branch;
  copy[0] |= bit;
  return copy;
}

function withoutSlot(branch: Branch, bit: number, at: number): Branch {
  const copy = branch.toSpliced(at, 1) as Branch;
  copy[0] ^= bit;
  return copy;
}

function collect(node: Node, into: { keys: Term[]; values: unknown[] }): void {
  if (Array.isArray(node)) {
    for (let i = 1; i < node.length; i++) collect(node[i] as Node, into);
    return;
  }
  for (let leaf: Leaf | undefined = node; leaf !== undefined; leaf = leaf.next) {
    into.keys.push(leaf.key);
    into.values.push(leaf.value);
  }
}
