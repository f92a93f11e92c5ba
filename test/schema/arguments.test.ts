// Mistakes in making a schema are refused as it is made, or on first use if they cannot show before.
import { ArgumentError, ex } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { thrown } from "../support/errors.js";

const same = (value) => value;
const functions = { decode: same, encode: same };
const OPTIONAL =
  "an optional, which serves only as a field of a struct, an object or a keyword list";
const NUMBERS_FIRST = "of a tagged tuple needs another name, as objects put numbers first";
const MODES = 'unknown must be one of "keep", "strip", "reject", not "drop"';
const PRECISIONS = "precision must be one of 0, 1, 2, 3, 4, 5, 6, not 7";

test.each([
  [() => s.list(1), "a list's element must be a schema, not 1"],
  [
    () => s.list(s.time),
    "a list's element must be a schema, not a function; call it, or wrap it in lazy",
  ],
  [() => s.list({ ...s.string }), "a list's element must be a schema, not a plain object"],
  [() => s.list(s.optional(s.string)), `a list's element must be a schema, not ${OPTIONAL}`],
  [() => s.tuple(s.string, null), "a tuple's element must be a schema, not nil"],
  [() => s.map(1, s.string), "a map's key must be a schema, not 1"],
  [() => s.map(s.string), "a map's value must be a schema, not undefined"],
  [() => s.mapSet(1), "a set's member must be a schema, not 1"],
  [() => s.nullable(1), "the argument of nullable must be a schema, not 1"],
  [() => s.nullable(s.string, { as: "none" }), 'as must be one of "nil", "undefined", not "none"'],
  [() => s.optional(1), "the argument of optional must be a schema, not 1"],
  [() => s.union(), "a union needs at least one member"],
  [() => s.union(s.string, 1), "a union's member must be a schema, not 1"],
  [() => s.lazy(1), "expected a function as the argument of lazy, got 1"],
  [() => s.lazy(() => 1).fromTerm(1), "what lazy's function returns must be a schema, not 1"],
  [() => s.codec(1, functions), "the first argument of codec must be a schema, not 1"],
  [() => s.codec(s.string), "expected a function as a codec's decode, got undefined"],
  [
    () => s.codec(s.string, { decode: same }),
    "expected a function as a codec's encode, got undefined",
  ],
  [() => s.literal([undefined]), "undefined is not a term"],
  [() => s.atom("a".repeat(256)), "an atom has at most 255 characters"],
  [() => s.struct(1, {}), "a struct's name must be a string, not 1"],
  [
    () => s.struct("A", [s.string]),
    expect.stringMatching(/^a shape must be an object of schemas, not \[/),
  ],
  [() => s.struct("A", { a: 1 }), 'the field "a" must be a schema, not 1'],
  [() => s.struct("A", {}, { unknown: "drop" }), MODES],
  [() => s.object(null), "a shape must be an object of schemas, not nil"],
  [() => s.object({}, { unknown: "drop" }), MODES],
  [() => s.object({}, { keys: "text" }), 'keys must be one of "atom", "string", not "text"'],
  [
    () => s.object({ "\ud800": s.term }, { keys: "string" }),
    "a string with a lone surrogate is not a term",
  ],
  [() => s.keyword({}, { unknown: "drop" }), MODES],
  [() => s.keyword({ ["a".repeat(256)]: s.term }), "an atom has at most 255 characters"],
  [() => s.tagged(1), "an atom's name must be a string, not 1"],
  [() => s.tagged("t", { tag: s.string }), 'the field "tag" of a tagged tuple would hide the tag'],
  [() => s.tagged("t", { 0: s.string }), `the field "0" ${NUMBERS_FIRST}`],
  [() => s.tagged("t", { 120: s.string }), `the field "120" ${NUMBERS_FIRST}`],
  [
    () => s.tagged("t", { a: s.optional(s.string) }),
    'the field "a" of a tagged tuple cannot be optional, as it has a position; see nullable',
  ],
  [() => s.result(1, s.string), 'the field "value" must be a schema, not 1'],
  [() => s.result(s.string, 1), 'the field "error" must be a schema, not 1'],
  [() => s.time({ precision: 7 }), PRECISIONS],
  [() => s.naiveDateTime({ precision: 7 }), PRECISIONS],
  [() => s.dateTime({ precision: 7 }), PRECISIONS],
  [
    () => s.object({ a: s.optional(s.integer, "x") }).fromTerm(ex`%{}`),
    'an optional\'s fallback does not fit: $: expected a safe integer, found "x"',
  ],
])("%# is refused", (make, message) => {
  const error = thrown(make);
  expect(error).toBeInstanceOf(ArgumentError);
  expect(error.message).toEqual(message);
});
