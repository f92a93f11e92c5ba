/**
 * The node of every tree, so that the shared code meets one shape of object. A set or an `AvlTree`
 * keeps its element in `key`. A node changes only while the update that made it is running.
 */
export class Node<K, V> {
  // Declared only: fields that start as `undefined` would cost every node a second set of writes.
  declare readonly key: K;
  declare readonly value: V;
  declare left: Link<K, V>;
  declare right: Link<K, V>;
  /** What the tree's balancing rule keeps here: a height, a rank, or a count (see counted.ts). */
  declare readonly meta: number;

  constructor(key: K, value: V, left: Link<K, V>, right: Link<K, V>, meta: number) {
    this.key = key;
    this.value = value;
    this.left = left;
    this.right = right;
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

/** A root, and the number of nodes from there down. */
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

/** Hangs `child` on one side of a new node, or makes it the root. Returns the root. */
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
