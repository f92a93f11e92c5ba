// The functions that carry an accumulator. As in Elixir, a callback gets the element first.

import { assertFunction, pairArgument, refusal, wrongKind } from "../../terms/arguments.js";
import { type Atom, atom } from "../../terms/atom.js";
import { Tuple } from "../../terms/tuple.js";
import { type Tag, tagName } from "../common/names.js";
import { type ElementOf, type Enumerable, elementsOf, extend, listOf } from "./enumerable.js";
import { mapped } from "./transform.js";

/** What a callback returns where Elixir's returns a tuple: that, or an array of its elements. */
export type Reply<Elements extends readonly unknown[]> = Tuple<Elements> | Elements;

const REPLY = "the callback's result";

export function emptyError(caller: string): Error {
  return refusal(caller, "the enumerable is empty", "empty_collection");
}

/** Calls `visit` on each element, and returns the atom `ok`. */
export function each<E>(
  enumerable: Enumerable<E>,
  visit: (element: ElementOf<E>) => unknown,
): Atom<"ok"> {
  return visited("Enum.each", enumerable, visit);
}

/** `each`, on behalf of any function. */
export function visited<E>(
  caller: string,
  enumerable: Enumerable<E>,
  visit: (element: ElementOf<E>) => unknown,
): Atom<"ok"> {
  assertFunction(visit, "the callback", caller);
  for (const element of elementsOf(caller, enumerable)) visit(element);
  return atom("ok");
}

/**
 * Folds the elements with `step(element, acc)`, which is the other way round than for an array's
 * `reduce`. Without `initial` it starts from the first element, and throws `ArgumentError` if there
 * is none.
 *
 * @example
 * Enum.reduce(["a", "b"], "", (letter, text) => letter + text); // => "ba"
 */
export function reduce<E>(
  enumerable: Enumerable<E>,
  step: (element: ElementOf<E>, acc: ElementOf<E>) => ElementOf<E>,
): ElementOf<E>;
export function reduce<E, Acc>(
  enumerable: Enumerable<E>,
  initial: Acc,
  step: (element: ElementOf<E>, acc: Acc) => Acc,
): Acc;
export function reduce(enumerable: unknown, initial: unknown, step?: Reducer): unknown {
  if (step === undefined) return reduceFromFirst(enumerable, initial as Reducer);
  return folded("Enum.reduce", enumerable, initial, step);
}

/** `reduce` from `initial`, on behalf of any function. */
export function folded<Acc>(
  caller: string,
  enumerable: unknown,
  initial: Acc,
  step: (element: never, acc: never) => Acc,
): Acc {
  assertFunction(step, "the callback", caller);
  let acc = initial;
  if (Array.isArray(enumerable)) {
    // A `for…of` that has met other iterables takes twice as long over an array.
    for (let i = 0; i < enumerable.length; i++) acc = step(enumerable[i] as never, acc as never);
    return acc;
  }
  for (const element of elementsOf(caller, enumerable)) acc = step(element as never, acc as never);
  return acc;
}

type Reducer = (element: never, acc: never) => unknown;

function reduceFromFirst(enumerable: unknown, step: Reducer): unknown {
  assertFunction(step, "the callback", "Enum.reduce");
  let acc: unknown;
  let isFirst = true;
  for (const element of elementsOf("Enum.reduce", enumerable)) {
    acc = isFirst ? element : step(element as never, acc as never);
    isFirst = false;
  }
  if (isFirst) throw emptyError("Enum.reduce");
  return acc;
}

/**
 * Folds the elements, and can stop early. `step` returns `["cont", acc]` to go on, or
 * `["halt", acc]` to end with that `acc`. A tuple serves in place of an array.
 *
 * @example
 * Enum.reduceWhile([1, 2, 9, 3], 0, (n, sum) => (n < 5 ? ["cont", sum + n] : ["halt", sum])); // => 3
 */
