// The schemas that `gen` wrote for Ecto's reflection, on structs that the real Ecto made.
import { inspect as logged } from "node:util";
import { atom, ex, float, inspect, strictEqual, type TermMap } from "beamterms";
import * as s from "beamterms/schema";
import { describe, expect, test } from "vitest";
import * as store from "../../interop/typegen/ecto.js";
import { checkCopies } from "../../interop/typegen/law.js";
import { ROWS } from "../../interop/typegen/rows.js";
import * as samples from "../../interop/typegen/samples.js";

const UUID = "6ba7b810-9dad-11d1-80b4-00c04fd430c8";

const row = (name: string) => ROWS.fetch(atom(name)) as TermMap;
const throughJson = (value) => JSON.parse(JSON.stringify(value));
const decimal = (coef: number, exp = 0) => ex`%Decimal{sign: 1, coef: ${coef}, exp: ${exp}}`;

function changed(struct: TermMap, fields: object): TermMap {
  return Object.entries(fields).reduce((map, [name, term]) => map.put(atom(name), term), struct);
}

/** How a new order's defaults come back from the database. */
const STORED_ORDER = { discount: decimal(0), rate: decimal(5, -1), extra: ex`%{"wrap" => "none"}` };

// Each row has its schema, a part of its value, and the fields that go back as a database holds them.
test.each([
  ["new_everything", store.Everything, { count: 0, others: [] }, {}],
  ["nulls", store.Everything, { count: null, home: null, others: [] }, {}],
  ["new_order", store.Order, { discount: "0", rate: "0.5", extra: { wrap: "none" } }, STORED_ORDER],
  ["tenant_order", store.Order, { extra: { gift: true, sizes: [1, 2.5, null] } }, {}],
  ["new_typed", store.Typed, { id: UUID, price: "0", flags: {} }, { id: UUID, price: decimal(0) }],
  ["new_odd", store.Odd, { ratio: 1, limit: "infinity", total: 0, posts: null }, {}],
  ["account", store.Account, { email: "a@b.c" }, {}],
  ["failed", store.OrderChangeset, { valid: false }, {}],
  [
    "virtual",
    store.Everything,
    { seen_at: "2024-02-29T01:02:03.123456Z", scratch: ex`%{a: {1, 2.0}}` },
    {},
  ],
  [
    "cast",
    store.Everything,
    {
      id: UUID,
      tags: ["a", null],
      grid: [null, [null, 1]],
      roles: [null, "admin"],
      events: [null, {}],
      prices: { a: [null, "1.0"], b: null },
      lasts: { second: -1, microsecond: [-500_000, 6] },
    },
    {
      id: UUID,
      extra: ex`%{"on" => "2024-02-29", "size" => "big"}`,
      scores: ex`%{"a" => nil, "1" => 2}`,
    },
  ],
])("the row %s reads, and keeps the law of copies", (name, schema, value, stored) => {
  expect(schema.fromTerm(row(name))).toMatchObject(value);
  checkCopies(schema, row(name), changed(row(name), stored));
});

test("a default that is not of its field's type widens that type, and no more", () => {
  expect(store.Odd.fromTerm(changed(row("new_odd"), { ratio: float(2) })).ratio).toEqual(float(2));
  expect(store.Odd.validate(changed(row("new_odd"), { limit: atom("none") })).issues).toBeDefined();
});

test("an integer past 2^53 is refused, unless the field's type is integer()", () => {
  const big = 2n ** 60n;
  expect(() => store.Order.fromTerm(changed(row("new_order"), { id: big }))).toThrow("integer()");
  expect(store.Typed.fromTerm(changed(row("new_typed"), { views: big })).views).toBe(big);
});

test("whatever placeholder a field's default holds is not loaded", () => {
  const { count, user, user_name } = store.Odd.fromTerm(row("new_odd"));
  expect([count, user, user_name].map(s.isLoaded)).toEqual([false, false, false]);
});

