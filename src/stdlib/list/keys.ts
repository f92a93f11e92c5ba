// Elixir's functions on lists of tuples: the list comes first, and positions count from 0.

import { KeyError } from "../../base/errors.js";
import { show } from "../../terms/print/flat.js";
import type { TermLike } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Sorter } from "../common/sorter.js";
import type { Edited, ItemOf } from "./core/cells.js";
import {
  keyDeleted,
  keyFound,
  keyPlace,
  keyReplaced,
  keySorted,
  keyTaken,
  type PartIn,
  searchPlace,
  type TupleArgument,
  type TupleIn,
  type TupleList,
} from "./core/keyed.js";

type Position = number | bigint;

/**
 * The first tuple whose element at `position` equals `key`, where `1` equals `1.0`. If there is
 * none, it gives `fallback`, which is `null` unless given. An array is no tuple, and is passed
 * over.
 *
 * An integer is compared with a float exactly. The BEAM rounds the integer in this search, so that
 * the key 2^53 + 1 finds the float 2^53, although the two are not `==`.
 *
 * @example
 * List.keyfind([tuple("a", 1), tuple("b", 2)], float(2), 1); // => tuple("b", 2)
 */
export function keyfind<L, Fallback = null>(
  list: TupleList<L>,
  key: TermLike,
  position: Position,
  fallback?: Fallback,
): TupleIn<L> | NoInfer<Fallback>;
export function keyfind(
  list: unknown,
  key: unknown,
  position: unknown,
  fallback: unknown = null,
): unknown {
  return keyFound(searchPlace("List.keyfind", position, 0), list, key) ?? fallback;
}

/** As `keyfind`, but it throws `KeyError` if no tuple has `key`. */
export function keyfindOrThrow<L>(
  list: TupleList<L>,
  key: TermLike,
  position: Position,
): TupleIn<L>;
export function keyfindOrThrow(list: unknown, key: unknown, position: unknown): unknown {
  const caller = "List.keyfindOrThrow";
  const found = keyFound(searchPlace(caller, position, 0), list, key);
  if (found !== undefined) return found;
  const reason = `key ${show(key)} at position ${show(position)} not found in ${show(list)}`;
  throw new KeyError(key, `${caller}: ${reason}`);
}

/** Whether `keyfind` would find a tuple. */
export function keymember<L>(list: TupleList<L>, key: TermLike, position: Position): boolean {
  return keyFound(searchPlace("List.keymember", position, 0), list, key) !== undefined;
}

/** The list without the tuple that `keyfind` would find. */
export function keydelete<L>(list: TupleList<L>, key: TermLike, position: Position): Edited<L>;
export function keydelete(list: unknown, key: unknown, position: unknown): unknown {
  return keyDeleted(keyPlace("List.keydelete", position, 0), list, key);
}

/**
 * `{tuple, rest}`: the tuple that `keyfind` would find, and the list without it; or else `null`.
 */
export function keytake<L>(
  list: TupleList<L>,
  key: TermLike,
  position: Position,
): Tuple<readonly [TupleIn<L>, Edited<L>]> | null;
export function keytake(list: unknown, key: unknown, position: unknown): unknown {
  const taken = keyTaken(keyPlace("List.keytake", position, 0), list, key);
  return taken === undefined ? null : new Tuple(taken);
}

/** The list with `replacement` in place of the tuple that `keyfind` would find, if there is one. */
export function keyreplace<L, T>(
  list: TupleList<L>,
  key: TermLike,
  position: Position,
  replacement: TupleArgument<T>,
): Edited<L, T>;
export function keyreplace(
  list: unknown,
  key: unknown,
  position: unknown,
  replacement: unknown,
): unknown {
  return keyReplaced(keyPlace("List.keyreplace", position, 0), list, key, replacement, "ignore");
}

/** As `keyreplace`, but if no tuple has `key`, it adds `replacement` at the end. */
export function keystore<L, T>(
  list: TupleList<L>,
  key: TermLike,
  position: Position,
  replacement: TupleArgument<T>,
): Edited<L, T>;
export function keystore(
  list: unknown,
  key: unknown,
  position: unknown,
  replacement: unknown,
): unknown {
  return keyReplaced(keyPlace("List.keystore", position, 0), list, key, replacement, "append");
}

/**
 * The tuples sorted by their elements at `position`, with a `sorter` as for `Enum.sort`. Ties keep
 * their order, also for `"desc"`.
 *
 * An array or a plain object among the tuples always throws, even in a list of one element, which
 * Elixir would not examine.
 *
 * @example
 * List.keysort([tuple("a", 1), tuple("b", 2)], 1, "desc"); // => [tuple("b", 2), tuple("a", 1)]
 */
export function keysort<L, const P extends number>(
  list: TupleList<L>,
  position: P | bigint,
  sorter?: Sorter<PartIn<L, P>>,
): ItemOf<L>[];
export function keysort(list: unknown, position: unknown, sorter: unknown = "asc"): unknown[] {
  return keySorted(keyPlace("List.keysort", position, 0), list, sorter);
}
