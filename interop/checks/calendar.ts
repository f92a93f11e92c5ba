import { isDeepStrictEqual } from "node:util";
import { atom, ex, float, isStruct, struct, TermMap, Tuple, tuple } from "beamterms";
import { DateTime, Date as Day, NaiveDateTime, shift, Time } from "beamterms/calendar";
import * as Enum from "beamterms/enum";
import * as s from "beamterms/schema";
import fc from "fast-check";
import { type Call, callsCheck, camelCase, fun, rangeOf } from "../stdlib.js";

const int = (min, max) => fc.integer({ min, max });
const oneOf = fc.constantFrom;
const atoms = (names: string) => oneOf(...names.split(" ").map((name) => atom(name)));
const tupleOf = (...parts) => fc.tuple(...parts).map((elements) => tuple(...elements));
const mostly = (usual, rare) => fc.oneof({ weight: 12, arbitrary: usual }, rare);
const JUNK = oneOf(null, float(1), "1", []);
const ISO = fc.constant(atom("Elixir.Calendar.ISO"));
const DATABASE = fc.constant(atom("Elixir.Calendar.UTCOnlyTimeZoneDatabase"));

const YEAR = fc.oneof(
  oneOf(-10_000, -9999, -400, -100, -4, -1, 0, 1, 99, 1900, 1969, 1970, 2000, 9999, 10_000),
  int(2023, 2025),
  int(-50_000, 50_000),
);
const DAY = fc
  .tuple(YEAR, fc.oneof(oneOf(1, 2, 12), int(1, 12)), fc.oneof(oneOf(1, 31), int(1, 31)))
  .map(([year, month, day]) => {
    const last = new Date(Date.UTC(2000 + (year % 400), month, 0)).getUTCDate();
    return { year, month, day: Math.min(day, last) };
  });
/** Most show all their digits, as those of text do. */
const FRACTION = fc
  .tuple(fc.oneof(oneOf(0, 999_999), fc.nat(999_999)), fc.nat(6), fc.nat(4))
  .map(([n, digits, hides]) => tuple(hides === 0 ? n : n - (n % 10 ** (6 - digits)), digits));
const upTo = (last) => fc.oneof(oneOf(0, last), fc.nat(last));
const CLOCK = fc.record({
  hour: upTo(23),
  minute: upTo(59),
  second: upTo(59),
  microsecond: FRACTION,
});
const zone = (time_zone, zone_abbr, utc_offset, std_offset) => ({
  time_zone,
  zone_abbr,
  utc_offset,
  std_offset,
});
const ZONE = fc.oneof(
  fc.constant(zone("Etc/UTC", "UTC", 0, 0)),
  oneOf(
    zone("Europe/Paris", "CEST", 3600, 3600),
    zone("Europe/Paris", "PMT", 561, 0),
    zone("Europe/London", "GMT", 0, 0),
    zone("America/St_Johns", "NST", -12_600, 0),
    zone("Etc/UTC", "ODD", 60, 0),
  ),
);

const structOf = (name, ...parts) =>
  fc
    .tuple(ISO, ...parts)
    .map(([calendar, ...all]) => struct(name, Object.assign({ calendar }, ...all)));
const DATE = structOf("Date", DAY);
const TIME = structOf("Time", CLOCK);
const NAIVE = structOf("NaiveDateTime", DAY, CLOCK);
const ZONED = structOf("DateTime", DAY, CLOCK, ZONE);
const WRONG = fc.oneof(DATE, TIME, NAIVE, JUNK);
const SUBJECTS = {
  Date: mostly(fc.oneof(DATE, DATE, NAIVE, ZONED), WRONG),
  Time: mostly(fc.oneof(TIME, TIME, NAIVE, ZONED), WRONG),
  NaiveDateTime: mostly(fc.oneof(NAIVE, NAIVE, ZONED), WRONG),
  DateTime: mostly(ZONED, WRONG),
};
/** Values that are often equal, or a part of a second or an offset apart. */
const NEAR = structOf(
  "DateTime",
  fc.record({
    ...{ year: oneOf(2024), month: oneOf(3), day: mostly(oneOf(1), oneOf(2)) },
    ...{ hour: oneOf(0, 2), minute: oneOf(0), second: mostly(oneOf(0), oneOf(1)) },
    microsecond: oneOf(tuple(0, 0), tuple(0, 6), tuple(1, 6), tuple(900_000, 1)),
  }),
  ZONE,
);

