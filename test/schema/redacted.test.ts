// A secret is planted in each hidden place, and must show nowhere until it is revealed.
import { inspect as nodeInspect } from "node:util";
import { atom, decode, encode, ex, inspect, TermMap } from "beamterms";
import * as s from "beamterms/schema";
import { describe, expect, test } from "vitest";
import { thrown } from "../support/errors.js";
import { issuesOf } from "../support/schemas.js";

const SECRET = "hunter2";
const user = ex`%User{name: "Ann", hash: ${SECRET}}`;
const User = s.struct("User", { name: s.string, hash: s.redacted(s.string) });

/** Each way in which a value or an error gets into a log or a response. */
const shown = (value) =>
  [
    nodeInspect(value, { depth: null }),
    JSON.stringify(value),
    JSON.stringify(s.toJSON(value)),
    String(value),
    value.stack,
  ].join("\n");

const readings = (schema, term) => [
  schema.fromTerm(term),
  schema.decode(encode(term)),
  s.compile(schema).decode(encode(term)),
];

describe("a redacted field", () => {
  test("is shown only by reveal, and goes back", () => {
    for (const value of readings(User, user)) {
      expect(nodeInspect(value)).toBe("{ name: 'Ann', hash: [redacted] }");
      expect([JSON.stringify(value), `${value.hash}`]).toEqual(['{"name":"Ann"}', "[redacted]"]);
      expect(nodeInspect(value, { customInspect: false, showHidden: true })).not.toContain(SECRET);
      expect(value.hash.reveal()).toBe(SECRET);
      expect(User.toTerm({ ...value })).toEqual(user);
      expect(decode(s.compile(User).encode({ ...value }))).toEqual(user);
    }
  });

  test("is written from what redact makes, and from nothing else", () => {
    const value = User.fromTerm(user);
    expect(User.toTerm({ name: "Ann", hash: s.redact(SECRET) })).toEqual(user);
    const lost = "JSON and structuredClone lose a Redacted; see s.redact";
    const rows = [
      [{ ...value, hash: SECRET }, "a value that is not shown (s.redact makes one)"],
      [JSON.parse(JSON.stringify(value)), `nothing (${lost})`],
      [structuredClone(value), `a value that is not shown (${lost})`],
      [{ ...value, hash: s.redact(5) }, "a Redacted"],
    ];
    for (const [given, found] of rows) {
      const issues = [["hash", `expected a Redacted that holds a string, found ${found}`]];
      expect(issuesOf(() => User.toTerm(given))).toEqual(issues);
      expect(issuesOf(() => s.compile(User).encode(given))).toEqual(issues);
    }
  });

  test("is no object for another schema to write", () => {
    expect(() => s.object({}).toTerm(s.redact(1))).toThrow("found a Redacted");
    expect(() => s.json.toTerm({ a: s.redact(1) })).toThrow("found a Redacted");
  });

  test("reports the limit that it passes", () => {
    const error = thrown(() =>
      s.redacted(s.list(s.list(s.integer))).fromTerm([Array(999).fill(1)], { maxMemory: 999 }),
    );
    expect([error.code, error.issues[0].path]).toEqual(["too_much_memory", []]);
  });
});

const refusing = s.codec(s.string, {
  decode(text) {
    throw new Error(`not ${text}`);
  },
  encode: String,
});
const hidden = s.redacted(s.integer);

test.each([
  ["a secret of the wrong type", s.struct("User", { hash: hidden }), user],
  ["a key inside a secret", s.redacted(s.map(s.string, s.string)), ex`%{${SECRET} => 1}`],
  ["a codec's reason", s.redacted(refusing), SECRET],
  ["a secret that may be nil", s.nullable(hidden), SECRET],
  ["a secret behind lazy", s.lazy(() => hidden), SECRET],
  ["a secret key", s.map(hidden, s.integer), ex`%{${SECRET} => 1}`],
  ["a tuple of another size", s.tuple(hidden), ex`{${SECRET}, 1}`],
  ["a union with no member for it", s.union(s.tuple(hidden), s.boolean), ex`[${SECRET}]`],
  ["a field that is not named", s.struct("User", {}, { unknown: "reject" }), user],
  ["a struct read as a map", s.object({}, { unknown: "reject" }), user],
  ["a struct read as a Map", s.map(s.atom(), s.integer), user],
  ["a struct read as a record", s.record(s.atom(), s.integer), user],
])("an issue does not show %s", (_, schema, term) => {
  const error = thrown(() => schema.fromTerm(term));
  expect(error).toBeInstanceOf(s.SchemaError);
  expect(shown(error)).not.toContain(SECRET);
});

test.each([
  ["term", s.term, user],
  ["a field of any term", s.struct("Scope", { user: s.term }), ex`%Scope{user: ${user}}`],
  ["a list of terms", s.list(s.term), ex`[1, {:ok, [%{${user} => ${user}}]}]`],
  ["a recursion", s.union(s.tuple(s.lazy(() => s.term)), s.boolean), ex`{${user}}`],
  ["pairs", s.map(s.term, s.term, { as: "pairs" }), user],
  ["a record", s.record(s.atom(), s.term), user],
  ["JSON", s.json, ex`%{"by" => ${user}}`],
  ["a JSON column", s.column(s.record(s.string, s.json)), user],
])("a struct in %s shows no field, and goes back", (_, schema, term) => {
  for (const value of readings(schema, term)) {
    expect(shown(value)).not.toContain(SECRET);
    expect(nodeInspect(value, { depth: null })).toContain("%User{...}");
    expect(inspect(schema.toTerm(value))).toBe(inspect(term));
    expect(inspect(decode(schema.encode(value)))).toBe(inspect(term));
  }
  // The caller's own term prints as before.
  expect(nodeInspect(term, { depth: null })).toContain(SECRET);
});

test("an issue does not show a secret key that is there twice", () => {
  const twice = new Set([s.redact(SECRET), s.redact(SECRET)]);
  const work = () => s.mapSet(s.redacted(s.string)).toTerm(twice);
  expect(work).toThrow("(a key would be in it twice)");
});

test("a match that fails does not show a secret", () => {
  const clause = s.pattern("{:login, pin}", { pin: hidden });
  const error = thrown(() => s.match(ex`{:login, ${SECRET}}`).on(clause, String).orThrow());
  expect(shown(error)).toMatch(/^(?!.*hunter2).*pin must be an integer/s);
});

test("inspect shows a struct that is untyped, and so do its methods", () => {
  const value = s.term.fromTerm(user);
  expect(value).toBeInstanceOf(TermMap);
  expect([inspect(value), value.fetch(atom("hash"))]).toEqual([inspect(user), SECRET]);
});
