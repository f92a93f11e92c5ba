// Erlang's functions on lists of tuples: the key comes first, and positions count from 1.

import { assertFunction } from "../../../terms/arguments.js";
import { type Atom, atom } from "../../../terms/atom.js";
import type { Term, TermLike } from "../../../terms/term.js";
import { Tuple } from "../../../terms/tuple.js";
import type { Edited, ItemOf } from "../../list/core/cells.js";
import {
  type KeyPlace,
  keyDeleted,
  keyedList,
  keyFound,
  keyOf,
  keyPlace,
  keyReplaced,
  keySorted,
  keyTaken,
  searchPlace,
  type TupleArgument,
  type TupleIn,
  type TupleList,
} from "../../list/core/keyed.js";
import { merged, type Ordering, sorted, termOrdering } from "../ordering.js";

type Position = number | bigint;

/** The elements of a tuple with one more in front, so that positions from 1 index them. */
type FromOne<L> = readonly [never, ...TupleIn<L>["elements"]];

/** The type of the elements at the position `N` of a list's tuples. */
type KeyIn<L, N extends number> = Term extends ItemOf<L> ? Term : FromOne<L>[N];

/** `Parts` with the type `U` at the position `N`, or at any position if `N` is not known. */
type Replaced<Parts, N, U, At extends unknown[] = [unknown]> = number extends N
  ? readonly (Parts[keyof Parts & number] | U)[]
  : Parts extends readonly [infer First, ...infer Rest]
    ? At["length"] extends N
      ? readonly [U, ...Rest]
      : readonly [First, ...Replaced<Rest, N, U, [...At, unknown]>]
    : readonly (Parts[keyof Parts & number] | U)[];

/**
 * The first tuple whose element at position `n` equals `key`, where `1` equals `1.0`, or else
 * `false`. An array is no tuple, and is passed over.
 *
 * An integer is compared with a float exactly. The BEAM rounds the integer in `keyfind`,
 * `keysearch` and `keymember`, so that the key 2^53 + 1 finds the float 2^53, although the two are
 * not `==`.
 *
 * @example
 * lists.keyfind("b", 1, [tuple("a", 1), tuple("b", 2)]); // => tuple("b", 2)
 */
export function keyfind<L>(key: TermLike, n: Position, list: TupleList<L>): TupleIn<L> | false;
export function keyfind(key: unknown, n: unknown, list: unknown): unknown {
  return keyFound(searchPlace("lists.keyfind", n, 1), list, key) ?? false;
}

/** As `keyfind`, but it gives a tuple that it finds as `{:value, tuple}`. */
export function keysearch<L>(
  key: TermLike,
  n: Position,
  list: TupleList<L>,
): Tuple<readonly [Atom<"value">, TupleIn<L>]> | false;
export function keysearch(key: unknown, n: unknown, list: unknown): unknown {
  const found = keyFound(searchPlace("lists.keysearch", n, 1), list, key);
  return found !== undefined && new Tuple([atom("value"), found]);
}

/** Whether `keyfind` would find a tuple. */
export function keymember<L>(key: TermLike, n: Position, list: TupleList<L>): boolean {
  return keyFound(searchPlace("lists.keymember", n, 1), list, key) !== undefined;
}

/** The list without the tuple that `keyfind` would find. */
export function keydelete<L>(key: TermLike, n: Position, list: TupleList<L>): Edited<L>;
export function keydelete(key: unknown, n: unknown, list: unknown): unknown {
  return keyDeleted(keyPlace("lists.keydelete", n, 1), list, key);
}

/** `{:value, tuple, rest}`: what `keyfind` would find, and the list without it; or else `false`. */
export function keytake<L>(
  key: TermLike,
  n: Position,
  list: TupleList<L>,
): Tuple<readonly [Atom<"value">, TupleIn<L>, Edited<L>]> | false;
export function keytake(key: unknown, n: unknown, list: unknown): unknown {
  const taken = keyTaken(keyPlace("lists.keytake", n, 1), list, key);
  return taken !== undefined && new Tuple([atom("value"), ...taken]);
}

