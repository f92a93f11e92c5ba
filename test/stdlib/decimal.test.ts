// What interop/checks/decimal.ts cannot ask the package: plain values, refusals and limits.
import { readFileSync } from "node:fs";
import { ArgumentError, atom, decode, ex, float, struct, tuple } from "beamterms";
import * as Decimal from "beamterms/decimal";
import * as Enum from "beamterms/enum";
import * as s from "beamterms/schema";
import { describe, expect, test } from "vitest";
import { ARITIES, ourName, ROUNDINGS, SIGNALS } from "../../interop/checks/decimal.js";
import { parseFixture } from "../../src/testing/fixture/format.js";
import { thrown } from "../support/errors.js";
import { unaccountedFor } from "../support/name-tables.js";

const decimal = (sign, coef, exp) => struct("Decimal", { sign, coef, exp });
const UNBOUNDED = { emax: "infinity", emin: "infinity" };

function expectRefusal(work, code, words) {
  const error = thrown(work);
  expect(error).toBeInstanceOf(ArgumentError);
  expect(error.message).toMatch(/^Decimal\.\w+: /);
  expect([error.code, error.message]).toEqual([code, expect.stringContaining(words)]);
}

// The replay of decimal-exports shows that ARITIES is the package's own list.
describe("the recording of the package", () => {
  function answered(name) {
    const file = new URL(`../../interop/fixtures/${name}.jsonl`, import.meta.url);
    const { cases } = parseFixture(readFileSync(file, "utf8"), name);
    return cases
      .filter(({ outcome }) => outcome.kind === "return")
      .map(({ args, outcome }) => ({ args: decode(args), result: outcome.value }));
  }
  const distinct = (values) => [...new Set(values)].sort();

  test("has a result for every function at every arity", () => {
    const calls = answered("decimal-calls").map(({ args: [name, all] }) => `${name}/${all.length}`);
    expect(distinct(calls)).toEqual(ARITIES);
  });

  test("has every rounding mode, every trapped signal and many contexts", () => {
    const cases = answered("decimal-text");
    const contexts = cases.map(({ args }) => args[2].map(({ elements }) => elements.join(" ")));
    expect(distinct(cases.map(({ args }) => args[4].name))).toEqual([...ROUNDINGS].sort());
    const modes = ROUNDINGS.map((mode) => `rounding ${mode}`);
    expect(contexts.flat()).toEqual(expect.arrayContaining(modes));
    expect(distinct(contexts.map(String)).length).toBeGreaterThan(100);
    const results = cases.flatMap(({ result }) => result.split(" "));
    expect(results).toEqual(expect.arrayContaining(SIGNALS));
  });

  test("names the functions that the entry has, by the names that the docs lead to", () => {
    const names = distinct(ARITIES.map((arity) => arity.split("/")[0]));
    expect(Object.keys(Decimal).sort()).toEqual(names.map(ourName).sort());
    const has = (name) => name in Decimal;
    expect(unaccountedFor(names, has, "decimal", "Differences from the package")).toEqual([]);
  });
});

