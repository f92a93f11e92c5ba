// Tables of what a schema takes and refuses. Each row becomes a test.
import { decode, encode, inspect } from "beamterms";
import { compile, SchemaError } from "beamterms/schema";
import { expect, test } from "vitest";
import { thrown } from "./errors.js";

/** `[...path, message]` for each issue of the `SchemaError` that `work` throws. */
export function issuesOf(work: () => unknown) {
  const error = thrown(work);
  expect(error).toBeInstanceOf(SchemaError);
  expect(error.code).toBe("schema_mismatch");
  return error.issues.map(({ path, message }) => [...path, message]);
}

/** Printed with `structs: false`, two terms are alike only if they are strictly equal. */
const exactly = (term) => inspect(term, { structs: false });

function expectRead(schema, term, value) {
  expect(schema.fromTerm(term)).toStrictEqual(value);
  // The second call finds what the first has learnt.
  for (const each of [schema, schema, compile(schema), compile(schema)]) {
    expect(each.decode(encode(term))).toStrictEqual(value);
  }
  expect(schema.validate(term)).toStrictEqual({ value });
}

function expectWritten(schema, value, term) {
  expect(exactly(schema.toTerm(value))).toBe(exactly(term));
  for (const each of [schema, compile(schema)]) {
    expect(exactly(decode(each.encode(value)))).toBe(exactly(term));
  }
}

/** An issue is a message about the whole input, or `[...path, message]`. */
const withPaths = (issues) => issues.map((issue) => [issue].flat());

interface Rows {
  /** `[term, value]`: each converts to the other. */
  both?: unknown[][];
  /** `[term, value]`, where the value is written as another term. */
  reads?: unknown[][];
  /** `[value, term]`, where the term is read as another value. */
  writes?: unknown[][];
  /** `[term, ...issues]` */
  unreadable?: unknown[][];
  /** `[value, ...issues]` */
  unwritable?: unknown[][];
}

export function testSchema(name: string, schema, rows: Rows) {
  const each = (kind: keyof Rows, check) =>
    rows[kind]?.forEach((row, i) => {
      test(`${name}: ${kind} ${i}`, () => check(...row));
    });
  each("both", (term, value) => {
    expectRead(schema, term, value);
    expectWritten(schema, value, term);
  });
  each("reads", (term, value) => expectRead(schema, term, value));
  each("writes", (value, term) => expectWritten(schema, value, term));
  each("unreadable", (term, ...issues) => {
    expect(issuesOf(() => schema.fromTerm(term))).toEqual(withPaths(issues));
    expect(schema.validate(term).issues).toEqual(thrown(() => schema.fromTerm(term)).issues);
  });
  each("unwritable", (value, ...issues) => {
    expect(issuesOf(() => schema.toTerm(value))).toEqual(withPaths(issues));
    expect(issuesOf(() => schema.encode(value))).toEqual(withPaths(issues));
    expect(issuesOf(() => compile(schema).encode(value))).toEqual(withPaths(issues));
  });
}

/** A copy of a schema's value, made as a program would: by spreading each object and array. */
export function spreadDeeply(value) {
  if (Array.isArray(value)) return value.map(spreadDeeply);
  if (value instanceof Set) return new Set(spreadDeeply([...value]));
  if (value instanceof Map) return new Map(spreadDeeply([...value]));
  if (value?.constructor !== Object) return value;
  const copy = { ...value };
  for (const name of Object.keys(copy)) copy[name] = spreadDeeply(copy[name]);
  return copy;
}
