// The functions that make a list out of every element.

import { narrowInteger } from "../../base/integer.js";
import { assertListLength } from "../../structures/progression.js";
import { assertFunction, integerArgument } from "../../terms/arguments.js";
import { Tuple } from "../../terms/tuple.js";
import {
  append,
  type ElementOf,
  type Enumerable,
  elementsOf,
  extend,
  listableOf,
  listOf,
  refuseThirdArgument,
} from "./enumerable.js";

/**
 * The elements, in a new array.
 *
 * @example
 * Enum.toList(ex`1..5//2`); // => [1, 3, 5]
 * Enum.toList(TermMap.from([["a", 1]])); // => [tuple("a", 1)]
 */
export function toList<E>(enumerable: Enumerable<E>): ElementOf<E>[] {
  return listOf("Enum.toList", enumerable).slice();
}

/** What `change` gives for each element. Unlike an array's `map`, it passes no index. */
export function map<E, U>(enumerable: Enumerable<E>, change: (element: ElementOf<E>) => U): U[] {
  return mapped("Enum.map", enumerable, change);
}

/** `map`, on behalf of any function. */
export function mapped<E, U>(
  caller: string,
  enumerable: Enumerable<E>,
  change: (element: ElementOf<E>) => U,
): U[] {
  assertFunction(change, "the callback", caller);
  const list = listOf(caller, enumerable);
  const results = new Array<U>(list.length);
  for (let i = 0; i < results.length; i++) results[i] = change(list[i] as ElementOf<E>);
  return results;
}

/**
 * Changes the first element and every `nth` after it, or none if `nth` is 0.
 *
 * @example
 * Enum.mapEvery([1, 2, 3], 2, (n) => -n); // => [-1, 2, -3]
 */
export function mapEvery<E, U>(
  enumerable: Enumerable<E>,
  nth: number | bigint,
  change: (element: ElementOf<E>) => U,
): (ElementOf<E> | U)[] {
  const caller = "Enum.mapEvery";
  const period = Number(integerArgument(caller, "nth", nth, 0));
  assertFunction(change, "the callback", caller);
  return Array.from(listOf(caller, enumerable), (element, i) =>
    period > 0 && i % period === 0 ? change(element) : element,
  );
}

/** The elements of each enumerable that `expand` gives, one after another. */
export function flatMap<E, Inner>(
  enumerable: Enumerable<E>,
  expand: (element: ElementOf<E>) => Enumerable<Inner>,
): ElementOf<Inner>[] {
  const caller = "Enum.flatMap";
  assertFunction(expand, "the callback", caller);
  const results: ElementOf<Inner>[] = [];
  for (const element of listableOf(caller, enumerable)) {
    extend(caller, results, listOf(caller, expand(element), "the callback's result"));
  }
  return results;
}

/** Joins two enumerables, or all those in an enumerable of them, into one list. */
export function concat<E>(enumerables: Enumerable<E>): ElementOf<ElementOf<E>>[];
export function concat<L, R>(
  left: Enumerable<L>,
  right: Enumerable<R>,
): (ElementOf<L> | ElementOf<R>)[];
export function concat(...args: unknown[]): unknown[] {
  const caller = "Enum.concat";
  const results: unknown[] = [];
  for (const part of args.length === 2 ? args : elementsOf(caller, args[0])) {
    extend(caller, results, listOf(caller, part, "each part"));
  }
  return results;
}

/** The elements from the last to the first, and then those of `tail` in their own order. */
export function reverse<E>(enumerable: Enumerable<E>): ElementOf<E>[];
export function reverse<E, Tail>(
  enumerable: Enumerable<E>,
  tail: Enumerable<Tail>,
): (ElementOf<E> | ElementOf<Tail>)[];
export function reverse(enumerable: unknown, tail: unknown = []): unknown[] {
  const reversed = listOf("Enum.reverse", enumerable).toReversed();
  return append(reversed, listOf("Enum.reverse", tail, "the tail"));
}

/** The elements with `separator` between each two. */
export function intersperse<E, S>(enumerable: Enumerable<E>, separator: S): (ElementOf<E> | S)[] {
  return separated("Enum.intersperse", listOf("Enum.intersperse", enumerable), separator);
}

/** What `change` gives for each element, with `separator` between each two. */
export function mapIntersperse<E, S, U>(
  enumerable: Enumerable<E>,
  separator: S,
  change: (element: ElementOf<E>) => U,
): (U | S)[] {
  const caller = "Enum.mapIntersperse";
  return separated(caller, mapped(caller, enumerable, change), separator);
}

export function separated<T, S>(caller: string, list: readonly T[], separator: S): (T | S)[] {
  assertListLength(caller, "the result", 2 * list.length - 1);
  const results: (T | S)[] = [];
  for (const element of list) results.push(element, separator);
  results.pop();
  return results;
}

/**
 * Each element as `{element, index}`, counting from `offset`. Given a function instead, it returns
 * `change(element, index)` for each element.
 *
 * @example
 * Enum.withIndex(["a", "b"], 1); // => [tuple("a", 1), tuple("b", 2)]
 */
export function withIndex<E, U>(
  enumerable: Enumerable<E>,
  change: (element: ElementOf<E>, index: number) => U,
): U[];
export function withIndex<E>(
  enumerable: Enumerable<E>,
  offset?: number,
): Tuple<readonly [ElementOf<E>, number]>[];
export function withIndex<E>(
  enumerable: Enumerable<E>,
  offset: number | bigint,
): Tuple<readonly [ElementOf<E>, number | bigint]>[];
export function withIndex(enumerable: unknown, offset: unknown = 0, third?: unknown): unknown[] {
  refuseThirdArgument("Enum.withIndex", third);
  const list = listOf("Enum.withIndex", enumerable);
  if (typeof offset === "function") return Array.from(list, (element, i) => offset(element, i));
  let index = integerArgument("Enum.withIndex", "the offset", offset);
  return Array.from(list, (element) => new Tuple([element, narrowInteger(index++)]));
}
