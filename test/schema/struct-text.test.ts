// The schemas that hold one of Elixir's structs as text.
import { atom, ex, float, struct, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { testSchema } from "../support/schemas.js";

const MALFORMED = "its fields are missing, extra or of an unknown kind";
const NO_SUCH_DAY = "there is no such day";
const HIDDEN_DIGITS = "text cannot hold the microseconds past the precision of {123456, 5}";
const TOO_PRECISE = "a second has at most 6 digits; the option precision cuts them";
const FAR_YEAR = "its year is beyond 200000";

const calendar = atom("Elixir.Calendar.ISO");
const day = { calendar, year: 2024, month: 2, day: 29 };
const clock = { calendar, hour: 13, minute: 45, second: 7, microsecond: tuple(0, 0) };
const utc = { time_zone: "Etc/UTC", zone_abbr: "UTC", utc_offset: 0, std_offset: 0 };
const date = (changes) => struct("Date", { ...day, ...changes });
const time = (changes) => struct("Time", { ...clock, ...changes });
const naive = (changes) => struct("NaiveDateTime", { ...day, ...clock, ...changes });
const dateTime = (changes) => struct("DateTime", { ...day, ...clock, ...utc, ...changes });
const decimal = (sign, coef, exp) => struct("Decimal", { sign, coef, exp });

/** Rows for structs of the right module that are refused for `reason`. */
const structs = (module, reason, ...terms) =>
  terms.map((term) => [term, `expected a ${module} struct, found a ${module} struct (${reason})`]);

/** Rows for texts that are refused, for `reason` if there is more to say than the example. */
const texts = (example, reason, ...given) =>
  given.map((text) => [
    text,
    `expected text such as "${example}", found ${JSON.stringify(text)}${reason && ` (${reason})`}`,
  ]);

testSchema("date", s.date, {
  both: [
    [date(), "2024-02-29"],
    [date({ year: 2000 }), "2000-02-29"],
    [date({ year: 0, month: 12, day: 31 }), "0000-12-31"],
    [date({ year: -4, month: 1, day: 1 }), "-0004-01-01"],
    [date({ year: 200_000 }), "200000-02-29"],
    [date({ year: -200_000 }), "-200000-02-29"],
  ],
  reads: [[date({ year: 2024n }), "2024-02-29"]],
  writes: [["-0000-02-29", date({ year: 0 })]],
  unreadable: [
    ["2024-02-29", 'expected a Date struct, found "2024-02-29"'],
    [naive(), "expected a Date struct, found a NaiveDateTime struct"],
    [ex`%{year: 2024}`, "expected a Date struct, found %{year: 2024}"],
    ...structs(
      "Date",
      MALFORMED,
      date({ day: undefined }),
      date({ extra: 1 }),
      date({ day: undefined, extra: 1 }),
      date({ calendar: atom("Elixir.Calendar.Julian") }),
      date({ year: "2024" }),
      date({ month: float(2) }),
    ),
    ...structs("Date", NO_SUCH_DAY, date({ year: 1900 }), date({ month: 13 }), date({ day: 0 })),
    ...structs("Date", FAR_YEAR, date({ year: 200_004 }), date({ year: -200_004 })),
  ],
  unwritable: [
    [new Date(0), 'expected text such as "2024-02-29", found an instance of Date'],
    [["2024-02-29"], 'expected text such as "2024-02-29", found ["2024-02-29"]'],
    ...texts("2024-02-29", "", "24-02-29", "2024-2-29", " 2024-02-29", "2024-02-29T13:45:07"),
    ...texts("2024-02-29", "", "20240229", "1234567-01-01", ""),
    ...texts("2024-02-29", NO_SUCH_DAY, "2023-02-29", "2024-04-31", "2024-00-01"),
    ...texts("2024-02-29", FAR_YEAR, "200001-01-01"),
  ],
});

test("the year -0000 is the integer 0", () => {
  expect(s.date.toTerm("-0000-01-01").field("year")).toBe(0);
});

testSchema("time", s.time(), {
  both: [
    [time(), "13:45:07"],
    [time({ hour: 0, minute: 0, second: 0, microsecond: tuple(0, 3) }), "00:00:00.000"],
    [time({ hour: 23, minute: 59, second: 59, microsecond: tuple(999_999, 6) }), "23:59:59.999999"],
    [time({ microsecond: tuple(50_000, 2) }), "13:45:07.05"],
  ],
  unreadable: [
    [date(), "expected a Time struct, found a Date struct"],
    ...structs(
      "Time",
      MALFORMED,
      time({ hour: 24 }),
      time({ minute: 60 }),
      time({ second: 60 }),
      time({ second: -1 }),
      time({ calendar: null }),
      time({ microsecond: [0, 0] }),
      time({ microsecond: tuple(0, 0, 0) }),
      time({ microsecond: tuple(-1, 6) }),
      time({ microsecond: tuple(1_000_000, 6) }),
      time({ microsecond: tuple(0, 7) }),
      time({ microsecond: tuple(0, -1) }),
    ),
    ...structs("Time", HIDDEN_DIGITS, time({ microsecond: tuple(123_456, 5) })),
  ],
  unwritable: [
    ...texts("13:45:00", "", "24:00:00", "13:60:00", "13:45:60", "13:45", "1:45:07", "13:45:07."),
    ...texts("13:45:00", "", "113:45:07", "13:45:07Z", "13:45:07+01:00", "2024-02-29T13:45:07"),
    ...texts("13:45:00", TOO_PRECISE, "13:45:07.1234567"),
  ],
});

testSchema("time with a precision", s.time({ precision: 3 }), {
  reads: [[time(), "13:45:07"]],
  writes: [
    ["13:45:07", time({ microsecond: tuple(0, 3) })],
    ["13:45:07.5", time({ microsecond: tuple(500_000, 3) })],
    ["13:45:07.123999999", time({ microsecond: tuple(123_000, 3) })],
  ],
});

testSchema("naiveDateTime", s.naiveDateTime(), {
  both: [
    [naive(), "2024-02-29T13:45:07"],
    [naive({ year: -12_344, microsecond: tuple(450, 6) }), "-12344-02-29T13:45:07.000450"],
  ],
  writes: [["2024-02-29 13:45:07", naive()]],
  unreadable: [
    [dateTime(), "expected a NaiveDateTime struct, found a DateTime struct"],
    ...structs("NaiveDateTime", MALFORMED, naive({ hour: 24 }), naive({ year: null })),
    ...structs("NaiveDateTime", NO_SUCH_DAY, naive({ day: 30 })),
    ...structs("NaiveDateTime", HIDDEN_DIGITS, naive({ microsecond: tuple(123_456, 5) })),
  ],
  unwritable: [
    ...texts("2024-02-29T13:45:00", "", "2024-02-29", "13:45:07", "T13:45:07"),
    ...texts("2024-02-29T13:45:00", "", "2024-02-29T13:45:07Z", "2024-02-29_13:45:07"),
    ...texts("2024-02-29T13:45:00", NO_SUCH_DAY, "2024-02-30T13:45:07"),
    ...texts("2024-02-29T13:45:00", TOO_PRECISE, "2024-02-29T13:45:07.1234567"),
  ],
});

testSchema("naiveDateTime with a precision", s.naiveDateTime({ precision: 0 }), {
  writes: [["2024-02-29T13:45:07.999", naive()]],
});

const inZone = (name) => `text cannot hold its time zone, "${name}"; see zonedDateTime`;
const INSTANT = "2024-02-29T13:45:00Z";

testSchema("dateTime", s.dateTime(), {
  both: [
    [dateTime(), "2024-02-29T13:45:07Z"],
    [dateTime({ microsecond: tuple(250_000, 3) }), "2024-02-29T13:45:07.250Z"],
  ],
  reads: [
    [dateTime({ zone_abbr: bytes(85, 84, 67), utc_offset: 0n }), "2024-02-29T13:45:07Z"],
    [dateTime({ time_zone: new TextEncoder().encode("Etc/UTC") }), "2024-02-29T13:45:07Z"],
  ],
  writes: [
    ["2024-02-29 13:45:07+00:00", dateTime()],
    ["2024-02-29T13:45:07-00:00", dateTime()],
    ["2024-02-29T19:15:07+05:30", dateTime()],
    ["2024-03-01T00:45:07.5+11:00", dateTime({ microsecond: tuple(500_000, 1) })],
    ["2024-02-28T13:46:07-23:59", dateTime()],
    ["0001-01-01T00:45:07+11:00", dateTime({ year: 0, month: 12, day: 31 })],
  ],
  unreadable: [
    [naive(), "expected a DateTime struct, found a NaiveDateTime struct"],
    ...structs(
      "DateTime",
      MALFORMED,
      dateTime({ time_zone: undefined, extra: 1 }),
      dateTime({ utc_offset: null }),
      dateTime({ std_offset: float(0) }),
      dateTime({ minute: 60 }),
    ),
    ...structs("DateTime", inZone("Europe/London"), dateTime({ time_zone: "Europe/London" })),
    ...structs(
      "DateTime",
      inZone("Etc/UTC"),
      dateTime({ zone_abbr: "GMT" }),
      dateTime({ utc_offset: 60 }),
      dateTime({ std_offset: 60 }),
    ),
    ...structs("DateTime", NO_SUCH_DAY, dateTime({ day: 30 })),
    ...structs("DateTime", HIDDEN_DIGITS, dateTime({ microsecond: tuple(123_456, 5) })),
  ],
  unwritable: [
    ...texts(INSTANT, "", "2024-02-29T13:45:07", "2024-02-29Z", "13:45:07Z"),
    ...texts(INSTANT, "", "2024-02-29T13:45:07+24:00", "2024-02-29T13:45:07+01:60"),
    ...texts(INSTANT, "", "2024-02-29T13:45:07Z ", "2024-02-29T13:45:07z"),
    ...texts(INSTANT, NO_SUCH_DAY, "2024-02-30T13:45:07+01:00"),
    ...texts(INSTANT, FAR_YEAR, "200000-12-31T23:45:07-01:00"),
    ...texts(INSTANT, TOO_PRECISE, "2024-02-29T13:45:07.1234567Z"),
  ],
});

testSchema("dateTime with a precision", s.dateTime({ precision: 6 }), {
  writes: [["2024-02-29T13:45:07.250Z", dateTime({ microsecond: tuple(250_000, 6) })]],
});

testSchema("a union of the two date-times", s.union(s.naiveDateTime(), s.dateTime()), {
  both: [
    [naive(), "2024-02-29T13:45:07"],
    [dateTime(), "2024-02-29T13:45:07Z"],
  ],
});

const [NOT_A_NUMBER, INFINITE] = [atom("NaN"), atom("inf")];
const MAX = Number.MAX_SAFE_INTEGER;

// The texts are those of the General Decimal Arithmetic Specification's to-scientific-string.
testSchema("decimal", s.decimal, {
  both: [
    [decimal(1, 123, 0), "123"],
    [decimal(-1, 1990, -2), "-19.90"],
    [decimal(1, 123, -5), "0.00123"],
    [decimal(1, 5, -6), "0.000005"],
    [decimal(1, 5, -7), "5E-7"],
    [decimal(1, 123, 1), "1.23E+3"],
    [decimal(1, 0, 12), "0E+12"],
    [decimal(-1, 0, 0), "-0"],
    [decimal(1, 2n ** 64n, -1), "1844674407370955161.6"],
    [decimal(1, NOT_A_NUMBER, 0), "NaN"],
    [decimal(-1, INFINITE, 0), "-Infinity"],
  ],
  writes: [
    ["+1.5e2", decimal(1, 15, 1)],
    [".5", decimal(1, 5, -1)],
    ["5.", decimal(1, 5, 0)],
    ["inf", decimal(1, INFINITE, 0)],
    ["-nan", decimal(-1, NOT_A_NUMBER, 0)],
  ],
  unreadable: [
    [float(1.5), "expected a Decimal struct, found 1.5"],
    [date(), "expected a Decimal struct, found a Date struct"],
    ...structs(
      "Decimal",
      MALFORMED,
      decimal(0, 1, 0),
      decimal(1, -1, 0),
      decimal(1, float(1), 0),
      decimal(1, atom("qNaN"), 0),
      decimal(1, 1, null),
      decimal(1, 100, MAX),
      decimal(1, 1, 0).put(atom("extra"), 1),
    ),
    ...structs(
      "Decimal",
      "text cannot hold the exponent of NaN or of an infinity",
      decimal(1, NOT_A_NUMBER, 1),
      decimal(1, INFINITE, null),
    ),
  ],
  unwritable: [
    [19.9, 'expected text such as "19.90", found 19.9'],
    ...texts("19.90", "", "", ".", "-", "e5", "1e", "1,5", " 1", "1 ", "0x10", "infinit"),
    ...texts("19.90", "its exponent is too large", "1.55e9007199254740992", `1.5e-${MAX}`),
  ],
});

test("decimal spells integers as decode would", () => {
  const term = s.decimal.toTerm("5e-0");
  expect([term.field("coef"), term.field("exp")]).toStrictEqual([5, 0]);
});

test("decimal refuses more digits than the BEAM's largest integer has", () => {
  // 2^4194240 - 1 has 1,262,593 digits, so every number of one digit fewer fits.
  expect(s.decimal.toTerm("0".repeat(1_262_592))).toEqual(decimal(1, 0, 0));
  expect(() => s.decimal.toTerm("9".repeat(1_262_593))).toThrow(
    "(it has more digits than an integer of the BEAM)",
  );
});
