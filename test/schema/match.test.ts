import { ArgumentError, atom, ex, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test, vi } from "vitest";
import { thrown } from "../support/errors.js";

const Ok = s.pattern("{:ok, n}", { n: s.integer });
const unreached = () => expect.unreachable();

test("the first clause that fits wins, and later schemas are not tried", () => {
  const handler = vi.fn(({ n }) => n + 1);
  const decode = vi.fn((value) => value);
  const clauses = s
    .match(ex`{:ok, 1}`)
    .on(s.string, unreached)
    .on(s.pattern("{:ok, n}", { n: s.float }), unreached)
    .on(Ok, handler)
    .on(s.codec(s.term, { decode, encode: decode }), unreached);
  expect(handler).not.toHaveBeenCalled();
  expect(clauses.otherwise(unreached)).toBe(2);
  expect(handler.mock.calls).toEqual([[{ n: 1 }]]);
  expect(decode).not.toHaveBeenCalled();
});

test("a handler may take and return nothing", () => {
  const Nothing = s.codec(s.integer, { decode: () => undefined, encode: () => 0 });
  const clauses = s.match(1).on(Nothing, (value) => value);
  expect(clauses.on(s.term, unreached).orThrow()).toBeUndefined();
});

test("otherwise gets the term, and adding a clause changes no earlier match", () => {
  const start = s.match(atom("a"));
  expect(start.on(s.atom(), (name) => name).orThrow()).toBe("a");
  expect(start.otherwise((term) => [term])).toEqual([atom("a")]);
});

test.each([new RangeError("mine"), thrown(() => s.integer.fromTerm("x"))])(
  "a handler's $name passes through",
  (error) => {
    const fail = () => {
      throw error;
    };
    expect(thrown(() => s.match(1).on(s.integer, fail).otherwise(unreached))).toBe(error);
    expect(thrown(() => s.match(1).otherwise(fail))).toBe(error);
  },
);

test("orThrow shows the term, without the fields of its structs", () => {
  const Id = s.pattern("[%User{id: id}]", { id: s.integer });
  const clauses = s.match(ex`[%User{id: "secret"}]`).on(s.atom("timeout"), unreached);
  expect(thrown(clauses.orThrow).message).toBe("$: expected :timeout, found [%User{...}]");

  const error = thrown(clauses.on(Id, unreached).orThrow);
  expect(error).toBeInstanceOf(s.SchemaError);
  expect(error.code).toBe("schema_mismatch");
  expect(error.message).toBe(
    "$: expected :timeout or a term that matches [%User{id: id}], found [%User{...}]" +
      " (in [%User{id: id}], id must be an integer)",
  );
  expect(JSON.stringify(error)).not.toContain("secret");
  expect(thrown(s.match(1).orThrow).message).toBe("$: expected a clause to try, found 1");
});

test("a clause that does not fit is not put into words", () => {
  // A message names the class of what is no term.
  const read = vi.fn(() => Object);
  const foreign = Object.create(Object.defineProperty({}, "constructor", { get: read }));
  const Integers = s.list(s.tuple(s.integer));
  const clauses = s.match([[foreign]]).on(Integers, unreached);
  expect(clauses.otherwise(() => "none")).toBe("none");
  expect(read).not.toHaveBeenCalled();
  Integers.validate([[foreign]]);
  expect(read).toHaveBeenCalled();
});

test("passing a limit is no mismatch", () => {
  const codeOf = (schema, term, limits?) =>
    thrown(() => s.match(term, limits).on(schema, unreached).otherwise(unreached)).code;
  const long = new Array(2000).fill(1);
  const Tail = s.pattern("[_ | tail]", { tail: s.term });
  expect(codeOf(Tail, long, { maxMemory: 4096 })).toBe("too_much_memory");
  expect(codeOf(s.tuple(Tail), tuple(long), { maxMemory: 4096 })).toBe("too_much_memory");
  const Walk = s.lazy(() => s.pattern("[_ | tail]", { tail: Walk }));
  expect(codeOf(Walk, long)).toBe("too_deep");
});

test("running out of stack is no mismatch", () => {
  const wrapped = (schema, times) => (times ? s.nullable(wrapped(schema, times - 1)) : schema);
  const Endless = s.lazy(() => wrapped(Endless, 200));
  const error = thrown(() => s.match(1).on(Endless, unreached).otherwise(unreached));
  expect(error).toMatchObject({ code: "too_deep", message: expect.stringContaining("stack") });
});

test("a clause that does not fit gives its memory back", () => {
  const term = tuple(new Array(1000).fill(1), 1);
  const Wrong = s.tuple(s.list(s.integer), s.string);
  const clauses = s.match(term, { maxMemory: 12_000 }).on(Wrong, unreached).on(Wrong, unreached);
  expect(clauses.on(s.tuple(s.list(s.integer), s.integer), ([, n]) => n).orThrow()).toBe(1);
});

test("wrong arguments are refused before any handler runs", () => {
  const fitting = s.match(1).on(s.integer, unreached);
  expect(() => fitting.on("{:ok, _}", unreached)).toThrow(ArgumentError);
  expect(() => fitting.on(s.term)).toThrow(ArgumentError);
  expect(() => fitting.otherwise("none")).toThrow(ArgumentError);
});
