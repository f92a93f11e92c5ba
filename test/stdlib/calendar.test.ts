// What the BEAM cannot judge: plain values, refusals and limits. See interop/checks/calendar.ts.
import { ArgumentError, atom, decode, encode, ex, struct, tuple } from "beamterms";
import {
  add,
  compare,
  DateTime,
  Date as Day,
  diff,
  NaiveDateTime,
  shift,
  Time,
  truncate,
} from "beamterms/calendar";
import * as Enum from "beamterms/enum";
import * as Kernel from "beamterms/kernel";
import { afterEach, describe, expect, test, vi } from "vitest";
import { thrown } from "../support/errors.js";

const DAY = ex`~D[2024-02-29]`;
const NAIVE = "2024-02-29T12:00:00";
const UTC = `${NAIVE}Z`;
const PARIS = {
  iso: "2024-07-01T01:45:00.250+02:00",
  timeZone: "Europe/Paris",
  zoneAbbr: "CEST",
  utcOffset: 3600,
  stdOffset: 3600,
};
const inYear = (year) => DAY.put(atom("year"), year);
const HUGE = 2n ** 4_000_000n;

afterEach(() => vi.useRealTimers());

describe("plain values", () => {
  test("text past four digits or before the year 0 goes into the next call", () => {
    expect(Day.add("9999-12-31", 1)).toBe("10000-01-01");
    expect(Day.add("10000-01-01", -1)).toBe("9999-12-31");
    expect(DateTime.add("0000-01-01T00:00:00Z", -1)).toBe("-0001-12-31T23:59:59Z");
    expect(DateTime.add("-0001-12-31T23:59:59Z", 1)).toBe("0000-01-01T00:00:00Z");
    expect(DateTime.toUnix(new Date(5e15).toISOString(), "millisecond")).toBe(5e15);
  });

  test("text is read in each spelling that Elixir parses", () => {
    expect(DateTime.add("2024-03-01 00:30:00,5+0100", 0)).toBe("2024-02-29T23:30:00.5Z");
    expect(Time.add("T12:00:00.123456789", 0)).toBe("12:00:00.123456");
    expect(Day.add("2024-02-29T23:00:00+00:00", 1)).toBe("2024-03-01");
    expect(Day.fromIso8601OrThrow(new TextEncoder().encode("2024-02-29"))).toEqual(DAY);
  });

  test("two arguments may differ in form", () => {
    expect(Day.diff("2024-03-01", DAY)).toBe(1);
    expect(compare(PARIS, ex`~U[2024-06-30 23:45:00.25Z]`)).toBe(atom("eq"));
    expect(Kernel.compareCalendar(DAY, "2024-03-01")).toBe(-1);
  });

  test("tuples can be arrays, and atoms their names", () => {
    const erl = [
      [2024, 2, 29],
      [1, 2, 3],
    ];
    const naive = NaiveDateTime.fromErlOrThrow(erl, [4000, 3], "Calendar.ISO");
    expect(naive).toEqual(ex`~N[2024-02-29 01:02:03.004]`);
    const bytes = new TextEncoder().encode("Etc/UTC");
    const database = "Calendar.UTCOnlyTimeZoneDatabase";
    expect(DateTime.fromNaiveOrThrow(NAIVE, bytes, database)).toBe(UTC);
  });

  test.each([
    [{ month: 1, day: -2, week: undefined }],
    [
      [
        ["month", 1n],
        ["day", 5],
        ["day", -2],
      ],
    ],
    ["P1M-2D"],
    // As a generated schema reads a Duration.
    [{ year: 0, month: 1, week: 0, day: -2, hour: 0, minute: 0, second: 0, microsecond: [0, 0] }],
  ])("the duration %#", (duration) => {
    expect(Day.shift("2024-01-31", duration)).toBe("2024-02-27");
  });

  test("a range that runs backward needs no step", () => {
    expect([...Day.range("2024-03-01", DAY)]).toEqual(["2024-03-01", "2024-02-29"]);
  });
});

test("the five functions do what the subject's module does", () => {
  const subjects = ["2024-02-29", "23:59:59", NAIVE, UTC];
  expect(subjects.map((subject) => add(subject, 1))).toEqual([
    "2024-03-01",
    "00:00:00",
    "2024-02-29T12:00:01",
    "2024-02-29T12:00:01Z",
  ]);
  expect(subjects.map((subject) => diff(subject, add(subject, -5)))).toEqual([5, 5, 5, 5]);
  expect(add(DAY, 1, atom("day"))).toEqual(ex`~D[2024-03-01]`);
  expect(diff(add(UTC, 2, "hour"), UTC, "minute")).toBe(120);
  expect(shift(UTC, { year: 1 })).toBe("2025-02-28T12:00:00Z");
  expect(truncate(PARIS, "second")).toEqual({ ...PARIS, iso: "2024-07-01T01:45:00+02:00" });
  const times = ["2024-01-01T00:30:00Z", "2024-01-01T01:00:00+01:00"];
  expect(Enum.sort(times, compare)).toEqual(times.toReversed());
});

