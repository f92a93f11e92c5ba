// The changesets here have the errors, changes and params that Ecto 3.14 gave, and the expected
// messages are those of its `traverse_errors`.
import { inspect as nodeInspect } from "node:util";
import { decode, encode, ex, inspect, struct } from "beamterms";
import * as s from "beamterms/schema";
import { arbitraryOf } from "beamterms/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { issuesOf } from "../support/schemas.js";

const changeset = (data, isValid, errors, changes = ex`%{}`, params = null) =>
  struct("Ecto.Changeset", { data, "valid?": isValid, errors, changes, params });

const Order = s.struct("Order", { number: s.string });
const OrderChangeset = s.changeset(Order);
const order = ex`%Order{number: nil}`;

const tooFew = ex`[quantity: {"must be greater than %{number}", [validation: :number, kind: :greater_than, number: 0]}]`;
const lines = [changeset(ex`%Line{}`, true, []), changeset(ex`%Line{}`, false, tooFew)];
const blank = changeset(
  ex`%Address{}`,
  false,
  ex`[city: {"can't be blank", [validation: :required]}]`,
);
const nested = changeset(order, false, [], ex`%{lines: ${lines}, home: ${blank}, tags: ["a"]}`);

test("gives the errors of its children by path, though its data is not yet a valid row", () => {
  for (const value of [OrderChangeset.fromTerm(nested), OrderChangeset.decode(encode(nested))]) {
    expect(s.toJSON(value)).toEqual({
      valid: false,
      errors: { "home.city": ["can't be blank"], "lines.1.quantity": ["must be greater than 0"] },
    });
  }
});

test.each([
  [ex`[a: {"over %{number}", number: ${s.decimal.toTerm("0.50")}}]`, { a: ["over 0.50"] }],
  [ex`[a: {"%{x} %{y} <%{z}>", x: :up, y: 1.0, z: nil}]`, { a: ["up 1.0 <>"] }],
  [
    ex`[a: {"%{text}", text: "$& %{text}"}, a: {"is invalid", []}]`,
    { a: ["$& %{text}", "is invalid"] },
  ],
  [
    ex`[a: {"not %{type} %{absent}", type: {:array, :string}}]`,
    { a: ["not {:array, :string} %{absent}"] },
  ],
  [ex`[a: {"taken by %{by}", by: %User{hash: "x"}}]`, { a: ["taken by %User{...}"] }],
  [ex`[{"__proto__", {"is invalid", []}}]`, JSON.parse('{ "__proto__": ["is invalid"] }')],
])("fills the blanks, case %#", (errors, expected) => {
  expect(OrderChangeset.fromTerm(changeset(order, false, errors)).errors).toStrictEqual(expected);
});

test("shows neither params, changes nor data", () => {
  const [data, changes] = [ex`%User{hash: "hunter2"}`, ex`%{password: "hunter2"}`];
  const term = changeset(data, true, [], changes, ex`%{"password" => "hunter2"}`);
  const value = s.changeset(s.term).fromTerm(term);
  expect(nodeInspect(value, { depth: null })).not.toContain("hunter2");
  expect(JSON.stringify(value)).toBe('{"valid":true,"errors":{}}');
  expect(nodeInspect(term)).toContain("hunter2");
});

test("goes back as it came, or is refused", () => {
  const value = OrderChangeset.fromTerm(nested);
  expect(nodeInspect(OrderChangeset.toTerm({ ...value }))).toBe(nodeInspect(nested));
  expect(inspect(decode(OrderChangeset.encode(value)))).toBe(inspect(nested));
  const edited = "so it cannot be edited";
  const rows = [
    [structuredClone(value), "lose the rest of a changeset"],
    [{ ...value, valid: true }, edited],
    [{ ...value, errors: { ...value.errors, number: ["is odd"] } }, edited],
    [{ ...value, errors: { ...value.errors, "home.city": ["is odd"] } }, edited],
    [null, "expected a changeset of Order, found nil"],
  ];
  for (const [given, words] of rows) expect(() => OrderChangeset.encode(given)).toThrow(words);
  expect(() => s.changeset(s.struct("User", {})).toTerm(value)).toThrow("its data is a Order");
});

test.each([
  [order, "a Order struct"],
  [changeset(ex`%User{}`, true, []), "a Ecto.Changeset struct (its data is a User)"],
  [changeset(null, true, []), "a Ecto.Changeset struct (its data is no struct)"],
  ...[
    changeset(order, null, []),
    changeset(order, false, ex`[a: "is invalid"]`),
    changeset(order, false, [], ex`%{home: %Ecto.Changeset{}}`),
  ].map((term) => [term, "a Ecto.Changeset struct (its valid?, errors or changes are malformed)"]),
])("refuses what is no changeset of its struct, case %#", (term, found) => {
  expect(issuesOf(() => OrderChangeset.fromTerm(term))).toEqual([
    [`expected an Ecto.Changeset struct of Order, found ${found}`],
  ]);
});

test("the testing kit draws valid and failed ones, with errors on the struct's fields", () => {
  const values = fc.sample(arbitraryOf(OrderChangeset), { seed: 1, numRuns: 50 });
  const paths = values.map(({ valid, errors }) => `${valid} ${Object.keys(errors)}`);
  expect(new Set(paths)).toEqual(new Set(["true ", "false number"]));
});
