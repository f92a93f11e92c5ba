// The functions that answer a question. Each reads only until it has its answer.

import { narrowInteger } from "../../base/integer.js";
import { Progression, Sequence } from "../../structures/progression.js";
import { assertFunction, integerArgument, passed, termArgument } from "../../terms/arguments.js";
import { isInstance, pairElements } from "../../terms/kind.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { compareKnown } from "../../terms/order.js";
import { StructureBrand } from "../../terms/print/flat.js";
import type { Term, TermLike } from "../../terms/term.js";
import { hasDate } from "../calendar/range-elements.js";
import { type ElementOf, type Enumerable, elementsOf, knownSize, Pairs } from "./enumerable.js";

type Test<E> = (element: ElementOf<E>) => boolean;

/** Elixir's idea of true. `undefined` is what a callback gives where Elixir's gives `nil`. */
export function isTruthy(value: unknown): boolean {
  return value !== false && value !== null && value !== undefined;
}

/** The first element for which `test` gives `wanted`, with its index. */
export function search<E>(
  caller: string,
  enumerable: Enumerable<E>,
  test: Test<E>,
  wanted = true,
): { element: ElementOf<E>; index: number } | undefined {
  assertFunction(test, "the callback", caller);
  let index = 0;
  for (const element of elementsOf(caller, enumerable)) {
    if (passed(caller, test(element)) === wanted) return { element, index };
    index++;
  }
  return undefined;
}

/**
 * Whether all the elements pass `test`, which is true if there are none. Without `test`, only
 * `null`, `undefined` and `false` fail. It is Elixir's `all?`.
 *
 * @example
 * Enum.every([0, ""]); // => true
 */
export function every<E>(enumerable: Enumerable<E>, test: Test<E> = isTruthy): boolean {
  return search("Enum.every", enumerable, test, false) === undefined;
}

/**
 * Whether at least one element passes `test`. Without `test`, only `null`, `undefined` and `false`
 * fail. It is Elixir's `any?`.
 */
export function some<E>(enumerable: Enumerable<E>, test: Test<E> = isTruthy): boolean {
  return search("Enum.some", enumerable, test) !== undefined;
}

/** The first element that passes `test`, or else `fallback`, which is `null` unless given. */
export function find<E, Found extends ElementOf<E>>(
  enumerable: Enumerable<E>,
  test: (element: ElementOf<E>) => element is Found,
): Found | null;
export function find<E>(enumerable: Enumerable<E>, test: Test<E>): ElementOf<E> | null;
export function find<E, Fallback>(
  enumerable: Enumerable<E>,
  fallback: Fallback,
  test: Test<E>,
): ElementOf<E> | Fallback;
export function find(enumerable: unknown, ...rest: unknown[]): unknown {
  const [fallback, test] = rest.length < 2 ? [null, rest[0]] : rest;
  const found = search("Enum.find", enumerable, test as Test<unknown>);
  return found === undefined ? fallback : found.element;
}

/** The index of the first element that passes `test`, or `null`. */
export function findIndex<E>(enumerable: Enumerable<E>, test: Test<E>): number | null {
  return search("Enum.findIndex", enumerable, test)?.index ?? null;
}

/**
 * Calls `attempt` on each element, and gives its first result that is not `null`, `false` or
 * `undefined`. With none, it gives `fallback`, which is `null` unless given.
 *
 * @example
 * Enum.findValue([1, 2, 3], (n) => n > 1 && n - 2); // => 0
 */
export function findValue<E, U>(
  enumerable: Enumerable<E>,
  attempt: (element: ElementOf<E>) => U,
): Exclude<U, false | undefined> | null;
export function findValue<E, Fallback, U>(
  enumerable: Enumerable<E>,
  fallback: Fallback,
  attempt: (element: ElementOf<E>) => U,
): Exclude<U, false | null | undefined> | Fallback;
export function findValue(enumerable: unknown, ...rest: unknown[]): unknown {
  const [fallback, attempt] = rest.length < 2 ? [null, rest[0]] : rest;
  assertFunction(attempt, "the callback", "Enum.findValue");
  for (const element of elementsOf("Enum.findValue", enumerable)) {
    const value = (attempt as (element: unknown) => unknown)(element);
    if (isTruthy(value)) return value;
  }
  return fallback;
}

/**
 * Whether an element is strictly equal to `sought`. It is Elixir's `member?` and `in`.
 *
 * @example
 * Enum.has([1, 2], float(1)); // => false
 */
export function has<E>(enumerable: Enumerable<E>, sought: TermLike): boolean {
  const caller = "Enum.has";
  const elements = elementsOf(caller, enumerable);
  const term = termArgument(caller, "the second argument", sought);
  const equals = (a: unknown, b: Term): boolean =>
    compareKnown(termArgument(caller, "an element", a), b) === 0;
  if (elements instanceof Progression) return elements.has(term);
  if (elements instanceof Sequence) return hasDate(elements, term);
  // A MapSet and a map match their keys strictly too, so they need not be read through.
  if (elements instanceof StructureBrand && "members" in elements) {
    return (elements.members as TermMap).has(term);
  }
  if (elements instanceof Pairs && isInstance(elements.entries)) {
    const [key, value] = pairElements(term) ?? [];
    const stored = key === undefined ? undefined : (elements.entries as TermMap).fetch(key);
    return stored !== undefined && equals(stored, value as Term);
  }
  for (const element of elements) if (equals(element, term)) return true;
  return false;
}

/** Whether it has no element. It reads at most one. */
export function isEmpty<E>(enumerable: Enumerable<E>): boolean {
  return tally("Enum.isEmpty", enumerable, undefined, 1n) === 0;
}

/**
 * How many elements there are, or how many pass `test`. Only a range can have so many that the
 * count is a `bigint`.
 *
 * @example
 * Enum.count(ex`1..1_000_000_000_000//2`); // => 500_000_000_000
 */
export function count<E>(
  enumerable: Enumerable<E>,
): Term extends E ? number | bigint : E extends { size: infer Size } ? Size : number;
export function count<E>(enumerable: Enumerable<E>, test: Test<E>): number;
export function count<E>(enumerable: Enumerable<E>, test?: Test<E>): number | bigint {
  return tally("Enum.count", enumerable, test, undefined);
}

/** Counts the elements, or those that pass `test`, and stops at `limit`, which is at least 1. */
export function countUntil<E>(enumerable: Enumerable<E>, limit: number): number;
export function countUntil<E>(enumerable: Enumerable<E>, test: Test<E>, limit: number): number;
export function countUntil(enumerable: unknown, ...rest: unknown[]): number | bigint {
  const [test, limit] = rest.length < 2 ? [undefined, rest[0]] : rest;
  const most = integerArgument("Enum.countUntil", "the limit", limit, 1);
  return tally("Enum.countUntil", enumerable, test as Test<unknown> | undefined, most);
}

function tally<E>(
  caller: string,
  enumerable: Enumerable<E>,
  test: Test<E> | undefined,
  limit: bigint | undefined,
): number | bigint {
  if (test !== undefined) assertFunction(test, "the callback", caller);
  const elements = elementsOf(caller, enumerable);
  const size = test === undefined ? knownSize(elements) : undefined;
  if (size !== undefined) return narrowInteger(limit && limit < size ? limit : BigInt(size));
  const last = Number(limit ?? Number.POSITIVE_INFINITY);
  let total = 0;
  for (const element of elements) {
    if ((test === undefined || passed(caller, test(element))) && ++total === last) break;
  }
  return total;
}
