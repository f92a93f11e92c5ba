// The functions that walk several enumerables side by side, up to the end of the shortest.

import { Sequence } from "../../structures/progression.js";
import { assertFunction, pairArgument } from "../../terms/arguments.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { type ElementOf, type Enumerable, elementsOf, listOf } from "./enumerable.js";

/** An element of each of the enumerables in `E`. */
type Row<E> = ElementOf<ElementOf<E>>[];
type Part<T, I extends 0 | 1> = Term extends T
  ? Term
  : T extends Tuple<infer Parts>
    ? Parts[I]
    : T extends readonly unknown[]
      ? T[I]
      : never;

function sourcesOf(caller: string, enumerables: readonly unknown[]): Iterable<unknown>[] {
  return Array.from(enumerables, (one) => elementsOf(caller, one, "each enumerable"));
}

/** The next element of each enumerable, until one has none. It then closes the others. */
function* rowsOf(sources: readonly Iterable<unknown>[]): Generator<unknown[]> {
  const iterators = sources.map((elements) => elements[Symbol.iterator]());
  try {
    while (iterators.length > 0) {
      const row: unknown[] = [];
      for (const iterator of iterators) {
        const next = iterator.next();
        if (next.done) return;
        row.push(next.value);
      }
      yield row;
    }
  } finally {
    for (const iterator of iterators) iterator.return?.();
  }
}

/** `rowsOf` for a result that is a list. Ranges alone could make one that no heap holds. */
function listableRowsOf(caller: string, enumerables: readonly unknown[]): Generator<unknown[]> {
  const all = sourcesOf(caller, enumerables);
  if (all.length > 0 && all.every((elements) => elements instanceof Sequence)) {
    all.reduce((a, b) => (a.size <= b.size ? a : b)).assertListable(caller);
  }
  return rowsOf(all);
}

/**
 * Tuples of the elements at the same position, in two enumerables or in an enumerable of them. It
 * stops at the end of the shortest.
 *
 * @example
 * Enum.zip(["a", "b"], Range.from(1, 10 ** 12)); // => [tuple("a", 1), tuple("b", 2)]
 */
export function zip<E>(enumerables: Enumerable<E>): Tuple<Readonly<Row<E>>>[];
export function zip<L, R>(
  left: Enumerable<L>,
  right: Enumerable<R>,
): Tuple<readonly [ElementOf<L>, ElementOf<R>]>[];
export function zip(...args: unknown[]): Tuple<readonly unknown[]>[] {
  const enumerables = args.length === 2 ? args : listOf("Enum.zip", args[0]);
  return Array.from(listableRowsOf("Enum.zip", enumerables), (row) => new Tuple(row));
}

/**
 * What `combine` makes of the elements at each position, up to the end of the shortest enumerable.
 * Given an enumerable of enumerables, `combine` gets the elements in one array.
 */
export function zipWith<E, U>(enumerables: Enumerable<E>, combine: (row: Row<E>) => U): U[];
export function zipWith<L, R, U>(
  left: Enumerable<L>,
  right: Enumerable<R>,
  combine: (left: ElementOf<L>, right: ElementOf<R>) => U,
): U[];
export function zipWith(...args: unknown[]): unknown[] {
  const caller = "Enum.zipWith";
  const isTwo = args.length > 2;
  const combine = args[isTwo ? 2 : 1] as (...parts: unknown[]) => unknown;
  assertFunction(combine, "the callback", caller);
  const rows = listableRowsOf(caller, isTwo ? args.slice(0, 2) : listOf(caller, args[0]));
  return Array.from(rows, (row) => (isTwo ? combine(row[0], row[1]) : combine(row)));
}

/**
 * Folds over several enumerables side by side, until the shortest ends. Given two enumerables, it
 * calls `step(left, right, acc)`. Given an enumerable of enumerables, it calls
 * `step(elements, acc)`.
 */
export function zipReduce<E, Acc>(
  enumerables: Enumerable<E>,
  initial: Acc,
  step: (row: Row<E>, acc: Acc) => Acc,
): Acc;
export function zipReduce<L, R, Acc>(
  left: Enumerable<L>,
  right: Enumerable<R>,
  initial: Acc,
  step: (left: ElementOf<L>, right: ElementOf<R>, acc: Acc) => Acc,
): Acc;
export function zipReduce(...args: unknown[]): unknown {
  const caller = "Enum.zipReduce";
  const isTwo = args.length > 3;
  const step = args[isTwo ? 3 : 2] as (...parts: unknown[]) => unknown;
  assertFunction(step, "the callback", caller);
  let acc = args[isTwo ? 2 : 1];
  for (const row of rowsOf(sourcesOf(caller, isTwo ? args.slice(0, 2) : listOf(caller, args[0])))) {
    acc = isTwo ? step(row[0], row[1], acc) : step(row, acc);
  }
  return acc;
}

/**
 * Splits a list of pairs into `{firsts, seconds}`. An element that is no pair throws
 * `ArgumentError`.
 *
 * @example
 * Enum.unzip([tuple("a", 1), tuple("b", 2)]); // => tuple(["a", "b"], [1, 2])
 */
export function unzip<E>(
  enumerable: Enumerable<E>,
): Tuple<readonly [Part<ElementOf<E>, 0>[], Part<ElementOf<E>, 1>[]]>;
export function unzip(enumerable: unknown): Tuple<readonly unknown[]> {
  const pairs = Array.from(listOf("Enum.unzip", enumerable), (element) =>
    pairArgument("Enum.unzip", "an element", element),
  );
  return new Tuple([pairs.map((pair) => pair[0]), pairs.map((pair) => pair[1])]);
}