export function reduceWhile<E, Acc>(
  enumerable: Enumerable<E>,
  initial: Acc,
  step: (element: ElementOf<E>, acc: Acc) => Reply<readonly [Tag<"cont" | "halt">, Acc]>,
): Acc {
  const caller = "Enum.reduceWhile";
  assertFunction(step, "the callback", caller);
  let acc = initial;
  for (const element of elementsOf(caller, enumerable)) {
    const reply = step(element, acc);
    const [tag, next] = pairArgument(caller, REPLY, reply);
    acc = next as Acc;
    if (tagName(tag) === "halt") break;
    if (tagName(tag) !== "cont")
      throw wrongKind(caller, REPLY, "{:cont, acc} or {:halt, acc}", reply);
  }
  return acc;
}

/**
 * A running fold: each value that the accumulator of `reduce` takes, apart from `initial`.
 *
 * @example
 * Enum.scan([1, 2, 3], (n, sum) => sum + n); // => [1, 3, 6]
 */
export function scan<E>(
  enumerable: Enumerable<E>,
  step: (element: ElementOf<E>, acc: ElementOf<E>) => ElementOf<E>,
): ElementOf<E>[];
export function scan<E, Acc>(
  enumerable: Enumerable<E>,
  initial: Acc,
  step: (element: ElementOf<E>, acc: Acc) => Acc,
): Acc[];
export function scan(enumerable: unknown, initial: unknown, step?: Reducer): unknown[] {
  const next = step === undefined ? (initial as Reducer) : step;
  assertFunction(next, "the callback", "Enum.scan");
  let acc = initial;
  return listOf("Enum.scan", enumerable).map((element, i) => {
    acc = i === 0 && step === undefined ? element : next(element as never, acc as never);
    return acc;
  });
}

/**
 * Maps and folds at once. `step` returns `[result, acc]`, as an array or a tuple. This gives the
 * tuple `{results, acc}`.
 *
 * @example
 * Enum.mapReduce([1, 2], 0, (n, sum) => [sum, sum + n]); // => tuple([0, 1], 3)
 */
export function mapReduce<E, Acc, U>(
  enumerable: Enumerable<E>,
  initial: Acc,
  step: (element: ElementOf<E>, acc: Acc) => Reply<readonly [U, Acc]>,
): Tuple<readonly [U[], Acc]> {
  return mapFolded("Enum.mapReduce", enumerable, initial, step);
}

/** `mapReduce`, on behalf of any function. */
export function mapFolded<E, Acc, U>(
  caller: string,
  enumerable: Enumerable<E>,
  initial: Acc,
  step: (element: ElementOf<E>, acc: Acc) => Reply<readonly [U, Acc]>,
): Tuple<readonly [U[], Acc]> {
  assertFunction(step, "the callback", caller);
  let acc = initial;
  const results = mapped(caller, enumerable, (element) => {
    const [result, next] = pairArgument(caller, REPLY, step(element, acc));
    acc = next as Acc;
    return result as U;
  });
  return new Tuple([results, acc] as const);
}

/**
 * As `mapReduce`, but `step` returns `[results, acc]` with any number of results, or
 * `["halt", acc]` to read no further.
 */
export function flatMapReduce<E, Acc, U>(
  enumerable: Enumerable<E>,
  initial: Acc,
  step: (
    element: ElementOf<E>,
    acc: Acc,
  ) => Reply<readonly [(Iterable<U> & object) | Tag<"halt">, Acc]>,
): Tuple<readonly [U[], Acc]> {
  const caller = "Enum.flatMapReduce";
  assertFunction(step, "the callback", caller);
  const results: unknown[] = [];
  let acc = initial;
  for (const element of elementsOf(caller, enumerable)) {
    const [more, next] = pairArgument(caller, REPLY, step(element, acc));
    acc = next as Acc;
    if (tagName(more) === "halt") break;
    extend(caller, results, listOf(caller, more, "the first part of the callback's result"));
  }
  return new Tuple([results as U[], acc] as const);
}
