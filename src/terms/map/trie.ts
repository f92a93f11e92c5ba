import { STRUCT_KEY } from "../atom.js";
import { compareKnown } from "../order.js";
import type { Term } from "../term.js";
import { asTerm } from "../term-like.js";
import { type Entries, sortEntries } from "./entries.js";
import { keyHash, sameKey } from "./key-hash.js";

/** One entry, and the chain of the others that share its slot, in the order of `precedes`. */
class Leaf {
  // Declared only: fields that start as `undefined` would cost every leaf a second set of writes.
  declare readonly hash: number;
  declare readonly key: Term;
  declare readonly value: unknown;
  declare readonly next: Chain;

  constructor(hash: number, key: Term, value: unknown, next: Chain) {
    this.hash = hash;
    this.key = key;
    this.value = value;
    this.next = next;
  }
}

type Chain = Leaf | null;

/**
 * Sixteen slots, chosen by four more bits of the hash at each level. An update copies a branch at
 * every level, so they are narrow, and short chains spare the last level.
 */
type Branch = (Branch | Chain)[];

const BITS_PER_LEVEL = 4;
const SLOT_MASK = 15;
const HASH_BITS = 32;
/** A longer chain becomes a branch, while the hash has bits left, and a smaller branch a chain. */
const MAX_CHAIN = 4;

const EMPTY: Branch = /* @__PURE__ */ Array.from({ length: SLOT_MASK + 1 }, () => null);

/** V8 allocates a literal in line, where `slice` is a call. */
function copyOf(b: Branch): Branch {
  // biome-ignore format: eight to a line
  return [
    b[0], b[1], b[2], b[3], b[4], b[5], b[6], b[7],
    b[8], b[9], b[10], b[11], b[12], b[13], b[14], b[15],
  ] as Branch;
}

/**
 * A large map that has been changed: a persistent hash trie. Its nodes depend only on its entries,
 * and not on the updates that led to them, so a test framework can compare two by their roots.
 */
export class Trie {
  declare readonly root: Branch;
  declare readonly size: number;
  declare readonly hasStructKey: boolean;
  #ordered: Entries | undefined;

  private constructor(root: Branch, size: number, hasStructKey: boolean) {
    this.root = root;
    this.size = size;
    this.hasStructKey = hasStructKey;
  }

  /** From distinct keys. */
  static of({ keys, values }: Entries): Trie {
    const root = copyOf(EMPTY);
    for (let i = 0; i < keys.length; i++)
      addInPlace(root, 0, keyHash(keys[i]!), keys[i]!, values[i]);
    return new Trie(root, keys.length, keys.includes(STRUCT_KEY));
  }

  fetch(key: Term): unknown {
    const hash = keyHash(key);
    let node: Branch | Chain = this.root;
    for (let rest = hash; Array.isArray(node); rest >>>= BITS_PER_LEVEL) {
      node = node[rest & SLOT_MASK] as Branch | Chain;
    }
    return find(node, hash, key)?.value;
  }

  put(given: Term, value: unknown): Trie {
    const key = typeof given === "object" ? asTerm(given) : given;
    const hash = keyHash(key);
    const root = copyOf(this.root);
    let branch = root;
    let shift = 0;
    for (let child = root[hash & SLOT_MASK]; Array.isArray(child); ) {
      const copy = copyOf(child);
      branch[(hash >>> shift) & SLOT_MASK] = copy;
      branch = copy;
      shift += BITS_PER_LEVEL;
      child = copy[(hash >>> shift) & SLOT_MASK];
    }
    const slot = (hash >>> shift) & SLOT_MASK;
    const chain = branch[slot] as Chain;
    const old = find(chain, hash, key);
    if (old === null) addInPlace(branch, shift, hash, key, value);
    else branch[slot] = withLeaf(without(chain!, old), hash, old.key, value);
    const size = old === null ? this.size + 1 : this.size;
    return new Trie(root, size, this.hasStructKey || key === STRUCT_KEY);
  }

  /** Returns this very trie if the key is absent. */
  delete(given: Term): Trie {
    const key = typeof given === "object" ? asTerm(given) : given;
    const root = remove(this.root, 0, keyHash(key), key);
    if (root === this.root) return this;
    return new Trie(root as Branch, this.size - 1, this.hasStructKey && key !== STRUCT_KEY);
  }

