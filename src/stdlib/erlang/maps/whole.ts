// The functions that make a map, list its parts, or combine two.

import { assertFunction } from "../../../terms/arguments.js";
import { EMPTY_MAP, mapOfAny, type TermMap } from "../../../terms/map/term-map.js";
import type { Defined, Term, TermLike } from "../../../terms/term.js";
import { itself } from "../../enum/enumerable.js";
import { groupsOf } from "../../enum/group.js";
import { type AnyList, type ItemOf, properList } from "../../list/core/cells.js";
import { columnsOf, type PartIn, type TupleList } from "../../list/core/keyed.js";
import {
  type AnyMap,
  type KeyOf,
  keysArgument,
  mapArgument,
  type StoredKey,
  type ValueOf,
  valueArgument,
} from "./arguments.js";

type Combine<A, B, V> = (key: KeyOf<A | B>, left: ValueOf<A>, right: ValueOf<B>) => V;
type Callback = (...args: never[]) => unknown;

/** The map with no entries. */
function newMap<K = Term, V = Term>(): TermMap<K, V> {
  return EMPTY_MAP as TermMap<unknown, unknown> as TermMap<K, V>;
}

export { newMap as new };

/**
 * A map of `{key, value}` tuples. The last of equal keys wins. For pairs that are arrays, use
 * `TermMap.from`.
 *
 * @example
 * inspect(maps.fromList([tuple("a", 1), tuple("a", 2)])); // => '%{"a" => 2}'
 */
export function fromList<L>(list: TupleList<L>): TermMap<StoredKey<PartIn<L, 0>>, PartIn<L, 1>>;
export function fromList(list: unknown): unknown {
  const caller = "maps.fromList";
  const [keys, values] = columnsOf(caller, list, 2) as [unknown[], unknown[]];
  for (const value of values) valueArgument(caller, value);
  return mapOfAny({ keys: keysArgument(caller, keys), values });
}

/** A map that gives each of `keys` the same value. */
export function fromKeys<L, V>(
  keys: AnyList<L>,
  value: V & Defined,
): TermMap<StoredKey<ItemOf<L>>, V>;
export function fromKeys(keys: unknown, value: unknown): unknown {
  valueArgument("maps.fromKeys", value);
  const terms = keysArgument("maps.fromKeys", keys);
  return mapOfAny({ keys: terms, values: terms.map(() => value) });
}

/**
 * A map from each result of `keyOf` to the elements that give it, in their order, or to what
 * `change` makes of those. As in Erlang, the callbacks get the last element first.
 *
 * @example
 * maps.groupsFromList((word) => word.length, ["ant", "be", "ape"]).get(3); // => ["ant", "ape"]
 */
export function groupsFromList<L, K extends TermLike>(
  keyOf: (element: ItemOf<L>) => K,
  list: AnyList<L>,
): TermMap<StoredKey<K>, ItemOf<L>[]>;
export function groupsFromList<L, K extends TermLike, V>(
  keyOf: (element: ItemOf<L>) => K,
  change: (element: ItemOf<L>) => V,
  list: AnyList<L>,
): TermMap<StoredKey<K>, V[]>;
export function groupsFromList(keyOf: Callback, ...rest: unknown[]): unknown {
  const caller = "maps.groupsFromList";
  const [change, list] = (rest.length < 2 ? [itself, rest[0]] : rest) as [Callback, unknown];
  assertFunction(keyOf, "the first callback", caller);
  assertFunction(change, "the second callback", caller);
  const entries = properList(caller, list)
    .toReversed()
    .map((element) => ({ key: keyOf(element as never), value: change(element as never) }));
  const { keys, groups } = groupsOf(caller, entries.reverse(), ({ key }) => key);
  return mapOfAny({ keys, values: groups.map((group) => group.map(({ value }) => value)) });
}

/** How many entries the map has. */
export function size<M>(map: AnyMap<M>): number {
  return mapArgument("maps.size", map).size;
}

/** The keys, in key order. */
export function keys<M>(map: AnyMap<M>): KeyOf<M>[] {
  return mapArgument("maps.keys", map).keys() as KeyOf<M>[];
}

/** The values, in the order of their keys. */
export function values<M>(map: AnyMap<M>): ValueOf<M>[] {
  return mapArgument("maps.values", map).values() as ValueOf<M>[];
}

function combined(
  caller: string,
  method: "merge" | "intersect",
  left: unknown,
  right: unknown,
  combine: Callback,
): unknown {
  assertFunction(combine, "the callback", caller);
  const first = mapArgument(caller, left, "the first map");
  return first[method](mapArgument(caller, right, "the second map"), (key, a, b) =>
    valueArgument(caller, combine(key as never, a as never, b as never)),
  );
}

const theSecond = (_key: unknown, _left: unknown, right: unknown): unknown => right;

/** The entries of both maps. For a key that both have, the value of `right` wins. */
export function merge<A, B>(
  left: AnyMap<A>,
  right: AnyMap<B>,
): TermMap<KeyOf<A | B>, ValueOf<A | B>>;
export function merge(left: unknown, right: unknown): unknown {
  return combined("maps.merge", "merge", left, right, theSecond);
}

/** As `merge`, but for a key that both have, `combine` gets the key and the two values. */
export function mergeWith<A, B, V>(
  combine: Combine<A, B, V>,
  left: AnyMap<A>,
  right: AnyMap<B>,
): TermMap<KeyOf<A | B>, ValueOf<A | B> | V>;
export function mergeWith(combine: Callback, left: unknown, right: unknown): unknown {
  return combined("maps.mergeWith", "merge", left, right, combine);
}

/** The entries of `right` whose keys `left` has too. */
export function intersect<A, B>(left: AnyMap<A>, right: AnyMap<B>): TermMap<KeyOf<B>, ValueOf<B>>;
export function intersect(left: unknown, right: unknown): unknown {
  return combined("maps.intersect", "intersect", left, right, theSecond);
}

/** The keys that both maps have, each with what `combine` makes of it and the two values. */
export function intersectWith<A, B, V>(
  combine: Combine<A, B, V>,
  left: AnyMap<A>,
  right: AnyMap<B>,
): TermMap<KeyOf<B>, V>;
export function intersectWith(combine: Callback, left: unknown, right: unknown): unknown {
  return combined("maps.intersectWith", "intersect", left, right, combine);
}
