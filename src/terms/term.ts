import type { Atom } from "./atom.js";
import type { Bitstring } from "./bitstring.js";
import type { Float } from "./float.js";
import type { ExternalFun, LocalFun } from "./funs.js";
import type { Pid, Port, Reference } from "./identifiers.js";
import type { ImproperList } from "./improper-list.js";
import type { TermMap } from "./map/term-map.js";
import type { NativeRecord } from "./native-record.js";
import type { Tuple } from "./tuple.js";

/**
 * Any value of the BEAM, the virtual machine of Erlang and Elixir. An integer is a `number` or a
 * `bigint`, a binary is a `string` or a `Uint8Array`, and a list is an array. The atoms `true`,
 * `false` and `nil` are `true`, `false` and `null`. The other types have classes. A `number` that
 * is not a safe integer counts as a float.
 */
export type Term =
  number | bigint | boolean | null | string | Uint8Array | readonly Term[] | TermInstance;

/** The terms that JavaScript has no type for. */
export type TermInstance =
  | Atom
  | Float
  | Bitstring
  | ImproperList<Term, Term>
  | Tuple<readonly Term[]>
  | TermMap<Term, Term>
  | Pid
  | Port
  | Reference
  | ExternalFun
  | LocalFun
  | NativeRecord;

/**
 * A term that may contain collections, such as a `MapSet`. Each collection counts as the result of
 * its `toTerm()`. Comparisons, hashes and map keys accept this type.
 */
export type TermLike =
  | Term
  | {
      /** The term that a collection stands for. */
      toTerm(): Term;
    }
  | readonly TermLike[]
  | ImproperList<TermLike, TermLike>
  | Tuple<readonly TermLike[]>
  | TermMap<TermLike, TermLike>;

/** What can be given as a key of type `K`. Where any term can, so can a structure. */
export type KeyLike<K> = K | IfAnyTerm<K, TermLike>;

/**
 * `Then` if `T` takes any term, which it tells by the rarest of them. Asking whether `Term`
 * extends `T` would stop a collection of strings from being a collection of terms.
 */
type IfAnyTerm<T, Then> = T extends NativeRecord ? Then : never;

/** The name of a type of term, as `typeOf` gives it. */
export type TermType = TermInstance["termType"] | "integer" | "binary" | "list";

/** Any atom: `true`, `false` and `nil` are JavaScript's own `true`, `false` and `null`. */
export type AnyAtom = Atom | boolean | null;

/** Anything but `undefined`. */
export type Defined = NonNullable<unknown> | null;

/** Widens a literal type to its primitive, as `1` to `number`. An atom's type keeps its name. */
export type Widen<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends bigint
      ? bigint
      : T extends boolean
        ? boolean
        : T;
