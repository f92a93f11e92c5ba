import { atom, ex, inspect, struct, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { testSchema } from "../support/schemas.js";

const Zoned = s.zonedDateTime();

// biome-ignore format: one group of fields to a line
const paris = (fields = {}) => struct("DateTime", {
  calendar: atom("Elixir.Calendar.ISO"), year: 2024, month: 7, day: 1,
  hour: 0, minute: 5, second: 7, microsecond: tuple(0, 0),
  time_zone: "Europe/Paris", zone_abbr: "CEST", utc_offset: 3600, std_offset: 3600,
  ...fields,
});
const value = (iso, properties = {}) => ({
  iso,
  timeZone: "Europe/Paris",
  zoneAbbr: "CEST",
  utcOffset: 3600,
  stdOffset: 3600,
  ...properties,
});
const ISO = "2024-07-01T00:05:07+02:00";
const MEAN_TIME = { utcOffset: 561, stdOffset: 0 };

const unreadable = (fields, reason) => [
  paris(fields),
  `expected a DateTime struct, found a DateTime struct (${reason})`,
];
const badText = (iso, reason, properties) => [
  value(iso, properties),
  ["iso", `expected text such as "2024-07-01T13:45:00+02:00", found "${iso}"${reason}`],
];
const AN_OBJECT = "expected an object with iso, timeZone, zoneAbbr, utcOffset, stdOffset";

testSchema("zonedDateTime", Zoned, {
  both: [
    [paris(), value(ISO)],
    [paris({ microsecond: tuple(250_000, 3) }), value("2024-07-01T00:05:07.250+02:00")],
    [
      paris({ microsecond: tuple(250_001, 3) }),
      value("2024-07-01T00:05:07.250001+02:00", { precision: 3 }),
    ],
    [paris({ utc_offset: -12_600 }), value("2024-07-01T00:05:07-02:30", { utcOffset: -12_600 })],
    [paris({ std_offset: -3600 }), value("2024-07-01T00:05:07+00:00", { stdOffset: -3600 })],
    [paris({ utc_offset: 561, std_offset: 0 }), value("2024-06-30T23:55:46Z", MEAN_TIME)],
    [paris({ year: 0 }), value("0000-07-01T00:05:07+02:00")],
    [paris({ year: 9999 }), value("9999-07-01T00:05:07+02:00")],
    [paris({ year: -1 }), value("-000001-07-01T00:05:07+02:00")],
    [paris({ year: 10_000 }), value("+010000-07-01T00:05:07+02:00")],
    [
      ex`~U[2024-07-01 00:05:07Z]`,
      value("2024-07-01T00:05:07Z", {
        timeZone: "Etc/UTC",
        zoneAbbr: "UTC",
        utcOffset: 0,
        stdOffset: 0,
      }),
    ],
  ],
  reads: [[paris({ zone_abbr: bytes(67, 69, 83, 84) }), value(ISO)]],
  writes: [
    [value("2024-07-01 00:05:07+02"), paris()],
    [value(ISO, { precision: 6 }), paris({ microsecond: tuple(0, 6) })],
  ],
  unreadable: [
    [ex`~N[2024-07-01 00:05:07]`, "expected a DateTime struct, found a NaiveDateTime struct"],
    unreadable({ extra: 1 }, "its fields are missing, extra or of an unknown kind"),
    unreadable({ calendar: atom("other") }, "its fields are missing, extra or of an unknown kind"),
    unreadable({ month: 2, day: 30 }, "there is no such day"),
    unreadable({ time_zone: atom("paris") }, "its zone's names are not text"),
    unreadable({ zone_abbr: bytes(255) }, "its zone's names are not text"),
    unreadable({ utc_offset: -90_000 }, "its offsets add up to a day or more"),
  ],
  unwritable: [
    [ISO, `${AN_OBJECT}, found "${ISO}"`],
    [
      value(ISO, { zoneAbbr: undefined, utcOffset: 0.5, precision: 7 }),
      ["zoneAbbr", "expected a string, found nothing"],
      ["utcOffset", "expected a safe integer, found 0.5"],
      ["precision", "expected an integer from 0 to 6, found 7"],
    ],
    [
      value(ISO, { utcOffset: 82_800 }),
      `${AN_OBJECT}, found a plain object (its offsets add up to a day or more)`,
    ],
    badText("2024-07-01T00:05:07", ""),
    badText("yesterday", ""),
    badText("2024-07-01T00:05:07Z", " (utcOffset and stdOffset add up to +02:00)"),
    badText("2024-07-01T00:05:07.1234567+02:00", " (a second has at most 6 digits)"),
    badText("2024-02-30T00:05:07Z", " (there is no such day)", MEAN_TIME),
    badText("+200001-07-01T00:05:07+02:00", " (its year is beyond 200000)"),
    badText(
      "2024-07-01T00:05:07+00:09",
      " (the zone's offset has seconds, so give it in UTC)",
      MEAN_TIME,
    ),
  ],
});

test("it remembers its member beside an object that looks like it", () => {
  const [text, seconds] = [s.string, s.integer];
  const names = { iso: text, timeZone: text, zoneAbbr: text };
  const Copy = s.struct("Copy", { ...names, utcOffset: seconds, stdOffset: seconds });
  for (const Either of [s.union(Zoned, Copy), s.union(Copy, Zoned)]) {
    for (const term of [paris(), struct("Copy", value(ISO))]) {
      expect(inspect(Either.toTerm({ ...Either.fromTerm(term) }))).toBe(inspect(term));
    }
  }
});
