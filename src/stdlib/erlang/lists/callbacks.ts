// The functions that put each element to a callback, which comes first among the arguments.

import { assertFunction } from "../../../terms/arguments.js";
import { type Atom, atom } from "../../../terms/atom.js";
import type { TermLike } from "../../../terms/term.js";
import { Tuple } from "../../../terms/tuple.js";
import { itself } from "../../enum/enumerable.js";
import { firstOfEach, groupsOf } from "../../enum/group.js";
import { folded, mapFolded, type Reply, visited } from "../../enum/reduce.js";
import { search as firstWith } from "../../enum/search.js";
import { partitioned, select } from "../../enum/select.js";
import { mapped } from "../../enum/transform.js";
import { joined } from "../../list/core/build.js";
import {
  type AnyList,
  assertProper,
  type Cells,
  cellsOf,
  type Edited,
  type ItemOf,
  properList,
} from "../../list/core/cells.js";
import { type Kept, keptBy, type Verdict } from "../replies.js";
import { cutAt } from "./access.js";

type Test<L> = (element: ItemOf<L>) => boolean;
type FoldCallback<L, Acc, Result> = (element: ItemOf<L>, acc: Acc) => Result;
/** A callback as an implementation sees it, whatever the overloads say of its types. */
type Callback = (...args: never[]) => unknown;

/** What `change` gives for each element. */
export function map<L, U>(change: (element: ItemOf<L>) => U, list: AnyList<L>): U[];
export function map(change: Callback, list: unknown): unknown[] {
  return mapped("lists.map", properList("lists.map", list), change as () => unknown);
}

/** Calls `visit` on each element, and returns the atom `ok`. */
export function foreach<L>(visit: (element: ItemOf<L>) => unknown, list: AnyList<L>): Atom<"ok">;
export function foreach(visit: Callback, list: unknown): Atom<"ok"> {
  return visited("lists.foreach", properList("lists.foreach", list), visit as () => unknown);
}

/** The elements of each list that `expand` gives, one after another. */
export function flatmap<L, Inner>(
  expand: (element: ItemOf<L>) => AnyList<Inner>,
  list: AnyList<L>,
): ItemOf<Inner>[];
export function flatmap(expand: Callback, list: unknown): unknown[] {
  const caller = "lists.flatmap";
  const parts = mapped(caller, properList(caller, list), expand as () => unknown);
  return joined(caller, parts, "the callback's result");
}

/** The elements that pass `test`. A type guard narrows the result. */
export function filter<L, Passed extends ItemOf<L>>(
  test: (element: ItemOf<L>) => element is Passed,
  list: AnyList<L>,
): Passed[];
export function filter<L>(test: Test<L>, list: AnyList<L>): ItemOf<L>[];
export function filter(test: Callback, list: unknown): unknown[] {
  return select("lists.filter", properList("lists.filter", list), test as () => boolean, true);
}

/** `{passed, failed}`: the elements that pass `test`, and the others. */
export function partition<L>(
  test: Test<L>,
  list: AnyList<L>,
): Tuple<readonly [ItemOf<L>[], ItemOf<L>[]]>;
export function partition(test: Callback, list: unknown): unknown {
  return partitioned("lists.partition", properList("lists.partition", list), test as () => boolean);
}

/**
 * Filters and maps at once. `judge` returns `false` to drop an element, `true` to keep it, or
 * `[true, value]`, as an array or a tuple, to keep `value` in its place.
 *
 * @example
 * lists.filtermap((n) => n > 1 && [true, n * 10], [1, 2, 3]); // => [20, 30]
 */
export function filtermap<L, R extends Verdict>(
  judge: (element: ItemOf<L>) => R,
  list: AnyList<L>,
): Kept<ItemOf<L>, R>[];
export function filtermap(judge: Callback, list: unknown): unknown[] {
  const caller = "lists.filtermap";
  assertFunction(judge, "the callback", caller);
  const kept: unknown[] = [];
  for (const element of properList(caller, list)) {
    kept.push(...keptBy(caller, judge(element as never), element));
  }
  return kept;
}

/** Folds the elements from the first to the last, with `step(element, acc)`. */
export function foldl<L, Acc>(
  step: FoldCallback<L, Acc, Acc>,
  initial: Acc,
  list: AnyList<L>,
): Acc {
  return folded("lists.foldl", properList("lists.foldl", list), initial, step);
}

