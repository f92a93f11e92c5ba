// The functions that read or change the entries under given keys. Keys match strictly.

import { KeyError } from "../../../base/errors.js";
import { assertFunction } from "../../../terms/arguments.js";
import { type Atom, atom } from "../../../terms/atom.js";
import type { TermMap } from "../../../terms/map/term-map.js";
import { show } from "../../../terms/print/flat.js";
import type { Defined, TermLike } from "../../../terms/term.js";
import { Tuple } from "../../../terms/tuple.js";
import type { AnyList } from "../../list/core/cells.js";
import {
  type AnyMap,
  type KeyOf,
  keyArgument,
  keysArgument,
  mapArgument,
  type StoredKey,
  type ValueOf,
  valueArgument,
} from "./arguments.js";

/** A map of the type `M`, which may also have keys of the type `K` and values of the type `V`. */
type With<M, K = never, V = never> = TermMap<KeyOf<M> | StoredKey<K>, ValueOf<M> | V>;

function lookUp(caller: string, key: unknown, map: unknown): unknown {
  return mapArgument(caller, map).fetch(keyArgument(caller, key));
}

function lookUpOrThrow(caller: string, key: unknown, map: unknown): unknown {
  const value = lookUp(caller, key, map);
  if (value !== undefined) return value;
  throw new KeyError(key, `${caller}: key ${show(key)} not found in ${show(map)}`);
}

function stored(caller: string, key: unknown, value: unknown, map: unknown): unknown {
  return mapArgument(caller, map).put(keyArgument(caller, key), valueArgument(caller, value));
}

/**
 * The value under `key`. If there is none, it gives `fallback`, or without one throws `KeyError`.
 *
 * @example
 * maps.get(atom("a"), ex`%{a: 1}`); // => 1
 * maps.get("a", ex`%{a: 1}`, 0); // => 0
 * maps.get("a", ex`%{a: 1}`); // throws KeyError
 */
export function get<M>(key: TermLike, map: AnyMap<M>): ValueOf<M>;
export function get<M, Fallback>(
  key: TermLike,
  map: AnyMap<M>,
  fallback: Fallback,
): ValueOf<M> | Fallback;
export function get(key: unknown, map: unknown, ...fallback: unknown[]): unknown {
  if (fallback.length === 0) return lookUpOrThrow("maps.get", key, map);
  const value = lookUp("maps.get", key, map);
  return value === undefined ? fallback[0] : value;
}

/** `{:ok, value}` for the value under `key`, or `:error` if there is none. */
export function find<M>(
  key: TermLike,
  map: AnyMap<M>,
): Tuple<readonly [Atom<"ok">, ValueOf<M>]> | Atom<"error">;
export function find(key: unknown, map: unknown): unknown {
  const value = lookUp("maps.find", key, map);
  return value === undefined ? atom("error") : new Tuple([atom("ok"), value]);
}

/** Whether the map has an entry under `key`. */
export function isKey<M>(key: TermLike, map: AnyMap<M>): boolean {
  return lookUp("maps.isKey", key, map) !== undefined;
}

/** The map with `value` under `key`, in place of any value that was there. */
export function put<M, K extends TermLike, V>(
  key: K,
  value: V & Defined,
  map: AnyMap<M>,
): With<M, K, V>;
export function put(key: unknown, value: unknown, map: unknown): unknown {
  return stored("maps.put", key, value, map);
}

/** As `put`, but it throws `KeyError` unless the map already has `key`. */
export function update<M, V>(key: TermLike, value: V & Defined, map: AnyMap<M>): With<M, never, V>;
export function update(key: unknown, value: unknown, map: unknown): unknown {
  lookUpOrThrow("maps.update", key, map);
  return stored("maps.update", key, value, map);
}

/**
 * The map with what `change` makes of the value under `key`. If there is none, it stores `initial`
 * as it is, or without one throws `KeyError`.
 *
 * @example
 * inspect(maps.updateWith("hits", (n) => n + 1, 1, maps.new())); // => '%{"hits" => 1}'
 */
export function updateWith<M, V>(
  key: TermLike,
  change: (value: ValueOf<M>) => V,
  map: AnyMap<M>,
): With<M, never, V>;
export function updateWith<M, K extends TermLike, V, Initial>(
  key: K,
  change: (value: ValueOf<M>) => V,
  initial: Initial & Defined,
  map: AnyMap<M>,
): With<M, K, V | Initial>;
export function updateWith(
  key: unknown,
  change: (value: never) => unknown,
  ...rest: unknown[]
): unknown {
  const caller = "maps.updateWith";
  assertFunction(change, "the callback", caller);
  const map = rest.pop();
  const value = rest.length === 0 ? lookUpOrThrow(caller, key, map) : lookUp(caller, key, map);
  return stored(caller, key, value === undefined ? rest[0] : change(value as never), map);
}

/** The map without `key`. An absent key changes nothing. */
export function remove<M>(key: TermLike, map: AnyMap<M>): With<M>;
export function remove(key: unknown, map: unknown): unknown {
  return mapArgument("maps.remove", map).delete(keyArgument("maps.remove", key));
}

/** `{value, rest}`: the value under `key` and the map without it, or `:error` if there is none. */
export function take<M>(
  key: TermLike,
  map: AnyMap<M>,
): Tuple<readonly [ValueOf<M>, With<M>]> | Atom<"error">;
export function take(key: unknown, map: unknown): unknown {
  const value = lookUp("maps.take", key, map);
  if (value === undefined) return atom("error");
  return new Tuple([value, mapArgument("maps.take", map).delete(keyArgument("maps.take", key))]);
}

/** Only the entries under `keys`. Absent keys are ignored. */
function withKeys<L, M>(keys: AnyList<L>, map: AnyMap<M>): With<M>;
function withKeys(keys: unknown, map: unknown): unknown {
  return mapArgument("maps.with", map).take(keysArgument("maps.with", keys));
}

export { withKeys as with };

/** The map without the entries under `keys`. Absent keys are ignored. */
export function without<L, M>(keys: AnyList<L>, map: AnyMap<M>): With<M>;
export function without(keys: unknown, map: unknown): unknown {
  return mapArgument("maps.without", map).drop(keysArgument("maps.without", keys));
}