const COUNT = mostly(fc.oneof(int(-3, 3), int(-70, 70), int(-10_000, 10_000)), JUNK);
const AMOUNT = fc.oneof(COUNT, int(-3_000_000, 3_000_000));
const HUGE = fc.bigInt({ min: -(2n ** 80n), max: 2n ** 80n });
const SECONDS = fc.oneof(COUNT, int(-4e11, 4e11));
const PRECISION = mostly(atoms("second millisecond microsecond"), atoms("nanosecond day"));
const UNIT = fc.oneof(
  atoms("day hour minute second millisecond microsecond nanosecond"),
  atoms("second millisecond microsecond nanosecond week"),
  oneOf(-1, 0, 1, 3, 10, 100, 1024, 10_000, 100_000, 10n ** 20n),
);
const FORMAT = mostly(atoms("basic extended"), atoms("other"));
const WEEKDAY = atoms("default monday tuesday wednesday thursday friday saturday sunday other");
const ZONE_NAME = oneOf("Etc/UTC", "Etc/UTC", "Etc/UTC", "Europe/Paris", "UTC", null);

const DATE_UNITS = "year month week day";
const TIME_UNITS = "hour minute second";
const MICROSECONDS = tupleOf(fc.oneof(oneOf(0, 1000), int(-3_000_000, 3_000_000)), fc.nat(6));
function durationOf(units: string, hasMicroseconds: boolean) {
  const pairs = [tupleOf(atoms(units), COUNT), tupleOf(atoms(units), COUNT)];
  const fraction = tupleOf(atoms("microsecond"), MICROSECONDS);
  const odd = oneOf(...ex`[hour: 0, day: 0, days: 1, microsecond: 1, microsecond: {1, 7}]`);
  const list = fc.array(mostly(fc.oneof(...pairs, ...(hasMicroseconds ? [fraction] : [])), odd), {
    maxLength: 4,
  });
  const zeros = `${DATE_UNITS} ${TIME_UNITS}`.split(" ").map((unit) => [unit, 0]);
  const fields = fc.record({
    ...Object.fromEntries(
      zeros.map(([unit]) => [
        unit,
        units.includes(unit) ? int(-40, 40) : mostly(oneOf(0), oneOf(0, 1)),
      ]),
    ),
    microsecond: hasMicroseconds ? MICROSECONDS : tupleOf(mostly(oneOf(0), oneOf(1)), fc.nat(6)),
  });
  return fc.oneof(
    list,
    fields.map((all) => struct("Duration", all)),
    list.map((all) => TermMap.from(all)),
  );
}
const DURATION = durationOf(`${DATE_UNITS} ${TIME_UNITS}`, true);

const field = (min, max) =>
  mostly(int(min, max), fc.oneof(oneOf(min - 1, max + 1, 10n ** 20n), JUNK));
const YMD = [YEAR, fc.oneof(oneOf(2), field(1, 12)), fc.oneof(int(28, 31), field(1, 31))];
const HMS = [field(0, 23), field(0, 59), field(0, 59)];
const MICROSECOND = fc.oneof(FRACTION, field(0, 999_999), tupleOf(field(0, 999_999), int(-1, 7)));

