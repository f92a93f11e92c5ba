// The schemas that inferred types are made of: `extend`, `attrs`, `anything` and `subscription`.
import { ArgumentError, atom, decode, encode, ex, inspect, TermMap, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { arbitraryOf } from "beamterms/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rejection, thrown } from "../support/errors.js";

const BUILT = ex`%Ecto.Schema.Metadata{state: :built}`;
const LOADED = ex`%Ecto.Schema.Metadata{state: :loaded}`;
const NO_LINES = ex`%Ecto.Association.NotLoaded{__field__: :lines}`;
const lines = s.list(s.string);
const Order = s.struct(
  "Order",
  { id: s.nullable(s.integer), total: s.integer, lines: s.optional(s.association(lines)) },
  {
    defaults: { __meta__: BUILT, lines: NO_LINES },
    row: { primaryKey: ["id"], generated: ["id"], initial: { total: 0 } },
  },
);
const order = (id, held) => ex`%Order{__meta__: ${LOADED}, id: ${id}, total: 3, lines: ${held}}`;
const SECRET = "hunter2";

describe.each([
  ["terms", (schema, term) => schema.fromTerm(term), (schema, value) => schema.toTerm(value)],
  [
    "bytes",
    (schema, term) => schema.decode(encode(term)),
    (schema, value) => decode(schema.encode(value)),
  ],
  [
    "generated code",
    (schema, term) => s.compile(schema).decode(encode(term)),
    (schema, value) => decode(s.compile(schema).encode(value)),
  ],
])("by way of %s", (_, read, write) => {
  const text = (schema, value) => inspect(write(schema, value));
  const refusal = (schema, value) => {
    const error = thrown(() => write(schema, value));
    expect(error).toBeInstanceOf(s.SchemaError);
    return error.message;
  };

  describe.each([
    ["a struct", Order],
    ["a compiled struct", s.compile(Order)],
    ["a lazy struct", s.lazy(() => Order)],
  ])("an extension of %s", (_, Base) => {
    const Loaded = s.extend(s.extend(Base, { id: s.integer }), { lines });

    test("goes back whole, through itself or through its base", () => {
      const value = read(Loaded, order(7, ["tea"]));
      expect(s.toJSON(value)).toEqual({ id: 7, total: 3, lines: ["tea"] });
      for (const schema of [Loaded, Base]) {
        expect(text(schema, value)).toBe(inspect(order(7, ["tea"])));
      }
    });

    test("refuses what only its base takes", () => {
      expect(() => read(Loaded, order(null, []))).toThrow("id: expected an integer");
      expect(() => read(Loaded, order(7, NO_LINES))).toThrow("lines: expected a list");
      const value = read(Base, order(7, NO_LINES));
      expect(refusal(Loaded, value)).toContain("found an association that is not loaded");
      expect(refusal(Loaded, { ...value, lines: undefined })).toContain("found nothing");
    });

    test("is still a row", () => {
      expect(refusal(Loaded, { id: 7, total: 3, lines: [] })).toContain("__meta__");
    });
  });

  test("an extension keeps a default that its new schema takes, and no other", () => {
    const Post = s.struct("Post", { views: s.term }, { defaults: { views: 0 } });
    expect(text(s.extend(Post, { views: s.integer }), {})).toBe("%Post{views: 0}");
    expect(refusal(s.extend(Post, { views: s.string }), {})).toContain("found nothing");
    const Either = s.extend(Order, { lines: s.association(s.lazy(() => lines)) });
    expect(text(Either, { id: null, total: 1 })).toContain("NotLoaded");
  });

  const Line = s.attrs({ count: s.integer });
  const shape = { password: s.optional(s.string), lines: s.optional(s.list(Line)) };
  const [Closed, Open] = [s.attrs(shape), s.attrs(shape, { open: true })];

  test("attributes have string keys, and leave out what is undefined", () => {
    const value = { lines: [{ count: 1 }], password: undefined, other: undefined };
    for (const schema of [Closed, Open]) {
      expect(text(schema, value)).toBe('%{"lines" => [%{"count" => 1}]}');
    }
  });

  test("closed attributes refuse another property by its name", () => {
    expect(refusal(Closed, { admin: true })).toContain("admin: expected no such field");
    expect(refusal(Open, { lines: [{ count: 1, price: 0 }] })).toContain("lines[0].price: ");
    expect(refusal(s.attrs({}), { admin: true })).toContain("admin: ");
    expect(refusal(Closed, JSON.parse('{ "__proto__": 1 }'))).toContain("__proto__");
    expect(() => read(Closed, ex`%{"admin" => true}`)).toThrow("admin");
  });

  test("open attributes send and read every other property", () => {
    const value = JSON.parse(
      '{ "password": "a", "box": { "sizes": [{ "w": 1 }] }, "__proto__": 2 }',
    );
    const term = ex`%{"__proto__" => 2, "box" => %{"sizes" => [%{"w" => 1}]}, "password" => "a"}`;
    expect(text(Open, value)).toBe(inspect(term));
    expect(text(Open, read(Open, term))).toBe(inspect(term));
    expect(() => read(Open, ex`%{box: 1}`)).toThrow("box");
  });

  test("open attributes report the faults of named and other properties together", () => {
    const { issues } = thrown(() => write(Open, { password: 1, box: () => {} }));
    expect(issues.map(({ path }) => path)).toEqual([["password"], ["box"]]);
  });

  test.each([
    ["a row", Order.fromTerm(order(7, []))],
    ["a promise", Promise.resolve({ password: "a" })],
    ["an array", []],
  ])("%s is no attributes", (_, value) => {
    for (const schema of [Closed, Open, s.attrs({}, { open: true })]) refusal(schema, value);
  });

  test.each([
    [Closed, { pasword: SECRET }],
    [Closed, { password: [SECRET] }],
    [Closed, { lines: [{ count: SECRET }] }],
    [Closed, { lines: [SECRET] }],
    [Closed, SECRET],
    [Open, { other: [SECRET, undefined] }],
    [s.list(s.nullable(Closed)), [[SECRET]]],
    [s.attrs({ pins: s.list(s.integer) }), { pins: [SECRET] }],
    [s.union(s.integer, s.attrs({ pin: s.integer })), { pin: SECRET }],
  ])("no issue shows an attribute's value: %#", (schema, value) => {
    expect(refusal(schema, value)).not.toContain(SECRET);
  });

  test("reading shows no attribute's value, but shows a value beside attributes", () => {
    const Pair = s.tuple(s.integer, s.attrs({ pin: s.integer }));
    const { message } = thrown(() => read(Pair, ex`{"plain", %{"pin" => ${SECRET}}}`));
    expect([message.includes("plain"), message.includes(SECRET)]).toEqual([true, false]);
  });

  test.each([
    [null, "nil"],
    [atom("a"), ":a"],
    [tuple(1, { a: [new Set([2])] }), '{1, %{"a" => [MapSet.new([2])]}}'],
    [new Map([[1, { toTerm: () => atom("b") }]]), "%{1 => :b}"],
    [new Date(0), "~U[1970-01-01 00:00:00.000000Z]"],
  ])("anything takes what encode does: %#", (value, expected) => {
    expect(text(s.anything, value)).toBe(expected);
  });

  const failed = ex`%Ecto.Changeset{valid?: true, errors: [], changes: %{}, data: %Order{}}`;
  const Event = s.union(s.struct("Paid", { id: s.integer }), s.struct("Lost", { id: s.integer }));
  test.each([
    ["a row", Order.fromTerm(order(7, []))],
    ["a Redacted", s.redact(SECRET)],
    ["a Redacted's clone", structuredClone(s.redact(SECRET))],
    ["a NotLoaded", Order.fromTerm(order(7, NO_LINES)).lines],
    ["a changeset", s.changeset(Order).fromTerm(failed)],
    ["a union's member", Event.fromTerm(ex`%Paid{id: 1}`)],
  ])("anything refuses %s, wherever it is", (_, value) => {
    const holders = [
      value,
      tuple(value),
      new Map([[value, 1]]),
      new Set([value]),
      TermMap.from([[1, value]]),
      { toTerm: () => value },
    ];
    for (const holder of holders) {
      expect(refusal(s.anything, holder)).toContain("pass Schema.toTerm(value)");
    }
    expect(refusal(Open, { rows: [{ one: value }] })).toMatch(/^\$?\.?rows\[0\]\.one: .*toTerm/);
  });

  test("anything refuses what encode does", () => {
    const circle = { next: {} };
    circle.next = circle;
    expect(refusal(s.anything, circle)).toContain("contains itself");
    expect(refusal(s.anything, { run() {} })).toContain("a function cannot become a term");
    expect(refusal(s.anything, undefined)).toContain("found nothing");
  });
});

test("create makes a new value of an extension", () => {
  const made = s.create(s.extend(Order, { lines }), { lines: ["tea"] });
  expect(s.toJSON(made)).toEqual({ id: null, total: 0, lines: ["tea"] });
  expect(() => s.create(s.extend(Order, { lines }))).toThrow("lines");
});

test.each([
  [() => s.extend(s.object({}), {}), "must be the schema of a struct"],
  [() => s.extend(Order, { idd: s.integer }), 'has no field "idd"'],
  [() => s.attrs({}, { open: "yes" }), "open must be true or false"],
  [() => s.subscription(() => {}), "what remote made"],
])("a constructor refuses a wrong argument: %#", (make, message) => {
  expect(thrown(make)).toBeInstanceOf(ArgumentError);
  expect(make).toThrow(message);
});

test.each([
  s.anything,
  s.extend(Order, { id: s.integer, lines }),
  s.attrs({ name: s.optional(s.string), more: s.anything }),
  s.attrs({ line: s.attrs({ count: s.integer }) }, { open: true }),
])("the testing kit draws values that go there and back: %#", (schema) => {
  for (const value of fc.sample(arbitraryOf(schema), { seed: 32, numRuns: 50 })) {
    const term = schema.toTerm(value);
    expect(inspect(schema.toTerm(schema.fromTerm(term)))).toBe(inspect(term));
  }
});

describe("a subscription", () => {
  const remote = s.remote("Shop.subscribe", [], s.term).overload([s.anything], s.term);
  const subscribe = s.subscription(remote);
  const peer = { listen: async (...given) => given };
  const [typed, gapped, short] = [{ schema: s.string }, { onGap() {} }, { timeout: 5 }];

  test.each([
    [[], [], undefined],
    [[undefined], [], undefined],
    [[typed], [], typed],
    [[gapped], [], gapped],
    [[{ schema: "public" }], [{ schema: "public" }], undefined],
    [["a"], ["a"], undefined],
    [["a", short], ["a"], short],
  ])("tells its arguments from its options: %j", async (given, args, options) => {
    expect(await subscribe(peer, ...given)).toEqual([remote, args, options]);
  });

  test("refuses a caller that cannot listen, and another number of arguments", async () => {
    const error = await rejection(subscribe({ call: async () => null }));
    expect(error).toBeInstanceOf(ArgumentError);
    expect(error.message).toContain("Shop.subscribe subscribes its caller, so first takes a Peer");
    expect((await rejection(subscribe(peer, 1, 2))).message).toContain("takes 0 or 1 arguments");
  });
});
