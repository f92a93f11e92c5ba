// An iterator is the term that it is on the BEAM. One that has not started is `[0 | map]`, or
// `[keys | map]` if it has an order. One that has started is `{key, value, rest}`, or `:none`.

import { refusal, wrongKind } from "../../../terms/arguments.js";
import { type Atom, atom } from "../../../terms/atom.js";
import { ImproperList } from "../../../terms/improper-list.js";
import { isInstance, termTypeOf } from "../../../terms/kind.js";
import type { TermMap } from "../../../terms/map/term-map.js";
import type { Term } from "../../../terms/term.js";
import { Tuple } from "../../../terms/tuple.js";
import { choiceOf, type Tag } from "../../common/names.js";
import { type AtMost, customOrdering, sorted } from "../ordering.js";
import {
  type AnyMap,
  type KeyOf,
  keyArgument,
  keysArgument,
  mapArgument,
  type UntypedMap,
  type ValueOf,
  valueArgument,
} from "./arguments.js";

type MapIterator<K, V> = ImproperList<0 | K[], TermMap<K, V>> | Next<K, V>;
type Next<K, V> = Tuple<readonly [K, V, MapIterator<K, V>]> | Atom<"none">;

/** A map or an iterator. A `Term` of which nothing more is known also compiles. */
export type Source<S> = Term extends S
  ? S
  : S & (TermMap<unknown, unknown> | MapIterator<unknown, unknown>);

/** The type of the map that is `S`, or that `S` iterates over. */
export type MapIn<S> = Term extends S
  ? Term
  : S extends ImproperList<unknown, infer Map>
    ? Map
    : S extends Tuple<readonly [infer K, infer V, unknown]>
      ? TermMap<K, V>
      : Exclude<S, Atom>;

/**
 * An iterator over a map, for `next` and for the functions that take an iterator in place of a map.
 * The order is key order by default, the reverse for `"reversed"`, or the order of a function that
 * returns whether `a <= b`, as in `lists.sort`.
 *
 * An iterator is the same term as on the BEAM, so you can send it there. However, an iterator that
 * the BEAM has started over a large map points into the BEAM's own hash tree, and throws here.
 *
 * @example
 * maps.toList(maps.iterator(ex`%{1 => 0, 2 => 0}`, "reversed")); // => [tuple(2, 0), tuple(1, 0)]
 */
export function iterator<M>(
  map: AnyMap<M>,
  order?: Tag<"undefined" | "ordered" | "reversed"> | AtMost<KeyOf<M>>,
): MapIterator<KeyOf<M>, ValueOf<M>>;
export function iterator(map: unknown, order: unknown = "undefined"): unknown {
  const caller = "maps.iterator";
  const source = mapArgument(caller, map);
  if (typeof order === "function") {
    return new ImproperList([sorted(source.keys(), customOrdering(caller, order))], source);
  }
  const name = choiceOf(caller, "the order", order, ["undefined", "ordered", "reversed"]);
  if (name === "undefined") return new ImproperList([0], source);
  return new ImproperList([name === "ordered" ? source.keys() : source.keys().reverse()], source);
}

/**
 * `{key, value, rest}` for an iterator's next entry, where `rest` is an iterator over the others,
 * or `:none` at the end.
 *
 * The first call lists all the entries, and each later call takes constant time.
 *
 * @example
 * inspect(maps.next(maps.iterator(ex`%{a: 1}`))); // => "{:a, 1, :none}"
 */
export function next<I>(
  iterator: Term extends I ? I : I & MapIterator<unknown, unknown>,
): Next<KeyOf<MapIn<I>>, ValueOf<MapIn<I>>>;
export function next(iterator: unknown): unknown {
  if (iterator === atom("none") || stepOf(iterator) !== undefined) return iterator;
  const { keys, values } = unstartedEntries("maps.next", iterator);
  return keys.reduceRight<unknown>(
    (rest, key, i) => new Tuple([key, values[i], rest]),
    atom("none"),
  );
}

/** Entries in the order in which they are visited. The arrays may be a map's own. */
export interface Visit {
  readonly keys: readonly Term[];
  readonly values: readonly unknown[];
  /** The map that they come from, if that is known. */
  readonly map?: UntypedMap;
}

/** The entries of a map, or those that an iterator has left. */
export function entriesOf(caller: string, source: unknown): Visit {
  const keys: Term[] = [];
  const values: unknown[] = [];
  let rest = source;
  for (let step = stepOf(rest); step !== undefined; step = stepOf(rest)) {
    keys.push(keyArgument(caller, step[0]));
    values.push(valueArgument(caller, step[1]));
    rest = step[2];
  }
  if (rest === atom("none")) return { keys, values };
  if (keys.length === 0 && !(rest instanceof ImproperList)) {
    const map = mapArgument(caller, rest);
    return { ...map.ordered(), map };
  }
  const more = unstartedEntries(caller, rest);
  return { ...more, keys: keys.concat(more.keys), values: values.concat(more.values) };
}

function stepOf(value: unknown): readonly unknown[] | undefined {
  return value instanceof Tuple && value.elements.length === 3 ? value.elements : undefined;
}

function unstartedEntries(caller: string, iterator: unknown): Visit {
  const isCell = iterator instanceof ImproperList && iterator.elements.length === 1;
  const [path, map]: unknown[] = isCell ? [iterator.elements[0], iterator.tail] : [];
  if (isInstance(map) && map.termType === "map") {
    if (path === 0 || path === 0n) return { ...map.ordered(), map };
    if (termTypeOf(path) === "integer") {
      // Such a number is a place in the BEAM's own hash tree.
      throw refusal(caller, "the BEAM has begun this iterator, and only it can go on with it");
    }
    const keys = Array.isArray(path) ? keysArgument(caller, path) : undefined;
    const values = keys?.map((key) => map.fetch(key));
    if (keys && values && !values.includes(undefined)) return { keys, values, map };
  }
  throw wrongKind(caller, "the iterator", "one that maps.iterator or maps.next gave", iterator);
}
