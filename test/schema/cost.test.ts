// What a schema may cost. Work is counted, or bounded by small limits; nothing here is timed.
import {
  ArgumentError,
  atom,
  encode,
  ex,
  float,
  fromJS,
  struct,
  TermMap,
  toBytes,
  tuple,
} from "beamterms";
import * as s from "beamterms/schema";
import { describe, expect, test, vi } from "vitest";
import { thrown } from "../support/errors.js";

const id = s.integer;
const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const nest = (depth, leaf, around = (inner) => [inner]) =>
  Array.from({ length: depth }).reduce(around, leaf);
const mapOf = (keys) => TermMap.fromKeys(keys, 1);

function expectRefusal(work, code, option) {
  const error = thrown(work);
  expect(error).toBeInstanceOf(s.SchemaError);
  expect(error.code).toBe(code);
  expect(error.message).toContain(`raise it with ${option}`);
  return error;
}

/** A list that counts how often its elements are read. */
function watched(elements) {
  const counter = { reads: 0 };
  const get = (target, key) => {
    if (typeof key === "string" && /^\d/.test(key)) counter.reads++;
    return target[key];
  };
  return [new Proxy(elements, { get }), counter];
}

describe("maxMemory", () => {
  // The list of these takes 8,048 bytes, so the elements must be what passes the limit.
  const COUNT = 1000;
  const limits = { maxMemory: 12_000 };
  const copy = { decode: (n) => ({ n }), encode: ({ n }) => n };

  // biome-ignore format: one kind to a line
  describe.each([
    ["string", s.string, Uint8Array.of(97), "read"],
    ["bytes", s.bytes, "a", "read"],
    ["bigint", s.bigint, 1, "read"],
    ["float", s.float, float(1)],
    ["charlist", s.charlist, [97]],
    ["literal", s.literal([1]), [1]],
    ["date", s.date, ex`~D[2024-02-29]`],
    ["decimal", s.decimal, struct("Decimal", { sign: 1, coef: 1, exp: 0 })],
    ["zonedDateTime", s.zonedDateTime(), ex`~U[2024-02-29 13:45:00Z]`],
    ["uuid", s.uuid(), toBytes("01234567-0123-0123-0123-0123456789ab"), "read"],
    ["a raw uuid", s.uuid({ raw: true }), new Uint8Array(16)],
    ["association", s.association(id), struct("Ecto.Association.NotLoaded", {}), "read"],
    ["list", s.list(id), []],
    ["tuple", s.tuple(), tuple()],
    ["map", s.map(id, id), ex`%{}`],
    ["mapSet", s.mapSet(id), ex`MapSet.new([])`],
    ["object", s.object({}), ex`%{}`],
    ["keyword", s.keyword({}), []],
    ["tagged", s.tagged("a", { id }), ex`{:a, 1}`],
    ["a bare tag", s.tagged("a"), atom("a"), "read"],
    ["variant", s.variant({ id }), 1, "read"],
    ["codec", s.codec(id, copy), 1],
  ])("counts %s", (_, element, term, only) => {
    const schema = s.list(element);
    const terms = times(COUNT, () => term);

    test("in reading, and names the place", () => {
      const read = () => schema.fromTerm(terms, limits);
      const { issues } = expectRefusal(read, "too_much_memory", "maxMemory");
      expect(issues).toHaveLength(1);
      expect(issues[0].path[0]).toBeGreaterThan(0);
      expect(schema.validate(terms, limits)).toEqual({ issues });
      expect(schema.fromTerm(terms, { maxMemory: 1_000_000 })).toHaveLength(COUNT);
    });

    if (only === "read") return;
    test("in writing", () => {
      const values = schema.fromTerm(terms);
      expectRefusal(() => schema.toTerm(values, limits), "too_much_memory", "maxMemory");
      expectRefusal(() => schema.encode(values, limits), "too_much_memory", "maxMemory");
      expect(schema.toTerm(values, { maxMemory: 1_000_000 })).toHaveLength(COUNT);
    });
  });

  const keys = times(COUNT, (i) => i);
  const pairs = times(COUNT, () => ex`{:a, 1}`);

  test.each([
    [
      "a fallback",
      () => s.object({ a: s.optional(s.term, [keys, keys]) }).fromTerm(ex`%{}`, limits),
    ],
    ["kept fields", () => s.object({}, { unknown: "keep" }).fromTerm(mapOf(keys), limits)],
    ["kept pairs", () => s.keyword({}, { unknown: "keep" }).fromTerm(pairs, limits)],
    [
      "kept fields that are written",
      () => s.object({}, { unknown: "keep" }).toTerm({ [s.KEPT]: mapOf(keys) }, limits),
    ],
    [
      "new atoms",
      () =>
        s.list(s.atom()).toTerm(
          times(COUNT, (i) => `costly ${i}`),
          limits,
        ),
    ],
    ["issues", () => s.list(s.string).fromTerm(keys, limits)],
    [
      "what decode gave",
      () =>
        s.list(s.tagged("a")).decode(encode(times(COUNT, () => atom("a"))), { maxMemory: 40_000 }),
    ],
  ])("counts %s", (_, work) => {
    expectRefusal(work, "too_much_memory", "maxMemory");
  });

  test("counts the keys of kept fields, unless they are those of the map before", () => {
    const schema = s.list(s.object({}, { unknown: "keep" }));
    const room = { maxMemory: 300_000 };
    const one = mapOf(["a"]);
    expect(schema.fromTerm(Array(COUNT).fill(one), room)).toHaveLength(COUNT);
    const distinct = times(COUNT, (i) => mapOf([i]));
    expectRefusal(() => schema.fromTerm(distinct, room), "too_much_memory", "maxMemory");
  });

  test("ends the call with that one issue, whatever else fits or fails", () => {
    const schema = s.object({ a: id, b: s.tuple(s.union(s.list(id), s.term)) });
    const { issues } = schema.validate(ex`%{a: nil, b: {${keys}}}`, { maxMemory: 4000 });
    expect(issues).toMatchObject([{ path: ["b", 0], expected: "less data" }]);
  });

  test("gives back what a union's other members took", () => {
    const rows = times(COUNT, () => ex`%{kind: :e, id: 1}`);
    const Row = (kind) => s.object({ kind: s.atom(kind), id });
    const room = { maxMemory: 150_000 };
    expect(s.list(s.union(..."abcde".split("").map(Row))).fromTerm(rows, room)).toHaveLength(COUNT);
    const Page = (end) => s.tuple(s.list(Row("e")), s.atom(end));
    const pages = s.union(Page("first"), Page("next"), Page("last"));
    expect(pages.fromTerm(tuple(rows, atom("last")), room)[0]).toHaveLength(COUNT);
  });

  test("gives back what a recursive union noted, once it has chosen", () => {
    const Tree = s.lazy(() => s.union(id, s.list(Tree)));
    const trees = times(COUNT, () => [[]]);
    expect(s.list(Tree).fromTerm(trees, { maxMemory: 120_000 })).toHaveLength(COUNT);
    expectRefusal(
      () => Tree.fromTerm(trees, { maxMemory: 120_000 }),
      "too_much_memory",
      "maxMemory",
    );
  });

  test("bounds the work of members that do not fit", () => {
    const Wasteful = s.list(s.union(...times(20, (i) => s.literal(-1 - i)), id));
    const error = expectRefusal(
      () => Wasteful.fromTerm(keys, limits),
      "too_much_memory",
      "maxMemory",
    );
    expect(error.message).toContain("a member that did not fit");
  });

  test("bounds how often a recursion walks a term or a key that it writes", () => {
    const room = { maxMemory: 1_000_000 };
    const wide = times(10_000, (i) => i);
    const Chain = s.lazy(() => s.union(s.tuple(s.term, s.string), s.tuple(Chain, id), s.list(id)));
    const chain = nest(100, wide, (inner) => [inner, 1]);
    expectRefusal(() => Chain.toTerm(chain, room), "too_much_memory", "maxMemory");
    const Sets = s.lazy(() => s.union(s.mapSet(Sets), s.list(id)));
    const sets = nest(100, wide, (inner) => new Set([inner]));
    expectRefusal(() => Sets.toTerm(sets, room), "too_much_memory", "maxMemory");
    expect(Sets.toTerm(new Set([wide]), room)).toEqual(fromJS(new Set([wide])));
  });
});

