// The types of Keyword, Proplists and Access follow the form of their arguments.
import {
  Access,
  type AnyAtom,
  type Atom,
  atom,
  GbSet,
  GbTree,
  Keyword,
  type KeywordList,
  keyword,
  MapSet,
  Proplists,
  type Term,
  TermMap,
  type Tuple,
  tuple,
} from "beamterms";
import { expectTypeOf } from "vitest";

type Named = (["separator", string] | ["mode", "fast" | "safe"])[];
declare const pairs: [string, number][];
declare const named: Named;
declare const tuples: KeywordList<number>;
declare const decoded: readonly Term[];
declare function takes<T>(value: NoInfer<T>): void;

expectTypeOf(Keyword.get(pairs, atom("a"))).toEqualTypeOf<number | null>();
expectTypeOf(Keyword.get([["separator", "_"]], "separator", "-")).toEqualTypeOf<string>();
expectTypeOf(Keyword.get(tuples, "a")).toEqualTypeOf<number | null>();
expectTypeOf(Keyword.keys(pairs)).toEqualTypeOf<string[]>();
expectTypeOf(Keyword.keys(tuples)).toEqualTypeOf<AnyAtom[]>();
expectTypeOf(Keyword.keys(decoded)).toEqualTypeOf<AnyAtom[]>();
expectTypeOf(Keyword.from(pairs)).toEqualTypeOf<[string, number][]>();
expectTypeOf(Keyword.put(tuples, atom("a"), 1)).toEqualTypeOf<KeywordList<number>>();
expectTypeOf(Keyword.put([], atom("a"), 1)).toEqualTypeOf<KeywordList<number>>();
expectTypeOf(Keyword.replace(tuples, "a", 1)).toEqualTypeOf<KeywordList<number>>();
expectTypeOf(Keyword.delete(decoded, "a")).toEqualTypeOf<KeywordList<Term>>();
expectTypeOf(Keyword.merge(tuples, keyword({ a: 1 }))).toEqualTypeOf<KeywordList<number>>();
expectTypeOf(Keyword.fromKeys([atom("a")], 1)).toEqualTypeOf<KeywordList<number>>();

// What is made of pairs goes back to the function that a schema has typed.
takes<typeof pairs>(Keyword.put(pairs, "a", 1));
takes<typeof pairs>(Keyword.put([], "a", 1));
takes<typeof pairs>(Keyword.replace(pairs, atom("a"), 1));
takes<typeof pairs>(Keyword.update(pairs, "a", 0, (n) => n + 1));
takes<typeof pairs>(Keyword.getAndUpdate(pairs, "a", (n) => [n, 1])[1]);
takes<typeof pairs>(Keyword.filter(pairs, (name, n) => name.length > n));
takes<typeof pairs>(Keyword.merge(pairs, pairs, (name, a, b) => name.length + a + b));
takes<typeof pairs>(Keyword.merge([["a", 1]], pairs));
takes<typeof pairs>(Keyword.intersect(pairs, pairs));
takes<typeof pairs>(Keyword.fromKeys(["a"], 1));
takes<typeof pairs>(Keyword.validateOrThrow(pairs, ["a", ["b", 1]]));
takes<Named>(Keyword.put(named, "mode", "fast"));
takes<Named>(Keyword.pop(named, atom("mode"))[1]);
takes<Term>(Keyword.put(tuples, "a", 1));
takes<KeywordList<number>>(Keyword.validateOrThrow(tuples, [atom("a"), tuple(atom("b"), 1)]));
// @ts-expect-error: the schema has no such option
takes<Named>(Keyword.put(named, "mode", "slow"));
// @ts-expect-error: if the list is empty, an atom gives a tuple
takes<typeof pairs>(Keyword.put(pairs, atom("a"), 1));
// @ts-expect-error: and a name gives a pair
takes<KeywordList<number>>(Keyword.put(tuples, "a", 1));

declare const flags: ("binary" | ["packet", number])[];
takes<typeof flags>(Proplists.delete(flags, "packet"));
takes<typeof flags>(Proplists.compact(flags));
expectTypeOf(Proplists.getValue(flags, "packet", 0)).toEqualTypeOf<number | true>();
expectTypeOf(Proplists.unfold(flags)).toEqualTypeOf<(["binary", true] | ["packet", number])[]>();
expectTypeOf(Proplists.lookup(decoded, "a")).toEqualTypeOf<Tuple | undefined>();
takes<Term[]>(Proplists.normalize(decoded, []));
takes<TermMap>(Proplists.toMap(decoded));

expectTypeOf(Access.get(pairs, "a")).toEqualTypeOf<number | null>();
expectTypeOf(Access.get({ id: 1 }, atom("id"))).toEqualTypeOf<number | null>();

// @ts-expect-error: a predicate gives a boolean
MapSet.from<number>([1]).filter((n) => n % 2);
// @ts-expect-error: and no promise
TermMap.from().reject(async () => true);
// @ts-expect-error: a predicate gives a boolean
Keyword.splitWith(pairs, (_, n) => n);
// @ts-expect-error: a predicate gives a boolean
GbSet.from([1]).filter((n) => n);
// @ts-expect-error: a predicate gives a boolean
GbTree.from([[1, 2]]).filter((n) => n);
// @ts-expect-error: a predicate gives a boolean
Access.find((n: number) => n);

declare function compareDates(a: string, b: string): Atom<"lt"> | Atom<"eq"> | Atom<"gt">;
GbSet.from(["2024-02-29"], { comparator: compareDates });
