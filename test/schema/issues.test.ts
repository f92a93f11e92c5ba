import { atom, BeamTermsError, ex, TermMap, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { describe, expect, test, vi } from "vitest";
import { thrown } from "../support/errors.js";

const MAX_ISSUES = 10_000;
const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const messageFor = (count) =>
  thrown(() => s.list(s.string).fromTerm(times(count, (i) => i))).message;
const lines = (count) => times(count, (i) => `\n  $[${i}]: expected a string, found ${i}`).join("");

test("a SchemaError is one of the package's errors", () => {
  const error = thrown(() => s.string.fromTerm(1));
  expect(error).toBeInstanceOf(BeamTermsError);
  expect(error).toMatchObject({ name: "SchemaError", code: "schema_mismatch" });
});

test("the message lists the first ten problems, and counts the rest", () => {
  expect(messageFor(1)).toBe("$[0]: expected a string, found 0");
  expect(messageFor(10)).toBe(`10 problems:${lines(10)}`);
  expect(messageFor(11)).toBe(`11 problems:${lines(10)}\n  and 1 more`);
  expect(messageFor(MAX_ISSUES + 1)).toBe(
    `10000 problems, at which checking stopped:${lines(10)}\n  and 9990 more`,
  );
});

test("an issue names a struct, and does not show its fields", () => {
  expect(s.string.validate(ex`%User{password: "secret"}`).issues[0].found).toBe("a User struct");
});

describe("checking stops at 10,000 problems", () => {
  const wrong = times(MAX_ISSUES, () => 1);
  const strings = s.list(s.string);

  test.each([
    ["a list", (next) => s.list(s.union(strings, next)), [wrong, 1]],
    ["a tuple", (next) => s.tuple(strings, next), tuple(wrong, 1)],
    ["a map's fields", (next) => s.object({ a: strings, b: next }), ex`%{a: ${wrong}, b: 1}`],
    ["a map's keys", (next) => s.map(strings, next), TermMap.from([[wrong, 1]])],
  ])("in %s", (_, around, term) => {
    const decode = vi.fn((value) => value);
    const { issues } = around(s.codec(s.integer, { decode, encode: decode })).validate(term);
    expect(issues).toHaveLength(MAX_ISSUES);
    expect(decode).not.toHaveBeenCalled();
  });

  test("in the fields that are written", () => {
    const encode = vi.fn((value) => value);
    const schema = s.object({ a: strings, b: s.codec(s.integer, { decode: encode, encode }) });
    expect(thrown(() => schema.toTerm({ a: wrong, b: 1 })).issues).toHaveLength(MAX_ISSUES);
    expect(encode).not.toHaveBeenCalled();
  });

  test("where several parts pass the limit together", () => {
    const most = wrong.slice(1);
    const { issues } = s.list(strings).validate([most, most]);
    expect([issues.length, issues.at(-1).path]).toEqual([MAX_ISSUES, [1, 0]]);
  });

  test("among unknown fields, so that a union sees two such members tie", () => {
    const pairs = times(MAX_ISSUES + 5, () => tuple(atom("a"), 1));
    const strict = s.keyword({}, { unknown: "reject" });
    expect(strict.validate(pairs).issues).toHaveLength(MAX_ISSUES);
    expect(s.union(strict, strings).validate(pairs).issues).toHaveLength(1);
  });
});
