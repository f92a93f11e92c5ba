// The types of `Proplists`' results, for a list whose items are `E`. A list of which only `Term` is
// known counts as a decoded one.

import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import type { IfSome } from "../keyword/types.js";

/** `Plain` if the items are strings and arrays, as a schema gives them, and otherwise `Terms`. */
type IfPlain<E, Plain, Terms = Term> = Term extends E
  ? Terms
  : IfSome<Extract<E, string | readonly unknown[]>, Plain, Terms>;

type PlainValue<E> = E extends readonly [unknown, infer V]
  ? V
  : E extends readonly (infer V)[]
    ? V
    : E extends string | boolean | null
      ? true
      : Term;

type PlainProperty<E> = E extends string | boolean | null ? [E, true] : E;
type PlainFlag<E> = E extends readonly [infer Key, infer V]
  ? true extends V
    ? Key
    : never
  : E extends readonly (infer Key)[]
    ? Key
    : never;
type ElementOrSelf<V> = V extends readonly (infer Element)[] ? Element : V;

export type Item<E> = IfPlain<E, E>;
export type Value<E> = IfPlain<E, PlainValue<E>>;
export type Appended<E> = IfPlain<E, ElementOrSelf<PlainValue<E>>>;
export type Found<E> = IfPlain<E, PlainProperty<E>, Tuple>;
export type Unfolded<E> = IfPlain<E, PlainProperty<E>>;
export type Compacted<E> = IfPlain<E, E | PlainFlag<E>>;

/** Rules can give an item any key, and an expansion can add any term. */
export type Rewritten<E> = [E] extends [Term] ? Term : Term | readonly unknown[];
