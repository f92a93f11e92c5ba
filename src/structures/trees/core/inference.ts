// A tree's types are inferred from its first items. TypeScript widens the type of `1` to `number`
// there, but it leaves that of `atom("a")` as `Atom<"a">`, which refuses every other atom. So each
// constructor and updater has a second signature, with these types, for what its first refuses.

import type { Atom } from "../../../terms/atom.js";
import type { KeyLike } from "../../../terms/term.js";
import type { Tuple } from "../../../terms/tuple.js";
import type { Pair } from "./arguments.js";

/** `T` with any atom in place of a named one, alone or as an element of a tuple or a list. */
export type AnyNames<T> = T extends Atom
  ? Atom
  : T extends Tuple<infer Elements>
    ? Tuple<AnyElementNames<Elements>>
    : T extends readonly unknown[]
      ? AnyElementNames<T>
      : T;

type AnyElementNames<Elements extends readonly unknown[]> = {
  [I in keyof Elements]: AnyName<Elements[I]>;
};

type AnyName<T> = T extends Atom ? Atom : T;

/**
 * The values that a tree of `T` accepts in a search or an update. If `T` has named atoms, any atom
 * fits. If `T` takes any term, a collection fits too.
 */
export type Like<T> = KeyLike<T> | AnyNames<T>;

export type AnyPair = Pair<unknown, unknown>;

/** The type of the keys of the pairs `P`. */
export type KeyOf<P> = P extends Pair<infer K, unknown> ? AnyNames<K> : never;

/** The type of the values of the pairs `P`. */
export type ValueOf<P> = P extends Pair<unknown, infer V> ? AnyNames<V> : never;

/** Pairs that give `P` its type, and must fit the types that the caller expects of the tree. */
export type Pairs<P, K, V> = Iterable<P> & Iterable<Pair<NoInfer<K>, NoInfer<V>>>;
