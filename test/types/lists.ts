// What must and must not compile of List, lists and maps. It is never run, and has no cast.
import {
  type Atom,
  atom,
  type Float,
  type ImproperList,
  type Term,
  type TermMap,
  type Tuple,
  tuple,
} from "beamterms";
import { lists, maps } from "beamterms/erlang";
import * as List from "beamterms/list";
import { expectTypeOf } from "vitest";

type Line = { sku: string; cents: number };
type Pair<A, B> = Tuple<readonly [A, B]>;
declare const lines: readonly Line[];
declare const prices: readonly Pair<string, number>[];
declare const pairs: readonly (readonly [string, number])[];
declare const stock: TermMap<string, number>;
declare const improper: ImproperList<number, string>;
declare const term: Term;

// Elements keep their types, also where the callback comes first.
export const skus = lists.map((line) => line.sku, lines);
expectTypeOf(skus).toEqualTypeOf<string[]>();
expectTypeOf(lists.foldl((line, sum) => sum + line.cents, 0, lines)).toEqualTypeOf<number>();
expectTypeOf(lists.sort((a, b) => a.cents <= b.cents, lines)).toEqualTypeOf<Line[]>();
expectTypeOf(lists.flatmap((line) => [line.sku], lines)).toEqualTypeOf<string[]>();
expectTypeOf(lists.filtermap((line) => line.cents > 0 && [true, line.sku], lines)).toEqualTypeOf<
  string[]
>();
expectTypeOf(lists.filtermap((line) => line.cents > 0 || tuple(true, 1), lines)).toEqualTypeOf<
  (Line | number)[]
>();
expectTypeOf(lists.filter((x) => typeof x === "string", ["a", 1])).toEqualTypeOf<string[]>();
expectTypeOf(lists.mapfoldl((line, n) => [line.sku, n + 1], 0, lines)).toEqualTypeOf<
  Pair<string[], number>
>();
expectTypeOf(lists.zip(lines, skus)).toEqualTypeOf<Pair<Line, string>[]>();
expectTypeOf(lists.zip(lines, skus, ["pad", [null, "-"]])).toEqualTypeOf<
  Pair<Line | null, string>[]
>();
expectTypeOf(lists.zipwith((line, sku) => line.sku === sku, lines, skus, "trim")).toEqualTypeOf<
  boolean[]
>();
expectTypeOf(lists.append([lines, lines])).toEqualTypeOf<Line[]>();
expectTypeOf(lists.merge([1], ["a"])).toEqualTypeOf<(number | string)[]>();
expectTypeOf(lists.sum([1.5])).toEqualTypeOf<number | bigint | Float>();
expectTypeOf(List.first(lines)).toEqualTypeOf<Line | null>();
expectTypeOf(List.insertAt(lines, 0, null)).toEqualTypeOf<(Line | null)[]>();
expectTypeOf(List.flatten([1, ["a", [lines]]])).toEqualTypeOf<(number | string | Line)[]>();
expectTypeOf(List.concat(lines, skus)).toEqualTypeOf<(Line | string)[]>();
expectTypeOf(List.wrap(List.first(lines))).toExtend<Line[]>();
export const rest = <T>(items: readonly T[]): T[] => lists.nthtail(1, lists.reverse(items));

// A tail that is no list shows in the type.
expectTypeOf(lists.nthtail(1, improper)).toEqualTypeOf<
  number[] | ImproperList<number, string> | string
>();
expectTypeOf(List.concat([1], skus.join())).toEqualTypeOf<
  number[] | ImproperList<number, string> | string
>();

// Tuples.
expectTypeOf(lists.keyfind("tea", 1, prices)).toEqualTypeOf<Pair<string, number> | false>();
expectTypeOf(lists.keymap((cents) => cents > 0, 2, prices)).toEqualTypeOf<
  Pair<string, boolean>[]
>();
export const stored: Pair<string, number>[] = lists.keystore("a", 1, prices, tuple("a", 1));
expectTypeOf(lists.unzip(prices)).toEqualTypeOf<Pair<string[], number[]>>();
expectTypeOf(List.keysort(prices, 1, (a, b) => a - b)).toEqualTypeOf<Pair<string, number>[]>();
lists.keyfind("a", 1, []);
lists.keyfind("a", 1, [[1], atom("a"), tuple("a")]);
// @ts-expect-error: an array is no tuple
lists.keyfind("tea", 1, pairs);
// @ts-expect-error: an array is no tuple
List.keyfind(pairs, "tea", 0);
// @ts-expect-error: an array is no tuple
lists.keystore("tea", 1, prices, ["tea", 1]);
// @ts-expect-error: an array is no tuple
maps.fromList(pairs);
// @ts-expect-error: nor is the object that a schema reads a record as
lists.keyfind(7, 2, [{ tag: "user", id: 7 }]);
expectTypeOf(lists.seq(1, 9, 2)).toEqualTypeOf<number[]>();
expectTypeOf(lists.seq(1, 9n)).toEqualTypeOf<(number | bigint)[]>();

// Maps.
export const made = maps.fromList(prices);
expectTypeOf(made).toEqualTypeOf<TermMap<string, number>>();
expectTypeOf(maps.get("tea", stock, null)).toEqualTypeOf<number | null>();
expectTypeOf(maps.put("pot", 1, stock)).toEqualTypeOf<TermMap<string, number>>();
expectTypeOf(maps.put(1, lines, stock)).toEqualTypeOf<
  TermMap<string | number, number | readonly Line[]>
>();
expectTypeOf(maps.updateWith("tea", (n) => n + 1, 0, stock)).toEqualTypeOf<
  TermMap<string, number>
>();
expectTypeOf(maps.map((sku, n) => sku.repeat(n), stock)).toEqualTypeOf<TermMap<string, string>>();
expectTypeOf(maps.mergeWith((_, a, b) => a + b, stock, made)).toEqualTypeOf<
  TermMap<string, number>
>();
expectTypeOf(maps.groupsFromList((line) => line.sku, lines)).toEqualTypeOf<
  TermMap<string, Line[]>
>();
export const iterator = maps.iterator(stock, (a, b) => a >= b);
expectTypeOf(maps.toList(iterator)).toEqualTypeOf<Pair<string, number>[]>();
export const step = maps.next(iterator);
if (step.termType === "tuple") expectTypeOf(step.elements[1]).toEqualTypeOf<number>();
else expectTypeOf(step).toEqualTypeOf<Atom<"none">>();
// @ts-expect-error: a plain object is no map
maps.get("a", { a: 1 });
// @ts-expect-error: pairs are no map
maps.toList(pairs);
// @ts-expect-error: a map cannot hold it
maps.put("a", undefined, stock);
// @ts-expect-error: text is no list
lists.reverse("ab");
// @ts-expect-error: an ordering function returns a boolean
lists.sort((a, b) => a - b, [1]);

// A term of which nothing is known compiles, and so does what comes of it.
export const results: Term[] = [
  lists.keystore(term, 1, term, term),
  lists.keyfind(term, 1, lists.keydelete(term, 1, term)),
  lists.keymap((key) => key, 1, term),
  lists.unzip(lists.zip(term, lists.flatten(term))),
  lists.append(lists.nthtail(1, term), term),
  List.last(List.delete(List.wrap(term), term)),
  List.keysort(term, 0),
  maps.put(term, term, maps.fromList(term)),
  maps.fold((key, _, acc: Term) => [key, acc], null, term),
  maps.next(maps.iterator(term)),
  maps.next(term),
];