/** Folds the elements from the last to the first, with `step(element, acc)`. */
export function foldr<L, Acc>(
  step: FoldCallback<L, Acc, Acc>,
  initial: Acc,
  list: AnyList<L>,
): Acc {
  return folded("lists.foldr", properList("lists.foldr", list).toReversed(), initial, step);
}

/**
 * Maps and folds at once, and gives `{results, acc}`. `step` returns `[result, acc]`, as an array
 * or a tuple.
 *
 * @example
 * lists.mapfoldl((n, sum) => [sum, sum + n], 0, [1, 2]); // => tuple([0, 1], 3)
 */
export function mapfoldl<L, Acc, U>(
  step: FoldCallback<L, Acc, Reply<readonly [U, Acc]>>,
  initial: Acc,
  list: AnyList<L>,
): Tuple<readonly [U[], Acc]>;
export function mapfoldl(step: Callback, initial: unknown, list: unknown): unknown {
  return mapFolded(
    "lists.mapfoldl",
    properList("lists.mapfoldl", list),
    initial,
    step as () => never,
  );
}

/** As `mapfoldl`, but from the last element to the first. The results are in the list's order. */
export function mapfoldr<L, Acc, U>(
  step: FoldCallback<L, Acc, Reply<readonly [U, Acc]>>,
  initial: Acc,
  list: AnyList<L>,
): Tuple<readonly [U[], Acc]>;
export function mapfoldr(step: Callback, initial: unknown, list: unknown): unknown {
  const reversed = properList("lists.mapfoldr", list).toReversed();
  const [results, acc] = mapFolded(
    "lists.mapfoldr",
    reversed,
    initial,
    step as () => never,
  ).elements;
  return new Tuple([results.reverse(), acc] as const);
}

/**
 * The list without duplicates, keeping the first of each. Elements are matched strictly, so `1` is
 * not `1.0`. Given `keyOf`, it matches the keys that `keyOf` returns instead.
 */
export function uniq<L>(list: AnyList<L>): ItemOf<L>[];
export function uniq<L>(keyOf: (element: ItemOf<L>) => TermLike, list: AnyList<L>): ItemOf<L>[];
export function uniq(...args: unknown[]): unknown[] {
  const [keyOf, list] = args.length < 2 ? [itself, args[0]] : args;
  const elements = properList("lists.uniq", list);
  return firstOfEach(groupsOf("lists.uniq", elements, keyOf as () => unknown).groups);
}

/** The list, and the index of the first element for which `test` gives `wanted`, or its length. */
function stopAt(caller: string, test: Callback, list: unknown, wanted: boolean): [Cells, number] {
  const cells = cellsOf(caller, list);
  const found = firstWith(caller, cells.elements, test as () => boolean, wanted);
  if (found === undefined) assertProper(caller, cells);
  return [cells, found?.index ?? cells.elements.length];
}

/** Whether all the elements pass `test`, which is true if there are none. */
export function all<L>(test: Test<L>, list: AnyList<L>): boolean {
  const [{ elements }, index] = stopAt("lists.all", test, list, false);
  return index === elements.length;
}

/** Whether at least one element passes `test`. */
export function any<L>(test: Test<L>, list: AnyList<L>): boolean {
  const [{ elements }, index] = stopAt("lists.any", test, list, true);
  return index < elements.length;
}

/** `{:value, element}` for the first element that passes `test`, or else `false`. */
export function search<L>(
  test: Test<L>,
  list: AnyList<L>,
): Tuple<readonly [Atom<"value">, ItemOf<L>]> | false {
  const [{ elements }, index] = stopAt("lists.search", test, list, true);
  return (
    index < elements.length && new Tuple([atom("value"), elements[index] as ItemOf<L>] as const)
  );
}

/** The elements before the first that fails `test`. */
export function takewhile<L>(test: Test<L>, list: AnyList<L>): ItemOf<L>[] {
  const [{ elements }, index] = stopAt("lists.takewhile", test, list, false);
  return elements.slice(0, index) as ItemOf<L>[];
}

/** The list from the first element that fails `test`. */
export function dropwhile<L>(test: Test<L>, list: AnyList<L>): Edited<L> {
  return cutAt(...stopAt("lists.dropwhile", test, list, false))[1] as Edited<L>;
}

/** `{taken, rest}`: what `takewhile` gives, and what `dropwhile` gives. */
export function splitwith<L>(
  test: Test<L>,
  list: AnyList<L>,
): Tuple<readonly [ItemOf<L>[], Edited<L>]>;
export function splitwith(test: Callback, list: unknown): unknown {
  return new Tuple(cutAt(...stopAt("lists.splitwith", test, list, false)));
}
