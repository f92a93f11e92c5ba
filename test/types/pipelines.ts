// What must and must not compile of Enum and Kernel. It is never run, and has no cast.
import {
  type Atom,
  atom,
  ex,
  type Float,
  float,
  GbTree,
  MapSet,
  Queue,
  Range,
  type Term,
  TermMap,
  type Tuple,
  tuple,
} from "beamterms";
import * as Enum from "beamterms/enum";
import * as Kernel from "beamterms/kernel";
import { expectTypeOf } from "vitest";
import type { Invoice, Line } from "../../examples/porting/api.js";

type Integer = number | bigint;
type Pair<A, B> = Tuple<readonly [A, B]>;
declare const invoices: readonly Invoice[];

const lines = Enum.flatMap(invoices, (invoice) => invoice.lines);
const ranked = Enum.take(
  Enum.sortBy(
    Enum.uniqBy(lines, (line) => line.sku),
    (line) => tuple(line.quantity, line.cents),
    "desc",
  ),
  3,
);
expectTypeOf(ranked).toEqualTypeOf<Line[]>();
const groups = Enum.groupBy(ranked, (line) => line.sku);
expectTypeOf(groups).toEqualTypeOf<TermMap<string, Line[]>>();
const totals = Enum.map(groups, ({ elements: [sku, group] }) =>
  tuple(
    sku,
    Kernel.asInteger(Enum.sumBy(group, (line) => Kernel.multiply(line.cents, line.quantity))),
  ),
);
expectTypeOf(totals).toEqualTypeOf<Pair<string, Integer>[]>();
expectTypeOf(Enum.unzip(totals)).toEqualTypeOf<Pair<string[], Integer[]>>();
expectTypeOf(Enum.into(totals, TermMap.from<string, Integer>())).toEqualTypeOf<
  TermMap<string, Integer>
>();
expectTypeOf(Enum.into(lines, new Map<string, Line>(), (line) => [line.sku, line])).toEqualTypeOf<
  Map<string, Line>
>();
expectTypeOf(Enum.into(lines, MapSet.from<string>(), (line) => line.sku)).toEqualTypeOf<
  MapSet<string>
>();
expectTypeOf(Enum.chunkEvery(lines, 2, 1, "discard")).toEqualTypeOf<Line[][]>();
expectTypeOf(Enum.splitWith(lines, (line) => line.cents > 0)).toEqualTypeOf<Pair<Line[], Line[]>>();
expectTypeOf(Enum.withIndex(lines)).toEqualTypeOf<Pair<Line, number>[]>();
expectTypeOf(Enum.zip(lines, Range.from(1, 9))).toEqualTypeOf<Pair<Line, number>[]>();
expectTypeOf(Enum.concat([lines, ranked])).toEqualTypeOf<Line[]>();
expectTypeOf(Enum.frequenciesBy(lines, (line) => line.sku)).toEqualTypeOf<
  TermMap<string, number>
>();
expectTypeOf(Enum.mapJoin(lines, ", ", (line) => line.kilos)).toEqualTypeOf<string>();

// What may be absent says so.
expectTypeOf(Enum.at(lines, 0)).toEqualTypeOf<Line | null>();
expectTypeOf(Enum.find(lines, (line) => line.sku === "")).toEqualTypeOf<Line | null>();
expectTypeOf(Enum.fetch(lines, 0)).toEqualTypeOf<Pair<Atom<"ok">, Line> | Atom<"error">>();
expectTypeOf(Enum.findValue(invoices, (invoice) => invoice.paid_on)).toEqualTypeOf<string | null>();
expectTypeOf(Enum.maxBy(lines, (line) => line.cents)).toEqualTypeOf<Line>();
expectTypeOf(
  Enum.maxBy(
    lines,
    (line) => line.cents,
    () => null,
  ),
).toEqualTypeOf<Line | null>();
expectTypeOf(
  Enum.minBy(invoices, (invoice) => invoice.due_on, Kernel.compareCalendar),
).toEqualTypeOf<Invoice>();
expectTypeOf(
  Enum.maxBy(
    lines,
    (line) => line.sku,
    (a, b) => a.localeCompare(b),
  ),
).toEqualTypeOf<Line>();
expectTypeOf(Enum.min(["a"], () => 0)).toEqualTypeOf<string | number>();
expectTypeOf(Enum.max(lines, (a, b) => a.quantity - b.quantity)).toEqualTypeOf<Line>();
expectTypeOf(
  Enum.filter(
    Enum.map(invoices, (invoice) => invoice.paid_on),
    (day) => day !== null,
  ),
).toEqualTypeOf<string[]>();

