// How `maps` reads a map, a key and a value.

import { refusal, termArgument, wrongKind } from "../../../terms/arguments.js";
import { isInstance, refuseSecondCopy, termTypeOf } from "../../../terms/kind.js";
import type { TermMap } from "../../../terms/map/term-map.js";
import type { Term, Widen } from "../../../terms/term.js";
import { properList } from "../../list/core/cells.js";

/** A `TermMap`. A `Term` of which nothing more is known also compiles, and is checked when used. */
export type AnyMap<M> = Term extends M ? M : M & TermMap<unknown, unknown>;

export type KeyOf<M> = Term extends M ? Term : M extends TermMap<infer K, unknown> ? K : never;
export type ValueOf<M> = Term extends M ? Term : M extends TermMap<infer _K, infer V> ? V : never;

/** The type of a key once it is in a map, where a collection such as a `MapSet` is its term. */
export type StoredKey<K> = K extends Term ? Widen<K> : Term;

export type UntypedMap = TermMap<Term, unknown>;

/**
 * A schema reads a map as an object or as pairs. Those do not tell whether a key was an atom or a
 * string, so they are refused, with the way back to the term.
 */
export function mapArgument(caller: string, value: unknown, role = "the map"): UntypedMap {
  if (isInstance(value) && value.termType === "map") return value;
  refuseSecondCopy(value);
  const isPlain = Array.isArray(value) || (typeof value === "object" && !termTypeOf(value));
  const advice = " (a schema's toTerm, TermMap.from or fromJS makes one)";
  throw wrongKind(caller, role, `a TermMap${isPlain ? advice : ""}`, value);
}

export function keyArgument(caller: string, key: unknown): Term {
  return termArgument(caller, "a key", key);
}

export function keysArgument(caller: string, keys: unknown): Term[] {
  return Array.from(properList(caller, keys, "the keys"), (key) => keyArgument(caller, key));
}

/** A map can hold any value but `undefined`, which its lookups give for an absent key. */
export function valueArgument<V>(caller: string, value: V): V {
  if (value !== undefined) return value;
  throw refusal(caller, "a map's value cannot be undefined; use null for nil", "not_a_term");
}