test("a limit must be a whole number, and an index is no limit", () => {
  expect(() => id.validate(1, { maxMemory: -1 })).toThrow(ArgumentError);
  const Ids = s.list(id);
  expect([[1], [2]].map(Ids.fromTerm).map(Ids.toTerm).map(Ids.validate)).toEqual([
    { value: [1] },
    { value: [2] },
  ]);
});

test("maxDigits bounds huge Decimals, both ways", () => {
  const Amounts = s.list(s.decimal);
  const texts = times(3, () => "7".repeat(4000));
  const terms = Amounts.toTerm(texts);
  const limits = { maxDigits: 10_000 };
  for (const work of [() => Amounts.toTerm(texts, limits), () => Amounts.fromTerm(terms, limits)]) {
    expect(expectRefusal(work, "too_many_digits", "maxDigits").issues[0].path).toEqual([2]);
  }
});

test("a Decimal's exponent does not lengthen its text", () => {
  for (const text of ["1E+9000000000000", "1E-9000000000000"]) {
    expect(s.decimal.fromTerm(s.decimal.toTerm(text), { maxMemory: 1000 })).toBe(text);
  }
});

describe.each([
  ["bigints", s.bigint, (i) => BigInt(i) << 64n, (i) => (1n << 64n) + BigInt(i)],
  ["long strings", s.string, (i) => `${i}`.padEnd(16_384), (i) => `${i}`.padEnd(16_383)],
])("maxCollisions bounds %s that hash alike", (_, key, colliding, honest) => {
  const limits = { maxCollisions: 1000 };

  test.each([
    ["map", s.map(key, id), mapOf],
    ["mapSet", s.mapSet(key), (keys) => fromJS(new Set(keys))],
  ])("in a %s", (_, schema, termOf) => {
    const term = termOf(times(100, colliding));
    expectRefusal(() => schema.fromTerm(term, limits), "too_many_collisions", "maxCollisions");
    expect(schema.fromTerm(term).size).toBe(100);
    expect(schema.fromTerm(termOf(times(100, honest)), limits).size).toBe(100);
  });
});

