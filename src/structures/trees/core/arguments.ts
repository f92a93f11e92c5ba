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

/**
 * A callback's answer, as in Erlang's `lists:filtermap`: `false` drops the item, `true` keeps it,
 * and `[true, other]` replaces it.
 */
export type FilterMapResult<Item> = boolean | readonly [true, Item];

export function filterMap<Item, Other>(
  items: readonly Item[],
  callback: (item: Item) => FilterMapResult<Other>,
): (Item | Other)[] {
  return items.flatMap((item): (Item | Other)[] => {
    const result = callback(item);
    if (typeof result === "boolean") return result ? [item] : [];
    if (Array.isArray(result) && result.length === 2 && result[0] === true) return [result[1]];
    throw new ArgumentError(
      `the callback must return a boolean or [true, item], not ${show(result)}`,
    );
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