/** The list with `replacement` in place of the tuple that `keyfind` would find, if there is one. */
export function keyreplace<L, T>(
  key: TermLike,
  n: Position,
  list: TupleList<L>,
  replacement: TupleArgument<T>,
): Edited<L, T>;
export function keyreplace(key: unknown, n: unknown, list: unknown, replacement: unknown): unknown {
  return keyReplaced(keyPlace("lists.keyreplace", n, 1), list, key, replacement, "ignore");
}

/** As `keyreplace`, but if no tuple has `key`, it adds `replacement` at the end. */
export function keystore<L, T>(
  key: TermLike,
  n: Position,
  list: TupleList<L>,
  replacement: TupleArgument<T>,
): Edited<L, T>;
export function keystore(key: unknown, n: unknown, list: unknown, replacement: unknown): unknown {
  return keyReplaced(keyPlace("lists.keystore", n, 1), list, key, replacement, "append");
}

/**
 * The tuples, each with what `change` makes of its element at position `n`.
 *
 * @example
 * lists.keymap((n) => n * 2, 2, [tuple("a", 1)]); // => [tuple("a", 2)]
 */
export function keymap<L, N extends number, U>(
  change: (key: KeyIn<L, N>) => U,
  n: N | bigint,
  list: TupleList<L>,
): Tuple<Replaced<TupleIn<L>["elements"], N, U>>[];
export function keymap(change: (key: never) => unknown, n: unknown, list: unknown): unknown[] {
  const place = keyPlace("lists.keymap", n, 1);
  assertFunction(change, "the callback", place.caller);
  return Array.from(keyedList(place, list), (element) => {
    const changed = change(keyOf(place, element) as never);
    return new Tuple((element as Tuple<unknown[]>).elements.with(place.index, changed));
  });
}

/**
 * The tuples in the term order of their elements at position `n`. Ties keep their order.
 *
 * In `keysort`, `ukeysort`, `keymerge` and `ukeymerge`, an array or a plain object among the tuples
 * always throws, even where Erlang would not examine it, as in a list of one element.
 */
export function keysort<L>(n: Position, list: TupleList<L>): ItemOf<L>[];
export function keysort(n: unknown, list: unknown): unknown[] {
  return keySorted(keyPlace("lists.keysort", n, 1), list, "asc");
}

/** As `keysort`, but of the tuples whose keys tie it keeps only the first. */
export function ukeysort<L>(n: Position, list: TupleList<L>): ItemOf<L>[];
export function ukeysort(n: unknown, list: unknown): unknown[] {
  const place = keyPlace("lists.ukeysort", n, 1);
  return sorted(keyedList(place, list), byKey(place), true);
}

/** Merges two lists that `keysort` has sorted. In a tie, the tuple of `left` comes first. */
export function keymerge<A, B>(
  n: Position,
  left: TupleList<A>,
  right: TupleList<B>,
): ItemOf<A | B>[];
export function keymerge(n: unknown, left: unknown, right: unknown): unknown[] {
  return keyMerged(keyPlace("lists.keymerge", n, 1), left, right, false);
}

/** Merges two lists that `ukeysort` has sorted. In a tie, only the tuple of `left` is kept. */
export function ukeymerge<A, B>(
  n: Position,
  left: TupleList<A>,
  right: TupleList<B>,
): ItemOf<A | B>[];
export function ukeymerge(n: unknown, left: unknown, right: unknown): unknown[] {
  return keyMerged(keyPlace("lists.ukeymerge", n, 1), left, right, true);
}

function keyMerged(place: KeyPlace, left: unknown, right: unknown, unique: boolean): unknown[] {
  const first = keyedList(place, left, "the first list");
  return merged(first, keyedList(place, right, "the second list"), byKey(place), unique);
}

function byKey(place: KeyPlace): Ordering {
  return termOrdering(place.caller, (element) => keyOf(place, element));
}