test("the clock is Date.now", () => {
  vi.useFakeTimers({ now: Date.UTC(1969, 11, 31, 23, 59, 58, 765) });
  expect(DateTime.utcNow()).toEqual(ex`~U[1969-12-31 23:59:58.765000Z]`);
  expect(DateTime.now("Etc/UTC")).toEqual(ex`{:ok, ~U[1969-12-31 23:59:58.765000Z]}`);
  expect(NaiveDateTime.utcNow("millisecond")).toEqual(ex`~N[1969-12-31 23:59:58.765]`);
  expect(Time.utcNow("second")).toEqual(ex`~T[23:59:58]`);
  expect(Day.utcToday()).toEqual(ex`~D[1969-12-31]`);
});

describe("limits", () => {
  test("only the result's year counts, and a comparison has no limit", () => {
    expect(Day.add("200000-12-30", 1)).toBe("200000-12-31");
    expect(Day.add("-200000-01-02", -1)).toBe("-200000-01-01");
    // 400 years are 146,097 days.
    expect(Day.shift(DAY, { year: 400n * HUGE, day: -146_097n * HUGE })).toEqual(DAY);
    expect(Time.add("12:00:00", 24n * HUGE + 1n, "hour")).toBe("13:00:00");
    expect(Day.isAfter(inYear(2 ** 52), inYear(2 ** 52 - 4))).toBe(true);
    expect(Day.new(HUGE, 2, 30)).toEqual(ex`{:error, :invalid_date}`);
  });

  // 1,000 cycles of 400 years, and the leap year 200,000.
  const size = 1000 * 146_097 + 366;
  const text = Day.range("-200000-01-01", "200000-12-31");

  test.each([
    ["text", text, (date) => date],
    ["a decoded struct", decode(encode(text)), (date) => Day.add(DAY, Day.diff(date, DAY))],
  ])("a huge range of %s is not iterated, and not listed", (_, range, like) => {
    expect(Enum.count(range)).toBe(size);
    expect(Enum.at(range, -1)).toEqual(like("200000-12-31"));
    expect(Enum.slice(range, size - 2, 1)).toEqual([like("200000-12-30")]);
    expect(Enum.takeWhile(range, (date) => Day.dayOfYear(date) < 3)).toHaveLength(2);
    const sought = [DAY, "2024-02-29", "2023-02-29", "200001-01-01", NAIVE, 739_310];
    expect(sought.filter((date) => Enum.has(range, date))).toEqual([DAY, "2024-02-29"]);
    for (const list of [
      Enum.toList,
      Enum.reverse,
      (all) => Enum.zip(all, all),
      (all) => Enum.map(all, String),
      (all) => Enum.drop(all, 1),
    ]) {
      expect(thrown(() => list(range)).code).toBe("too_large");
    }
    expect(Enum.has(range, Enum.random(range))).toBe(true);
    expect(thrown(() => Enum.sum(range)).code).toBe("bad_arithmetic");
  });

  test("Enum takes a range of any years", () => {
    const range = ex`Date.range(~D[2024-02-29], Date.new!(${10n ** 20n}, 2, 29))`;
    expect(Enum.at(range, -1)).toEqual(inYear(10n ** 20n));
    expect(Enum.has(range, inYear(10n ** 19n))).toBe(true);
  });

  test.each([
    ["step", 0],
    ["last_in_iso_days", null],
    ["first", "2024-02-29"],
    ["first", DAY.put(atom("calendar"), atom("Elixir.Julian"))],
    ["first", DAY.delete(atom("day"))],
  ])("a range with a wrong %s is not enumerable", (key, value) => {
    const range = Day.range(DAY, DAY).put(atom(key), value);
    expect(thrown(() => Enum.count(range)).code).toBe("not_enumerable");
  });
});

function expectRefusal(use, code, text) {
  const error = thrown(use);
  expect(error).toBeInstanceOf(ArgumentError);
  expect([error.code, error.message]).toEqual([code, expect.stringContaining(text)]);
}

test.each([
  [() => Day.add("200000-12-31", 1), "Date.add: the year must be from -200000 to 200000"],
  [() => Day.add("-200000-01-01", -1), "Date.add: the year"],
  [() => Day.add(DAY, HUGE), "Date.add: the year"],
  [() => Day.dayOfWeek(inYear(200_004)), "Date.dayOfWeek: the year"],
  [() => Day.new(HUGE, 1, 1), "Date.new: the year"],
  [() => DateTime.shift(UTC, { month: -HUGE }), "DateTime.shift: the year"],
  [() => DateTime.toIso8601(UTC, "basic", HUGE), "DateTime.toIso8601: the year"],
  [() => DateTime.toUnix(UTC, 2n ** 4_194_239n), "DateTime.toUnix: the unit makes the result"],
])("too large %#: $1", (use, text) => expectRefusal(use, "too_large", text));

const BAD_ZONE = ex`~U[2024-01-01 00:00:00Z]`.put(atom("time_zone"), null);

