// What Elixir's `Enumerable` protocol does: it gives the elements of anything that has some. This
// file knows the structures by their marks and not by their classes, so that a bundle which uses
// one function does not hold them all.

import {
  assertListLength,
  type Progression,
  progressionOf,
  Sequence,
} from "../../structures/progression.js";
import { refusal, wrongKind } from "../../terms/arguments.js";
import type { Atom } from "../../terms/atom.js";
import { isBytes, isInstance, refuseSecondCopy } from "../../terms/kind.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { StructureBrand } from "../../terms/print/flat.js";
import { readMapSet, readRange } from "../../terms/structs/collections.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { datesOf } from "../calendar/range-elements.js";

/**
 * What these functions take: an iterable other than a string, a `Uint8Array` or a `Tuple`. A `Term`
 * of which nothing more is known also compiles, and is checked when it is used.
 */
export type Enumerable<E> = Term extends E ? E : E & Iterable<unknown> & object;

/** The type of an enumerable's elements. Those of a map, or of a tree with keys, are tuples. */
export type ElementOf<E> = Term extends E
  ? Term
  : E extends readonly (infer T)[]
    ? T
    : IsDateRange<E> extends true
      ? TermMap
      : E extends Iterable<readonly [infer K, infer V]> &
            ({ fetch: unknown } | { takeMin: unknown })
        ? Tuple<readonly [K, V]>
        : E extends ReadonlyMap<infer K, infer V>
          ? Tuple<readonly [K, V]>
          : E extends Iterable<infer T>
            ? T
            : never;

/** Whether `E` is a `Date.Range`, the only struct whose type has the key `first_in_iso_days`. */
type IsDateRange<E> =
  E extends TermMap<infer Key, unknown>
    ? [Extract<Key, Atom<"first_in_iso_days">>] extends [never]
      ? false
      : true
    : false;

type Entries = Iterable<readonly [unknown, unknown]> & { readonly size: number };

/** The entries of a map or a tree as `{key, value}` tuples, each made when it is reached. */
export class Pairs {
  readonly entries: Entries;

  constructor(entries: Entries) {
    this.entries = entries;
  }

  *[Symbol.iterator](): IterableIterator<Tuple<readonly [unknown, unknown]>> {
    for (const entry of this.entries) yield new Tuple(entry);
  }
}

/**
 * The elements, of which none has been read yet. A list is its own array, and a range is a
 * `Sequence`. Anything else may be readable only once.
 */
export function elementsOf<E>(
  caller: string,
  enumerable: Enumerable<E>,
  role = "the first argument",
): Iterable<ElementOf<E>> {
  const elements = Array.isArray(enumerable) ? enumerable : otherElements(enumerable);
  if (elements !== undefined) return elements as Iterable<ElementOf<E>>;
  const wanted = "a list, a map, a MapSet, a Range or another iterable";
  throw wrongKind(caller, role, wanted, enumerable, "not_enumerable");
}

function otherElements(value: unknown): Iterable<unknown> | undefined {
  // JavaScript can iterate over a tuple and a binary, but Elixir cannot.
  if (isInstance(value)) return value.termType === "map" ? mapElements(value) : undefined;
  if (typeof value !== "object" || value === null || isBytes(value)) return undefined;
  refuseSecondCopy(value);
  if (value instanceof StructureBrand && "progression" in value) {
    return value.progression as Progression;
  }
  if ("days" in value && value.days instanceof Sequence) return value.days;
  // A tree of a second copy of the package has this mark too, though not our brand.
  if ("holdsEntries" in value || value instanceof Map) return new Pairs(value as object as Entries);
  return typeof (value as Iterable<unknown>)[Symbol.iterator] === "function"
    ? (value as Iterable<unknown>)
    : undefined;
}

function mapElements(map: TermMap): Iterable<unknown> | undefined {
  if (!map.isStruct()) return new Pairs(map);
  const range = readRange(map);
  return range ? progressionOf(range) : (readMapSet(map)?.ordered().keys ?? datesOf(map));
}

/** As `elementsOf`, for a function that reads them all into a result that may be as long. */
export function listableOf<E>(caller: string, enumerable: Enumerable<E>): Iterable<ElementOf<E>> {
  const elements = elementsOf(caller, enumerable);
  if (elements instanceof Sequence) elements.assertListable(caller);
  return elements;
}

/** All the elements. The array may be the caller's own, so it must not be changed or returned. */
export function listOf<E>(
  caller: string,
  enumerable: Enumerable<E>,
  role?: string,
): readonly ElementOf<E>[] {
  return Array.isArray(enumerable)
    ? enumerable
    : listed(caller, elementsOf(caller, enumerable, role));
}

/** As `listOf`, for what `elementsOf` gave. */
export function listed<T>(caller: string, elements: Iterable<T>): readonly T[] {
  if (Array.isArray(elements)) return elements;
  return elements instanceof Sequence ? elements.toList(caller) : Array.from(elements);
}

/** How many elements `elementsOf` gave, if that is known without reading them. */
export function knownSize(elements: Iterable<unknown>): number | bigint | undefined {
  if (Array.isArray(elements)) return elements.length;
  if (elements instanceof Pairs) return elements.entries.size;
  const isSized =
    elements instanceof Sequence || elements instanceof StructureBrand || elements instanceof Set;
  return isSized ? (elements as { size?: number | bigint }).size : undefined;
}

/** Adds each element to `list`, and returns that. Spreading would overflow the stack. */
export function append<T>(list: T[], elements: readonly T[]): T[] {
  for (const element of elements) list.push(element);
  return list;
}

/** As `append`, for a result that many lists add to, and that could so outgrow any heap. */
export function extend<T>(caller: string, result: T[], elements: readonly T[]): void {
  assertListLength(caller, "the start of the result", result.length + elements.length);
  append(result, elements);
}

/**
 * An array's `map` passes an index and the array too. A function whose second argument is optional,
 * and can be an integer, would take the index for it.
 */
export function refuseThirdArgument(caller: string, third: unknown): void {
  if (third === undefined) return;
  const advice = `for an array's map, write (list) => ${caller}(list)`;
  throw refusal(caller, `there can be at most two arguments; ${advice}`);
}

/** The callback with which a function such as `uniq` is its twin `uniqBy`. */
export function itself<T>(element: T): T {
  return element;
}