describe("plain values", () => {
  test("a result is spelled as decode or a schema would spell it", () => {
    expect(Decimal.add(1n, 2n).get(atom("coef"))).toBe(3);
    expect(Decimal.add(2n ** 60n, 0).get(atom("coef"))).toBe(2n ** 60n);
    expect(Decimal.round(5).get(atom("exp"))).toBe(0);
    expect(Decimal.new("5e-0").get(atom("exp"))).toBe(0);
    expect(Decimal.new(-0)).toEqual(decimal(1, 0, 0));
    expect([Decimal.toInteger("-0"), Decimal.scale("5")]).toEqual([0, 0]);
    expect(Decimal.add(new TextEncoder().encode("1.5"), 1)).toBe("2.5");
    expect(Decimal.parse(new TextEncoder().encode("1é"))).toEqual(tuple(decimal(1, 1, 0), "é"));
  });

  test("text is taken where the package takes only a struct", () => {
    expect([Decimal.abs("-1.50"), Decimal.toString("1.5e3", "xsd")]).toEqual(["1.50", "1500.0"]);
    expect([Decimal.isNan("NaN"), Decimal.isInf("-Infinity")]).toEqual([true, true]);
    expect([Decimal.isPositive("0.1"), Decimal.isNegative("-0.1")]).toEqual([true, true]);
    expect([Decimal.toInteger("2e3"), Decimal.toFloat("2")]).toEqual([2000, float(2)]);
  });

  test("text acts as its struct does", () => {
    expect(Decimal.isGt("NaN", 1)).toBe(false);
    expect(Decimal.compare(Decimal.new("Inf"), "Inf")).toBe(atom("eq"));
    expect(s.decimal.toTerm(Decimal.mult("Inf", "1.5"))).toEqual(decimal(1, atom("inf"), 0));
  });

  test("a result past the limits on parsing is an operand", () => {
    const carried = Decimal.add("9".repeat(34), "0.5");
    expect(carried).toBe(`1${"0".repeat(34)}`);
    expect(Decimal.sub(carried, 1)).toBe("9".repeat(34));
    expect(Decimal.mult(Decimal.div("1e-6143", "0.3"), 0)).toBe("0E-6176");
    expectRefusal(() => Decimal.new(carried), "too_large", "maxDigits, which is 34");
  });

  test("a whole number is a float to fromFloat, and an integer to cast", () => {
    expect([2, -0].map(Decimal.fromFloat)).toEqual([decimal(1, 20, -1), decimal(-1, 0, -1)]);
    expect(Decimal.cast(2)).toEqual(tuple(atom("ok"), decimal(1, 2, 0)));
  });

  test("atoms and options can be given by name", () => {
    expect(Decimal.new(-1, "inf", 0)).toEqual(decimal(-1, atom("inf"), 0));
    expect(Decimal.new(1, "NaN", 0)).toEqual(decimal(1, atom("NaN"), 0));
    expect(Decimal.cast("123", { maxDigits: 2 })).toBe(atom("error"));
    expect(Decimal.cast("123", [["max_digits", 2]])).toBe(atom("error"));
    expect(Decimal.new("1e7000", { maxExponent: Infinity })).toEqual(decimal(1, 1, 7000));
  });

  test("cast gives :error for what is no term", () => {
    const results = [undefined, Number.NaN, {}, "1\ud800"].map((value) => Decimal.cast(value));
    expect(results).toEqual(Array(4).fill(atom("error")));
  });

  test("a comparator that gives a bigint or a Float is told why that is no number", () => {
    for (const order of [-1n, float(-1)]) {
      expect(thrown(() => Enum.sort(["1", "2"], () => order)).message).toContain("Number converts");
    }
  });

  test("the functions are callbacks and a sorter for Enum", () => {
    expect(Enum.reduce(["1.5", "2.25"], Decimal.add)).toBe("3.75");
    expect(Enum.map(["1.5", "-2.5"], Decimal.round)).toEqual(["2", "-3"]);
    expect(Enum.sort(["9", 10, "1e2"], Decimal)).toEqual(["9", 10, "1e2"]);
    expect(Enum.max(["9", "10"], Decimal.compare)).toBe("10");
  });
});

describe("the context", () => {
  test.each([
    [{ precision: 3n, rounding: atom("down") }],
    [ex`[precision: 3, rounding: :down]`],
    [Object.entries({ precision: 3, rounding: "down", flags: ["inexact"] })],
  ])("can be %o", (context) => {
    expect(Decimal.div("2", 3, context)).toBe("0.666");
    expect(Decimal.div("2", 3)).toHaveLength(36);
  });

  test("of Decimal 2.3 has no limit on exponents", () => {
    const fields = { precision: 28, rounding: atom("half_up"), flags: [], traps: [] };
    const old = struct("Decimal.Context", fields);
    expect(Decimal.mult("1e5000", "1e5000", old)).toBe("1E+10000");
    expect(Decimal.mult("1e-5000", "1e-5000", old)).toBe("1E-10000");
    expect(Decimal.mult("1e-5000", "1e-5000", { emin: -Infinity })).toBe("1E-10000");
  });
});

