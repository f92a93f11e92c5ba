// JSON columns, and the other columns that hold what the database has not yet returned.
import { encode, ex, float, TermMap } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { thrown } from "../support/errors.js";
import { testSchema } from "../support/schemas.js";

const decimal = (text) => s.decimal.toTerm(text);

testSchema("json", s.json, {
  both: [
    [ex`%{"gift" => true, "to" => [nil, "é", %{}, []]}`, { gift: true, to: [null, "é", {}, []] }],
    [ex`[1, 2, 255]`, [1, 2, 255]],
    [ex`[-1.5, 1.0e21, 9007199254740992]`, [-1.5, 1e21, 2n ** 53n]],
    [ex`%{"__proto__" => 1}`, JSON.parse('{ "__proto__": 1 }')],
    [ex`%{"__struct__" => "User", "id" => 1}`, { __struct__: "User", id: 1 }],
  ],
  // What Jason writes for each of these, with the later of two equal keys.
  reads: [
    [ex`%{state: :paid, nil: 1}`, { nil: 1, state: "paid" }],
    [ex`%{1 => 1.0, 2.5 => 2, ~D[2024-02-29] => 3}`, { 1: 1, 2.5: 2, "2024-02-29": 3 }],
    [ex`%{:a => 1, "a" => 2}`, { a: 2 }],
    [ex`[~D[2024-02-29], ~U[2024-02-29 13:45:00.5Z]]`, ["2024-02-29", "2024-02-29T13:45:00.5Z"]],
    [
      [decimal("1.50"), decimal("1E+2")],
      ["1.50", "100"],
    ],
  ],
  writes: [[{ a: undefined, b: 5n }, ex`%{"b" => 5}`]],
  unreadable: [
    [ex`%{"a" => [{1}]}`, ["a", 0, "expected JSON data, found {1}"]],
    [ex`%{{1} => 1}`, ["{1}", "expected a string as a key, found {1}"]],
    [ex`<<255>>`, "expected JSON data, found <<255>> (it is not valid UTF-8)"],
    [
      decimal("1E+9999"),
      "expected JSON data, found a Decimal struct (it has more digits than Jason writes)",
    ],
    [ex`[1 | 2]`, "expected JSON data, found [1 | 2]"],
  ],
  unwritable: [
    [{ at: new Date(0) }, ["at", "expected JSON data, found an instance of Date"]],
    [new Map(), "expected JSON data, found an instance of Map"],
    [[undefined], [0, "expected JSON data, found nothing"]],
    [Number.NaN, "expected JSON data, found NaN"],
    [float(1), "expected JSON data, found 1.0"],
    ["\ud800", "expected JSON data, found a string with a lone surrogate"],
  ],
});

test("a struct in JSON goes back only as it came", () => {
  const term = ex`%{"to" => %Address{city: "Paris"}}`;
  const value = s.json.fromTerm(term);
  expect(JSON.stringify(value)).toBe('{"to":{"__struct__":"Elixir.Address"}}');
  expect(s.json.toTerm({ to: { ...value.to } })).toEqual(term);
  const edits = [
    { ...value.to, city: "Rome" },
    { ...value.to, __struct__: "Elixir.User" },
  ];
  for (const to of [structuredClone(value.to), ...edits]) {
    expect(() => s.json.encode({ to })).toThrow("$.to: expected JSON data, found a plain object");
  }
});

test("JSON nests at most 1,024 deep, so a value that contains itself is refused", () => {
  const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], "a");
  const circle = {};
  circle.self = circle;
  expect(s.json.decode(s.json.encode(nested(1024)))).toEqual(nested(1024));
  const bytes = encode(nested(1025));
  for (const work of [
    () => s.json.decode(bytes, { maxDepth: 2000 }),
    () => s.json.encode(circle),
  ]) {
    expect(thrown(work).code).toBe("too_deep");
  }
});

testSchema("a column of the type :map", s.column(s.record(s.string, s.json)), {
  both: [[ex`%{"gift" => [true]}`, { gift: [true] }]],
  reads: [[ex`%{gift: :yes}`, { gift: "yes" }]],
  unreadable: [[ex`[1]`, "expected a map, found [1]"]],
  unwritable: [
    [[1], "expected a plain object, found [1]"],
    ["a", 'expected a plain object, found "a"'],
  ],
});

testSchema("a column of decimals", s.column(s.record(s.string, s.list(s.nullable(s.decimal)))), {
  both: [[TermMap.from([["a", [decimal("1.50"), null]]]), { a: ["1.50", null] }]],
  // `Decimal.new` and `Decimal.from_float` gave these.
  reads: [[ex`%{a: [0, -7, 1.5, 100.0, 1.0e21]}`, { a: ["0", "-7", "1.5", "100.0", "1E+21"] }]],
  unreadable: [[ex`%{a: ["1"]}`, ["a", 0, 'expected a Decimal struct or nil, found "1"']]],
});

const ID = "0a1b2c3d-0a1b-4c3d-8a1b-0a1b2c3d4e5f";

testSchema("a column of ids", s.column(s.uuid()), {
  both: [[ID, ID]],
  reads: [
    [ID.toUpperCase(), ID],
    [Buffer.from(ID.replaceAll("-", ""), "hex"), ID],
    ["Not-A-UUID", "Not-A-UUID"],
  ],
  unreadable: [[1, "expected a UUID of 36 characters, found 1"]],
  unwritable: [["a", 'expected a UUID of 36 characters, found "a"']],
});

test("column leaves other schemas as they are", () => {
  const raw = Buffer.alloc(16, "a");
  expect(s.column(s.uuid({ raw: true })).fromTerm(raw)).toBe(
    "61616161-6161-6161-6161-616161616161",
  );
  expect(s.column(s.record(s.atom(), s.integer)).toTerm({ a: 1 })).toEqual(ex`%{a: 1}`);
  expect(s.column(s.map(s.string, s.integer)).fromTerm(ex`%{}`)).toEqual(new Map());
});
