// The types of `Keyword`'s results, which follow the form of its arguments. `E` is the type of a
// list's items. A list of which only `Term` is known counts as a decoded one, and so as tuples.

import type { Atom } from "../../terms/atom.js";
import type { AnyAtom, Term, Widen } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import type { Entry, KeywordList } from "./entries.js";

/** The type of the values in a keyword list. For a list of arbitrary terms it is `Term`. */
export type ValueOf<E> =
  E extends Tuple<readonly [unknown, infer V]>
    ? V
    : E extends readonly [unknown, infer V]
      ? V
      : E extends readonly (infer V)[]
        ? V
        : E extends Term
          ? Term
          : E;

/** `Then` if `T` has a member, and otherwise `Else`. */
export type IfSome<T, Then, Else = never> = [T] extends [never] ? Else : Then;

/** The members of `E` that are pairs. */
type PairsIn<E> = Term extends E ? never : Extract<E, readonly unknown[]>;

/** The members of `E` that may be tuples. */
type TuplesIn<E> = Exclude<E, string | readonly unknown[]>;

/** A key as a pair spells it. */
export type NameOf<K> = K extends string
  ? K
  : K extends Atom<infer Name>
    ? Name
    : K extends boolean
      ? `${K}`
      : "nil";

/** The type of the keys in results and callbacks. */
export type KeyOf<E> = IfSome<PairsIn<E>, string | IfSome<TuplesIn<E>, AnyAtom>, AnyAtom>;

type AsPair<E> = E extends Tuple<readonly [infer K, infer V]> ? [NameOf<K>, V] : E;

/**
 * The result of changing a list, which may have gained the value `W` under the key `K`. The list
 * may be empty, and the key then decides the form, so both forms are possible if the two differ.
 */
export type Changed<E, K = never, W = never> = IfSome<
  PairsIn<E> | Extract<K, string>,
  (
    | AsPair<E>
    | IfSome<W, [NameOf<K>, W]>
    | IfSome<TuplesIn<E> | Exclude<K, string>, Entry<ValueOf<E> | Widen<W>>>
  )[],
  KeywordList<ValueOf<E> | Widen<W>>
>;

/** As `Changed`, where no entry is added, so that the key's spelling does not count. */
export type Replaced<E, K, W> = Changed<E, IfSome<PairsIn<E>, NameOf<K>>, W>;

/** A list in the form of `E`, all of whose values are `W`. */
export type Revalued<E, W> = IfSome<
  PairsIn<E>,
  ([string, W] | IfSome<TuplesIn<E>, Entry<W>>)[],
  KeywordList<W>
>;