test.each([
  ["the second number must be", () => Decimal.add(1, 1.5)],
  ["Decimal.fromFloat converts", () => Decimal.add(float(1), 1)],
  ["the first number must be", () => Decimal.add(undefined, 1)],
  ["the first number must be", () => Decimal.add(Uint8Array.of(255), 1)],
  ["the first number must be", () => Decimal.add(decimal(0, 1, 0), 1)],
  ["the first number must be", () => Decimal.add(decimal(1, -1, 0), 1)],
  ["the first number must be", () => Decimal.add(decimal(1, 1, null), 1)],
  ["the second number must be", () => Decimal.isEq("NaN", "one")],
  ["a Decimal or its text, not 1", () => Decimal.abs(1)],
  ["the context must be", () => ["1", "2"].reduce(Decimal.add)],
  ["the context must be", () => Decimal.add(1, 2, Decimal.new(3))],
  ["the context must be", () => Decimal.isEq(1, 1, undefined, null)],
  ["is no option", () => Decimal.add(1, 2, { digits: 3 })],
  ["a plain object", () => Decimal.div(2, 3, Promise.resolve({ precision: 2 }))],
  ["a plain object", () => Decimal.div(2, 3, Object.create({ precision: 2 }))],
  ["an option must be", () => Decimal.new("1", new Array(4e9))],
  ["precision must be", () => Decimal.add(1, 2, { precision: 0 })],
  ["rounding must be", () => Decimal.add(1, 2, { rounding: "nearest" })],
  ["emax must be", () => Decimal.add(1, 2, { emax: -Infinity })],
  ["emin must be", () => Decimal.add(1, 2, { emin: 0.5 })],
  ["traps must be", () => Decimal.add(1, 2, { traps: "inexact" })],
  ["a trap must be", () => Decimal.add(1, 2, { traps: ["clamped"] })],
  ["places must be", () => Decimal.round("1.5", "half_even")],
  ["the mode must be", () => Decimal.round("1.5", 0, { rounding: "floor" })],
  ["the mode must be", () => ["1.5"].map(Decimal.round)],
  ["the threshold must be", () => Decimal.compare(1, 2, { precision: 3 })],
  ["the threshold must be", () => Decimal.compare(1, 2, "-0")],
  ["the sign, the coefficient", () => ["1"].map(Decimal.new)],
  ["the text must be a string", () => Decimal.parse("1\ud800")],
  ["the format must be", () => Decimal.toString("1", "plain")],
  ["is no option", () => Decimal.toString("1", "raw", { maxExponent: 1 })],
  ["must be a float", () => Decimal.fromFloat(Number.NaN)],
  ["must be whole", () => Decimal.toInteger("1e-1000000000")],
  ["must be finite", () => Decimal.toFloat("Inf")],
])("a wrong argument is named: %s", (words, work) => {
  expectRefusal(work, "bad_argument", words);
});

test.each([
  ["division_by_zero", () => Decimal.div(1, 0)],
  ["invalid_operation", () => Decimal.rem("1e1000000000", 7)],
  ["invalid_operation", () => Decimal.divInt(7, "1e-1000000000")],
  ["range of floats", () => Decimal.toFloat("1e1000000000")],
  ["range of floats", () => Decimal.toFloat("1e-1000000000")],
  ["emax", () => Decimal.round("1e1000000000")],
  ["no threshold", () => Decimal.isEq("NaN", 1, 1, { traps: [] })],
])("arithmetic that has no answer is refused: %s", (words, work) => {
  expectRefusal(work, "bad_arithmetic", words);
});