  /** The entries in hash order, which differs from run to run. */
  unordered(): Entries {
    const entries = { keys: [], values: [] };
    collect(this.root, entries);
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

function find(chain: Chain, hash: number, key: Term): Chain {
  let leaf = chain;
  while (leaf !== null && (leaf.hash !== hash || !sameKey(leaf.key, key))) leaf = leaf.next;
  return leaf;
}

/** Adds an absent key by changing branches in place, so no finished trie may share them yet. */
function addInPlace(branch: Branch, shift: number, hash: number, key: Term, value: unknown): void {
  const slot = (hash >>> shift) & SLOT_MASK;
  const child = branch[slot] as Branch | Chain;
  const deeper = shift + BITS_PER_LEVEL;
  if (Array.isArray(child)) {
    addInPlace(child, deeper, hash, key, value);
    return;
  }
  const chain = withLeaf(child, hash, key, value);
  branch[slot] = deeper < HASH_BITS && lengthOf(chain) > MAX_CHAIN ? spread(chain, deeper) : chain;
}

/** The chain with an entry for an absent key, in its place. */
function withLeaf(chain: Chain, hash: number, key: Term, value: unknown): Leaf {
  if (chain === null || precedes(hash, key, chain)) return new Leaf(hash, key, value, chain);
  return new Leaf(chain.hash, chain.key, chain.value, withLeaf(chain.next, hash, key, value));
}

function precedes(hash: number, key: Term, leaf: Leaf): boolean {
  return hash === leaf.hash ? compareKnown(key, leaf.key) < 0 : hash < leaf.hash;
}

function lengthOf(chain: Chain): number {
  let length = 0;
  for (let leaf = chain; leaf !== null; leaf = leaf.next) length++;
  return length;
}

function spread(chain: Chain, shift: number): Branch {
  const branch = copyOf(EMPTY);
  for (let leaf = chain; leaf !== null; leaf = leaf.next) {
    addInPlace(branch, shift, leaf.hash, leaf.key, leaf.value);
  }
  return branch;
}

/** Returns `branch` itself if the key is absent. */
function remove(branch: Branch, shift: number, hash: number, key: Term): Branch | Chain {
  const slot = (hash >>> shift) & SLOT_MASK;
  const child = branch[slot] as Branch | Chain;
  let rest: Branch | Chain;
  if (Array.isArray(child)) rest = remove(child, shift + BITS_PER_LEVEL, hash, key);
  else {
    const old = find(child, hash, key);
    rest = old === null ? child : without(child!, old);
  }
  if (rest === child) return branch;
  const copy = copyOf(branch);
  copy[slot] = rest;
  return shift > 0 && !Array.isArray(rest) && isSmall(copy) ? joined(copy) : copy;
}

/** Whether a branch holds few enough entries for one chain. */
function isSmall(branch: Branch): boolean {
  // Counting the slots first mostly spares looking into them, where the CPU's cache would miss.
  let count = 0;
  for (let slot = 0; slot <= SLOT_MASK; slot++) if (branch[slot] !== null) count++;
  if (count > MAX_CHAIN) return false;
  count = 0;
  for (let slot = 0; slot <= SLOT_MASK; slot++) {
    const child = branch[slot] as Branch | Chain;
    if (Array.isArray(child)) return false;
    count += lengthOf(child);
  }
  return count <= MAX_CHAIN;
}

/** One chain of the entries of a branch that holds only chains. */
function joined(branch: Branch): Chain {
  let chain: Chain = null;
  for (let slot = 0; slot <= SLOT_MASK; slot++) {
    for (let leaf = branch[slot] as Chain; leaf !== null; leaf = leaf.next) {
      chain = withLeaf(chain, leaf.hash, leaf.key, leaf.value);
    }
  }
  return chain;
}

/** The chain without one of its leaves. */
function without(chain: Leaf, unwanted: Leaf): Chain {
  if (chain === unwanted) return chain.next;
  return new Leaf(chain.hash, chain.key, chain.value, without(chain.next!, unwanted));
}

function collect(node: Branch | Chain, into: { keys: Term[]; values: unknown[] }): void {
  if (Array.isArray(node)) {
    for (const child of node) collect(child, into);
    return;
  }
  for (let leaf = node; leaf !== null; leaf = leaf.next) {
    into.keys.push(leaf.key);
    into.values.push(leaf.value);
  }
}
