// Elixir's `Collectable` protocol.

import { MapSet } from "../../structures/map-set.js";
import { pairArgument, refusal, termArgument, wrongKind } from "../../terms/arguments.js";
import type { Bits } from "../../terms/binaries.js";
import type { Bitstring } from "../../terms/bitstring.js";
import { termTypeOf } from "../../terms/kind.js";
import { TermMap } from "../../terms/map/term-map.js";
import { StructureBrand } from "../../terms/print/flat.js";
import { readMapSet } from "../../terms/structs/collections.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";
import { type ElementOf, type Enumerable, itself } from "./enumerable.js";
import { concatBits } from "./join.js";
import { mapped } from "./transform.js";

const CALLER = "Enum.into";

type Pair<K, V> = Tuple<readonly [K, V]> | readonly [K, V];
type KeyIn<T> = T extends Pair<infer K, unknown> ? K : Term;
type ValueIn<T> = T extends Pair<unknown, infer V> ? V : Term;

/** The type of the collection `C` once it also has elements of the type `T`. */
type Collected<C, T> = Term extends C
  ? Term
  : C extends readonly (infer Old)[]
    ? (Old | T)[]
    : C extends string | Uint8Array | Bitstring
      ? [C | T] extends [string]
        ? string
        : string | Uint8Array | Bitstring
      : C extends TermMap<infer K, infer V>
        ? TermMap<K | KeyIn<T>, V | ValueIn<T>>
        : C extends MapSet<infer Old>
          ? MapSet<Old | T>
          : C extends ReadonlyMap<infer K, infer V>
            ? Map<K | KeyIn<T>, V | ValueIn<T>>
            : C extends ReadonlySet<infer Old>
              ? Set<Old | T>
              : C;

/**
 * Adds the elements, or the results of `change(element)`, to a copy of `collectable`. The
 * collectable can be an array, a string, bytes, a `TermMap`, a `MapSet`, a JavaScript `Map` or
 * `Set`, or any tree except `GbSet` and `ShallowTree`. A map takes pairs, and the last of equal
 * keys wins.
 *
 * @example
 * inspect(Enum.into(["a", "bb"], TermMap.from(), (word) => tuple(word, word.length))); // => '%{"a" => 1, "bb" => 2}'
 */
export function into<E, C>(enumerable: Enumerable<E>, collectable: C): Collected<C, ElementOf<E>>;
export function into<E, C, const U>(
  enumerable: Enumerable<E>,
  collectable: C,
  change: (element: ElementOf<E>) => U,
): Collected<C, U>;
export function into(
  enumerable: unknown,
  collectable: unknown,
  change: (element: never) => unknown = itself,
): unknown {
  const collect = collectorOf(collectable);
  if (collect === undefined) {
    const wanted = "a list, a map, a set, a binary or a tree that has putMany";
    throw wrongKind(CALLER, "the collectable", wanted, collectable);
  }
  return collect(mapped(CALLER, enumerable, change as () => unknown));
}

type Collect = (elements: readonly unknown[]) => unknown;

function collectorOf(start: unknown): Collect | undefined {
  if (Array.isArray(start)) return (elements) => start.concat(elements);
  if (start instanceof TermMap) return termCollector(start);
  if (start instanceof MapSet) return (elements) => start.union(setOf(elements));
  if (start instanceof Map) return (elements) => new Map([...start, ...elements.map(entryOf)]);
  if (start instanceof Set) return (elements) => new Set([...start, ...elements]);
  if (isBits(start)) return (elements) => concatBits(CALLER, [start, ...elements.map(bitsOf)]);
  if (!(start instanceof StructureBrand && "putMany" in start)) return undefined;
  const tree = start as { putMany: Collect };
  return (elements) => tree.putMany("holdsEntries" in tree ? elements.map(entryOf) : elements);
}

function termCollector(start: TermMap): Collect | undefined {
  if (!start.isStruct()) {
    return (elements) => {
      const entries = elements.map(entryOf).map(([key, value]) => [keyOf(key), value] as const);
      return start.merge(TermMap.from(entries) as TermMap);
    };
  }
  if (readMapSet(start) === undefined) return undefined;
  return (elements) => MapSet.fromTerm(start).union(setOf(elements)).toTerm();
}

function keyOf(value: unknown): Term {
  return termArgument(CALLER, "a key or a member", value);
}

function setOf(elements: readonly unknown[]): MapSet {
  return MapSet.from(elements.map(keyOf));
}

function entryOf(element: unknown): readonly [unknown, unknown] {
  const entry = pairArgument(CALLER, "an element for a map", element);
  if (entry[1] !== undefined) return entry;
  throw refusal(CALLER, "a value cannot be undefined; use null for nil", "not_a_term");
}

function isBits(value: unknown): value is Bits {
  const type = termTypeOf(value);
  return type === "binary" || type === "bitstring";
}

function bitsOf(element: unknown): Bits {
  if (isBits(element)) return element;
  throw wrongKind(CALLER, "an element for a binary", "a binary or a bitstring", element);
}
