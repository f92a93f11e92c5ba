// The Decimal package is no dependency. These run live only where version 3.1.1 of it is on the
// code path, and otherwise the fixtures stand for it.
import { ArgumentError, atom, float, struct, type Term, Tuple, tuple } from "beamterms";
import * as Decimal from "beamterms/decimal";
import * as s from "beamterms/schema";
import { arbitraryFloat, arbitraryInteger } from "beamterms/testing";
import fc from "fast-check";
import type { Check } from "../check.js";
import { type Call, camelCase } from "../stdlib.js";

export const ROUNDINGS = ["down", "up", "ceiling", "floor", "half_up", "half_even", "half_down"];
export const SIGNALS = [
  ...["invalid_operation", "division_by_zero"],
  ...["rounded", "inexact", "overflow", "underflow"],
];

const atoms = (...names: string[]) => fc.constantFrom(...names.map((name) => atom(name)));
const between = (min: number, max: number) => fc.integer({ min, max });
const weighted = (...choices: [number, fc.Arbitrary<unknown>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const keyword = (fields: object) =>
  Object.entries(fields).map(([key, value]) => tuple(atom(key), value));
const someOf = (fields: object) => fc.record(fields, { requiredKeys: [] }).map(keyword);
const joined = (...parts: fc.Arbitrary<unknown>[]) => fc.tuple(...parts).map((all) => all.join(""));
const textOf = (characters: string, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength, size: "max" });

/** Runs of 0 and 9, and a last 5, make the ties and the carries. */
const digitsUpTo = (length: number) =>
  weighted(
    [1, fc.constant("0")],
    [3, between(1, 30).map(String)],
    [3, textOf("0123456789", 6)],
    [2, textOf("0123456789", length)],
    [2, joined(fc.nat(99), textOf("0", 8), fc.constantFrom("", "", 1, 5))],
    [1, joined(textOf("9", length - 1), fc.constantFrom("", 4, 5))],
    [1, joined(textOf("00059", 7), fc.constant(5))],
    [1, between(1, 9999).map((root) => String(root * root))],
  );
const SIGN = fc.constantFrom(1, 1, -1);
const EXPONENT = weighted(
  [6, fc.constantFrom(0, 0, -2)],
  [8, between(-8, 4)],
  [3, between(-45, 45)],
  [1, fc.tuple(SIGN, between(6100, 6150)).map(([sign, size]) => sign * size)],
);
const decimalOf = (coef: fc.Arbitrary<Term>, exp: fc.Arbitrary<Term>) =>
  fc.record({ sign: SIGN, coef, exp }).map((fields) => struct("Decimal", fields));
const FINITE = decimalOf(
  weighted([19, digitsUpTo(40)], [1, textOf("0123456789", 120)]).map(BigInt),
  EXPONENT,
);
const NOT_FINITE = atoms("NaN", "inf", "inf");
const STRUCT = weighted([8, FINITE], [1, decimalOf(NOT_FINITE, between(-2, 2))]);

/** Text that the package takes as an operand. */
const TEXT = joined(
  fc.constantFrom("", "", "-", "+"),
  digitsUpTo(20),
  fc.oneof(fc.constantFrom("", "."), joined(fc.constant("."), digitsUpTo(10))),
  fc.constantFrom("", "", "", "e3", "E-7", "e+40"),
);
const INTEGER = fc.oneof(between(-20, 20), arbitraryInteger());
const NUMBER = weighted([6, STRUCT], [2, TEXT], [1, INTEGER]);
const NO_NUMBER = fc.constantFrom(float(1), 1.5, null, "", "1 ", "1e", "1,5", [1], atom("inf"));
const ONLY_STRUCT = weighted([15, STRUCT], [1, INTEGER], [1, NO_NUMBER]);

const INFINITY = fc.constant(atom("infinity"));
const CONTEXT_FIELDS = {
  precision: weighted([6, between(1, 9)], [1, fc.constantFrom(28, 34, 50)]),
  rounding: atoms(...ROUNDINGS),
  emax: weighted([2, between(-2, 12)], [1, INFINITY], [2, fc.constant(6144)]),
  emin: weighted([2, between(-12, 2)], [1, INFINITY], [2, fc.constant(-6143)]),
  traps: weighted([3, fc.constant([])], [1, fc.subarray(SIGNALS.map((name) => atom(name)))]),
};
const CONTEXT_LIST = weighted([1, fc.constant([])], [5, someOf(CONTEXT_FIELDS)]);
const CONTEXT = weighted(
  [7, CONTEXT_LIST],
  [1, fc.record(CONTEXT_FIELDS).map((all) => struct("Decimal.Context", { ...all, flags: [] }))],
);

const PLACES = weighted([8, between(-3, 6)], [1, between(-50, 50)]);
const MODE = atoms(...ROUNDINGS);
const FORMAT = atoms("scientific", "normal", "xsd", "raw");
const LIMIT = weighted([8, fc.nat(9)], [3, INFINITY], [1, fc.constantFrom(-1, null, 1.5)]);
const PARSE_OPTIONS = weighted(
  [8, someOf({ max_digits: LIMIT, max_exponent: LIMIT })],
  [1, fc.array(fc.nat(9).map((limit) => tuple(atom("max_digits"), limit)))],
);

const WORD = fc.constantFrom("inf", "Inf", "INFINITY", "Infinity", "infinit", "NaN", "nan", "na");
const TAIL = fc.constantFrom("", "", "", "", " kg", "e", "e+", ".5", "_000", "éé", "€€", "12345");
const BINARY = weighted(
  [4, joined(TEXT, TAIL)],
  [2, joined(fc.constantFrom("", "-", "+"), WORD, TAIL)],
  [2, textOf("0019..eE+-", 5)],
  [
    1,
    joined(
      fc.constantFrom("", "0.00", "00"),
      fc.constantFrom(33, 34, 35).map((n) => "7".repeat(n)),
    ),
  ],
  [1, joined(fc.constantFrom("1e", "1.5e", "1e-", "0.05e-00"), between(6142, 6146))],
  [1, joined(TEXT, TAIL).map((text) => Uint8Array.of(...new TextEncoder().encode(text), 255))],
);
const FLOAT = fc.oneof(
  arbitraryFloat(),
  fc.tuple(between(-999, 999), between(-8, 22)).map(([n, power]) => float(Number(`${n}e${power}`))),
);
const ANYTHING = fc.oneof(STRUCT, INTEGER, FLOAT, BINARY, NO_NUMBER);
/** The ends of the range of floats, and the integers from 2^52 to 2^53. */
const NEAR_FLOAT_EDGE = fc.oneof(
  decimalOf(fc.bigInt(17976931348623156n, 17976931348623160n), fc.constant(292)),
  decimalOf(fc.bigInt(22250738585072012n, 22250738585072016n), fc.constant(-324)),
  decimalOf(fc.bigInt(2n ** 51n, 2n ** 54n), fc.constantFrom(0, 0, 0, -1, 1)),
);

/** Our name for one of the package's. */
export function ourName(name: string): string {
  if (name === "equal?") return "equal";
  return camelCase(name.endsWith("?") ? `is_${name.slice(0, -1)}` : name);
}

const each = (names: string, ...args: fc.Arbitrary<Term>[]) =>
  names.split(" ").map((name): Call => [name, ourName(name), args]);

export const CALLS: Call[] = [
  ...each("add sub mult div div_int rem div_rem max min", NUMBER, NUMBER),
  ...each("compare eq? equal? gt? gte? lt? lte?", NUMBER, NUMBER),
  ...each("compare eq?", NUMBER, NUMBER, NUMBER),
  ...each("add", fc.oneof(FINITE, NO_NUMBER), fc.oneof(FINITE, NO_NUMBER)),
  ...each("negate sqrt round integer?", weighted([15, NUMBER], [1, NO_NUMBER])),
  ...each("round", NUMBER, PLACES),
  ...each("round", NUMBER, PLACES, MODE),
  ...each("abs normalize apply_context nan? inf? positive? negative? scale", ONLY_STRUCT),
  ...each("to_integer to_string", ONLY_STRUCT),
  ...each("to_float", fc.oneof(ONLY_STRUCT, NEAR_FLOAT_EDGE)),
  ...each("to_string", STRUCT, FORMAT),
  ...each("to_string", STRUCT, FORMAT, someOf({ max_digits: LIMIT })),
  ...each("new cast is_decimal", ANYTHING),
  ...each("new", weighted([3, TEXT], [3, BINARY], [1, INTEGER]), PARSE_OPTIONS),
  ...each("new", fc.constantFrom(1, -1, 1, -1, 0), fc.oneof(INTEGER, NOT_FINITE), EXPONENT),
  ...each("cast", ANYTHING, PARSE_OPTIONS),
  ...each("parse", weighted([15, BINARY], [1, NO_NUMBER])),
  ...each("parse", BINARY, PARSE_OPTIONS),
  ...each("from_float", weighted([15, FLOAT], [1, fc.constantFrom("1.5", null, 2n ** 70n)])),
];

/** Where each function that takes a context has it. */
const CONTEXT_POSITIONS = {
  ...{ abs: 1, negate: 1, sqrt: 1, normalize: 1, applyContext: 1 },
  ...{ add: 2, sub: 2, mult: 2, div: 2, divInt: 2, rem: 2, divRem: 2, max: 2, min: 2 },
  ...{ round: 3, compare: 3, isEq: 3 },
};

const FUNCTIONS = { ...Decimal };

/** Our result, or the name of the signal that was trapped. */
function call(name: string, args: Term[], context: Term): Term {
  const ours = ourName(name);
  const all = [...args];
  if (ours in CONTEXT_POSITIONS && context.length !== 0) all[CONTEXT_POSITIONS[ours]] = context;
  try {
    return FUNCTIONS[ours](...all);
  } catch (error) {
    if (!(error instanceof ArgumentError && error.message.startsWith(`Decimal.${ours}: `))) {
      return `the wrong error: ${error}`;
    }
    const signal = /the signal (\w+) is trapped/.exec(error.message)?.[1];
    if (signal === undefined || error.code !== "bad_arithmetic") throw error;
    return atom(signal);
  }
}

function survey(a: string, b: string, context: Term, places: number, mode: Term): string {
  const calls = [
    ..."add sub mult div div_int rem div_rem max min compare"
      .split(" ")
      .map((name) => [name, a, b]),
    ...["sqrt", "normalize", "apply_context"].map((name) => [name, a]),
    ...[a, b].map((number) => ["round", number, places, mode]),
    ["gte?", a, b],
  ];
  const results = calls.map(([name, ...args]) => {
    try {
      const result = call(name, args, context);
      return result instanceof Tuple ? result.elements.join() : String(result);
    } catch {
      return "raises";
    }
  });
  return results.join(" ");
}

const SCHEMA_TEXT = weighted([9, FINITE], [1, decimalOf(NOT_FINITE, fc.constant(0))]).map((term) =>
  s.decimal.fromTerm(term),
);
const draws = CALLS.map(([name, ours, args]) =>
  fc.tuple(
    fc.constant(atom(name)),
    fc.tuple(...args),
    ours in CONTEXT_POSITIONS ? CONTEXT : fc.constant([]),
  ),
);

const fromText = (text: string) => s.decimal.toTerm(text);
const corners = (name: string, context: object, ...argLists: Term[][]) =>
  argLists.map((args) => [atom(name), args, keyword(context)]);
const eachAlone = (...values: Term[]) => values.map((value) => [value]);

/** Boundaries and ties, which a sample of generated cases can miss. */
// biome-ignore format: one kind of corner to a line
const CORNERS = [
  ...corners("div", { precision: 2, traps: [atom("inexact")] }, [1, 9], [1, 4], [1000, 1], [1, 999]),
  ...corners("div", { precision: 2, rounding: atom("half_even") }, [1251, 10_000], [1351, 10_000]),
  ...corners("div_int", { precision: 2 }, [100, 1], [101, 1], ["100", "0.99999"]),
  ...corners("rem", { precision: 2 }, [1000, 123], [123, 1000], [1, "Inf"], ["-Inf", 1]),
  ...["max", "min"].flatMap((name) => corners(name, {}, ["1.0", 1], ["-1.0", -1], ["-0", 0], [0, "-0"])),
  ...corners("compare", {}, ["Inf", "NaN"], ["1.2", 1, "0.2"], ["0.8", 1, "0.2"], ["0.7", 1, "0.2"]),
  ...corners("round", {}, [0, -1, atom("up")], ["0.5", 0, atom("half_even")], ["0.05", 0]),
  ...corners("from_float", {}, ...eachAlone(...[1000, 100, 1200, 1e-5, -0, 5e-324].map(float))),
  ...corners("parse", {}, ...eachAlone("1e6144", "1e6145", "1.5e-6143", "1.5e-6144", "inf kg", "inf€€")),
  ...corners("cast", {}, ...eachAlone(10n ** 34n - 1n, 10n ** 34n, fromText("1e6144"), fromText("1e6145"))),
  ...corners("to_float", {}, ...eachAlone(...["4503599627370497", "4503599627370497.0", "-0"].map(fromText))),
  ...corners("to_float", {}, ...eachAlone(...[58, 59].map((n) => fromText(`1.79769313486231${n}e308`)))),
  ...corners("to_float", {}, ...eachAlone(...[13, 14].map((n) => fromText(`2.22507385850720${n}e-308`)))),
];

/** Each function of the package at each arity, as in `round/2`. */
export const ARITIES = [...new Set(CALLS.map(([name, , args]) => `${name}/${args.length}`))].sort();

const shared = { runtime: "elixir", needs: "Decimal" } as const;
const oneCall = {
  ...shared,
  call: "DecimalJudge.call",
  ours: ({ name }, args, context) => call(name, args, context),
};

export default [
  {
    ...oneCall,
    name: "decimal-calls",
    inputs: fc.noBias(fc.oneof(...draws)),
    runs: 20_000,
    recorded: 500,
  },
  {
    ...oneCall,
    name: "decimal-corners",
    inputs: CORNERS,
    runs: CORNERS.length,
    recorded: CORNERS.length,
  },
  {
    ...shared,
    name: "decimal-text",
    call: "DecimalJudge.survey",
    inputs: fc.noBias(fc.tuple(SCHEMA_TEXT, SCHEMA_TEXT, CONTEXT_LIST, PLACES, MODE)),
    ours: survey,
    runs: 5000,
    recorded: 300,
  },
  {
    ...shared,
    name: "decimal-exports",
    call: "DecimalJudge.exports",
    inputs: [[]],
    ours: () => ARITIES,
    allowConstant: true,
    runs: 1,
    recorded: 1,
  },
] satisfies Check[];
