// Results are judged by Elixir in interop/checks/collections.ts. These are the JavaScript side.
import { ArgumentError, atom, float, improperList, Keyword, keyword, POP, tuple } from "beamterms";
import { describe, expect, test } from "vitest";

const [a, b, c] = [atom("a"), atom("b"), atom("c")];
const frozen = (...pairs) => Object.freeze(pairs.map((pair) => Object.freeze(tuple(...pair))));
/** `[b: 2, a: 1, a: 3]`. A function that changed it would throw. */
const list = frozen([b, 2], [a, 1], [a, 3]);
const nine = () => 9;

test.each([
  [
    "put",
    [a, 9],
    [
      [a, 9],
      [b, 2],
    ],
  ],
  [
    "putNew",
    [c, 9],
    [
      [c, 9],
      [b, 2],
      [a, 1],
      [a, 3],
    ],
  ],
  [
    "replace",
    [a, 9],
    [
      [b, 2],
      [a, 9],
    ],
  ],
  [
    "update",
    [a, 0, nine],
    [
      [b, 2],
      [a, 9],
    ],
  ],
  [
    "update",
    [c, 0, nine],
    [
      [b, 2],
      [a, 1],
      [a, 3],
      [c, 0],
    ],
  ],
  ["delete", [a], [[b, 2]]],
  [
    "deleteFirst",
    [a],
    [
      [b, 2],
      [a, 3],
    ],
  ],
  [
    "from",
    [],
    [
      [b, 2],
      [a, 3],
    ],
  ],
  [
    "take",
    [new Set([a])],
    [
      [a, 1],
      [a, 3],
    ],
  ],
  [
    "merge",
    [frozen([a, 10], [a, 20], [a, 30]), (_, x, y) => x + y],
    [
      [b, 2],
      [a, 11],
      [a, 23],
      [a, 30],
    ],
  ],
  [
    "intersect",
    [frozen([a, 10], [a, 20])],
    [
      [a, 10],
      [a, 10],
    ],
  ],
  [
    "validateOrThrow",
    [frozen([a, 0], [a, 0], [b, 0], [c, 0])],
    [
      [c, 0],
      [a, 3],
      [a, 1],
      [b, 2],
    ],
  ],
])("%s treats duplicates and order as Elixir does", (name, args, expected) => {
  expect(Keyword.toList(Keyword[name](list, ...args))).toEqual(expected);
});

test("an updater changes or pops the first entry, where pop removes all", () => {
  expect(Keyword.getAndUpdate(list, a, (n) => [n, 9])).toEqual([1, frozen([b, 2], [a, 9], [a, 3])]);
  expect(Keyword.getAndUpdate(list, a, () => POP)).toEqual([1, frozen([b, 2], [a, 3])]);
  expect(Keyword.pop(list, a)).toEqual([1, frozen([b, 2])]);
});

test("equal ignores order, and is strict", () => {
  expect(Keyword.equal(list, list.toReversed())).toBe(true);
  expect(Keyword.equal(frozen([a, 1]), frozen([a, float(1)]))).toBe(false);
});

test("a stored nil is a value", () => {
  expect(Keyword.get(keyword({ a: null }), a, "fallback")).toBe(null);
  expect(Keyword.fetch([], a)).toBe(undefined);
});

test("validateOrThrow names unknown keys, or else repeated ones", () => {
  expect(() => Keyword.validateOrThrow(list, [a, c])).toThrow(
    /unknown keys \[:b\].*allowed keys are \[:a, :c\]/,
  );
  expect(() => Keyword.validateOrThrow(list, [a, b])).toThrow(/duplicate keys \[:a\]/);
});

test("long lists need no call stack", () => {
  const long = Keyword.fromKeys(new Array(200_000).fill(a), 1);
  expect(Keyword.merge(long, long, (_, x, y) => x + y).at(-1)).toEqual(tuple(a, 2));
  expect(Keyword.put(long, b, 1)).toHaveLength(200_001);
});

describe("bad input", () => {
  test("a key must be an atom or a name", () => {
    for (const call of [
      () => Keyword.get(list, 1),
      () => Keyword.put(list, 1, 1),
      () => Keyword.take(list, [1]),
      () => Keyword.fromKeys([1], 1),
      () => Keyword.from([[1, 1]]),
    ]) {
      expect(call).toThrow("must be an atom or its name, not 1");
    }
  });

  test("an item that is no entry is named with its place", () => {
    expect(() => Keyword.keys([...list, 7])).toThrow(/item 3 is 7/);
    expect(() => Keyword.merge([], [[a, 1]])).toThrow(/item 0 is \[:a, 1\]/);
    expect(() => Keyword.validate([], [1])).toThrow(ArgumentError);
  });

  test("undefined cannot be stored", () => {
    expect(() => Keyword.put(list, a, undefined)).toThrow(/use null/);
    expect(() => Keyword.updateOrThrow(list, a, () => undefined)).toThrow(/use null/);
  });

  test.each(Object.keys(Keyword).filter((name) => name !== "isKeyword"))(
    "%s throws ArgumentError for what is no list, whatever its other arguments",
    (name) => {
      for (const subject of [null, { a: 1 }, improperList(list, 1)]) {
        for (const args of [[a, nine, nine], [list], [nine], [[a]]]) {
          expect(() => Keyword[name](subject, ...args)).toThrow(ArgumentError);
        }
      }
    },
  );
});
