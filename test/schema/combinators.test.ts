import { atom, ex } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test, vi } from "vitest";
import { thrown } from "../support/errors.js";
import { testSchema } from "../support/schemas.js";

const nest = (depth, leaf) => Array.from({ length: depth }).reduce((inner) => [inner], leaf);

testSchema("nullable", s.nullable(s.float), {
  both: [
    [null, null],
    [ex`1.0`, 1],
  ],
  unreadable: [[atom("undefined"), "expected a float or nil, found :undefined"]],
  unwritable: [[undefined, "expected a finite number or null, found nothing"]],
});

testSchema("nullable as nil", s.nullable(s.float, { as: "nil" }), { both: [[null, null]] });

testSchema("nullable as undefined", s.nullable(s.list(s.float), { as: "undefined" }), {
  both: [[atom("undefined"), null]],
  unreadable: [
    [null, "expected a list or :undefined, found nil"],
    [[1], [0, "expected a float, found 1"]],
  ],
});

testSchema("union", s.union(s.integer, s.float, s.bigint, s.atom("infinity")), {
  reads: [[1, 1]],
  both: [
    [ex`1.5`, 1.5],
    [2n ** 64n, 2n ** 64n],
    [atom("infinity"), "infinity"],
  ],
  unreadable: [["1", 'expected an integer, a float or :infinity, found "1"']],
  unwritable: [
    [null, 'expected a safe integer, a finite number, a bigint or "infinity", found nil'],
  ],
});

const circle = s.object({ kind: s.atom("circle"), radius: s.integer });
const box = s.object({ kind: s.atom("box"), width: s.integer, height: s.integer });

testSchema("a union reports on the member whose tag fits", s.union(circle, box, s.string), {
  unreadable: [
    [
      ex`%{kind: :box, radius: 1}`,
      ["width", "expected an integer, found nothing"],
      ["height", "expected an integer, found nothing"],
    ],
    [
      ex`%{kind: :star}`,
      "expected a map with kind, radius, a map with kind, width, height or a string, found %{kind: :star}",
    ],
  ],
  unwritable: [[{ kind: "circle" }, ["radius", "expected a safe integer, found nothing"]]],
});

testSchema("a union reports on its only member of the right type", s.union(circle, s.string), {
  unreadable: [[ex`%{kind: :star, radius: 1}`, ["kind", "expected :circle, found :star"]]],
});

testSchema(
  "a union reports on the member with the fewest problems, unless two tie",
  s.union(s.tuple(s.string, s.string), s.tuple(s.integer, s.integer)),
  {
    unreadable: [
      [ex`{1, nil}`, [1, "expected an integer, found nil"]],
      [ex`{"a", nil}`, [1, "expected a string, found nil"]],
      [ex`{1, "a"}`, 'expected a tuple {_, _}, found {1, "a"}'],
    ],
  },
);

testSchema(
  "an optional field and a map's key are no tags",
  s.union(s.object({ a: s.optional(s.atom("x")), b: s.term }), s.map(s.atom("c"), s.integer)),
  {
    unreadable: [
      [ex`%{a: 1, b: 2}`, ["a", "expected :x, found 1"]],
      [ex`%{a: 1}`, ["a", "expected :c as a key, found :a"]],
    ],
  },
);

const Tree = s.lazy(() => s.union(s.float, s.list(Tree)));

testSchema("lazy", Tree, {
  both: [[ex`[1.0, [2.0, []]]`, [1, [2, []]]]],
  unreadable: [[ex`[[1.0, 2]]`, [0, 1, "expected a float or a list, found 2"]]],
  unwritable: [[[["a"]], [0, 0, 'expected a finite number or an array, found "a"']]],
});

test("lazy calls its function once, on first use", () => {
  const make = vi.fn(() => s.integer);
  const schema = s.list(s.lazy(make));
  expect(make).not.toHaveBeenCalled();
  schema.toTerm(schema.fromTerm([1, 2]));
  schema.validate(["a"]);
  expect(make).toHaveBeenCalledOnce();
});

