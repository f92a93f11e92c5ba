// The functions that go by position. A negative index counts from the end, where -1 is the last.

import { Sequence } from "../../structures/progression.js";
import type { Range } from "../../structures/range.js";
import { integerArgument, refusal, wrongKind } from "../../terms/arguments.js";
import { type Atom, atom } from "../../terms/atom.js";
import { termTypeOf } from "../../terms/kind.js";
import { show, showValue } from "../../terms/print/flat.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { rangeArgument } from "../common/range.js";
import { type ElementOf, type Enumerable, elementsOf, listed, listOf } from "./enumerable.js";

/** Some positions, as for an array's `slice`: either bound may be negative, or out of range. */
export interface Window {
  readonly start: bigint;
  /** The first position that is left out. Without one, the window reaches to the end. */
  readonly end?: bigint | undefined;
  /** The distance between the positions that are taken. */
  readonly stride?: bigint;
  /** The most positions that are taken, for a window whose `start` is negative. */
  readonly most?: bigint;
}

/** The elements in a window. A range is not walked, and an iterable is read no further. */
export function within<E>(
  caller: string,
  enumerable: Enumerable<E>,
  window: Window,
  role?: string,
): ElementOf<E>[] {
  const elements = elementsOf(caller, enumerable, role);
  const { start, end = 0n, stride = 1n } = window;
  if (elements instanceof Sequence) {
    return elements
      .slice(...locate(window, elements.size), stride)
      .toList(caller) as ElementOf<E>[];
  }
  if (!Array.isArray(elements) && start >= 0n && end >= 0n) return readWindow(elements, window);
  const list = listed(caller, elements);
  const [first, count] = locate(window, BigInt(list.length)).map(Number) as [number, number];
  if (stride === 1n || count <= 1) return list.slice(first, first + count);
  return Array.from({ length: count }, (_, i) => list[first + i * Number(stride)] as ElementOf<E>);
}

/** Where a window starts among `size` elements, and how many of them it takes. */
function locate(window: Window, size: bigint): [start: bigint, count: bigint] {
  const { start, end = size, stride = 1n, most = size } = window;
  const resolve = (bound: bigint): bigint => clamp(bound < 0n ? size + bound : bound, size);
  const span = resolve(end) - resolve(start);
  return [resolve(start), clamp((span + stride - 1n) / stride, most)];
}

function clamp(value: bigint, max: bigint): bigint {
  return value < 0n ? 0n : value > max ? max : value;
}

/** Reads up to the last element of a window that has no negative bound. */
function readWindow<T>(elements: Iterable<T>, window: Window): T[] {
  const end = Number(window.end ?? Number.POSITIVE_INFINITY);
  const taken: T[] = [];
  let due = Number(window.start);
  if (window.end !== undefined && due >= end) return taken;
  let index = 0;
  for (const element of elements) {
    if (index++ < due) continue;
    taken.push(element);
    due += Number(window.stride ?? 1n);
    if (due >= end) break;
  }
  return taken;
}

/** The window from `first` to `last`, both included. */
function through(first: bigint, last: bigint, stride = 1n): Window {
  return { start: first, end: last === -1n ? undefined : last + 1n, stride };
}

/** The element at `index`, alone in an array that is empty if there is none. */
function atIndex<E>(
  caller: string,
  enumerable: Enumerable<E>,
  index: number | bigint,
): ElementOf<E>[] {
  const position = integerArgument(caller, "the index", index);
  return within(caller, enumerable, through(position, position));
}

/**
 * The element at `index`, from the end if negative. Out of range it gives `fallback`, which is
 * `null` unless given.
 *
 * @example
 * Enum.at([1, 2, 3], -1); // => 3
 */
export function at<E, Fallback = null>(
  enumerable: Enumerable<E>,
  index: number | bigint,
  fallback: Fallback = null as Fallback,
): ElementOf<E> | NoInfer<Fallback> {
  const found = atIndex("Enum.at", enumerable, index);
  return found.length === 0 ? fallback : found[0]!;
}

/**
 * The tuple `{:ok, element}` for the element at `index`, from the end if negative. Out of range it
 * gives the atom `error`.
 */
export function fetch<E>(
  enumerable: Enumerable<E>,
  index: number | bigint,
): Tuple<readonly [Atom<"ok">, ElementOf<E>]> | Atom<"error"> {
  const found = atIndex("Enum.fetch", enumerable, index);
  return found.length === 0 ? atom("error") : new Tuple([atom("ok"), found[0]!] as const);
}

/**
 * The element at `index`, from the end if negative. Throws `ArgumentError` (`out_of_bounds`) if
 * there is none.
 */
export function fetchOrThrow<E>(enumerable: Enumerable<E>, index: number | bigint): ElementOf<E> {
  const found = atIndex("Enum.fetchOrThrow", enumerable, index);
  if (found.length > 0) return found[0]!;
  const reason = `there is no element at the index ${show(index)} of ${showValue(enumerable)}`;
  throw refusal("Enum.fetchOrThrow", reason, "out_of_bounds");
}

/** The first `amount` elements, or for a negative amount the last. There may be fewer. */
export function take<E>(enumerable: Enumerable<E>, amount: number | bigint): ElementOf<E>[] {
  const count = integerArgument("Enum.take", "the amount", amount);
  return within("Enum.take", enumerable, count < 0n ? { start: count } : { start: 0n, end: count });
}

/** All but the first `amount` elements, or for a negative amount all but the last. */
export function drop<E>(enumerable: Enumerable<E>, amount: number | bigint): ElementOf<E>[] {
  const count = integerArgument("Enum.drop", "the amount", amount);
  return within("Enum.drop", enumerable, count < 0n ? { start: 0n, end: count } : { start: count });
}

