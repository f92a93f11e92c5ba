// RedBlackTree's share of Elixir's Dict behaviour. Its model is TermMap, which the BEAM judges.
import { float, GbTree, RedBlackTree, TermMap, tuple } from "beamterms";
import fc from "fast-check";
import { expect, test } from "vitest";
import { thrown } from "../../support/errors.js";

const KEY = fc.oneof(fc.nat(12), fc.nat(3).map(float), fc.constantFrom("a", null));
const VALUE = fc.constantFrom(1, float(1), null, [1]);
const PAIRS = fc.array(fc.tuple(KEY, VALUE), { maxLength: 12 });

test("each method does what TermMap's does", () => {
  const property = fc.property(
    PAIRS,
    PAIRS,
    KEY,
    VALUE,
    fc.array(KEY),
    (ours, theirs, key, value, keys) => {
      const results = (Class) => {
        const [subject, other] = [Class.from(ours), Class.from(theirs)];
        const collections = [
          subject.putNew(key, value),
          subject.update(key, value, (old) => [old]),
          subject.merge(other),
          subject.merge(other, tuple),
          subject.take(keys),
          subject.drop(keys),
          ...subject.split(keys.values()),
          subject,
        ];
        return [
          collections.map((each) => [
            each.size,
            TermMap.from(each),
            keys.map((k) => each.fetch(k)),
          ]),
          [...collections, other, Class.from(subject.toList().reverse())].map((each) =>
            subject.equal(each),
          ),
        ];
      };
      expect(results(RedBlackTree)).toEqual(results(TermMap));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

const caseless = { comparator: (a, b) => a.toLowerCase().localeCompare(b.toLowerCase()) };

test("under a comparator, the results keep it, and the tree's own keys stay", () => {
  const [tree, other] = [
    RedBlackTree.from(
      [
        ["A", 1],
        ["b", 2],
      ],
      caseless,
    ),
    RedBlackTree.from(
      [
        ["a", 1],
        ["B", 2],
      ],
      caseless,
    ),
  ];
  expect(tree.merge(other).keys()).toEqual(["A", "b"]);
  expect(tree.take(["a", "A"]).insert("B", 3).insert("a", 4).toList()).toEqual([
    ["A", 4],
    ["B", 3],
  ]);
  expect([tree.equal(other), tree.putNew("a", 9).get("A")]).toEqual([true, 1]);
});

test("another class or another comparator is refused", () => {
  for (const method of ["merge", "equal"]) {
    const codeFor = (other) => thrown(() => RedBlackTree.from()[method](other)).code;
    expect([GbTree.from(), RedBlackTree.from([], caseless)].map(codeFor)).toEqual([
      "bad_argument",
      "bad_comparator",
    ]);
  }
  expect(thrown(() => RedBlackTree.from().update(1, 1, 7)).message).toBe(
    "expected a function, got 7",
  );
});