test.each(["fromTerm", "toTerm"])("%s recurses 1,024 deep, at any width", (method) => {
  const Lists = s.lazy(() => s.list(Lists));
  expect(JSON.stringify(Lists[method](nest(1023, [])))).toHaveLength(2048);
  expect(Lists[method](Array.from({ length: 2000 }, () => []))).toHaveLength(2000);
  expect(thrown(() => Lists[method](nest(1024, [])))).toMatchObject({
    code: "too_deep",
    issues: [
      {
        path: new Array(1024).fill(0),
        message: "expected less nesting, found [] (a schema recurses at most 1024 deep)",
      },
    ],
  });
});

test("passing the depth limit ends the call, whatever else could fit", () => {
  const Lists = s.lazy(() => s.list(Lists));
  expect(thrown(() => s.union(Lists, s.term).fromTerm(nest(1024, []))).code).toBe("too_deep");
  const Endless = s.lazy(() => Endless);
  expect(thrown(() => Endless.fromTerm(1)).code).toBe("too_deep");
});

test("a call stack that runs out is an issue too", () => {
  const wrap = (schema) => Array.from({ length: 200 }).reduce((inner) => s.nullable(inner), schema);
  const Heavy = s.lazy(() => wrap(s.list(Heavy)));
  const { code, issues } = thrown(() => Heavy.fromTerm(nest(1000, [])));
  expect([code, issues.length, issues[0].path]).toEqual(["too_deep", 1, []]);
  expect(issues[0].message).toMatch(/^expected less nesting, .* \(the call stack ran out\)$/);
});

test("the members of a recursive union convert a part that they share once", () => {
  const decode = vi.fn((value) => value);
  const leaf = s.codec(s.list(s.term), { decode, encode: (value) => value });
  const Chain = s.lazy(() => s.union(s.tuple(Chain, s.string), s.tuple(Chain, s.integer), leaf));
  expect(Chain.fromTerm(ex`{{{{[], 1}, 2}, 3}, 4}`)).toEqual([[[[[], 1], 2], 3], 4]);
  expect(decode).toHaveBeenCalledOnce();
});

test("equal atoms and numbers do not give one shared object", () => {
  const boxed = s.codec(s.term, { decode: (term) => ({ term }), encode: ({ term }) => term });
  const schema = s.union(s.list(s.lazy(() => boxed)));
  expect(new Set(schema.fromTerm(ex`[:a, :a, 1, 1]`)).size).toBe(4);
});

test("outside a union, a term that is there twice gives two values", () => {
  const shared = [1];
  const Items = s.lazy(() => s.list(s.integer));
  const [, first, second] = s
    .tuple(s.union(s.integer), Items, Items)
    .fromTerm(ex`{0, ${shared}, ${shared}}`);
  expect(first).not.toBe(second);
});

function positive(value) {
  if (value > 0) return value;
  throw value === 0 ? "zero" : new Error("it is negative");
}

const asText = { decode: (n) => String(positive(n)), encode: (text) => positive(Number(text)) };

testSchema("codec", s.codec(s.integer, asText), {
  both: [[1, "1"]],
  unreadable: [
    ["1", 'expected an integer, found "1"'],
    [-1, "expected an integer, found -1 (it is negative)"],
    [0, 'expected an integer, found 0 ("zero")'],
  ],
  unwritable: [
    [undefined, "expected a safe integer, found nothing"],
    ["-1", 'expected a safe integer, found "-1" (it is negative)'],
    ["1.5", 'expected a safe integer, found "1.5"'],
  ],
});

testSchema("codec with its own words", s.codec(s.integer, { ...asText, expected: "a count" }), {
  unreadable: [[null, "expected a count, found nil"]],
  unwritable: [["1.5", 'expected a count, found "1.5"']],
});

test("a codec's functions get the value alone", () => {
  const functions = { decode: vi.fn((n) => n), encode: vi.fn((n) => n) };
  const schema = s.codec(s.integer, functions);
  schema.toTerm(schema.fromTerm(1));
  expect([functions.decode.mock.calls, functions.encode.mock.calls]).toEqual([[[1]], [[1]]]);
});

test("lazy limits depth, and not how often it is used", () => {
  const many = Array.from({ length: 2000 }, (_, i) => i);
  expect(s.list(s.lazy(() => s.integer)).fromTerm(many)).toEqual(many);
});
