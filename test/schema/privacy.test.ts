// What a value or an issue shows, and what it shares with others.
import { deepStrictEqual } from "node:assert";
import { inspect as nodeInspect } from "node:util";
import { bitstring, encode, ex, improperList, inspect, struct, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { describe, expect, test } from "vitest";
import { thrown } from "../support/errors.js";
import { issuesOf } from "../support/schemas.js";

const id = s.integer;
const user = ex`%User{id: 1, password: "hunter2"}`;
const User = s.struct("User", { id });
const wide = Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`k${i}`, "hunter2"]));

test.each([
  ["a struct", User, user, ex`%User{password: "hunter2"}`],
  ["a large struct", User, struct("User", { id: 1, ...wide }), struct("User", wide)],
  // With a field that is not a leaf, even so large a struct is read straight from its bytes.
  [
    "a large struct with a list",
    s.struct("User", { ids: s.list(id) }),
    struct("User", { ids: [], ...wide }),
    struct("User", wide),
  ],
  ["a map", s.object({ id }, { unknown: "keep" }), ex`%{id: 1, a: "hunter2"}`, ex`%{a: "hunter2"}`],
  ["a list", s.keyword({ id }, { unknown: "keep" }), ex`[id: 1, a: "hunter2"]`, ex`[a: "hunter2"]`],
])("console.log does not show the kept fields of %s", (_, schema, term, kept) => {
  const copy = { ...schema.fromTerm(term) };
  expect(nodeInspect([copy], { depth: null, showHidden: true })).not.toContain("hunter2");
  expect(nodeInspect(copy)).toContain("[hidden]");
  deepStrictEqual(copy[s.KEPT], kept);
  expect(inspect(copy[s.KEPT])).toBe(inspect(kept));
  // The input and what is written are ordinary terms.
  expect(nodeInspect(term)).toContain("hunter2");
  expect(nodeInspect(schema.toTerm(copy))).toBe(nodeInspect(term));
  // From bytes, a row after the first may share the kept fields of the one before.
  for (const rows of [s.list(schema), s.compile(s.list(schema))]) {
    const shown = nodeInspect(rows.decode(encode([term, term, term])), { depth: null });
    expect(shown).not.toContain("hunter2");
    expect(shown.match(/\[hidden\]/g)).toHaveLength(3);
  }
});

describe("an issue hides a struct's fields", () => {
  test("at any depth", () => {
    expect(issuesOf(() => id.fromTerm(ex`{:ok, [%{a: ${user}}]}`))).toEqual([
      ["expected an integer, found {:ok, [%{a: %User{...}}]}"],
    ]);
  });

  const Named = s.struct("User", { password: s.string });
  const value = Named.fromTerm(user);
  const throwing = () => {
    throw tuple(user);
  };
  const keyed = ex`%{{${user}} => 1}`;
  const zoned = ex`~U[2024-02-29 01:02:03Z]`.put(ex`:time_zone`, user);

  test.each([
    ["in a key", () => s.map(s.term, s.string).fromTerm(keyed)],
    ["in an unknown key", () => s.object({}, { unknown: "reject" }).fromTerm(keyed)],
    ["in a key that is written", () => s.map(s.term, s.string).toTerm(new Map([[user, 1]]))],
    ["in a key that is an array", () => s.map(id, id).toTerm(new Map([[[value], 1]]))],
    ["in a repeated member", () => s.mapSet(Named).toTerm(new Set([value, { ...value }]))],
    ["in an array of values", () => id.toTerm([[value]])],
    ["in a tuple of values", () => id.toTerm(tuple(1, value))],
    ["in what a codec throws", () => s.codec(id, { decode: throwing, encode: throwing }).toTerm(1)],
    ["in a time zone", () => s.dateTime().fromTerm(zoned)],
  ])("%s", (_, work) => {
    const { code, message, issues } = thrown(work);
    expect(code).toBe("schema_mismatch");
    expect(JSON.stringify([message, issues])).not.toContain("hunter2");
  });
});

/** Changes every array, Map, Set, Date and run of bytes that can be reached from `value`. */
function vandalise(value) {
  if (typeof value !== "object" || value === null || value.termType === "atom") return;
  if (value instanceof Uint8Array) return void value.fill(0);
  if (value instanceof Date) return void value.setTime(0);
  const parts = value.termType === "map" ? value.toList().flat() : Object.values(value);
  for (const part of value instanceof Map || value instanceof Set ? [...value] : parts) {
    vandalise(part);
  }
  if (value instanceof Map || value instanceof Set) value.clear();
  else if (Array.isArray(value)) value.push("changed");
}

describe("no two values share", () => {
  const bytes = () => Uint8Array.of(255);
  const nested = () =>
    ex`{[[]], %{[1] => ${bytes()}}, ${improperList([[]], bytes())}, ${bitstring(bytes(), 3)}}`;
  const asDate = { decode: (time) => new Date(time), encode: (date) => date.getTime() };

  test.each([
    ["a list", s.term, () => []],
    ["a nested term", s.term, nested],
    ["bytes", s.bytes, bytes],
    ["a Buffer", s.bytes, () => Buffer.of(255)],
    ["a Map", s.map(s.term, s.term), () => new Map([[[1], []]])],
    ["a Set", s.mapSet(s.bytes), () => new Set([bytes()])],
    ["a Date", s.codec(id, asDate), () => new Date(5)],
    ["kept fields", User, () => ({ id: 1, [s.KEPT]: ex`%User{tags: []}` })],
  ])("a fallback that is %s, nor does the caller", (_, inner, make) => {
    const given = make();
    const schema = s.object({ a: s.optional(inner, given) });
    const first = schema.fromTerm(ex`%{}`).a;
    for (const value of [first, first[s.KEPT]]) vandalise(value);
    expect(given).toEqual(make());
    vandalise(given);
    expect(schema.fromTerm(ex`%{}`).a).toEqual(make());
  });

  test("a fallback inside a fallback", () => {
    const schema = s.object({ a: s.optional(s.object({ b: s.optional(s.term, []) }), {}) });
    schema.fromTerm(ex`%{}`).a.b.push(1);
    expect(schema.fromTerm(ex`%{}`)).toEqual({ a: { b: [] } });
  });

  test("a literal, nor does the caller", () => {
    const given = nested();
    const schema = s.literal(given);
    for (const value of [given, schema.fromTerm(nested()), schema.toTerm(nested())]) {
      vandalise(value);
    }
    expect(schema.fromTerm(nested())).toEqual(nested());
  });

  test.each([
    ["an empty map", s.object({}), ex`%{}`],
    ["an empty tuple", s.tuple(), ex`{}`],
    ["a list", s.list(id), [1]],
  ])("what a recursive union made of %s that is there twice", (_, inner, shared) => {
    const Items = s.list(s.lazy(() => inner));
    const schema = s.union(s.tuple(Items, s.string), s.tuple(Items, id));
    const [[first, second]] = schema.fromTerm(tuple([shared, shared], 1));
    expect(first).not.toBe(second);
  });
});
