import { atom, ex, Float, float, strictEqual, struct } from "beamterms";
import * as Kernel from "beamterms/kernel";
import * as s from "beamterms/schema";
import { arbitraryFloat, arbitraryInteger, arbitraryOf, arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { calendarStruct, TEXT_TYPES } from "../arbitraries.js";
import { type Call, callsCheck } from "../stdlib.js";

/** Integers of two and three words, which the BEAM rounds more than once as they become floats. */
const WIDE = fc
  .bigInt({ min: -(2n ** 67n), max: 2n ** 67n })
  .chain((n) => fc.constantFrom(n, n * 2n ** 64n + n));
const HALVES = fc.integer({ min: -9, max: 9 }).map((n) => float(n / 2));
const INTEGER = fc.oneof(arbitraryInteger(), arbitraryInteger(), WIDE);
const NUMBER = fc.oneof(
  { weight: 10, arbitrary: INTEGER },
  { weight: 8, arbitrary: arbitraryFloat() },
  { weight: 2, arbitrary: HALVES },
  { weight: 1, arbitrary: fc.constantFrom(float(0.49999999999999994), null, "1", [1]) },
);
const MOSTLY_INTEGER = fc.oneof(INTEGER, INTEGER, NUMBER);
/** Short decimals that end in 5 are the floats that lie nearest to a tie. */
const NEAR_TIE = fc
  .tuple(fc.integer({ min: -99_999, max: 99_999 }), fc.nat(16))
  .map(([digits, places]) => float(Number(`${digits}5e-${places}`)));
const TERM = fc.oneof(HALVES, fc.integer({ min: -4, max: 4 }), arbitraryTerm({ maxDepth: 1 }));

const orNil = (...choices) => fc.constantFrom(null, ...choices);
const URI = fc
  .record({
    scheme: orNil("http", "https", "ws", "wss", "ftp", "sftp", "tftp", "ldap", "x", "constructor"),
    authority: orNil("old"),
    userinfo: orNil("me:secret"),
    host: orNil("example.com", "::1", ""),
    port: orNil(21, 22, 69, 80, 389, 443),
    path: orNil("", "/a", "a"),
    query: orNil("", "a=1"),
    fragment: orNil("top"),
  })
  .map((fields) => struct("URI", fields));
const VERSION = fc
  .record({ major: fc.nat(9), pre: fc.subarray(["rc", 1]), build: orNil("a.1") })
  .map((fields) => struct("Version", { minor: 2, patch: 0, ...fields }));
const ZONED = s.zonedDateTime();
const termsOf = (schema) => arbitraryOf(schema).map(schema.toTerm);
const PRINTABLE = fc.oneof(
  { weight: 5, arbitrary: arbitraryTerm({ types: TEXT_TYPES, maxDepth: 2 }) },
  arbitraryFloat(),
  calendarStruct,
  termsOf(ZONED),
  URI,
  VERSION,
  fc.constantFrom(ex`Version.parse_requirement!("~> 1.2")`, ex`1..2`, atom("Elixir.Foo")),
);

const CALLS: Call[] = [
  ["Kernel.+", "add", [NUMBER, NUMBER]],
  ["Kernel.-", "subtract", [NUMBER, NUMBER]],
  ["Kernel.*", "multiply", [NUMBER, NUMBER]],
  ["Kernel./", "divide", [NUMBER, NUMBER]],
  ["Kernel.**", "pow", [INTEGER, fc.nat(40)]],
  ["Kernel.**", "pow", [fc.constantFrom(-1, 0, 1), INTEGER]],
  ["Kernel.div", "div", [MOSTLY_INTEGER, MOSTLY_INTEGER]],
  ["Kernel.rem", "rem", [MOSTLY_INTEGER, MOSTLY_INTEGER]],
  ["Integer.mod", "mod", [MOSTLY_INTEGER, MOSTLY_INTEGER]],
  ["Integer.floor_div", "floorDiv", [MOSTLY_INTEGER, MOSTLY_INTEGER]],
  ...["abs", "round", "trunc", "floor", "ceil"].map(
    (name): Call => [`Kernel.${name}`, name, [NUMBER]],
  ),
  ["Kernel.min", "min", [TERM, TERM]],
  ["Kernel.max", "max", [TERM, TERM]],
  ["Float.round", "roundFloat", [NUMBER]],
  ["Float.round", "roundFloat", [NUMBER, fc.integer({ min: -1, max: 16 })]],
  ["Float.round", "roundFloat", [NEAR_TIE, fc.nat(15)]],
  ["StdlibJudge.interpolate", "toString", [PRINTABLE]],
  ["StdlibJudge.interpolate", "toString", [URI]],
];

/** The C library's `pow` is now and then a last bit off the nearest float, which is what we give. */
function withinALastBit(ours, theirs) {
  if (!(ours instanceof Float && theirs instanceof Float)) return strictEqual(ours, theirs);
  const [a, b] = new BigInt64Array(Float64Array.of(ours.value, theirs.value).buffer);
  return a - b >= -1n && a - b <= 1n;
}

const EXPONENT = fc.oneof(arbitraryFloat(), HALVES, fc.integer({ min: -1100, max: -1 }));
const RATE = fc.integer({ min: 1, max: 30_000 }).map((n) => float(n / 10_000));
const shared = { owner: "Kernel", functions: Kernel };

/** Two of a kind, which are often the same or near each other. */
const MOMENTS = fc.oneof(
  ...[s.date, s.time(), s.naiveDateTime(), s.dateTime(), ZONED].map((schema) =>
    arbitraryOf(s.tuple(schema, schema)).map((pair) => pair.map((one) => schema.toTerm(one))),
  ),
  // The same instant, or the next, in two zones.
  fc.tuple(fc.nat(1), fc.constantFrom(-1, 1)).map(([second, hours]) =>
    [0, hours].map((ahead) =>
      ZONED.toTerm({
        iso: `2024-02-29T1${2 + ahead}:00:0${ahead === 0 ? second : 0}${ahead < 0 ? "-" : "+"}0${Math.abs(ahead)}:00`,
        ...{ timeZone: "Zone", zoneAbbr: "Z", utcOffset: 0, stdOffset: 3600 * ahead },
      }),
    ),
  ),
);
const ANY_MOMENT = s.union(s.date, s.time(), s.naiveDateTime(), s.dateTime(), ZONED);

export default [
  callsCheck({ ...shared, name: "kernel", calls: CALLS, runs: 15_000, recorded: 600 }),
  callsCheck({
    ...shared,
    name: "kernel-float-power",
    calls: [
      ["Kernel.**", "pow", [NUMBER, EXPONENT]],
      [
        "Kernel.**",
        "pow",
        [fc.oneof(arbitraryFloat(), RATE), fc.oneof(INTEGER, RATE, fc.nat(400))],
      ],
    ],
    equal: withinALastBit,
    runs: 3000,
    recorded: 150,
  }),
  {
    name: "kernel-compare-calendar",
    runtime: "elixir",
    call: "StdlibJudge.compare_calendar",
    inputs: MOMENTS,
    ours(a, b) {
      const order = Kernel.compareCalendar(a, b);
      const asValues = Kernel.compareCalendar(ANY_MOMENT.fromTerm(a), ANY_MOMENT.fromTerm(b));
      return asValues === order
        ? order
        : `${order} for the structs, and ${asValues} for their values`;
    },
    runs: 2000,
    recorded: 80,
  },
];
