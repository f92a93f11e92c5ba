// Rows of a database: what a copy of one may not do, and how a new one is made.
import { decode, encode, ex, inspect } from "beamterms";
import * as s from "beamterms/schema";
import { arbitraryOf } from "beamterms/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { thrown } from "../support/errors.js";

const meta = (state, prefix) => ex`%Ecto.Schema.Metadata{state: ${state}, prefix: ${prefix}}`;
const [BUILT, LOADED] = [meta(ex`:built`, null), meta(ex`:loaded`, "acme")];
const NO_LINES = ex`%Ecto.Association.NotLoaded{__field__: :lines}`;

const Order = s.struct(
  "Order",
  {
    id: s.nullable(s.integer),
    discount: s.column(s.nullable(s.decimal)),
    lines: s.optional(s.association(s.list(s.string))),
  },
  {
    defaults: { __meta__: BUILT, lines: NO_LINES },
    row: { primaryKey: ["id"], generated: ["id"], initial: { discount: 0 } },
  },
);
const order = (id, rowMeta, discount = null) =>
  ex`%Order{__meta__: ${rowMeta}, id: ${id}, discount: ${discount}, lines: ${NO_LINES}}`;
const viaJson = (value) => JSON.parse(JSON.stringify(value));

describe.each([
  ["toTerm", (schema, value) => schema.toTerm(value)],
  ["encode", (schema, value) => decode(schema.encode(value))],
  ["a compiled encode", (schema, value) => decode(s.compile(schema).encode(value))],
])("%s", (_, write) => {
  const written = (schema, value) => inspect(write(schema, value));
  const stored = Order.fromTerm(order(7, LOADED));

  test("keeps a row's tenant, and refuses a copy that has lost it", () => {
    expect(written(Order, { ...stored })).toBe(inspect(order(7, LOADED)));
    const otherKept = Order.fromTerm(ex`%Order{id: 7, discount: nil, note: 1}`);
    for (const copy of [viaJson(stored), s.toJSON(stored), { id: 0, discount: null }, otherKept]) {
      expect(() => write(Order, copy)).toThrow(/^\$.__meta__: .* load the row again/);
    }
  });

  test("does not write that copy as another member", () => {
    const schema = s.union(s.object({ id: s.integer, discount: s.term }), Order);
    expect(() => write(schema, viaJson(stored))).toThrow("load the row again");
  });

  test("takes a value with no key for a new row", () => {
    expect(written(Order, { id: null, discount: null })).toBe(inspect(order(null, BUILT)));
  });

  test("refuses the clone of an association that is not loaded", () => {
    const Post = s.struct("Post", { author: s.association(s.struct("User", {})) });
    const clone = structuredClone(Post.fromTerm(ex`%Post{author: ${NO_LINES}}`));
    expect(s.isLoaded(clone.author)).toBe(false);
    expect(() => write(Post, clone)).toThrow("lose an association that is not loaded");
  });

  test.each([
    [s.struct("User", { id: s.integer }), ex`%User{id: 1, email: "old"}`],
    [s.struct("User", {}, { defaults: { email: "old" } }), ex`%User{email: "old"}`],
    [s.struct("User", {}, { defaults: { email: "old" } }), ex`%User{}`],
    [s.object({}, { unknown: "keep" }), ex`%{"email" => "old"}`],
    [s.keyword({}, { unknown: "keep" }), ex`[email: "old", email: "older"]`],
    [s.union(s.object({}), s.struct("User", {})), undefined],
  ])("refuses a new value for a field that is not named, case %#", (schema, term) => {
    const value = term ? schema.fromTerm(term) : s.struct("User", {}).fromTerm(ex`%User{email: 1}`);
    const { issues, message } = thrown(() => write(schema, { ...value, email: "hunter2" }));
    expect(issues.map(({ path }) => path)).toEqual([["email"]]);
    expect(message).toMatch(/^\$.email: .* the schema does not name it/);
    expect(message).not.toContain("hunter2");
    expect(written(schema, { ...value, email: undefined })).toBe(written(schema, value));
  });

  test("takes a field that is named, though a kept key has the same name", () => {
    const schema = s.object({ id: s.integer }, { unknown: "keep" });
    const value = schema.fromTerm(ex`%{:id => 1, "id" => 1, :toString => 1}`);
    expect(write(schema, { ...value, id: 2 })).toEqual(ex`%{:id => 2, "id" => 1, :toString => 1}`);
  });
});