const piece = (usual: string[], rare: string[]) => mostly(oneOf(...usual), oneOf(...rare));
const textOf = (...pieces) => fc.tuple(...pieces).map((all) => all.join(""));
const DATE_TEXT = textOf(
  piece(["", "", "-", "+"], [" ", "1"]),
  piece(["2024", "2023", "0000", "9999"], ["999", "２024"]),
  piece(["-01-01", "-02-28", "-02-29", "-12-31"], ["-13-01", "-04-31", "-00-00", "-1-01", "0101"]),
);
const TIME_TEXT = textOf(
  piece(["00:00:00", "23:59:59", "12:34:56"], ["24:00:00", "12:60:00", "23:59:60", "12:34"]),
  piece(["", "", ".0", ",25", ".000001", ".123456789"], [".", ".1.2"]),
  piece(
    ["", "Z", "+01:00", "-0330", "+23", "-00", "+00:00"],
    ["-00:00", "+24:00", "+01:6", "z", "Z\n"],
  ),
);
const FULL_TEXT = textOf(DATE_TEXT, piece(["T", " "], ["t", "", "TT"]), TIME_TEXT);
const BASIC_TEXT = FULL_TEXT.map((text) =>
  text.replace(/(\d)-(\d\d)-/, "$1$2").replace(/:(\d\d):/, "$1"),
);
const binary = (text) => mostly(text, oneOf("", Uint8Array.of(255), null));

/** A call with its required arguments, and one more call for each optional one. */
function callsOf(
  module: string,
  rows: [names: string, required: unknown[], optional?: unknown[]][],
): Call[] {
  const ourNames = { "before?": "isBefore", "after?": "isAfter", "leap_year?": "isLeapYear" };
  const subject = SUBJECTS[module];
  const common = [
    ["compare before? after? diff", [subject, subject]],
    ["compare before? after? diff", [NEAR, NEAR]],
    ["to_string", [subject]],
    ["to_iso8601", [subject], [FORMAT]],
    ["convert convert!", [subject, ISO]],
  ];
  const timed = [
    ["add", [subject, AMOUNT], [UNIT]],
    ["diff", [subject, subject, UNIT]],
    ["diff", [NEAR, NEAR, UNIT]],
    ["truncate", [subject, PRECISION]],
  ];
  return [...common, ...(module === "Date" ? [] : timed), ...rows].flatMap(
    ([names, required, optional = []]) =>
      names
        .split(" ")
        .flatMap((name) =>
          Array.from({ length: optional.length + 1 }, (_, more) => [
            `${module}.${name}`,
            ourNames[name] ?? camelCase(name),
            [...required, ...optional.slice(0, more)],
          ]),
        ),
  );
}

const { Date: ANY_DATE, Time: ANY_TIME, NaiveDateTime: ANY_NAIVE, DateTime: ANY_ZONED } = SUBJECTS;
const STEP = oneOf(1, -1, 2, -3, 7, 0, float(1), 10n ** 20n);
const PAIR = [mostly(DATE, NAIVE), mostly(TIME, NAIVE)];

export const MODULES = { Date: Day, Time, NaiveDateTime, DateTime };

