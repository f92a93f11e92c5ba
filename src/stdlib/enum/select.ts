// The functions that keep some elements and drop the others.

import { assertFunction, integerArgument, passed } from "../../terms/arguments.js";
import { Tuple } from "../../terms/tuple.js";
import { type ElementOf, type Enumerable, elementsOf, listableOf, listOf } from "./enumerable.js";

/** The elements that pass `test`. A type guard narrows the result. */
export function filter<E, Kept extends ElementOf<E>>(
  enumerable: Enumerable<E>,
  test: (element: ElementOf<E>) => element is Kept,
): Kept[];
export function filter<E>(
  enumerable: Enumerable<E>,
  test: (element: ElementOf<E>) => boolean,
): ElementOf<E>[];
export function filter<E>(
  enumerable: Enumerable<E>,
  test: (element: ElementOf<E>) => boolean,
): ElementOf<E>[] {
  return select("Enum.filter", enumerable, test, true);
}

/** The elements that fail `test`. */
export function reject<E>(
  enumerable: Enumerable<E>,
  test: (element: ElementOf<E>) => boolean,
): ElementOf<E>[] {
  return select("Enum.reject", enumerable, test, false);
}

export function select<E>(
  caller: string,
  enumerable: Enumerable<E>,
  test: (element: ElementOf<E>) => boolean,
  wanted: boolean,
): ElementOf<E>[] {
  assertFunction(test, "the callback", caller);
  const kept: ElementOf<E>[] = [];
  if (Array.isArray(enumerable)) {
    // As in `reduce`, an array has a loop of its own.
    for (let i = 0; i < enumerable.length; i++) {
      const element = enumerable[i];
      if (passed(caller, test(element)) === wanted) kept.push(element);
    }
    return kept;
  }
  for (const element of listableOf(caller, enumerable)) {
    if (passed(caller, test(element)) === wanted) kept.push(element);
  }
  return kept;
}

/** `{passed, failed}`: the elements that pass `test`, and the others. */
export function splitWith<E>(
  enumerable: Enumerable<E>,
  test: (element: ElementOf<E>) => boolean,
): Tuple<readonly [ElementOf<E>[], ElementOf<E>[]]> {
  return partitioned("Enum.splitWith", enumerable, test);
}

/** `splitWith`, on behalf of any function. */
export function partitioned<E>(
  caller: string,
  enumerable: Enumerable<E>,
  test: (element: ElementOf<E>) => boolean,
): Tuple<readonly [ElementOf<E>[], ElementOf<E>[]]> {
  assertFunction(test, "the callback", caller);
  const parts: [ElementOf<E>[], ElementOf<E>[]] = [[], []];
  for (const element of listOf(caller, enumerable)) {
    parts[passed(caller, test(element)) ? 0 : 1].push(element);
  }
  return new Tuple(parts);
}

/** The elements before the first that fails `test`. It reads no further than that one. */
export function takeWhile<E>(
  enumerable: Enumerable<E>,
  test: (element: ElementOf<E>) => boolean,
): ElementOf<E>[] {
  const caller = "Enum.takeWhile";
  assertFunction(test, "the callback", caller);
  const taken: ElementOf<E>[] = [];
  for (const element of elementsOf(caller, enumerable)) {
    if (!passed(caller, test(element))) break;
    taken.push(element);
  }
  return taken;
}

/** Drops elements for as long as they pass `test`, and gives the rest. */
export function dropWhile<E>(
  enumerable: Enumerable<E>,
  test: (element: ElementOf<E>) => boolean,
): ElementOf<E>[] {
  return splitAtFailure("Enum.dropWhile", enumerable, test)[1];
}

/** `{taken, rest}`: the elements before the first that fails `test`, and all the others. */
export function splitWhile<E>(
  enumerable: Enumerable<E>,
  test: (element: ElementOf<E>) => boolean,
): Tuple<readonly [ElementOf<E>[], ElementOf<E>[]]> {
  return new Tuple(splitAtFailure("Enum.splitWhile", enumerable, test));
}

function splitAtFailure<E>(
  caller: string,
  enumerable: Enumerable<E>,
  test: (element: ElementOf<E>) => boolean,
): [ElementOf<E>[], ElementOf<E>[]] {
  assertFunction(test, "the callback", caller);
  const list = listOf(caller, enumerable);
  const at = list.findIndex((element) => !passed(caller, test(element)));
  return at < 0 ? [list.slice(), []] : [list.slice(0, at), list.slice(at)];
}

/**
 * Drops the first element and every `nth` after it, or none if `nth` is 0.
 *
 * @example
 * Enum.dropEvery([1, 2, 3, 4], 3); // => [2, 3]
 */
export function dropEvery<E>(enumerable: Enumerable<E>, nth: number | bigint): ElementOf<E>[] {
  const period = Number(integerArgument("Enum.dropEvery", "nth", nth, 0));
  if (period === 1) {
    elementsOf("Enum.dropEvery", enumerable);
    return [];
  }
  return listOf("Enum.dropEvery", enumerable).filter((_, i) => period === 0 || i % period !== 0);
}
