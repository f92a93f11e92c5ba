// The types that programs rely on where no atom or structure widens them. It is never run.
import {
  type Accessible,
  type Atom,
  AvlTree,
  atom,
  BalancedTree,
  compare,
  compareTerms,
  float,
  GbSet,
  GbTree,
  MapSet,
  RbTree,
  RedBlackTree,
  ShallowTree,
  SplayTree,
  type Term,
  TermMap,
} from "beamterms";
import { expectTypeOf } from "vitest";

type Status = Atom<"on"> | Atom<"off">;
type Nested = number | Nested[];
declare const statuses: [number, Status][];
declare const nested: GbTree<Nested, Nested>;

expectTypeOf(GbTree.from()).toEqualTypeOf<GbTree>();
expectTypeOf(GbTree.from([[1, "a"]]).insert(2, "b")).toEqualTypeOf<GbTree<number, string>>();
expectTypeOf(GbTree.from([[1, atom("a")]]).fetchOrThrow(1)).toEqualTypeOf<Atom<"a">>();
expectTypeOf(RbTree.from(statuses).insert(1, atom("on"))).toEqualTypeOf<RbTree<number, Status>>();
expectTypeOf(SplayTree.from(new Map([["a", 1]]))).toEqualTypeOf<SplayTree<string, number>>();
expectTypeOf(GbSet.from([], { comparator: compare })).toEqualTypeOf<GbSet>();
expectTypeOf(AvlTree.from([1], { comparator: compareTerms })).toEqualTypeOf<AvlTree<number>>();
expectTypeOf(RedBlackTree.from<string>().insert("a")).toEqualTypeOf<RedBlackTree<string>>();
expectTypeOf(nested.insert([[1]], 2).get([1])).toEqualTypeOf<Nested | null>();
expectTypeOf(TermMap.from([[1, new Date()]])).toEqualTypeOf<TermMap<Term, unknown>>();
expectTypeOf([1, 2].reduce((set, n) => set.add(n), GbSet.from<number>())).toEqualTypeOf<
  GbSet<number>
>();

// A heap takes every kind of number, whichever kind it starts with.
export let heap = ShallowTree.from([[1, "a"]], { limit: 2 });
heap = heap.insert(float(2), "b").insert(3n, "c");

// A collection of narrower types is one of wider types.
export const terms: Term[] = [TermMap.from<string, number>(), TermMap.from<Status, Term>()];
export const anyMap: TermMap<unknown, unknown> = TermMap.from();
export const anySet: MapSet = MapSet.from<number>();
export const anyTree: GbTree<number, Term> = GbTree.from(statuses);
export const anyKeys: GbTree = GbTree.from<Status, number>();
export const anyNames: RbTree<Atom, Term> = RbTree.from<Status, Status>();
export const anyTrees: [GbSet, AvlTree<unknown>, SplayTree, RedBlackTree, BalancedTree] = [
  GbSet.from<Status>(),
  AvlTree.from([1]),
  SplayTree.from([[1, 1]]),
  RedBlackTree.from(statuses),
  BalancedTree.from([["a", 1]]),
];
export const anyValues: RbTree<number, unknown> = RbTree.from(statuses);
export const anyHeap: ShallowTree = ShallowTree.from<number, Status>(statuses, { limit: 1 });
export const accessible: Accessible<number, Status>[] = [
  GbTree.from(statuses),
  TermMap.from<number, Status>(statuses),
];

export function generic<K, V>(key: K, value: V, map: TermMap<K, V>, tree: RbTree<K, V>) {
  const same: RbTree<K, V> = tree.putMany([[key, value]]).delete(key);
  const built: GbTree<K, V> = GbTree.from(map.put(key, value).drop([key]));
  return [same, built, MapSet.from<K>([key]).has(key), TermMap.from<K, V>([[key, value]])];
}
expectTypeOf(TermMap.from<string, number>().get).parameter(0).toEqualTypeOf<string>();
generic(1, "a", TermMap.from<number, string>(), RbTree.from([[1, "a"]]));
export const lookUp = TermMap.from<Status, number>().fetch.bind(null);

// @ts-expect-error: the values are strings
GbTree.from([[1, "a"]]).insert(2, 3);
// @ts-expect-error: the keys are numbers
GbTree.from<number, string>([["a", "b"]]);
// @ts-expect-error: the keys are those two atoms
TermMap.from<Status, number>().put(atom("other"), 1);
