import { ArgumentError, KeyError } from "../../../base/errors.js";
import { pairsOf } from "../../../terms/arguments.js";
import { assertDefined } from "../../../terms/kind.js";
import { pairOf } from "../../../terms/map/term-map.js";
import { show } from "../../../terms/print/flat.js";
import type { Tuple } from "../../../terms/tuple.js";
import type { Entry } from "./node.js";

/** An entry as a JavaScript pair or a two-element tuple. */
export type Pair<K, V> = readonly [K, V] | Tuple<readonly [K, V]>;

export function checkedValue<V>(value: V): V {
  assertDefined(value, "a tree's value");
  return value;
}

export function entriesOf<K, V>(pairs: Iterable<Pair<K, V>>): Entry<K, V>[] {
  return pairsOf(pairs).map((pair) => {
    const [key, value] = pairOf(pair) as readonly [K, V];
    return { key, value: checkedValue(value) };
  });
}

export function keyNotFound(key: unknown): KeyError {
  return new KeyError(key, `key ${show(key)} not found`);
}

export function keyExists(key: unknown): ArgumentError {
  return new ArgumentError(`key ${show(key)} is already present`, "key_exists");
}

/** Returns what was read from one end of a tree, and throws if the tree was empty. */
export function nonEmpty<Found>(found: Found | undefined): Found {
  if (found !== undefined) return found;
  throw new ArgumentError("the tree is empty", "empty_tree");
}
