// What interop/checks/kernel.ts cannot ask the BEAM: other spellings of numbers, and the errors.
import { ArgumentError, AvlTree, ex, float, inspect } from "beamterms";
import * as Kernel from "beamterms/kernel";
import * as s from "beamterms/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { thrown } from "../support/errors.js";

test("a result is spelled as decode would spell it, however its operands were", () => {
  expect([
    Kernel.add(1n, 2n),
    Kernel.abs(-1n),
    Kernel.round(3n),
    Kernel.div(2n ** 60n, 2n ** 59n),
  ]).toEqual([3, 1, 3, 2]);
  expect([Kernel.add(0.5, 0.5), Kernel.abs(-0.5), Kernel.add(2 ** 53, 1)]).toStrictEqual([
    float(1),
    float(0.5),
    float(2 ** 53),
  ]);
  // `toEqual` tells 0 from -0, which as a plain number is the integer.
  const zeros = [
    Kernel.multiply(0, -1),
    Kernel.rem(-2, 2),
    Kernel.round(-0.2),
    Kernel.ceil(-0.2),
    Kernel.abs(-0),
  ];
  expect(zeros).toEqual([0, 0, 0, 0, 0]);
  expect(Kernel.multiply(-0, float(1))).toStrictEqual(float(0));
});

test("a float's power is the nearest float to the exact one", () => {
  // A base of n / 1024 is exact, and so is its power as an integer, which `Number` rounds correctly.
  const property = fc.property(fc.integer({ min: 1, max: 5000 }), fc.nat(80), (n, exponent) => {
    const exact = Number(BigInt(n) ** BigInt(exponent)) / Number(1024n ** BigInt(exponent));
    expect(Kernel.pow(float(n / 1024), exponent).value).toBe(exact);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  // These lie exactly between two floats.
  expect(Kernel.pow(float(3), 34).value).toBe(Number(3n ** 34n));
  expect(Kernel.pow(float(7), 19).value).toBe(Number(7n ** 19n));
  expect([-1074, -1075, 1023].map((n) => Kernel.pow(float(2), n).value)).toEqual([
    5e-324,
    0,
    Number(2n ** 1023n),
  ]);
});

test("compareCalendar sorts a tree by time, where term order would go by the day", () => {
  const [first, second] = [ex`~U[2024-01-31 10:00:00Z]`, ex`~U[2024-02-01 09:00:00.5Z]`];
  expect(AvlTree.from([first, second]).toList()).toEqual([second, first]);
  expect(AvlTree.from([second, first], { comparator: Kernel.compareCalendar }).toList()).toEqual([
    first,
    second,
  ]);
});

test("toString joins the bytes of a character that two binaries share, as the BEAM does", () => {
  expect(Kernel.toString([Uint8Array.of(195), [Uint8Array.of(169)], 33])).toBe("é!");
});

test("toString refuses text that the heap cannot hold, and offers no option that it lacks", () => {
  const tenGigabytes = new Array(10_000).fill("x".repeat(1_000_000));
  const error = thrown(() =>
    Kernel.toString([[Uint8Array.of(195), Uint8Array.of(169)], tenGigabytes]),
  );
  expect([error.code, error.message]).toEqual([
    "too_large",
    "Kernel.toString: the text is too large for this runtime's heap",
  ]);
});

test("asInteger gives an integer as it is, and refuses a whole float", () => {
  expect([1, 2n, 2n ** 60n].map(Kernel.asInteger)).toEqual([1, 2, 2n ** 60n]);
  expect(thrown(() => Kernel.asInteger(float(1))).code).toBe("bad_arithmetic");
});

test("toString writes a Decimal as its own to_string does, and bytes that are text as text", () => {
  expect(["1.50", "1E+3"].map((text) => Kernel.toString(s.decimal.toTerm(text)))).toEqual([
    "1.50",
    "1E+3",
  ]);
  expect(Kernel.toString(Uint8Array.of(97))).toBe("a");
});

const DAY = ex`~D[2024-01-01]`;

test.each([
  [
    () => Kernel.add(1, "2"),
    "bad_arithmetic",
    'Kernel.add: the second argument must be a number, not "2"',
  ],
  [
    () => Kernel.add(Number.NaN, 1),
    "bad_arithmetic",
    "Kernel.add: the first argument must be a number, not NaN",
  ],
  [
    () => Kernel.div(float(4), 2),
    "bad_arithmetic",
    "Kernel.div: the dividend must be an integer, not 4.0",
  ],
  [() => Kernel.mod(4, 0n), "bad_arithmetic", "Kernel.mod: the divisor is 0"],
  [() => Kernel.divide(0, float(-0)), "bad_arithmetic", "Kernel.divide: the divisor is -0.0"],
  [
    () => Kernel.multiply(1e308, 10),
    "bad_arithmetic",
    "Kernel.multiply: the result for 1.0e308 and 10 is too large for a float",
  ],
  [
    () => Kernel.pow(-8, 0.5),
    "bad_arithmetic",
    "Kernel.pow: the result for -8 and 0.5 is no real number",
  ],
  [
    () => Kernel.divide(1, 2n ** 1024n),
    "bad_arithmetic",
    "Kernel.divide: #Integer<1025 bits> is too large to become a float",
  ],
  [() => Kernel.pow(10, 10n ** 30n), "too_large", "passes the BEAM's largest integer"],
  [() => Kernel.pow(3, 3_000_000), "too_large", "passes the BEAM's largest integer"],
  [
    () => Kernel.roundFloat(1, 2),
    "bad_argument",
    "Kernel.roundFloat: the first argument must be a float, not 1",
  ],
  [
    () => Kernel.roundFloat(0.5, 16),
    "bad_argument",
    "Kernel.roundFloat: the precision must be an integer from 0 to 15, not 16",
  ],
  [() => Kernel.max(1, {}), "not_a_term", "Kernel.max: the second argument cannot be compared"],
  [
    () => Kernel.toString(ex`%Version{major: 1, minor: 2, patch: 3, pre: [{}]}`),
    "bad_argument",
    "Kernel.toString: the argument must be",
  ],
  [
    () => Kernel.compareCalendar(DAY, ex`~N[2024-01-01 00:00:00]`),
    "bad_argument",
    `both must be of one kind, unlike ${inspect(DAY)} and ~N`,
  ],
  [
    () => Kernel.compareCalendar("2024-01-01T00:00:00", "2024-01-01T00:00:00Z"),
    "bad_argument",
    "both must be of one kind",
  ],
  [
    () => Kernel.compareCalendar("2023-02-29", "2024-01-01"),
    "bad_argument",
    "the first argument must be a valid Date",
  ],
  [
    () => Kernel.compareCalendar(DAY, null),
    "bad_argument",
    "Kernel.compareCalendar: the second argument must be a valid Date",
  ],
])("refusal %#: $2", (use, code, text) => {
  const error = thrown(use);
  expect([error.constructor, error.code, error.message]).toEqual([
    ArgumentError,
    code,
    expect.stringContaining(text),
  ]);
});
