// How `List` and `lists` read a list. The BEAM walks one cell at a time, so a function that stops
// early takes an improper list, and only one that reaches the end raises.

import { refusal, wrongKind } from "../../../terms/arguments.js";
import { cons, ImproperList } from "../../../terms/improper-list.js";
import { refuseSecondCopy } from "../../../terms/kind.js";
import { show } from "../../../terms/print/flat.js";
import type { Term } from "../../../terms/term.js";

/**
 * An array or an improper list. A `Term` of which nothing more is known also compiles, and is
 * checked when it is used.
 */
export type AnyList<L> = Term extends L
  ? L
  : L & (readonly unknown[] | ImproperList<unknown, unknown>);

/** The type of a list's elements. */
export type ItemOf<L> = Term extends L
  ? Term
  : L extends readonly (infer T)[]
    ? T
    : L extends ImproperList<infer T, unknown>
      ? T
      : never;

/** What `L` can end in, other than the empty list, if it is the rest of a list. */
type EndOf<L> = Term extends L
  ? Term
  : L extends readonly unknown[]
    ? never
    : L extends ImproperList<unknown, infer End>
      ? End
      : L;

/** The type of a list that is made from `L`, and may also hold `Added`. It ends as `L` does. */
export type Edited<L, Added = never> = [EndOf<L>] extends [never]
  ? (ItemOf<L> | Added)[]
  : (ItemOf<L> | Added)[] | ImproperList<ItemOf<L> | Added, EndOf<L>> | EndOf<L>;

/**
 * A list in two parts. The array may be the caller's own, so it must not be changed or returned.
 */
export interface Cells<T = unknown> {
  readonly elements: readonly T[];
  /** What an improper list ends in. A proper list has `undefined`. */
  readonly tail: unknown;
}

const THE_LIST = "the list";

export function cellsOf<L>(caller: string, list: AnyList<L>, role = THE_LIST): Cells<ItemOf<L>> {
  if (Array.isArray(list)) return { elements: list, tail: undefined };
  if (list instanceof ImproperList) return list;
  refuseSecondCopy(list);
  const wanted = typeof list === "string" ? "a list (charlist(text) makes one)" : "a list";
  throw wrongKind(caller, role, wanted, list);
}

/**
 * Throws if the list is improper. A function calls this once it has to look past the last element.
 */
export function assertProper(caller: string, { tail }: Cells, role = THE_LIST): void {
  if (tail === undefined) return;
  throw refusal(caller, `${role} must be a proper list, but its tail is ${show(tail)}`);
}

/** The elements of a proper list, in the caller's own array. */
export function properList<L>(
  caller: string,
  list: AnyList<L>,
  role?: string,
): readonly ItemOf<L>[] {
  const cells = cellsOf(caller, list, role);
  assertProper(caller, cells, role);
  return cells.elements;
}

/** `[...elements | tail]`. It keeps the array, which must be a new one. */
export function withTail(elements: readonly unknown[], tail: unknown): unknown {
  if (Array.isArray(tail)) return elements.concat(tail);
  refuseSecondCopy(tail);
  return tail === undefined ? elements : cons(elements as Term[], tail as Term);
}

/** The list with `count` elements from `start` replaced by `added`, and with the same tail. */
export function spliced(cells: Cells, start: number, count: number, ...added: unknown[]): unknown {
  return withTail(cells.elements.toSpliced(start, count, ...added), cells.tail);
}

/** The index of the first element that matches, or -1 once a proper list has ended. */
export function indexWhere<T>(
  caller: string,
  cells: Cells<T>,
  matches: (element: T) => boolean,
): number {
  const index = cells.elements.findIndex(matches);
  if (index < 0) assertProper(caller, cells);
  return index;
}