describe("a row of a tenant", () => {
  const order = store.Order.fromTerm(row("tenant_order"));

  test("keeps its prefix through an edit", () => {
    const edited = store.Order.toTerm({ ...order, extra: { ...order.extra, sizes: [] } });
    const extra = ex`%{"gift" => true, "sizes" => []}`;
    expect(inspect(edited)).toBe(inspect(changed(row("tenant_order"), { extra })));
  });

  test.each([throughJson, structuredClone, s.toJSON])("is refused after %o", (copy) => {
    expect(copy(order).extra).toEqual({ gift: true, sizes: [1, 2.5, null] });
    expect(() => store.Order.toTerm(copy(order))).toThrow(/load the row again/);
  });
});

describe("a new row", () => {
  test.each([
    ["new_order", store.Order, STORED_ORDER],
    ["new_everything", store.Everything, {}],
    ["new_odd", store.Odd, {}],
  ])("is %s, as Ecto builds it", (name, schema, stored) => {
    expect(inspect(schema.toTerm(s.create(schema, {})))).toBe(inspect(changed(row(name), stored)));
  });

  test("takes no key that the database generates, but an embedded one takes its id", () => {
    expect(() => s.create(store.Order, { id: 1 })).toThrow("the database generates");
    expect(() => s.create(store.Typed, { id: UUID })).toThrow("the database generates");
    expect(store.Address.toTerm(throughJson(s.create(store.Address, { id: UUID })))).toEqual(
      ex`%Store.Address{id: ${UUID}, city: nil}`,
    );
  });

  test("has its hidden fields", () => {
    const { password, owner } = s.create(store.Account, { password: s.redact("a") });
    expect([password.reveal(), s.isLoaded(owner.reveal())]).toEqual(["a", false]);
  });
});

test("a failed changeset gives its errors, and goes back whole", () => {
  const failed = store.OrderChangeset.fromTerm(row("failed"));
  expect(failed.errors).toEqual({ note: ["can't be blank"], discount: ["must be greater than 0"] });
  expect(strictEqual(store.OrderChangeset.toTerm(failed), row("failed"))).toBe(true);
});

describe("a secret", () => {
  const login = ex`%Sample.Login{name: "a", password: "MARKER", tries: 0, roles: [], since: 1, limit: 1}`;
  const shown = (value) => logged(value, { depth: null }) + JSON.stringify(value);

  function errorOf(action: () => unknown): string {
    try {
      action();
    } catch (error) {
      return shown(error);
    }
    throw new Error("nothing was refused");
  }

  test.each([
    ["in a redacted field", store.Account, row("account")],
    ["among a changeset's parameters", store.OrderChangeset, row("failed")],
    ["in a field that Inspect leaves out", samples.Login, login],
    ["in a struct that is written inline", samples.LoginInline, ex`{:ok, ${login}}`],
    ["in a struct that stands for map()", samples.MapsAnyMap, login],
    ["in a struct of an unknown module", samples.LoginStranger, ex`%Nowhere{password: "MARKER"}`],
    ["in an untyped field", store.Everything, changed(row("nulls"), { anything: login })],
    [
      "in a JSON column",
      store.Everything,
      changed(row("nulls"), { extra: ex`%{"a" => ${login}}` }),
    ],
  ])("%s is not shown, and goes back", (_, schema, term) => {
    expect(inspect(term)).toContain("MARKER");
    const value = schema.fromTerm(term);
    expect(shown(value) + shown(s.toJSON(value))).not.toContain("MARKER");
    expect(strictEqual(schema.toTerm(value), term)).toBe(true);
    expect(errorOf(() => store.Tag.fromTerm(term))).not.toContain("MARKER");
    expect(errorOf(() => store.Tag.toTerm(value))).not.toContain("MARKER");
  });

  test("is not in the error about its own field", () => {
    const wrong = changed(row("account"), { api_key: ["MARKER"] });
    expect(errorOf(() => store.Account.fromTerm(wrong))).not.toContain("MARKER");
    const bare = { ...store.Account.fromTerm(row("account")), api_key: "MARKER" };
    expect(errorOf(() => store.Account.toTerm(bare))).not.toContain("MARKER");
  });

  test("that JSON has dropped is not made up, even for a new row", () => {
    const copy = throughJson(s.create(store.Account, { password: s.redact("a") }));
    expect(() => store.Account.toTerm(copy)).toThrow(/password/);
  });
});
