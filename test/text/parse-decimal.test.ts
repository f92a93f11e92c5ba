import { atom, parse, strictEqual, struct } from "beamterms";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../src/base/budget.js";
import { calendarString, UTC } from "../../src/terms/structs/calendar.js";
import { decimalInspectText, decimalText, readDecimal } from "../../src/terms/structs/decimal.js";
import { durationText } from "../../src/terms/structs/duration.js";
import { thrown } from "../support/errors.js";

const decimal = (sign, coef, exp) => struct("Decimal", { sign, coef, exp });

// The fields and the printed texts are those that version 3.1 of the package gives.
test.each([
  ["19.90", 1, 1990, -2, "19.90"],
  ["-0", -1, 0, 0, "-0"],
  ["-0.00", -1, 0, -2, "-0.00"],
  ["0E+3", 1, 0, 3, "0E+3"],
  ["1.23E+3", 1, 123, 1, "1.23E+3"],
  ["0.000001", 1, 1, -6, "0.000001"],
  ["1E-7", 1, 1, -7, "1E-7"],
  ["1.5E-10", 1, 15, -11, "1.5E-10"],
  ["-NaN", -1, atom("NaN"), 0, "-NaN"],
  ["-Infinity", -1, atom("inf"), 0, "-Infinity"],
  ["+iNf", 1, atom("inf"), 0, "Infinity"],
  [".5", 1, 5, -1, "0.5"],
  ["5.e1", 1, 5, 1, "5E+1"],
  ["007.50", 1, 750, -2, "7.50"],
  ["5e-0", 1, 5, 0, "5"],
  ["12345678901234567890.123", 1, 12345678901234567890123n, -3, "12345678901234567890.123"],
])("the Decimal %s is read in both forms, and printed", (text, sign, coef, exp, printed) => {
  const term = decimal(sign, coef, exp);
  expect(parse(`[Decimal.new("${text}"), #Decimal<${text}>]`)).toEqual([term, term]);
  expect(decimalInspectText(readDecimal(term))).toBe(printed);
});

test.each([
  ["Decimal.new(-42)", decimal(-1, 42, 0)],
  ["Decimal.new(0)", decimal(1, 0, 0)],
  ["Decimal.new(-1, 42, 3)", decimal(-1, 42, 3)],
  ["Decimal.new(1, :inf, 0)", decimal(1, atom("inf"), 0)],
  ['Decimal.new("1E+99999999999999999999")', decimal(1, 1, 99999999999999999999n)],
])("%s is read", (text, term) => {
  expect(parse(text)).toEqual(term);
});

test.each([
  ...["1e", "1_0", ".", "e5", "infinit", "1.2.3", "", " 1"].map((text) => `Decimal.new("${text}")`),
  ...["", "1.5", '"1", 2', "0, 1, 0", "1, -1, 0", "1, :nan, 0", "1, 1, 1.0"].map(
    (terms) => `Decimal.new(${terms})`,
  ),
  "#Decimal<>",
  "#Decimal<1",
])("%s is refused", (text) => {
  expect(thrown(() => parse(text)).code).toBe("bad_syntax");
});

test("a Decimal's printed text reads back as the same struct, or there is none", () => {
  const coefficients = fc.oneof(fc.bigInt(0n, 10n ** 30n), fc.nat(200));
  const exponents = fc.oneof(fc.integer({ min: -40, max: 40 }), fc.maxSafeInteger());
  fc.assert(
    fc.property(fc.constantFrom(1, -1), coefficients, exponents, (sign, coefficient, exponent) => {
      const text = decimalInspectText({ sign, coefficient, exponent });
      if (text === undefined) return exponent > Number.MAX_SAFE_INTEGER - 30;
      return strictEqual(parse(`Decimal.new("${text}")`), decimal(sign, coefficient, exponent));
    }),
    { seed: 1, numRuns: 2000 },
  );
  expect(decimalInspectText({ sign: 1, coefficient: "NaN", exponent: 2 })).toBeUndefined();
});

test("a struct's text is short for any exponent, and its huge integers count as digits", () => {
  expect(decimalText({ sign: 1, coefficient: 1, exponent: -1e15 })).toBe("1E-1000000000000000");
  const huge = 10n ** 5000n;
  const duration = (counts, precision) => (budget) =>
    durationText({ counts, microsecond: 0, precision }, budget);
  for (const print of [
    (budget) => decimalText({ sign: 1, coefficient: huge, exponent: 0 }, budget),
    (budget) => decimalInspectText({ sign: 1, coefficient: huge, exponent: 0 }, budget),
    duration([huge, 0, 0, 0, 0, 0, 0], 0),
    duration([0, 0, 0, 0, 0, 0, huge], 0),
    duration([0, 0, 0, 0, 0, 0, huge], 3),
  ]) {
    expect(thrown(() => print(new Budget({ maxDigits: 4000 }))).code).toBe("too_many_digits");
    expect(print(new Budget({ maxDigits: 6000 }))).toContain(String(huge));
  }
});

test("a time zone with a huge name has no text", () => {
  const date = { year: 2024, month: 1, day: 1 };
  const time = { hour: 0, minute: 0, second: 0, microsecond: 0, precision: 0 };
  const named = (name) => calendarString({ date, time, zone: { ...UTC, name } });
  expect(named("A")).toBe("2024-01-01 00:00:00+00:00 UTC A");
  expect(named("A".repeat(100_000))).toBeUndefined();
});
