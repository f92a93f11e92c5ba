// What is particular to generated code. direct.test.ts checks its results.
import { atom, encode, TermMap } from "beamterms";
import * as s from "beamterms/schema";
import { afterEach, expect, test, vi } from "vitest";
import { thrown } from "../support/errors.js";
import { readsDirectly } from "../support/outcomes.js";

afterEach(() => vi.unstubAllGlobals());

/** The text of each function that is generated from now on. With `refusal`, none is allowed. */
function watchGeneration(refusal?: () => Error | undefined) {
  const sources = [];
  const construct = (target, args) => {
    sources.push(args.at(-1));
    const error = refusal?.();
    if (error) throw error;
    return new target(...args);
  };
  vi.stubGlobal("Function", new Proxy(Function, { construct }));
  return sources;
}

// biome-ignore format: one kind of name to a line
const NAMES = [
  '"); throw 1; //', "'; throw 1; //", `\`$\{x()}\``, "*/ throw 1; /*", "\\", "\\u0041",
  "\u2028", "\u2029", "\n", "\0", "😀", "", "0",
  "__proto__", "constructor", "toString", "values", "$0", "object",
];

test.each([
  ["atom", "required"],
  ["atom", "optional"],
  ["string", "required"],
  ["string", "optional"],
])("names stay data, as %s keys of %s fields", (keys, presence) => {
  const field = (name) => (presence === "optional" ? s.optional(s.atom(name)) : s.atom(name));
  const sources = watchGeneration();
  const shape = Object.fromEntries(NAMES.map((name) => [name, field(name)]));
  const schema = s.compile(s.object(shape, { keys }));
  const input = encode(
    TermMap.from(NAMES.map((name) => [keys === "atom" ? atom(name) : name, atom(name)])),
  );
  const expected = Object.fromEntries(NAMES.map((name) => [name, name]));
  for (let i = 0; i < 2; i++) {
    expect(readsDirectly(() => schema.decode(input))).toBe(true);
    expect(Object.entries(schema.decode(input))).toEqual(Object.entries(expected));
    expect(Object.getPrototypeOf(schema.decode(input))).toBe(Object.prototype);
  }
  expect(schema.encode(expected)).toEqual(input);
  expect(sources.join()).toContain("function readObject");
  expect(sources.join()).toContain("function writeObject");
  expect(sources.join()).not.toMatch(/throw 1|[^\n -~]/);
});

test("an inherited property is not taken for a field", () => {
  const schema = s.compile(s.object({ toString: s.optional(s.term) }));
  expect(schema.encode({})).toEqual(encode({}));
});

test("code comes from compile alone, and never from input", () => {
  const sources = watchGeneration();
  const Item = s.object({ id: s.integer });
  const input = encode([{ id: 1, secret: 2 }], { keys: "atom" });
  s.list(Item).encode(s.list(Item).decode(input));
  expect(sources).toEqual([]);
  const Items = s.list(s.compile(Item));
  sources.length = 0;
  expect(Items.decode(input)).toEqual([{ id: 1 }]);
  expect(sources).toEqual([]);
});

test("a compiled schema has the marks of its original", () => {
  const [Whole, Real] = [s.integer, s.float].map((n) => s.object({ n }));
  const input = encode(Real.toTerm({ n: 1 }));
  const value = s.union(Whole, Real).decode(input);
  expect(s.union(s.compile(Whole), s.compile(Real)).encode(value)).toEqual(input);
});

test("compile takes only a schema, and compiles it once", () => {
  expect(thrown(() => s.compile({})).message).toContain("the argument of compile must be a schema");
  const compiled = s.compile(s.object({}));
  expect(s.compile(compiled)).toBe(compiled);
});

/** A copy of the library that has not yet tried to generate code. */
async function freshSchemas() {
  vi.resetModules();
  return import("beamterms/schema");
}

test("where code is forbidden, compile returns its argument, after one attempt in all", async () => {
  const { compile, object, integer } = await freshSchemas();
  const sources = watchGeneration(() => new EvalError("forbidden"));
  for (const schema of [object({ id: integer }), integer]) expect(compile(schema)).toBe(schema);
  expect(sources).toHaveLength(1);
});

test("where code is allowed only at start-up, what a lazy reaches later still works", async () => {
  const { compile, lazy, object, integer } = await freshSchemas();
  let isRunning = false;
  watchGeneration(() => (isRunning ? new EvalError("forbidden") : undefined));
  const schema = compile(lazy(() => object({ id: integer })));
  isRunning = true;
  expect(schema.decode(schema.encode({ id: 1 }))).toEqual({ id: 1 });
});