export const CALLS = {
  Date: callsOf("Date", [
    ["new new!", YMD, [ISO]],
    ["from_erl from_erl!", [mostly(tupleOf(...YMD), JUNK)], [ISO]],
    ["from_iso8601 from_iso8601!", [binary(DATE_TEXT)], [ISO]],
    ["from_gregorian_days", [AMOUNT], [ISO]],
    ["to_erl to_gregorian_days leap_year? days_in_month months_in_year day_of_year", [ANY_DATE]],
    ["quarter_of_year year_of_era day_of_era beginning_of_month end_of_month", [ANY_DATE]],
    ["day_of_week beginning_of_week end_of_week", [ANY_DATE], [WEEKDAY]],
    ["add", [ANY_DATE, AMOUNT]],
    ["shift", [ANY_DATE, durationOf(DATE_UNITS, false)]],
    // Elixir prints a warning if it has to infer a negative step.
    ["range", [ANY_DATE, oneOf(ex`Date.new!(50000, 12, 31)`)]],
    ["range", [ANY_DATE, ANY_DATE, STEP]],
  ]),
  Time: callsOf("Time", [
    ["new new!", HMS, [MICROSECOND, ISO]],
    ["from_erl from_erl!", [mostly(tupleOf(...HMS), JUNK)], [MICROSECOND, ISO]],
    ["from_iso8601 from_iso8601!", [binary(textOf(piece(["", "T"], ["TT"]), TIME_TEXT))], [ISO]],
    ["from_seconds_after_midnight", [fc.oneof(SECONDS, HUGE)], [FRACTION, ISO]],
    ["to_erl to_seconds_after_midnight", [ANY_TIME]],
    ["add", [ANY_TIME, HUGE, UNIT]],
    ["shift", [ANY_TIME, durationOf(TIME_UNITS, true)]],
  ]),
  NaiveDateTime: callsOf("NaiveDateTime", [
    ["new new!", PAIR],
    ["new new!", [...YMD, ...HMS], [MICROSECOND, ISO]],
    [
      "from_erl from_erl!",
      [mostly(tupleOf(tupleOf(...YMD), tupleOf(...HMS)), JUNK)],
      [MICROSECOND, ISO],
    ],
    ["from_iso8601 from_iso8601!", [binary(FULL_TEXT)], [ISO]],
    ["from_gregorian_seconds", [SECONDS], [mostly(FRACTION, oneOf(1)), ISO]],
    ["to_erl to_gregorian_seconds to_date to_time beginning_of_day end_of_day", [ANY_NAIVE]],
    ["add", [ANY_NAIVE, HUGE, oneOf(10n ** 20n)]],
    ["shift", [ANY_NAIVE, DURATION]],
  ]),
  DateTime: callsOf("DateTime", [
    ["new new!", PAIR, [ZONE_NAME, DATABASE]],
    ["from_naive from_naive!", [fc.oneof(NAIVE, ZONED), ZONE_NAME], [DATABASE]],
    ["shift_zone shift_zone!", [ZONED, ZONE_NAME], [DATABASE]],
    ["now now!", [oneOf("Europe/Paris", null)], [DATABASE]],
    [
      "from_unix from_unix!",
      [
        fc.oneof(
          SECONDS,
          HUGE,
          oneOf(253_402_300_799, 253_402_300_800, -377_705_116_800, -377_705_116_801),
        ),
      ],
      [UNIT, ISO],
    ],
    ["from_iso8601", [binary(FULL_TEXT)], [ISO, FORMAT]],
    ["from_iso8601", [mostly(BASIC_TEXT, FULL_TEXT), atoms("basic basic extended")]],
    ["from_iso8601", [BASIC_TEXT, ISO, atoms("basic")]],
    ["from_gregorian_seconds", [SECONDS], [mostly(FRACTION, oneOf(1)), ISO]],
    ["to_gregorian_seconds to_naive to_date to_time", [ANY_ZONED]],
    ["to_unix", [ANY_ZONED], [UNIT]],
    [
      "to_iso8601",
      [ANY_ZONED, FORMAT, fc.oneof(oneOf(0, null, 3600, -30, float(0)), int(-4e5, 4e5))],
    ],
    ["add", [ANY_ZONED, AMOUNT, UNIT, DATABASE]],
    ["shift", [ANY_ZONED, DURATION], [DATABASE]],
  ]),
};

const AS_TEXT = s.union(s.date, s.time(), s.naiveDateTime(), s.dateTime());
const AS_OBJECT = s.zonedDateTime();
const UNREADABLE = Symbol();

/** What schemas read the calendar structs in a result as. `isZoned` picks a DateTime's schema. */
function plain(term, isZoned: boolean) {
  if (term instanceof Tuple) {
    const elements = term.elements.map((one) => plain(one, isZoned));
    return elements.includes(UNREADABLE) ? UNREADABLE : new Tuple(elements);
  }
  if (!Object.keys(SUBJECTS).some((name) => isStruct(term, name))) return term;
  const schema = isZoned && isStruct(term, "DateTime") ? AS_OBJECT : AS_TEXT;
  return schema.validate(term).value ?? UNREADABLE;
}

/** What a call gives. Text that cannot hold a result is refused, as a schema refuses that result. */
function attempt(call) {
  try {
    return call();
  } catch (error) {
    return /text cannot hold/.test(error.message) ? UNREADABLE : error;
  }
}

