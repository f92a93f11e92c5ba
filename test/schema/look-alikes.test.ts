// Unions whose members read as the same JavaScript values.
import { deepStrictEqual } from "node:assert";
import { inspect as nodeInspect } from "node:util";
import { atom, decode, encode, ex, float, inspect, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { describe, expect, test } from "vitest";
import { issuesOf, spreadDeeply, testSchema } from "../support/schemas.js";

const TIE =
  "members of the union would write it as different terms; use s.variant, or s.number for an integer or a float";
const id = s.integer;
const Paid = s.struct("Paid", { id });
const Refunded = s.struct("Refunded", { id });
const Event = s.union(Paid, Refunded);
const refunded = ex`%Refunded{id: 1}`;

const renamed = (inner) =>
  s.codec(inner, { decode: ({ id }) => ({ ref: id }), encode: ({ ref }) => ({ id: ref }) });

class Payment {
  constructor(readonly id) {}
}
const asClass = (inner) =>
  s.codec(inner, { decode: ({ id }) => new Payment(id), encode: ({ id }) => ({ id }) });

const Tree = s.lazy(() => s.union(Paid, Refunded, s.list(Tree)));
const treeOf = (leaf) => s.lazy(() => s.union(leaf, s.list(treeOf(leaf))));

test("a struct goes back as itself after a field is changed", () => {
  const value = Event.decode(encode(refunded));
  expect(decode(Event.encode({ ...value, id: 2 }))).toEqual(ex`%Refunded{id: 2}`);
});

test.each([
  ["in a list", s.list(Event), ex`[%Refunded{id: 1}, %Paid{id: 2}, %Refunded{id: 3, why: :late}]`],
  ["in a field", s.object({ event: Event }), ex`%{event: ${refunded}}`],
  [
    "as a key and as a member",
    s.map(Event, s.mapSet(Event)),
    ex`%{${refunded} => MapSet.new([%Paid{id: 1}, ${refunded}])}`,
  ],
  ["from a nested union", s.union(Paid, s.union(s.string, Refunded)), refunded],
  ["after a nested union", s.union(s.union(s.string, Paid), Refunded), refunded],
  [
    "behind lazy",
    s.union(
      s.lazy(() => Paid),
      s.lazy(() => Refunded),
    ),
    refunded,
  ],
  ["behind nullable", s.union(s.nullable(Paid), s.nullable(Refunded)), refunded],
  ["in a recursion", Tree, ex`[[${refunded}], %Paid{id: 1}]`],
  [
    "in a recursion that makes new schemas",
    s.union(treeOf(Paid), treeOf(Refunded)),
    ex`[[[[[[[[${refunded}]]]]]]]]`,
  ],
  ["through a codec around the union", renamed(Event), refunded],
  ["through a codec around each member", s.union(renamed(Paid), renamed(Refunded)), refunded],
  ["through two codecs", s.union(asClass(Paid), renamed(asClass(Refunded))), refunded],
  ["as an instance of a class", s.union(asClass(Paid), asClass(Refunded)), refunded],
  ["from a union of lists", s.union(s.list(Paid), s.list(Refunded)), [refunded]],
  ["from a union of tuples", s.union(s.tuple(id, Paid), s.tuple(id, Refunded)), tuple(1, refunded)],
  ["from a union of maps", s.union(s.map(id, Paid), s.map(id, Refunded)), ex`%{1 => ${refunded}}`],
  [
    "from a union of sets",
    s.union(s.mapSet(Paid), s.mapSet(Refunded)),
    ex`MapSet.new([${refunded}])`,
  ],
  [
    "from a union of holders",
    s.union(s.object({ of: Paid }), s.object({ of: Refunded })),
    ex`%{of: ${refunded}}`,
  ],
  [
    "from a union of results",
    s.union(s.result(Paid, id), s.result(Refunded, id)),
    ex`{:ok, ${refunded}}`,
  ],
  [
    "from a union of variants",
    s.union(s.variant({ a: Paid }), s.variant({ a: Refunded })),
    refunded,
  ],
  ["as a map and not a struct", s.union(Paid, s.object({ id })), ex`%{id: 1}`],
  [
    "with string keys",
    s.union(s.object({ id }), s.object({ id }, { keys: "string" })),
    ex`%{"id" => 1}`,
  ],
  ["as a keyword list", s.union(s.object({ id }), s.keyword({ id })), ex`[id: 1]`],
  [
    "as a record",
    s.union(s.object({ tag: s.string, id }), s.tagged("user", { id })),
    ex`{:user, 1}`,
  ],
  ["as a bare tag", s.union(s.object({ tag: s.atom() }), s.tagged("none")), atom("none")],
  [
    "with a float in a field",
    s.union(s.object({ id }), s.object({ id: s.float })),
    ex`%{id: 20.0}`,
  ],
  [
    "with no optional field",
    s.union(s.struct("A", { a: s.optional(id) }), s.struct("B", {})),
    ex`%B{}`,
  ],
  [
    "with an empty list",
    s.union(s.struct("A", { a: s.list(id) }), s.struct("B", { a: s.list(Paid) })),
    ex`%B{a: []}`,
  ],
  [
    "with any term",
    s.union(s.struct("A", { a: s.tuple(id) }), s.struct("B", { a: s.term })),
    ex`%B{a: [1]}`,
  ],
])("a copy goes back as it came %s", (_, schema, term) => {
  expect(inspect(schema.toTerm(spreadDeeply(schema.fromTerm(term))))).toBe(inspect(term));
});

describe("an array, a Map or what a codec makes", () => {
  const asDate = (inner, encode) => s.codec(inner, { decode: (at) => new Date(at), encode });
  const Moment = s.union(
    asDate(s.string, (date) => date.toISOString()),
    asDate(id, (date) => date.getTime()),
  );
  const untagged = (tag) =>
    s.codec(s.tagged(tag, { id }), {
      decode: ({ id }) => ({ id }),
      encode: (v) => ({ ...v, tag }),
    });
  const Numbers = s.union(s.list(id), s.list(s.float), s.tuple(id, id));
  const copied = s.codec(Numbers, { decode: (all) => [...all], encode: (all) => [...all] });

  test.each([
    [Numbers, ex`{1, 2}`, [1, 2]],
    [Numbers, ex`[1.0]`, [1]],
    [copied, ex`{1, 2}`, [1, 2]],
    [s.union(s.map(s.string, id), s.map(s.atom(), id)), ex`%{a: 1}`, new Map([["a", 1]])],
    [s.union(s.mapSet(s.string), s.mapSet(s.atom())), ex`MapSet.new([:a])`, new Set(["a"])],
    [Moment, 5, new Date(5)],
    [s.union(untagged("a"), untagged("b")), ex`{:b, 1}`, { id: 1 }],
  ])("remembers without showing it, case %#", (schema, term, plain) => {
    const value = schema.fromTerm(term);
    deepStrictEqual(value, plain);
    expect(inspect(schema.toTerm(value))).toBe(inspect(term));
  });

  test("goes to another member once it no longer fits its own, and its copy is refused", () => {
    const pair = Numbers.fromTerm(ex`{1, 2}`);
    expect(() => Numbers.toTerm([...pair])).toThrow(TIE);
    pair.push(0.5);
    expect(Numbers.toTerm(pair)).toEqual(ex`[1.0, 2.0, 0.5]`);
  });

  test("is left as it is if it is frozen or a term", () => {
    const always = (inner, value) => s.codec(inner, { decode: () => value, encode: () => 1 });
    for (const value of [Object.freeze({}), atom("shared")]) {
      const before = Reflect.ownKeys(value);
      expect(s.union(always(id, value), always(s.string, value)).fromTerm(1)).toBe(value);
      expect(Reflect.ownKeys(value)).toEqual(before);
    }
  });
});

describe("a mark", () => {
  const value = Event.fromTerm(refunded);

  test("stays out of JSON and of the properties, and shows only the member's name", () => {
    expect(JSON.stringify(value)).toBe('{"id":1}');
    expect(Object.keys(value)).toEqual(["id"]);
    expect(nodeInspect(value)).toMatch(/^{ id: 1, \S+: { name: 'Refunded' } }$/);
  });

  test("holds in another union, and in the same union built again", () => {
    const again = s.union(s.struct("Paid", { id }), s.struct("Refunded", { id }));
    expect(again.toTerm(value)).toEqual(refunded);
    expect(s.union(Refunded, Paid).toTerm(Event.fromTerm(ex`%Paid{id: 1}`))).toEqual(
      ex`%Paid{id: 1}`,
    );
  });

  test("means nothing to a schema that has no such member", () => {
    const Other = s.union(s.struct("Draft", { id }), s.struct("Sent", { id, at: id }));
    expect(s.tuple(Event, Other).toTerm([value, value])).toEqual(ex`{${refunded}, %Draft{id: 1}}`);
    expect(Paid.toTerm(value)).toEqual(ex`%Paid{id: 1}`);
  });

  test("makes a misfit an error of its own member, even if another would take it", () => {
    const Loose = s.union(s.struct("Paid", { id: s.term }), Refunded);
    const wrong = { ...value, id: "1" };
    const message = 'expected a safe integer, found "1"';
    expect(issuesOf(() => Loose.toTerm(wrong))).toEqual([["id", message]]);
    const Lists = s.union(s.list(Paid), s.list(Refunded));
    expect(issuesOf(() => Lists.toTerm([wrong]))).toEqual([[0, "id", message]]);
  });

  test("keeps a list of one struct from taking another", () => {
    const Lists = s.union(s.list(Paid), s.list(Refunded));
    const mixed = [...Lists.fromTerm([refunded]), ...Lists.fromTerm(ex`[%Paid{id: 2}]`)];
    expect(issuesOf(() => Lists.toTerm(mixed))).toEqual([
      [0, "expected an object with id, found a plain object (it was read as another member)"],
    ]);
  });

  // biome-ignore format: one case to a line
  test.each([
    ["outside a union", Refunded],
    ["beside a primitive", s.union(s.string, s.nullable(Refunded))],
    ["beside other fields", s.union(s.struct("Org", { name: s.string }), Refunded)],
    ["beside more fields", s.union(s.struct("Org", { id, name: s.string }), Refunded)],
    ["beside no fields", s.union(s.struct("None", {}), Refunded)],
    ["beside a field of another type", s.union(s.struct("Org", { id: s.string }), Refunded)],
    ["beside a record", s.union(s.tagged("paid", { id }), Refunded)],
    ["beside a list", s.union(s.list(Paid), Refunded)],
    ["beside any term", s.union(Refunded, s.term)],
    ["beside two others that are alike", s.union(s.struct("A", {}), s.struct("B", {}), Refunded)],
  ])("is not put on a value %s", (_, schema) => {
    expect(Reflect.ownKeys(schema.fromTerm(refunded))).toEqual(["id"]);
  });

  test("is not put on values that a tag tells apart, at any depth", () => {
    const of = (kind) => s.object({ of: s.tuple(s.atom(kind)) });
    deepStrictEqual(s.union(of("a"), of("b")).fromTerm(ex`%{of: {:b}}`), { of: ["b"] });
    deepStrictEqual(s.result(id, id).fromTerm(ex`{:error, 1}`), { ok: false, error: 1 });
  });
});

const None = s.struct("None", {});
const Org = s.struct("Org", { name: s.string, plan: s.optional(s.atom("free", "paid")) });

testSchema("a member that would drop a property", s.union(None, Org), {
  both: [
    [ex`%Org{name: "Acme"}`, { name: "Acme" }],
    [ex`%None{}`, {}],
  ],
  writes: [
    [{ name: "Acme", other: 1 }, ex`%Org{name: "Acme"}`],
    [{ other: 1 }, ex`%None{}`],
    [{ name: undefined }, ex`%None{}`],
  ],
  unwritable: [
    [{ name: 5 }, ["name", "expected a string, found 5"]],
    [{ name: "Acme", plan: "x" }, ["plan", 'expected "free" or "paid", found "x"']],
    [{ plan: "free" }, ["name", "expected a string, found nothing"]],
  ],
});

testSchema("members that tie", Event, {
  unwritable: [
    [{ id: 1 }, `expected an object with id, found a plain object (${TIE})`],
    [{ id: 1, other: 1 }, `expected an object with id, found a plain object (${TIE})`],
  ],
});

testSchema("members that tie on one term", s.union(s.list(id), s.list(s.string), s.term), {
  both: [
    [[], []],
    [["a"], ["a"]],
  ],
});

test("a tie inside one member is not settled by writing another", () => {
  const Name = s.union(s.string, s.atom());
  const lossy = s.union(s.object({ name: Name }), s.keyword({ name: s.charlist }));
  expect(() => s.union(Name, s.charlist).toTerm("a")).toThrow(TIE);
  expect(() => s.union(s.charlist, Name).toTerm("a")).toThrow(TIE);
  expect(() => lossy.toTerm({ name: "a", other: 1 })).toThrow(TIE);
});

test("looking for a tie does not double the work at each level of a recursion", () => {
  let writes = 0;
  const counted = s.codec(id, { decode: (n) => n, encode: (n) => writes++ + n });
  const Self = s.lazy(() => s.union(s.object({ n: counted }), s.tuple(Self), s.tuple(Self)));
  let value = { n: 1 };
  for (let level = 0; level < 30; level++) value = [value];
  Self.toTerm(value);
  expect(writes).toBe(1);
});

const within = (inner) => s.lazy(() => s.list(s.object({ of: inner })));

testSchema("a property dropped further in", s.union(s.list(None), within(None), within(Org)), {
  writes: [
    [[{ of: { name: "Acme" } }], ex`[%{of: %Org{name: "Acme"}}]`],
    [[{ of: { name: "Acme", a: 1, b: 2 } }], ex`[%{of: %Org{name: "Acme"}}]`],
  ],
  unwritable: [[[{ of: { name: 5 } }], [0, "of", "name", "expected a string, found 5"]]],
});

testSchema(
  "a member whose tag is wrong has no claim to a property",
  s.union(s.object({ state: s.atom("idle") }), s.object({ state: s.atom("done"), id })),
  { writes: [[{ state: "idle", id: 1 }, ex`%{state: :idle}`]] },
);

test("a member that would drop kept fields loses too", () => {
  const value = Refunded.fromTerm(ex`%Refunded{id: 1, why: :late}`);
  expect(s.union(s.object({ id }), Refunded).toTerm(value)).toEqual(
    ex`%Refunded{id: 1, why: :late}`,
  );
});

test("what a recursion dropped still counts when a later member shares its work", () => {
  const Inner = s.lazy(() => None);
  const schema = s.union(s.tuple(Inner, id), s.tuple(Inner, s.string), s.tuple(Org, s.string));
  expect(schema.toTerm([{ name: "Acme" }, "a"])).toEqual(ex`{%Org{name: "Acme"}, "a"}`);
});

test("a primitive cannot remember its member, and is refused if two would differ on it", () => {
  const roundTrip = (schema, term) => schema.toTerm(schema.fromTerm(term));
  const [Amount, Limit] = [s.union(s.integer, s.float), s.union(s.string, s.atom("infinity"))];
  expect(() => roundTrip(Amount, float(20))).toThrow(TIE);
  expect(() => roundTrip(Limit, atom("infinity"))).toThrow(TIE);
  expect(roundTrip(Amount, float(20.5))).toEqual(float(20.5));
  expect(roundTrip(Limit, "forever")).toBe("forever");
});

testSchema("number", s.number, {
  both: [
    [20, 20],
    [float(20), float(20)],
    [float(-0), float(-0)],
    [2n ** 64n, 2n ** 64n],
  ],
  writes: [[1.5, float(1.5)]],
  unreadable: [["1", 'expected a number, found "1"']],
  unwritable: [[Number.NaN, "expected a number, found NaN"]],
});

testSchema("variant", s.variant({ count: id, ratio: s.float, paid: Paid, refunded: Refunded }), {
  both: [
    [20, { tag: "count", value: 20 }],
    [float(20), { tag: "ratio", value: 20 }],
    [refunded, { tag: "refunded", value: { id: 1 } }],
  ],
  unreadable: [
    ["a", 'expected an integer, a float, a Paid struct or a Refunded struct, found "a"'],
    [ex`%Paid{id: nil}`, ["id", "expected an integer, found nil"]],
  ],
  unwritable: [
    [{ tag: "count", value: 1.5 }, ["value", "expected a safe integer, found 1.5"]],
    [{ tag: "paid" }, ["value", "expected an object with id, found nothing"]],
  ],
});

testSchema("variant with an odd tag", s.variant({ ["__proto__"]: s.nullable(id) }), {
  both: [[null, { tag: "__proto__", value: null }]],
  unwritable: [
    [{ tag: "a", value: 1 }, 'expected { tag: "__proto__", value }, found a plain object'],
  ],
});

test.each([
  [{}, "a variant needs at least one member"],
  [[id], "a variant takes an object of schemas"],
  [{ a: 1 }, 'the member "a" must be a schema, not 1'],
])("variant refuses %j", (members, message) => {
  expect(() => s.variant(members)).toThrow(message);
});