test("an association takes its default's struct for not loaded", () => {
  const placeholder = ex`%Ash.NotLoaded{field: :author}`;
  const author = s.optional(s.association(s.struct("User", {})));
  const Post = s.struct("Post", { author }, { defaults: { author: placeholder } });
  for (const absent of [ex`%Ash.NotLoaded{field: :other}`, NO_LINES]) {
    const term = ex`%Post{author: ${absent}}`;
    for (const value of [Post.fromTerm(term), s.compile(Post).decode(encode(term))]) {
      expect(s.isLoaded(value.author)).toBe(false);
      expect(Post.toTerm(value)).toEqual(term);
    }
  }
  expect(s.isLoaded(Post.fromTerm(ex`%Post{author: %User{}}`).author)).toBe(true);
  const drawn = fc.sample(arbitraryOf(Post), { seed: 1, numRuns: 30 }).map(Post.toTerm);
  expect(drawn.join()).not.toContain("Ecto");
});

describe("create", () => {
  test("starts from the struct's defaults", () => {
    const made = s.create(s.compile(Order));
    expect(JSON.stringify(made)).toBe('{"id":null,"discount":"0"}');
    expect(Order.toTerm(made)).toEqual(order(null, BUILT, s.decimal.toTerm("0")));
    expect(s.create(Order, { discount: null, lines: ["a"] })).toMatchObject({
      discount: null,
      lines: ["a"],
    });
  });

  test("makes a new row of a stored one's fields", () => {
    const copy = s.create(Order, { ...Order.fromTerm(order(7, LOADED)), id: null });
    expect(Order.toTerm(copy)).toEqual(order(null, BUILT));
  });

  test("takes a key that the database does not generate, and hides a default that is redacted", () => {
    const shape = { code: s.string, pin: s.redacted(s.nullable(s.string)) };
    const options = { defaults: { __meta__: BUILT }, row: { primaryKey: ["code"] } };
    const Country = s.struct("Country", shape, options);
    const made = s.create(Country, { code: "FR" });
    expect(made.pin.reveal()).toBe(null);
    expect(Country.toTerm(made)).toEqual(ex`%Country{__meta__: ${BUILT}, code: "FR", pin: nil}`);
    expect(() => s.create(Country)).toThrow("$.code: expected a string, found nothing");
  });

  test.each([
    [Order, { id: 7 }, "the database generates the id of a new Order"],
    [Order, { discuont: "1" }, 'Order has no field "discuont"'],
    [Order, { discount: 1 }, "$.discount: expected text"],
    [Order, [], "create takes an object of fields"],
    [s.object({}), {}, "must be the schema of a struct"],
  ])("refuses, case %#", (schema, fields, words) => {
    expect(() => s.create(schema, fields)).toThrow(words);
  });
});

test.each([
  [{ row: { primaryKey: ["key"] } }, 'primaryKey names "key", which is not in the shape'],
  [{ row: { generated: ["key"] } }, 'generated names "key"'],
  [{ row: { initial: { key: 1 } } }, 'initial names "key"'],
  [{ row: { initial: { id: {} } } }, "must be a term"],
  [{ row: { primaryKey: "id" } }, "expected an array"],
  [{ row: { primaryKey: ["id"] }, unknown: "strip" }, "needs __meta__ to be kept"],
  [{ row: true }, "expected an object"],
])("the option row is checked, case %#", (options, words) => {
  expect(() => s.struct("Order", { id: s.integer }, options)).toThrow(words);
});