describe("a recursion does not walk its input again at each level", () => {
  const DEPTH = 50;
  const WIDTH = 200;
  const inTuple = (inner) => tuple(inner, 1);
  const asKey = (inner) => TermMap.from([[inner, 1]]);

  test.each([
    ["for a literal", (Self) => [s.literal([[0]]), s.list(Self)], undefined],
    ["for any term", (Self) => [s.tuple(s.term, s.string), s.tuple(Self, id), s.list(id)], inTuple],
    [
      "for an unknown key",
      (Self) => [s.object({}, { unknown: "reject" }), s.map(Self, id), s.list(id)],
      asKey,
    ],
  ])("%s", (_, members, around) => {
    const Self = s.lazy(() => s.union(id, ...members(Self)));
    const [leaves, counter] = watched(times(WIDTH, () => 1));
    const term = nest(DEPTH, leaves, around);
    counter.reads = 0;
    Self.fromTerm(term);
    expect(counter.reads).toBeLessThan(8 * WIDTH);
  });

  test("but it still finds what is no term", () => {
    const Boxes = s.lazy(() => s.list(s.tuple(s.term)));
    const cyclic = [];
    cyclic.push(cyclic);
    const paths = Boxes.validate([tuple([1]), tuple([{}])]).issues.map(({ path }) => path);
    expect(paths).toEqual([[1, 0]]);
    expect(thrown(() => Boxes.toTerm([[cyclic]])).issues[0].path).toEqual([0, 0]);
    expect(s.literal([1]).validate([{}]).issues).toHaveLength(1);
  });

  test("for members that differ only after the part that they share", () => {
    const decode = vi.fn((value) => value);
    const Part = s.codec(
      s.lazy(() => Chain),
      { decode, encode: decode },
    );
    const Chain = s.union(s.tuple(Part, s.string), s.tuple(Part, s.float), s.tuple(Part, id), id);
    Chain.fromTerm(nest(DEPTH, 1, inTuple));
    expect(decode.mock.calls.length).toBeLessThan(10 * DEPTH);
  });
});

describe("issues stay small", () => {
  const wrong = times(10_000, () => 1);
  const Names = s.map(s.string, s.list(s.string));

  test("under a long key", () => {
    const { issues } = Names.validate(TermMap.from([["k".repeat(40_000), wrong]]));
    expect(issues[0].path).toEqual([`${"k".repeat(256)}...`, 0]);
    expect(JSON.stringify(issues).length).toBeLessThan(4_000_000);
  });

  test("a key is not cut inside a character", () => {
    const { issues } = Names.validate(TermMap.from([[`k${"😀".repeat(200)}`, 1]]));
    expect(issues[0].path).toEqual([`k${"😀".repeat(127)}...`]);
  });

  test("under a deep path", () => {
    const Lists = s.lazy(() => s.list(Lists));
    const { issues, message } = thrown(() => Lists.fromTerm(nest(1000, wrong)));
    expect(issues[0].path).toHaveLength(1001);
    expect(JSON.stringify(issues).length).toBeLessThan(4_000_000);
    expect(message).toMatch(/^\d+ problems, at which checking stopped/);
  });
});
