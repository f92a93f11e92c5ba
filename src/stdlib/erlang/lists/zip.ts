// The functions that walk two or three lists side by side, and their inverses.

import { assertFunction, refusal, wrongKind } from "../../../terms/arguments.js";
import { isInstance, pairElements } from "../../../terms/kind.js";
import { Tuple } from "../../../terms/tuple.js";
import { type Tag, tagName } from "../../common/names.js";
import type { Reply } from "../../enum/reduce.js";
import { type AnyList, assertProper, cellsOf, type ItemOf } from "../../list/core/cells.js";
import { columnsOf, type PartIn, type TupleList } from "../../list/core/keyed.js";

/** What to do if the lengths differ: throw, stop at the shortest, or fill up with `Defaults`. */
type How<Defaults extends readonly unknown[]> =
  Tag<"fail" | "trim"> | Reply<readonly [Tag<"pad">, Reply<Defaults>]>;

const EACH_LIST = "each list";

/** What `combine` makes of the elements at each position. */
function zipped(
  caller: string,
  lists: readonly unknown[],
  how: unknown = "fail",
  combine: (...row: never[]) => unknown = (...row) => new Tuple(row),
): unknown[] {
  const name = tagName(how);
  const defaults = name === "fail" || name === "trim" ? [] : defaultsOf(caller, how, lists.length);
  const all = lists.map((list) => cellsOf(caller, list, EACH_LIST));
  const lengths = all.map(({ elements }) => elements.length);
  const length = name === "trim" ? Math.min(...lengths) : Math.max(...lengths);
  for (const cells of all) {
    if (cells.elements.length <= length) assertProper(caller, cells, EACH_LIST);
  }
  if (name === "fail" && lengths.some((one) => one < length)) {
    throw refusal(
      caller,
      `the lists must be equally long, but have ${lengths.join(" and ")} elements`,
    );
  }
  return Array.from({ length }, (_, at) => {
    const row = all.map(({ elements }, i) => (at < elements.length ? elements[at] : defaults[i]));
    return combine(...(row as never[]));
  });
}

function defaultsOf(caller: string, how: unknown, count: number): readonly unknown[] {
  const pair = Array.isArray(how) ? how : pairElements(how);
  const given: unknown = pair?.length === 2 && tagName(pair[0]) === "pad" ? pair[1] : undefined;
  const defaults = isInstance(given) && given.termType === "tuple" ? given.elements : given;
  if (Array.isArray(defaults) && defaults.length === count) return defaults;
  const wanted = `"fail", "trim" or ["pad", defaults], with ${count} defaults`;
  throw wrongKind(caller, "the last argument", wanted, how);
}

/**
 * A tuple of the first elements of two lists, one of the second, and so on. If their lengths differ
 * it throws, unless `how` is `"trim"`, which stops at the end of the shorter, or `["pad", [a, b]]`,
 * which fills that up with its default.
 *
 * @example
 * lists.zip([1, 2], ["a"], "trim"); // => [tuple(1, "a")]
 * lists.zip([1, 2], ["a"], ["pad", [0, "-"]]); // => [tuple(1, "a"), tuple(2, "-")]
 */
export function zip<A, B, X = never, Y = never>(
  a: AnyList<A>,
  b: AnyList<B>,
  how?: How<readonly [X, Y]>,
): Tuple<readonly [ItemOf<A> | NoInfer<X>, ItemOf<B> | NoInfer<Y>]>[];
export function zip(a: unknown, b: unknown, how?: unknown): unknown[] {
  return zipped("lists.zip", [a, b], how);
}

/** As `zip`, for three lists. */
export function zip3<A, B, C, X = never, Y = never, Z = never>(
  a: AnyList<A>,
  b: AnyList<B>,
  c: AnyList<C>,
  how?: How<readonly [X, Y, Z]>,
): Tuple<readonly [ItemOf<A> | NoInfer<X>, ItemOf<B> | NoInfer<Y>, ItemOf<C> | NoInfer<Z>]>[];
export function zip3(a: unknown, b: unknown, c: unknown, how?: unknown): unknown[] {
  return zipped("lists.zip3", [a, b, c], how);
}

/** As `zip`, but it gives what `combine` makes of each two elements. */
export function zipwith<A, B, U, X = never, Y = never>(
  combine: (a: ItemOf<A> | NoInfer<X>, b: ItemOf<B> | NoInfer<Y>) => U,
  a: AnyList<A>,
  b: AnyList<B>,
  how?: How<readonly [X, Y]>,
): U[];
export function zipwith(
  combine: (...row: never[]) => unknown,
  a: unknown,
  b: unknown,
  how?: unknown,
): unknown[] {
  assertFunction(combine, "the callback", "lists.zipwith");
  return zipped("lists.zipwith", [a, b], how, combine);
}

/** As `zipwith`, for three lists. */
export function zipwith3<A, B, C, U, X = never, Y = never, Z = never>(
  combine: (a: ItemOf<A> | NoInfer<X>, b: ItemOf<B> | NoInfer<Y>, c: ItemOf<C> | NoInfer<Z>) => U,
  a: AnyList<A>,
  b: AnyList<B>,
  c: AnyList<C>,
  how?: How<readonly [X, Y, Z]>,
): U[];
export function zipwith3(
  combine: (...row: never[]) => unknown,
  a: unknown,
  b: unknown,
  c: unknown,
  how?: unknown,
): unknown[] {
  assertFunction(combine, "the callback", "lists.zipwith3");
  return zipped("lists.zipwith3", [a, b, c], how, combine);
}

/** `{firsts, seconds}`: the two halves of each tuple in a list of pairs. */
export function unzip<L>(list: TupleList<L>): Tuple<readonly [PartIn<L, 0>[], PartIn<L, 1>[]]>;
export function unzip(list: unknown): unknown {
  return new Tuple(columnsOf("lists.unzip", list, 2));
}

/** As `unzip`, for tuples of three. */
export function unzip3<L>(
  list: TupleList<L>,
): Tuple<readonly [PartIn<L, 0>[], PartIn<L, 1>[], PartIn<L, 2>[]]>;
export function unzip3(list: unknown): unknown {
  return new Tuple(columnsOf("lists.unzip3", list, 3));
}