/** The function, which also checks that it does for a schema's values what it does for structs. */
function inEachForm(name: string, call) {
  return (...args) => {
    const result = call(...args);
    for (const isZoned of isStruct(args[0], "DateTime") ? [false, true] : [false]) {
      const values = args.map((arg) => (arg instanceof TermMap ? plain(arg, isZoned) : arg));
      if (values[0] === args[0] || values.includes(UNREADABLE)) continue;
      const found = attempt(() => call(...values));
      const wanted = name.startsWith("new") ? result : plain(result, isZoned);
      if (!isDeepStrictEqual(name === "range" ? found.toTerm() : found, wanted)) {
        return `for a schema's values it gives ${JSON.stringify(found)}`;
      }
    }
    return result;
  };
}

const moduleChecks = Object.entries(CALLS).map(([owner, calls]) =>
  callsCheck({
    name: `calendar${owner.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
    owner,
    functions: Object.fromEntries(
      Object.entries(MODULES[owner]).map(([name, call]) => [name, inEachForm(name, call)]),
    ),
    calls,
    runs: 4000,
    recorded: 150,
  }),
);

const dayOf = (days: number) => Day.fromGregorianDays(days);
const SOME_DAY = fc.oneof(int(-9, 9), int(739_300, 739_320));
/** Ranges of a few days, around the start of the year 0 or the end of February 2024. */
const rangeWith = (step) =>
  fc
    .tuple(SOME_DAY, int(-12, 12), step)
    .map(([first, span, by]) => Day.range(dayOf(first), dayOf(first + span), by));
const RANGE = rangeWith(oneOf(1, 1, -1, 2, -3));
const INDEX = int(-8, 8);
const RANGE_CALLS: Call[] = [
  ...["to_list", "count", "reverse", "min", "max", "min_max", "sum", "with_index"].map(
    (name): Call => [`Enum.${name}`, camelCase(name), [RANGE]],
  ),
  ...["at", "fetch", "take", "drop"].map((name): Call => [`Enum.${name}`, name, [RANGE, INDEX]]),
  ["Enum.empty?", "isEmpty", [RANGE]],
  ["Enum.member?", "has", [RANGE, SOME_DAY.map(dayOf)]],
  ["Enum.member?", "has", [RANGE, mostly(SOME_DAY.map(dayOf), fc.oneof(SOME_DAY, NEAR))]],
  ["Enum.slice", "slice", [RANGE, INDEX, fc.nat(8)]],
  ["Enum.slice", "slice", [RANGE, rangeOf(INDEX, oneOf(1))]],
  // Elixir 1.19 is wrong where both the range and the indexes have a step.
  ["Enum.slice", "slice", [rangeWith(oneOf(1)), rangeOf(INDEX, oneOf(2, 3))]],
  ["Enum.take_every", "takeEvery", [RANGE, fc.nat(3)]],
  ["Enum.map", "map", [RANGE, fun("wrap")]],
  ["Enum.zip", "zip", [RANGE, RANGE]],
];

const signed = (unit) => fc.oneof(oneOf(""), textOf(oneOf("", "-", "+"), fc.nat(40), oneOf(unit)));
const DURATION_TEXT = textOf(
  piece(["P", "P", "-P", "+P"], ["", "p"]),
  ...["Y", "M", "W", "D"].map(signed),
  piece(["T"], ["", "TT", "1Y", "1.5D"]),
  ...["H", "M"].map(signed),
  piece(["", "7S", "-0.5S", "+1,25S", "-3.1234567S", "0.000S"], [".5S", "1.S", "1", "1S1H"]),
);

export default [
  ...moduleChecks,
  callsCheck({
    name: "calendar-range",
    owner: "Enum",
    functions: Enum,
    calls: RANGE_CALLS,
    runs: 2000,
    recorded: 60,
  }),
  {
    name: "calendar-duration-text",
    runtime: "elixir",
    call: "CalendarJudge.shift_by_text",
    inputs: fc.tuple(NAIVE, DURATION_TEXT),
    ours: shift,
    runs: 1500,
    recorded: 30,
  },
];