describe("limits", () => {
  // Writing out either number would pass the limit of any runtime's BigInt.
  const [HUGE, TINY] = ["1e1000000000", "1e-1000000000"];
  const short = (rounding) => ({ ...UNBOUNDED, precision: 3, rounding });

  test.each([
    ["Infinity", () => Decimal.add(HUGE, 1)],
    ["9.99E+999999999", () => Decimal.sub(HUGE, 1, short("down"))],
    ["1.01", () => Decimal.add(TINY, 1, short("ceiling"))],
    ["1.00", () => Decimal.add("0e-1000000000", 1, short("ceiling"))],
    ["1", () => Decimal.add("0e1000000000", 1)],
    ["0", () => Decimal.div(1, HUGE)],
    ["0E-1000000000", () => Decimal.divInt(1, HUGE)],
    ["1", () => Decimal.rem(1, HUGE)],
    ["1E+500000000", () => Decimal.sqrt(HUGE, UNBOUNDED)],
    ["0.01", () => Decimal.round(TINY, 2, "ceiling", UNBOUNDED)],
    ["1.00E+1000000000", () => Decimal.round(HUGE, 0, "up", short("down"))],
    ["1.50", () => Decimal.round("1.5", 1e9, "up", short("down"))],
    ["1E+1000000000", () => Decimal.round("1.5", -1e9, "up", UNBOUNDED)],
    ["1E+1000000000", () => Decimal.toString(s.decimal.toTerm(HUGE))],
    [atom("gt"), () => Decimal.compare(HUGE, TINY)],
    [0, () => Decimal.toInteger("0e1000000000")],
    [false, () => Decimal.isInteger(TINY)],
    [atom("error"), () => Decimal.cast(decimal(1, 1, 10n ** 400n))],
    [atom("error"), () => Decimal.cast(2n ** 1_000_000n)],
    [atom("error"), () => Decimal.parse(`1e${"9".repeat(400)}`)],
  ])("a huge number is answered with %s", (expected, work) => {
    expect(work()).toBe(expected);
  });

  const most = "9".repeat(150_000);
  const noLimit = { maxDigits: "infinity" };

  test.each([
    ["the result has more than", () => Decimal.toInteger(HUGE)],
    ["the result has more than", () => Decimal.toInteger("1e150000")],
    ["the result has more than", () => Decimal.add(most, "0.5", { ...UNBOUNDED, precision: 15e4 })],
    ["the text has more than", () => Decimal.toString(HUGE, "normal", noLimit)],
    ["the text has more than", () => Decimal.toString(TINY, "xsd")],
    ["the text has more than", () => Decimal.toString("1e149999", "xsd", noLimit)],
    ["maxDigits is 6178", () => Decimal.toString("1e6178", "normal")],
    ["maxExponent, which is 6144", () => Decimal.new(HUGE)],
    ["the number has more than", () => Decimal.new(`${most}9`, noLimit)],
    ["the first number has more than", () => Decimal.add(10n ** 150_000n, 1)],
    ["precision is more than", () => Decimal.div(1, 3, { precision: 150_001 })],
    ["emax is more than", () => Decimal.add(1, 3, { emax: 10n ** 20n })],
    ["places is more than", () => Decimal.round(1, 10n ** 20n)],
    ["exponent of the number", () => Decimal.new(1, 1, -(10n ** 20n))],
    ["exponent of the number", () => Decimal.abs("1e1000000000000001")],
    ["exponent of the result", () => Decimal.mult("1e1000000000000000", "1e1", UNBOUNDED)],
  ])("what is too large is refused: %s", (words, work) => {
    expectRefusal(work, "too_large", words);
  });

  test("the longest numbers are read and written", () => {
    expect(Decimal.toInteger(`000${most}`)).toBe(10n ** 150_000n - 1n);
    expect(Decimal.toString("1e149999", "normal", noLimit)).toHaveLength(150_000);
    expect(Decimal.toString("1e6177", "normal")).toHaveLength(6178);
  });

  test("long numbers have their digits counted rightly, on both sides of each power of ten", () => {
    for (let digits = 70; digits < 400; digits++) {
      const power = 10n ** BigInt(digits);
      expect(Decimal.cast(power, { maxDigits: digits })).toBe(atom("error"));
      expect(Decimal.cast(power - 1n, { maxDigits: digits })).not.toBe(atom("error"));
    }
  });
});