// Accumulators, with Elixir's replies or with arrays.
expectTypeOf(Enum.reduce(lines, "", (line, text) => text + line.sku)).toEqualTypeOf<string>();
expectTypeOf(
  Enum.reduce(lines, 0, (line, sum: Kernel.Numeric) => Kernel.add(line.cents, sum)),
).toEqualTypeOf<Integer | Float>();
expectTypeOf(
  Enum.reduceWhile(lines, 0, (line, n) =>
    n > 9 ? tuple(atom("halt"), n) : tuple(atom("cont"), n + line.quantity),
  ),
).toEqualTypeOf<number>();
expectTypeOf(
  Enum.reduceWhile(lines, 0, (line, n) => ["cont", n + line.quantity]),
).toEqualTypeOf<number>();
expectTypeOf(Enum.mapReduce(lines, 0, (line, n) => [line.sku, n + 1])).toEqualTypeOf<
  Pair<string[], number>
>();
expectTypeOf(
  Enum.flatMapReduce(lines, 0, (line, n) => (n > 1 ? ["halt", n] : [[line], n + 1])),
).toEqualTypeOf<Pair<Line[], number>>();

// Each kind of enumerable.
expectTypeOf(Enum.toList(new Set(lines))).toEqualTypeOf<Line[]>();
expectTypeOf(Enum.toList(Queue.from(lines))).toEqualTypeOf<Line[]>();
expectTypeOf(Enum.toList(lines.values())).toEqualTypeOf<Line[]>();
expectTypeOf(Enum.toList(new Map([["a", 1]]))).toEqualTypeOf<Pair<string, number>[]>();
expectTypeOf(Enum.toList(GbTree.from([["a", 1]]))).toEqualTypeOf<Pair<string, number>[]>();
expectTypeOf(Enum.toList(new Set<[string, number]>())).toEqualTypeOf<[string, number][]>();
expectTypeOf(Enum.toList(Range.from(1, 2n ** 64n))).toEqualTypeOf<Integer[]>();
expectTypeOf(Enum.toList(ex`1..2`)).toEqualTypeOf<Term[]>();
expectTypeOf([Enum.count(lines), Enum.count(Range.from(1, 2))]).toEqualTypeOf<number[]>();
expectTypeOf(Enum.count(Range.from(1, 2n ** 64n))).toEqualTypeOf<Integer>();
export const second = <T>(items: readonly T[]): T | null => Enum.at(Enum.drop(items, 1), 0);
export const lengths = <T>(items: Set<T[]>): number[] => Enum.map(items, (item) => item.length);

// A plain number may be a float, so arithmetic on one may give a `Float`.
expectTypeOf(Kernel.add(19.99, 1)).toEqualTypeOf<Integer | Float>();
expectTypeOf(Kernel.subtract(1n, 0.5)).toEqualTypeOf<Integer | Float>();
expectTypeOf(Kernel.multiply(0.5, 2)).toEqualTypeOf<Integer | Float>();
expectTypeOf(Kernel.abs(-0.5)).toEqualTypeOf<Integer | Float>();
expectTypeOf(Enum.sum([1.5, 2.5])).toEqualTypeOf<Integer | Float>();
expectTypeOf(Enum.product([1.5, 2])).toEqualTypeOf<Integer | Float>();
expectTypeOf(Enum.sumBy(lines, (line) => line.quantity / 2)).toEqualTypeOf<Integer | Float>();
expectTypeOf(Enum.productBy(lines, (line) => line.quantity)).toEqualTypeOf<Integer | Float>();
expectTypeOf([Kernel.add(1n, 2n), Kernel.abs(-1n), Enum.sum([1n])]).toEqualTypeOf<Integer[]>();
expectTypeOf(Enum.sum(Range.from(1, 9))).toEqualTypeOf<Integer>();
expectTypeOf(Kernel.roundFloat(0)).toEqualTypeOf<Float | 0>();
expectTypeOf([Kernel.roundFloat(2.675, 2), Kernel.roundFloat(float(0))]).toEqualTypeOf<Float[]>();

// Floats stay floats.
expectTypeOf(Kernel.add(1, float(1))).toEqualTypeOf<Float>();
expectTypeOf(Kernel.divide(4, 2)).toEqualTypeOf<Float>();
expectTypeOf(Kernel.round(Kernel.divide(4, 2))).toEqualTypeOf<Integer>();
expectTypeOf(Enum.sumBy(lines, (line) => line.kilos)).toEqualTypeOf<Integer | Float>();
expectTypeOf(Kernel.toString(float(1))).toEqualTypeOf<string>();
expectTypeOf(Kernel.toString(ex`1`)).toEqualTypeOf<string | Uint8Array>();

declare const perhaps: Line[] | null;
// @ts-expect-error: it may be nil
Enum.count(perhaps);
// @ts-expect-error: text is no enumerable
Enum.count("text");
// @ts-expect-error: a predicate gives a boolean
Enum.filter(lines, (line) => line.quantity);
// @ts-expect-error: a comparator gives a number
Enum.sort([1, 2], (a, b) => a <= b);
// @ts-expect-error: a callback gets no index
Enum.map(lines, (_line: Line, index: number) => index);
// @ts-expect-error: a key is a term
Enum.groupBy(lines, (line) => line);
// @ts-expect-error: text is no number
Enum.sumBy(lines, (line) => line.sku);
