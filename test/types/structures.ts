// What must and must not compile of the collections. It is never run.
import {
  Access,
  type Atom,
  AvlTree,
  atom,
  BalancedTree,
  compare,
  compareStrict,
  compareTerms,
  equal,
  GbSet,
  GbTree,
  MapSet,
  phash,
  phash2,
  RbTree,
  RedBlackTree,
  ShallowTree,
  SplayTree,
  strictEqual,
  type Term,
  TermMap,
  type Tuple,
  tuple,
} from "beamterms";
import { expectTypeOf } from "vitest";

const [a, b, c] = [atom("a"), atom("b"), atom("c")];
type AorB = Atom<"a"> | Atom<"b">;

// Entries whose types differ.
expectTypeOf(
  GbTree.from([
    [1, atom("a")],
    [2, atom("b")],
  ]),
).toEqualTypeOf<GbTree<number, Atom>>();
expectTypeOf(
  GbTree.fromOrddict([
    [a, 1],
    [b, 2],
  ]),
).toEqualTypeOf<GbTree<Atom, number>>();
expectTypeOf(RbTree.from([tuple(1, a), tuple(2, b)])).toEqualTypeOf<RbTree<number, Atom>>();
expectTypeOf(
  RedBlackTree.from([
    [1, "a"],
    [2, 3],
  ]),
).toEqualTypeOf<RedBlackTree<number, string | number>>();
expectTypeOf(
  SplayTree.from([
    [1, a],
    [2, b],
    [3, atom("nil")],
  ]).fetchOrThrow(1),
).toEqualTypeOf<Atom | null>();
export const tagged: Tuple<readonly [Atom, number]>[] = BalancedTree.from([
  [1, tuple(a, 1)],
  [2, tuple(b, 2)],
]).values();
expectTypeOf(
  ShallowTree.from(
    [
      [1, a],
      [2, b],
    ],
    { limit: 1 },
  ).toList()[0][1],
).toEqualTypeOf<Atom>();
expectTypeOf(GbSet.from([a, b])).toEqualTypeOf<GbSet<AorB>>();
expectTypeOf(AvlTree.from([a, b])).toEqualTypeOf<AvlTree<AorB>>();
RbTree.fromKeys([a, b]).insert(c);
RedBlackTree.fromKeys([a, b]).insert(c, c);
GbTree.from(
  [
    [1, a],
    [2, b],
  ],
  { comparator: (x, y) => y - x },
);
export const expected: GbTree<number, AorB> = GbTree.from([
  [1, a],
  [2, b],
]);
export const numeric: ShallowTree<number, AorB> = ShallowTree.from(
  [
    [1, a],
    [2, b],
  ],
  { limit: 1 },
);
// @ts-expect-error: not one of the atoms that are expected
export const unexpected: GbTree<number, AorB> = GbTree.from([
  [1, a],
  [2, c],
]);
// @ts-expect-error: a heap's keys are numbers
ShallowTree.from([["x", a]], { limit: 1 });
// @ts-expect-error: not pairs
GbTree.from([1, 2]);

// Another atom widens a tree's type.
const one = GbTree.from([[a, a]]);
expectTypeOf(one.insert(b, a)).toEqualTypeOf<GbTree<AorB, Atom<"a">>>();
expectTypeOf(GbSet.singleton(a).add(b)).toEqualTypeOf<GbSet<AorB>>();
one
  .enter(b, b)
  .update(b, c)
  .upsert(c, () => atom("d"))
  .putMany([
    [atom("e"), a],
    [b, atom("f")],
  ]);
RbTree.singleton(a, a)
  .insert(b, b)
  .putMany([[c, c]]);
RedBlackTree.from([[1, tuple(a, 1)]])
  .insert(2, tuple(b, 2))
  .putMany([[3, tuple(c, 3)]]);
BalancedTree.from([[1, [a]]])
  .put(2, [b, c])
  .putMany([[3, [atom("d")]]]);
SplayTree.from([[1, a]])
  .put(2, b)
  .insert(3, c)
  .putMany([[4, atom("d")]]);
AvlTree.from([a])
  .put(b)
  .putLower(c)
  .putUpper(atom("d"))
  .putMany([atom("e"), atom("f")]);
GbSet.fromOrdset([a]).insert(b);
ShallowTree.from([[1, a]], { limit: 1 }).insert(2, b);
one.deleteAny(b).drop([b, c]).has(c);
// @ts-expect-error: a string is no atom
one.insert("b", a);
// @ts-expect-error: nor can one be looked for
one.get("b");
// @ts-expect-error: the value can only be left out where it can be null
RbTree.singleton(a, a).insert(b);

// A structure stands for its term.
const set = MapSet.from([1]);
compare([set], tuple(GbSet.from([1])));
compareStrict(set, 1) + compareTerms(set, 1);
[set].sort(compare).filter((each) => equal(each, set) && strictEqual(each, set.toTerm()));
phash2(TermMap.from<number, MapSet>([[1, set]])) + phash(set, 2);
expectTypeOf(
  TermMap.from([[set, 1]])
    .put(tuple(set), 2)
    .delete([set]),
).toEqualTypeOf<TermMap>();
expectTypeOf(MapSet.from([set]).put(set)).toEqualTypeOf<MapSet>();
expectTypeOf(GbSet.from().add(set)).toEqualTypeOf<GbSet<Term | MapSet>>();
GbTree.from().has(set);
Access.key(set);
// @ts-expect-error: it has no term
phash2(SplayTree.from());
// @ts-expect-error: nor has a plain object
compare({}, 1);
// @ts-expect-error: this map's keys are strings
TermMap.from<string, number>().put(set, 1);
