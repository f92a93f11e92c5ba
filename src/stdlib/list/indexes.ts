// The functions that change a list at an index, which counts from 0, or if negative from the end.

import { assertFunction, integerArgument } from "../../terms/arguments.js";
import { Tuple } from "../../terms/tuple.js";
import {
  type AnyList,
  assertProper,
  type Cells,
  cellsOf,
  type Edited,
  type ItemOf,
  spliced,
} from "./core/cells.js";

/**
 * An index as one from the start, where there are `places` to choose from. It may be outside them.
 */
function offsetOf(caller: string, cells: Cells, index: unknown, places: number): number {
  const offset = Number(integerArgument(caller, "the index", index));
  if (offset < 0 || offset >= places) assertProper(caller, cells);
  return offset < 0 ? places + offset : offset;
}

/** The list with what `change` gives in place of the element at `index`, if there is one. */
function changedAt(
  caller: string,
  list: unknown,
  index: unknown,
  change: (element: unknown) => unknown[],
): unknown {
  const cells = cellsOf(caller, list);
  const { elements } = cells;
  const at = offsetOf(caller, cells, index, elements.length);
  if (at < 0 || at >= elements.length) return elements.slice();
  return spliced(cells, at, 1, ...change(elements[at]));
}

/**
 * The list with `value` inserted so that it is at `index`. Unlike an array's `splice`, it takes -1
 * for after the last element. An index beyond an end stands for that end.
 *
 * @example
 * List.insertAt([1, 2], -1, 9); // => [1, 2, 9]
 */
export function insertAt<L, T>(list: AnyList<L>, index: number | bigint, value: T): Edited<L, T>;
export function insertAt(list: unknown, index: unknown, value: unknown): unknown {
  const cells = cellsOf("List.insertAt", list);
  const at = offsetOf("List.insertAt", cells, index, cells.elements.length + 1);
  return spliced(cells, Math.max(at, 0), 0, value);
}

/**
 * The list with `value` in place of the element at `index`. An index beyond an end changes nothing.
 */
export function replaceAt<L, T>(list: AnyList<L>, index: number | bigint, value: T): Edited<L, T>;
export function replaceAt(list: unknown, index: unknown, value: unknown): unknown {
  return changedAt("List.replaceAt", list, index, () => [value]);
}

/**
 * The list with `change(element)` in place of the element at `index`. An index beyond either end
 * changes nothing.
 */
export function updateAt<L, T>(
  list: AnyList<L>,
  index: number | bigint,
  change: (element: ItemOf<L>) => T,
): Edited<L, T>;
export function updateAt(
  list: unknown,
  index: unknown,
  change: (element: never) => unknown,
): unknown {
  assertFunction(change, "the callback", "List.updateAt");
  return changedAt("List.updateAt", list, index, (element) => [change(element as never)]);
}

/** The list without the element at `index`. An index beyond an end changes nothing. */
export function deleteAt<L>(list: AnyList<L>, index: number | bigint): Edited<L>;
export function deleteAt(list: unknown, index: unknown): unknown {
  return changedAt("List.deleteAt", list, index, () => []);
}

/**
 * `{element, rest}`: the element at `index`, and the list without it. If there is none, `fallback`
 * takes its place, which is `null` unless given.
 *
 * @example
 * List.popAt([1, 2, 3], -1); // => tuple(3, [1, 2])
 */
export function popAt<L, Fallback = null>(
  list: AnyList<L>,
  index: number | bigint,
  fallback?: Fallback,
): Tuple<readonly [ItemOf<L> | NoInfer<Fallback>, Edited<L>]>;
export function popAt(list: unknown, index: unknown, fallback: unknown = null): unknown {
  let popped = fallback;
  const rest = changedAt("List.popAt", list, index, (element) => {
    popped = element;
    return [];
  });
  return new Tuple([popped, rest]);
}