test.each([
  [() => Day.add(new Date(0), 1), "not JavaScript's Date; pass its toISOString()"],
  [() => Day.add("2023-02-29", 1), "Date.add: the first argument must be a valid Date, Naive"],
  [() => Day.diff(DAY, inYear(2023)), "Date.diff: the second argument must be a valid"],
  [() => Day.toErl(DAY.put(atom("calendar"), atom("Elixir.Julian"))), "must be a valid"],
  [() => Day.toErl(struct("User", { secret: 1 })), "not %User{...}"],
  [() => Day.add(undefined, 1), "not undefined"],
  [() => Day.add("2024-02-29T23:00:00-05:00", 1), "has one clock time in UTC and another"],
  [() => Time.add("12:00:00Z", 1), "must be a valid Time, NaiveDateTime or DateTime"],
  [() => DateTime.add("2023-02-29T12:00:00+01:00", 1), "must be a valid DateTime"],
  [() => DateTime.toUnix({ ...PARIS, stdOffset: 0 }), "must be a valid DateTime"],
  [() => DateTime.toUnix({ ...PARIS, utcOffset: "3600" }), "must be a valid DateTime"],
  [() => DateTime.toUnix({ ...PARIS, timeZone: null }), "must be a valid DateTime"],
  [() => DateTime.toUnix({ ...PARIS, precision: 7 }), "must be a valid DateTime"],
  [() => DateTime.toUnix(BAD_ZONE.put(atom("utc_offset"), 86_400)), "must be a valid DateTime"],
  [() => DateTime.toString(BAD_ZONE), "the names of the DateTime's zone must be text"],
  [() => DateTime.add(PARIS, 1), 'the zone "Europe/Paris" needs a time zone database'],
  [() => DateTime.shiftZone(UTC), "DateTime.shiftZone: the time zone must be a string"],
  [() => DateTime.now("Etc/UTC", "Tz"), "the time zone database must be Calendar.UTCOnly"],
  [() => DateTime.add(UTC, 1, "day", "Tz"), "DateTime.add: the time zone database"],
  [() => DateTime.shift(UTC, {}, "Tz"), "DateTime.shift: the time zone database"],
  [() => DateTime.fromUnix(1, "native"), "DateTime.fromUnix: the unit must be"],
  [() => DateTime.utcNow("nanosecond"), "DateTime.utcNow: the unit must be"],
  [() => Day.convert(DAY), "Date.convert: the calendar must be Calendar.ISO"],
  [() => Day.newOrThrow(2023, 2, 29), "cannot take 2023, 2, 29; the reason is :invalid_date"],
  [() => Time.fromSecondsAfterMidnight(0, tuple(1e6, 6)), "the microsecond must be"],
  [() => NaiveDateTime.new(2024, 2, 29), "NaiveDateTime.new: the hour must be an integer"],
  [() => Time.shift("12:00:00.123", "PT0.5S"), "past the precision of {623000, 1}"],
  [() => Day.shift(DAY, { days: 1 }), '"days" is no option'],
  [() => Day.shift(DAY, { hour: 1 }), "Date.shift: the duration cannot have hours"],
  [() => Day.shift(DAY, { day: 1.5 }), "the duration's day must be an integer"],
  [() => Day.shift(DAY, new Date(0)), "Date.shift: the duration must be"],
  [() => Day.shift(DAY, DAY), "Date.shift: the duration must be"],
  [() => Day.shift(DAY, `P${"9".repeat(100)}D`), "Date.shift: the duration must be"],
  [() => Day.shift(DAY), "Date.shift: the duration must be"],
  [() => add(DAY, 1, "hour"), 'add: the unit of a Date must be "day"'],
  [() => diff(DAY, DAY, "second"), 'diff: the unit of a Date must be "day"'],
  [() => diff(NAIVE, UTC), "diff: both must be of one kind"],
  [() => compare(DAY, NAIVE), "compare: both must be of one kind"],
  [() => truncate(DAY, "second"), "truncate: the first argument is a Date"],
  [() => shift(1, {}), "shift: the first argument must be a valid Date, Time, NaiveDateTime or"],
])("refusal %#: $1", (use, text) => expectRefusal(use, "bad_argument", text));

test.each([
  [Day.new, 2024, 1, 1],
  [Day.utcToday],
  [Day.fromIso8601, "2024-01-01"],
  [Day.fromGregorianDays, 1],
  [Day.convert, DAY],
  [Time.new, 1, 1, 1, 1],
  [Time.utcNow],
  [NaiveDateTime.new, 2024, 1, 1, 1, 1, 1, 1],
  [DateTime.fromUnix, 1, 1],
  [DateTime.fromIso8601, UTC],
  [DateTime.fromGregorianSeconds, 1, [0, 0]],
])("another calendar is refused %#", (call, ...args) => {
  const use = () => call(...args, atom("Elixir.Calendar.Julian"));
  expectRefusal(use, "bad_argument", "the calendar must be Calendar.ISO");
});
