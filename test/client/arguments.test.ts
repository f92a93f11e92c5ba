// The terms that a client makes of its arguments, and the arguments that it refuses to send.
import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { atom, encode, ex, tuple } from "beamterms";
import { describe, expect, test } from "vitest";
import { rejection } from "../support/errors.js";
import { answering, clientOf, partsOf } from "./mock.js";

/** The term that crosses for one argument. */
async function sent(shape, value, types = {}) {
  const fetch = answering();
  await clientOf({ fetch, args: [shape], types }).run(value);
  return partsOf(fetch.mock.calls[0][1])[2].elements[0];
}

const ABSENT = atom("undefined");
const ANY_INTEGER = ["range", null, null];
const USER = ["row", ["name", "string"], ["age", "integer", "optional"]];
const RESULT = ["result", ["value", "integer"], ["error", "string"]];
const VARIANT = ["variant", ["atom", "string"], ["text", "string"]];
const UNION = ["union", ["integer", "integer"], ["user", USER]];
const PARIS = {
  iso: "2024-01-01T12:00:00+01:00",
  timeZone: "Europe/Paris",
  zoneAbbr: "CET",
  utcOffset: 3600,
  stdOffset: 0,
};

// biome-ignore format: one case to a line
test.each([
  ["boolean", false, false],
  ["float", 2, ex`2.0`],
  ["number", 2, 2],
  ["number", 2 ** 53, ex`9007199254740992.0`],
  ["number", 2n ** 53n, 2n ** 53n],
  ["binary", "é", "é"],
  ["binary", Uint8Array.of(255), ex`<<255>>`],
  ["binary", runInNewContext("Uint8Array.of(254)"), ex`<<254>>`],
  ["date", "-0044-03-15", ex`<<-44::24, 3, 15>>`],
  ["time", "23:59:58.012", ex`<<23, 59, 58, 12000::24, 3>>`],
  ["naiveDateTime", "2024-02-29 13:45:07", ex`<<2024::24, 2, 29, 13, 45, 7, 0::32>>`],
  ["dateTime", "2025-01-01T01:00:00.5+05:30", ex`<<2024::24, 12, 31, 19, 30, 0, 500000::24, 1>>`],
  ["dateTime", "0001-02-28T23:00:00-02", ex`<<1::24, 3, 1, 1, 0, 0, 0::32>>`],
  ["zonedDateTime", PARIS, tuple(PARIS.iso, "Europe/Paris", "CET", 3600, 0, ABSENT)],
  ["json", { a: [1.5, null, {}], b: undefined }, ex`{[{"a", [1.5, nil, {[]}]}]}`],
  [["constant", null], null, null],
  [["nullable", "string"], null, null],
  [["enum", "a", "enum"], "enum", 1],
  [["range", -1, 1], -1, -1],
  [["range", -1, 1], 1n, 1],
  [["sized", ["list", "integer"], 1, null], [1], [1]],
  [["tuple", "integer", "string"], [1, ""], tuple(1, "")],
  [["tuple", ...Array(256).fill("integer")], Array(256).fill(1), tuple(...Array(256).fill(1))],
  [["record", ["enum", "a", "b"], "integer"], { b: 7 }, [tuple(1, 7)]],
  [USER, { name: "Ada", other: undefined }, tuple("Ada", ABSENT)],
  [USER, new (class { get name() { return "Ada"; } })(), tuple("Ada", ABSENT)],
  [["pick", ["id", "integer"]], { id: 1, other: 2 }, tuple(1)],
  [RESULT, { ok: false, error: "no" }, tuple(1, "no")],
  [VARIANT, { tag: "text", value: "a" }, tuple(1, "a")],
  [UNION, { name: "Ada", age: 36 }, tuple(1, tuple("Ada", 36))],
])("writes case %#", async (shape, value, term) => {
  expect(await sent(shape, value)).toEqual(term);
});

test("integers at the edge of each tag are written as the BEAM writes them", async () => {
  const edges = [0n, 8n, 31n, 32n, 53n, 64n, 2040n].flatMap((bits) => [
    2n ** bits,
    2n ** bits - 1n,
  ]);
  const all = edges.flatMap((edge) => [edge, -edge, -edge - 1n]);
  const fetch = answering();
  await clientOf({ fetch, args: [["list", ANY_INTEGER]] }).run(all);
  const expected = encode(all).subarray(1);
  expect(fetch.mock.calls[0][1].body.slice(-expected.length)).toEqual(expected);
});

test("strings are whole on both sides of each length at which the writer changes its way", async () => {
  const lengths = [0, 1, 63, 64, 65, 1400, 4096, 20_000];
  const texts = lengths.flatMap((n) => ["a", "é", "Ā", "😀"].map((last) => "x".repeat(n) + last));
  expect(await sent(["list", "string"], texts)).toEqual(texts);
});

test("a getter that makes a call of its own does not disturb the request", async () => {
  const user = {
    get name() {
      clientOf({ fetch: answering(), args: ["string"] }).run("x".repeat(99));
      return "Ada";
    },
  };
  expect(await sent(USER, user)).toEqual(tuple("Ada", ABSENT));
});

const SECRET = "s3cret";