/** The first element and every `nth` after it, or none if `nth` is 0. */
export function takeEvery<E>(enumerable: Enumerable<E>, nth: number | bigint): ElementOf<E>[] {
  const stride = integerArgument("Enum.takeEvery", "nth", nth, 0);
  const window = stride === 0n ? { start: 0n, end: 0n } : { start: 0n, stride };
  return within("Enum.takeEvery", enumerable, window);
}

/**
 * `{first, rest}`, split after `count` elements. A negative count splits that many from the end.
 */
export function split<E>(
  enumerable: Enumerable<E>,
  count: number | bigint,
): Tuple<readonly [ElementOf<E>[], ElementOf<E>[]]> {
  const position = Number(integerArgument("Enum.split", "the count", count));
  const list = listOf("Enum.split", enumerable);
  return new Tuple([list.slice(0, position), list.slice(position)] as const);
}

/**
 * The elements at a range of indexes, or `amount` elements from `start`. Negative indexes count
 * from the end, and those out of range give nothing. The range is a `Range` or Elixir's struct, and
 * its step must be positive, except that a range that descends by 1, as `1..-1`, counts as having
 * the step 1.
 *
 * Elixir 1.19 has a bug when both the enumerable and the indexes are ranges with a step: it slices
 * `1..10//2` by `0..4//2` as `[1, 4, 7]`. This function returns the correct `[1, 5, 9]`, as Elixir
 * 1.20 does. Stepped ranges of dates are sliced correctly too.
 *
 * @example
 * Enum.slice([1, 2, 3, 4, 5], Range.from(1, -1, 2)); // => [2, 4]
 * Enum.slice([1, 2, 3, 4, 5], -3, 2); // => [3, 4]
 */
export function slice<E>(
  enumerable: Enumerable<E>,
  start: number | bigint,
  amount: number | bigint,
): ElementOf<E>[];
export function slice<E>(enumerable: Enumerable<E>, indexes: Range | Term): ElementOf<E>[];
export function slice(enumerable: unknown, from: unknown, amount?: unknown): unknown[] {
  const caller = "Enum.slice";
  if (amount !== undefined) {
    const start = integerArgument(caller, "the start", from);
    const most = integerArgument(caller, "the amount", amount, 0);
    if (most === 0n) return within(caller, enumerable, { start: 0n, end: 0n });
    return within(caller, enumerable, start < 0n ? { start, most } : { start, end: start + most });
  }
  const [first, last, step] = rangeArgument(
    caller,
    "the indexes",
    "a Range, or a start and an amount",
    from,
  );
  if (step > 0n) return within(caller, enumerable, through(first, last, step));
  // `1..-1` gets the step -1 by default, and Elixir still reads it as `1..-1//1`.
  if (step === -1n && first > last) return within(caller, enumerable, through(first, last));
  throw wrongKind(caller, "the range's step", "positive", step);
}

/** All the elements, with `count` of them from `start` in reverse. Neither may be negative. */
export function reverseSlice<E>(
  enumerable: Enumerable<E>,
  start: number | bigint,
  count: number | bigint,
): ElementOf<E>[] {
  const caller = "Enum.reverseSlice";
  const from = Number(integerArgument(caller, "the start", start, 0));
  const to = from + Number(integerArgument(caller, "the count", count, 0));
  const list = listOf(caller, enumerable);
  return list.slice(0, from).concat(list.slice(from, to).reverse(), list.slice(to));
}

/**
 * Moves the element at an index, or those at a range of indexes, to the index `destination`. That
 * must not lie within the range, other than at its start.
 *
 * @example
 * Enum.slide(["a", "b", "c", "d"], Range.from(0, 1), -1); // => ["c", "d", "a", "b"]
 */
export function slide<E>(
  enumerable: Enumerable<E>,
  indexes: number | bigint | Range | Term,
  destination: number | bigint,
): ElementOf<E>[] {
  const caller = "Enum.slide";
  const single = termTypeOf(indexes) === "integer" ? BigInt(indexes as number) : undefined;
  let [first, last, step] =
    single === undefined
      ? rangeArgument(caller, "the indexes", "a Range or an index", indexes)
      : [single, single, 1n];
  if (step !== 1n) throw wrongKind(caller, "the range's step", "1", step);
  let target = integerArgument(caller, "the destination", destination);
  const list = listOf(caller, enumerable);
  if (first < 0n || last < 0n || target < 0n) {
    const size = BigInt(list.length);
    first = first < 0n ? clamp(size + first, size) : first;
    if (first >= size) return list.slice();
    // Elixir adds the size to these two for as long as they are negative.
    const wrap = (index: bigint): bigint => (index < 0n ? ((index % size) + size) % size : index);
    [last, target] = [wrap(last), wrap(target)];
  }
  if (first > last || target === first) return list.slice();
  if (target < first) return swapRuns(list, target, first, last + 1n);
  if (target > last) return swapRuns(list, first, last + 1n, target + 1n);
  const range = `${show(first)}..${show(last)}`;
  throw refusal(caller, `the destination, ${show(target)}, is within the range ${range}`);
}

/** The list with the elements from `start` to `middle` after those from `middle` to `end`. */
function swapRuns<T>(list: readonly T[], ...bounds: [bigint, bigint, bigint]): T[] {
  const [start, middle, end] = bounds.map(Number);
  return list
    .slice(0, start)
    .concat(list.slice(middle, end), list.slice(start, middle), list.slice(end));
}
