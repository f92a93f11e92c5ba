import { STRUCT_KEY } from "../atom.js";
import type { Term } from "../term.js";
import { asTerm } from "../term-like.js";
import { type Entries, sortEntries } from "./entries.js";
import { keyHash, sameKey } from "./key-hash.js";

/** One entry, and the chain of the others that share its slot. */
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
/** A longer chain becomes a branch, while the hash has bits left. */
const MAX_CHAIN = 4;

const EMPTY: Branch = /* @__PURE__ */ Array.from({ length: SLOT_MASK + 1 }, () => null);

/** A large map that has been changed: a persistent hash trie. */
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

  /** From distinct keys. */
  static of({ keys, values }: Entries): Trie {
    const root = EMPTY.slice();
    for (let i = 0; i < keys.length; i++)
      addInPlace(root, 0, keyHash(keys[i]!), keys[i]!, values[i]);
    return new Trie(root, keys.length, keys.includes(STRUCT_KEY));
  }

  fetch(key: Term): unknown {
    const hash = keyHash(key);
    let node: Branch | Chain = this.#root;
    for (let rest = hash; Array.isArray(node); rest >>>= BITS_PER_LEVEL) {
      node = node[rest & SLOT_MASK] as Branch | Chain;
    }
    return find(node, hash, key)?.value;
  }

  put(given: Term, value: unknown): Trie {
    const key = typeof given === "object" ? asTerm(given) : given;
    const hash = keyHash(key);
    const root = this.#root.slice();
    let branch = root;
    let shift = 0;
    for (let child = root[hash & SLOT_MASK]; Array.isArray(child); ) {
      const copy = child.slice();
      branch[(hash >>> shift) & SLOT_MASK] = copy;
      branch = copy;
      shift += BITS_PER_LEVEL;
      child = copy[(hash >>> shift) & SLOT_MASK];
    }
    const slot = (hash >>> shift) & SLOT_MASK;
    const chain = branch[slot] as Chain;
    const old = find(chain, hash, key);
    if (old === null) addInPlace(branch, shift, hash, key, value);
    else branch[slot] = new Leaf(hash, old.key, value, without(chain!, old));
    const size = old === null ? this.size + 1 : this.size;
    return new Trie(root, size, this.hasStructKey || key === STRUCT_KEY);
  }

  /** Returns this very trie if the key is absent. */
  delete(given: Term): Trie {
    const key = typeof given === "object" ? asTerm(given) : given;
    const root = remove(this.#root, 0, keyHash(key), key);
    if (root === this.#root) return this;
    return new Trie(root as Branch, this.size - 1, this.hasStructKey && key !== STRUCT_KEY);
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
  const chain = new Leaf(hash, key, value, child);
  branch[slot] = deeper < HASH_BITS && lengthOf(chain) > MAX_CHAIN ? spread(chain, deeper) : chain;
}

function lengthOf(chain: Chain): number {
  let length = 0;
  for (let leaf = chain; leaf !== null; leaf = leaf.next) length++;
  return length;
}

function spread(chain: Chain, shift: number): Branch {
  const branch = EMPTY.slice();
  for (let leaf = chain; leaf !== null; leaf = leaf.next) {
    addInPlace(branch, shift, leaf.hash, leaf.key, leaf.value);
  }
  return branch;
}

/** Returns `node` itself if the key is absent. A branch that is left empty goes. */
function remove(node: Branch | Chain, shift: number, hash: number, key: Term): Branch | Chain {
  if (!Array.isArray(node)) {
    const old = find(node, hash, key);
    return old === null ? node : without(node!, old);
  }
  const slot = (hash >>> shift) & SLOT_MASK;
  const child = remove(node[slot] as Branch | Chain, shift + BITS_PER_LEVEL, hash, key);
  if (child === node[slot]) return node;
  const copy = node.slice();
  copy[slot] = child;
  return child === null && isEmpty(copy) ? null : copy;
}

function isEmpty(branch: Branch): boolean {
  for (let slot = 0; slot <= SLOT_MASK; slot++) if (branch[slot] !== null) return false;
  return true;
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