// biome-ignore format: one case to a line
test.each([
  ["string", { SECRET }, [], "a string"],
  ["string", `${SECRET}\ud800`, [], "a string with no lone surrogate"],
  ["decimal", 1.5, [], "a string"],
  ["binary", new Uint16Array(1), [], "a string"],
  ["boolean", SECRET, [], "a boolean"],
  ["integer", 1.5, [], "a safe integer"],
  ["integer", 2 ** 53, [], "a safe integer"],
  ["float", Infinity, [], "a finite number"],
  ["number", NaN, [], "a finite number"],
  ["number", "1", [], "a finite number"],
  ["date", SECRET, [], "the ISO 8601 text of a date"],
  ["date", "2023-02-29", [], "the ISO 8601 text of a date"],
  ["date", "999999-01-01", [], "the ISO 8601 text of a date"],
  ["time", "24:00:00", [], "the ISO 8601 text of a time"],
  ["time", "12:00:00.1234567", [], "the ISO 8601 text of a time"],
  ["naiveDateTime", "2024-01-01T00:00:00Z", [], "the ISO 8601 text of a naiveDateTime"],
  ["dateTime", "2024-01-01T00:00:00", [], "the ISO 8601 text of a dateTime"],
  ["dateTime", new Date(0), [], "the ISO 8601 text of a dateTime"],
  ["zonedDateTime", { ...PARIS, utcOffset: SECRET }, ["utcOffset"], "a safe integer"],
  ["json", { a: [new Date(0)] }, ["a", 0], "JSON data"],
  ["json", [undefined], [0], "JSON data"],
  ["json", { a: NaN }, ["a"], "a finite number"],
  [["constant", true], SECRET, [], "true"],
  [["nullable", "string"], undefined, [], "a string"],
  [["enum", "a"], SECRET, [], 'one of ["a"]'],
  [["enum", "a"], "enum", [], 'one of ["a"]'],
  [ANY_INTEGER, "1", [], "an integer"],
  [["range", 1, 9], 0, [], "at least 1"],
  [["range", 1, 9], 10n, [], "at most 9"],
  [["list", "string"], SECRET, [], "an array"],
  [["list", USER], [{ name: SECRET }, { name: SECRET, age: SECRET }], [1, "age"], "a safe integer"],
  [["tuple", "string"], [SECRET, SECRET], [], "an array of 1"],
  [["record", "string", "string"], new Map([["a", SECRET]]), [], "an object"],
  [["record", ["enum", "a"], "string"], { b: SECRET }, ["b"], 'one of ["a"]'],
  [["row"], [], [], "an object"],
  [USER, {}, ["name"], "a string"],
  [USER, { name: "Ada", password: SECRET }, ["password"], "no such field"],
  [RESULT, null, [], "an object"],
  [RESULT, { ok: 1, value: 1 }, ["ok"], "one of [true,false]"],
  [RESULT, { ok: true, value: SECRET }, ["value"], "a safe integer"],
  [RESULT, { ok: true, value: 1, error: SECRET }, ["error"], "no such field"],
  [VARIANT, { tag: SECRET }, ["tag"], 'one of ["atom","text"]'],
  [UNION, SECRET, [], 'one of ["integer","user"]'],
  [UNION, { name: SECRET, age: SECRET }, ["age"], "a safe integer"],
])("refuses case %#, with its path and without its value", async (shape, value, path, expected) => {
  const fetch = answering();
  const error = await rejection(clientOf({ fetch, args: ["string", shape] }).run(SECRET, value));
  expect(error).toMatchObject({ code: "bad_argument", status: 400, path: [1, ...path] });
  expect(error.message.split(" (in $[1]")[0]).toBe(`run: expected ${expected}`);
  expect(inspect(error, { showHidden: true, depth: null })).not.toContain(SECRET);
  expect(fetch).not.toHaveBeenCalled();
});

describe("a name that every object inherits", () => {
  const own = JSON.parse('{"__proto__": 1}');
  const row = ["row", ["__proto__", "integer", "optional"], ["constructor", "integer", "optional"]];

  test("is a key like any other", async () => {
    expect(await sent("json", own)).toEqual(ex`{[{"__proto__", 1}]}`);
    await expect(sent(["row"], own)).rejects.toMatchObject({ path: [0, "__proto__"] });
  });

  test("is a field only where the object has it itself", async () => {
    expect(await sent(row, own)).toEqual(tuple(1, ABSENT));
    expect(await sent(row, {})).toEqual(tuple(ABSENT, ABSENT));
  });
});

describe("nesting", () => {
  const nested = (levels, wrap, leaf) => Array.from({ length: levels }).reduce(wrap, leaf);
  const node = (op) => [op, ["row", ["left", "Tree"], ["op", ["enum", op]]]];
  const types = { Tree: ["union", ["leaf", "integer"], node("add"), node("mul")] };

  // The server counts the request's tuple as level 0, and so an argument as level 2.
  test.each([
    ["arrays", 126, (inner) => [inner]],
    ["objects", 42, (inner) => ({ inner })],
  ])("of %s may reach the server's 128 levels, and no more", async (_, most, wrap) => {
    await sent("json", nested(most, wrap, 1));
    const error = await rejection(sent("json", nested(most + 1, wrap, 1)));
    expect(error).toMatchObject({ name: "GatewayError", code: "too_large", status: 413 });
  });

  test.each(["json", "Tree"])("without end is too large, as %s", async (shape) => {
    const cycle = { op: "mul" };
    cycle.left = cycle;
    await expect(sent(shape, cycle, types)).rejects.toMatchObject({ code: "too_large" });
  });

  test.each([
    ["fits", 1, { value: nested(16, (left) => tuple(2, tuple(left, 0)), tuple(0, 1)) }],
    ["does not fit", "1", { reason: { path: [0, ...Array(16).fill("left")] } }],
  ])(
    "in a union whose tag comes last does not multiply the work, if the leaf %s",
    async (_, leaf, outcome) => {
      let reads = 0;
      const counted = (left) => ({
        op: "mul",
        get left() {
          return ++reads && left;
        },
      });
      const [settled] = await Promise.allSettled([sent("Tree", nested(16, counted, leaf), types)]);
      expect(settled).toMatchObject(outcome);
      expect(reads).toBeLessThan(16 ** 2);
    },
  );
});
