import { ArgumentError, atom, ex, Float, inspect, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { arbitraryOf, unordered } from "beamterms/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as ecto from "../../interop/typegen/ecto.js";
import * as samples from "../../interop/typegen/samples.js";
import { thrown } from "../support/errors.js";

const sample = (schema, numRuns = 1000, options = {}) =>
  fc.sample(arbitraryOf(schema, options), { seed: 1, numRuns });

/** The simplest value found for which `fails` holds. Each value on the way must be the schema's. */
function smallest(schema, fails, { seed = 1, ...options } = {}) {
  const invalid = [];
  const property = fc.property(arbitraryOf(schema, options), (value) => {
    try {
      schema.toTerm(value);
    } catch (error) {
      invalid.push(error);
    }
    return !fails(value);
  });
  const { counterexample } = fc.check(property, { seed, numRuns: 1000 });
  expect(invalid).toEqual([]);
  return counterexample[0];
}

const refined = (inner, accepts) => {
  const check = (value) => (accepts(value) ? value : JSON.parse(""));
  return s.codec(inner, { decode: check, encode: check });
};

const Tree = s.lazy(() => s.union(s.tuple(Tree, Tree, Tree), s.integer));
/** A new schema at each level. */
const nested = () => s.lazy(() => s.union(s.tuple(nested(), nested()), s.boolean));
const Branching = s.lazy(() =>
  s.union(
    refined(s.list(Branching), (list) => list.length > 0),
    s.boolean,
  ),
);
const Even = refined(s.integer, (n) => n % 2 === 0);
const Email = refined(s.string, (text) => /^\w+@\w+$/.test(text));
const User = s.struct("User", { id: s.integer, emails: s.list(Email) });

const BY_HAND = {
  ...{ term: s.term, string: s.string, bytes: s.bytes, boolean: s.boolean, charlist: s.charlist },
  ...{ integer: s.integer, bigint: s.bigint, float: s.float, number: s.number, decimal: s.decimal },
  ...{ pid: s.pid, reference: s.reference, date: s.date, zoned: s.zonedDateTime(), Tree, Even },
  times: s.tuple(
    s.time(),
    s.time({ precision: 3 }),
    s.naiveDateTime({ precision: 0 }),
    s.dateTime(),
  ),
  uuids: s.tuple(s.uuid(), s.uuid({ raw: true })),
  atoms: s.tuple(s.atom(), s.atom("a", "nil"), s.literal(tuple(1))),
  bounds: s.tuple(
    ...[{ min: 5, max: 5 }, { max: -3 }, { min: 2n ** 70n }, { min: -9, max: -7 }].map(s.integerIn),
  ),
  keys: s.tuple(s.map(s.float, s.boolean), s.mapSet(s.atom()), s.map(s.term, s.term)),
  fields: s.object(
    { ["__proto__"]: s.string, a: s.optional(s.integer), b: s.optional(s.float, 1) },
    { keys: "string" },
  ),
  keyword: s.keyword({ a: s.optional(s.integer), b: s.nullable(s.string, { as: "undefined" }) }),
  tagged: s.union(s.tagged("none", {}), s.tagged("some", { value: s.result(s.float, s.atom()) })),
  variant: s.compile(
    s.variant({ text: s.string, atom: s.atom(), related: s.association(s.list(s.integer)) }),
  ),
  sized: s.tuple(
    s.sized(s.string, { min: 4, max: 4 }),
    s.sized(s.bytes, { min: 16, max: 16 }),
    s.sized(s.charlist, { min: 1 }),
    s.sized(s.list(Tree), { min: 2, max: 3 }),
  ),
  plain: s.tuple(
    s.record(s.atom(), s.json),
    s.column(s.record(s.string, s.json)),
    s.map(s.float, s.column(s.decimal), { as: "pairs" }),
    s.mapSet(s.string, { as: "array" }),
  ),
  hidden: s.tuple(s.redacted(Tree), s.changeset(s.lazy(() => User)), s.changeset(s.term)),
  nested: nested(),
  Branching,
  owner: refined(s.object({ trees: s.list(Tree) }), ({ trees }) => trees.length > 0),
};
const GENERATED = Object.entries({ ...samples, ...ecto }).filter(
  ([name, value]) => value.toTerm && !/Circular/.test(name),
);

describe("whatever is drawn, and what it shrinks to, goes to bytes and back", () => {
  test.each([...Object.entries(BY_HAND), ...GENERATED])("for %s", (_, schema) => {
    const text = (value) => inspect(schema.toTerm(value));
    for (const value of sample(schema, 100))
      expect(text(schema.decode(schema.encode(value)))).toBe(text(value));
    for (const seed of [1, 2]) {
      const parities = [];
      // It fails for half of what it is offered, which takes shrinking down many ways.
      smallest(
        schema,
        (value) => parities.push(text(value).length % 2) && parities.at(-1) === parities[0],
        { seed },
      );
    }
  });
});

test("JSON is drawn of every kind", () => {
  const kindOf = (value) => Object.prototype.toString.call(value).slice(8, -1);
  expect([...new Set(sample(s.json, 300).map(kindOf))].sort().join(" ")).toBe(
    "Array BigInt Boolean Null Number Object String",
  );
});

test("the same seed draws the same values", () => {
  expect(sample(samples.Leaves, 20)).toEqual(sample(samples.Leaves, 20));
});

test("integers keep to their bounds, and reach them", () => {
  expect(new Set(sample(s.integerIn({ min: 1, max: 12 })))).toEqual(
    new Set([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]),
  );
  const positive = sample(s.integerIn({ min: 1 }));
  expect(positive.filter((n) => n < 1)).toEqual([]);
  expect(positive).toEqual(expect.arrayContaining([1, 100, 2n ** 53n + 1n]));
  expect(sample(s.integerIn({ min: -77_777, max: 88_888 }))).toEqual(
    expect.arrayContaining([-77_777, 0, 88_888]),
  );
});

test.each([
  ["a whole float", s.number, (n) => n instanceof Float && Number.isInteger(n.value)],
  ["-0.0", s.float, (n) => Object.is(n, -0)],
  ["an astral character", s.string, (text) => /[\u{10000}-\u{10ffff}]/u.test(text)],
  ["a leap day", s.date, (text) => text.endsWith("-02-29")],
  ["the end of a day", s.time(), (text) => text === "23:59:59.999999"],
  ["summer time", s.zonedDateTime(), ({ stdOffset }) => stdOffset > 0],
  ["NaN", s.decimal, (text) => text === "NaN"],
  ["an empty list", s.list(s.string), (list) => list.length === 0],
  ["a list of nine", s.list(s.boolean), (list) => list.length === 9],
  ["a sentence", s.string, (text) => /^[a-z]{2,} [a-z]+ [a-z]+/i.test(text)],
  [
    "neighbours past 2^53",
    s.tuple(s.bigint, s.bigint),
    ([a, b]) => a !== b && Number(a) === Number(b),
  ],
  ["a map of over 32 keys", s.map(s.uuid(), s.boolean), (map) => map.size > 32],
  ["the most elements", s.sized(s.list(s.boolean), { max: 100 }), (list) => list.length === 100],
  ["two equal UUIDs", s.tuple(s.uuid(), s.uuid()), ([a, b]) => a === b && !/^(0|f){8}/.test(a)],
  ["an absent field", s.object({ a: s.optional(s.integer) }), (object) => !("a" in object)],
  ["an association that is not loaded", s.association(s.string), (value) => !s.isLoaded(value)],
  ["a deep tree", Tree, (tree) => /\[\[\[/.test(JSON.stringify(tree))],
])("1,000 values include %s", (_, schema, isEdge) => {
  expect(sample(schema).some(isEdge)).toBe(true);
});

test("a recursion that would grow without end stays small", () => {
  const sizes = sample(Tree).map((tree) => [tree].flat(Number.POSITIVE_INFINITY).length);
  expect(Math.max(...sizes)).toBeLessThan(500);
});

test("a struct gets its defaults, so that the BEAM gets every field", () => {
  const Post = s.struct("Post", { id: s.boolean }, { defaults: { __meta__: atom("built") } });
  expect(Post.toTerm(smallest(Post, () => true))).toEqual(ex`%Post{__meta__: :built, id: false}`);
});

test("but not those that its own schema would refuse to read", () => {
  const options = { defaults: { name: null, other: 1 }, unknown: "reject" };
  const Named = s.struct("Named", { name: s.optional(s.literal("a")) }, options);
  expect(new Set(sample(Named, 50).map(({ name }) => name))).toEqual(new Set(["a", undefined]));
});

test("a pattern's variables are drawn", () => {
  const text = '{:ok, %name{id: id} = _user, [id, _ | rest], "a" <> tail}';
  const shape = {
    name: s.atom(),
    id: s.integerIn({ min: 1, max: 3 }),
    rest: s.list(s.float),
    tail: s.string,
  };
  const values = sample(s.pattern(text, shape), 100);
  expect(new Set(values.map(({ id }) => id))).toEqual(new Set([1, 2, 3]));
  expect(values.some(({ rest, tail }) => rest.length > 1 && tail !== "")).toBe(true);
});

test.each([
  ["<<n::16, x::binary-size(n), _::binary>>", { n: s.integer, x: s.string }],
  ["<<n, x::binary-size(n - 4), 0>>", { n: s.integerIn({ min: 200, max: 255 }), x: s.term }],
  ["<<n::32, x::binary-size(n)>>", { n: s.integer, x: s.uuid() }],
  ["<<_n::32, x::binary-size(_n)>>", { x: s.bytes }],
  ["<<_n::4, _m::4, x::signed-little-size(_n + _m)-unit(8)>>", { x: s.bigint }],
  ["<<_n, x::float-size(_n), y::float-16>>", { x: s.float, y: s.float }],
  ["<<x::utf8, y::utf16-little, _::utf32>>", { x: s.integer, y: s.term }],
  ["<<1::3, x::bits-size(^n), y::bits>>", { x: s.term, y: s.term }, { n: 13 }],
  ["{x, [<<x::12, x::12>>], ^n}", { x: s.integer }, { n: 13 }],
  ["^n <> <<x::binary-size(3)>> <> y", { x: s.string, y: s.string }, { n: "é" }],
])("the segments of %s are drawn", (text, shape, pins?) => {
  const values = sample(s.pattern(text, shape, pins), 100);
  expect(new Set(values.map(({ x }) => String(x))).size).toBeGreaterThan(10);
});

test.each([
  ["to a bound", s.integerIn({ min: 7 }), () => true, 7],
  ["to the edge of a fault", s.bigint, (n) => n > 2n ** 53n, 2n ** 53n + 1n],
  [
    "a list to the one element that matters",
    s.list(s.integer),
    (list) => list.some((n) => n < -9),
    [-10],
  ],
  ["no further than a size allows", s.sized(s.list(s.string), { min: 2 }), () => true, ["", ""]],
  ["to nil", s.nullable(s.list(s.date)), () => true, null],
  [
    "to an earlier member",
    s.union(s.boolean, s.date, s.list(s.float)),
    (x) => typeof x !== "boolean",
    "2000-01-01",
  ],
  ["a date by its parts", s.date, (text) => text.endsWith("-02-29"), "2000-02-29"],
  [
    "equal parts together",
    s.tuple(s.string, s.string),
    ([a, b]) => [...a].length > 2 && a === b,
    ["aaa", "aaa"],
  ],
  ["a tree to a subtree", Tree, (tree) => [tree].flat(9).some((n) => n > 999), 1000],
  [
    "a map's keys and values",
    s.map(s.string, s.integer),
    (map) => map.size > 0,
    new Map([["", 0]]),
  ],
  ["within a codec", Even, (n) => n > 0, 2],
])("shrinking goes %s", (_, schema, fails, expected) => {
  for (const seed of [1, 2, 3]) expect(smallest(schema, fails, { seed })).toEqual(expected);
});

describe("what cannot be drawn", () => {
  test("is named, with its place and the cure, whatever the seed", () => {
    for (let seed = 0; seed < 20; seed++) {
      const error = thrown(() => fc.sample(arbitraryOf(User), { seed }));
      expect([error.constructor, error.code]).toEqual([ArgumentError, "generator_needed"]);
      expect(error.message).toMatch(
        /the codec at \$\.emails\[0\] took 0 of 200 values.*the option generators/,
      );
    }
  });

  test("includes a codec that takes a few values, or refuses only in writing", () => {
    const rare = refined(s.uuid(), (text) => /^[1-4]0/.test(text));
    const readOnly = s.codec(s.string, { decode: String, encode: () => JSON.parse("") });
    for (const schema of [rare, readOnly])
      expect(thrown(() => sample(schema)).code).toBe("generator_needed");
  });

  test("takes a generator, which shrinks in its own way", () => {
    const generators = new Map([[Email, fc.nat().map((n) => `user${n}@example`)]]);
    const user = smallest(User, ({ emails }) => emails.length > 0, { generators });
    expect([user.id, user.emails]).toEqual([0, ["user0@example"]]);
    expect(sample(s.list(s.compile(Email)), 20, { generators }).flat()).not.toEqual([]);
  });

  test("whose values must fit", () => {
    const error = thrown(() => sample(User, 100, { generators: [[Email, fc.constant("nobody")]] }));
    expect(error.message).toContain("a value from the option generators does not fit");
    expect(() => arbitraryOf(User, { generators: [[Email, "a@b"]] })).toThrow(
      "[schema, arbitrary]",
    );
    expect(() => arbitraryOf(fc.nat())).toThrow("the argument of arbitraryOf must be a schema");
  });

  test("includes a schema that has no finite value", () => {
    const Endless = s.lazy(() => s.tuple(s.sized(s.list(Endless), { min: 1 })));
    expect(thrown(() => sample(Endless)).message).toContain(
      "each of its values would contain another",
    );
    expect(sample(s.list(Endless), 5)).toEqual([[], [], [], [], []]);
  });
});

test("unordered is strict about elements, and about order below the top", () => {
  expect(unordered([ex`1.0`, 1, { a: 1 }], ex`[%{"a" => 1}, 1, 1.0]`)).toBe(true);
  expect([
    unordered([1], ex`[1.0]`),
    unordered([[1, 2]], [[2, 1]]),
    unordered(1, 1),
    unordered(1, [1]),
  ]).toEqual([false, false, true, false]);
});
