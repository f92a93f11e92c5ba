/**
 * The node of every kind of tree. Having one class keeps property reads in the shared code
 * monomorphic. A set or an `AvlTree` keeps its element in `key`, with a `null` value.
 *
 * Trees share nodes, so only the update that created a node may assign to its fields.
 */
export class Node<K, V> {
  // `declare` emits no field initialisers, which would write `undefined` to each field before the
  // constructor sets it.
  declare readonly key: K;
  declare left: Link<K, V>;
  declare right: Link<K, V>;
  declare readonly value: V;
  /**
   * Metadata whose meaning depends on the tree: a height (AVL), a rank (heap), or the subtree's
   * size (see counted.ts). It is 0 in trees that need none.
   */
  declare meta: number;

  constructor(key: K, value: V, left: Link<K, V>, right: Link<K, V>, meta: number) {
    // What a search reads comes first, where it is likeliest to lie in one line of the CPU's cache.
    this.key = key;
    this.left = left;
    this.right = right;
    this.value = value;
    this.meta = meta;
  }
}

/** A subtree. The empty one is `null`. */
export type Link<K, V> = Node<K, V> | null;

/** A key with its value. */
export interface Entry<K, V> {
  readonly key: K;
  readonly value: V;
}

/** A subtree with its number of nodes. */
export interface Sized<K, V> {
  readonly root: Link<K, V>;
  readonly size: number;
}

/** A new node for `entry`. */
export function branch<K, V>(
  entry: Entry<K, V>,
  left: Link<K, V>,
  right: Link<K, V>,
  meta: number,
): Node<K, V> {
  return new Node(entry.key, entry.value, left, right, meta);
}

export function pairAt<K, V>(entry: Entry<K, V>): [K, V] {
  return [entry.key, entry.value];
}

/**
 * One step of copying a path from the top down. Makes `child` the left child of the new node
 * `parent` if `side` is negative, and otherwise its right child. Returns the root of the copy,
 * which is `child` if there is no parent yet.
 */
export function attach<K, V>(
  root: Link<K, V>,
  parent: Link<K, V>,
  side: number,
  child: Link<K, V>,
): Link<K, V> {
  if (parent === null) return child;
  if (side < 0) parent.left = child;
  else parent.right = child;
  return root;
}
