// A DateTime in any time zone, as an object.

import {
  addSeconds,
  type DateAndTime,
  hiddenMicroseconds,
  isValidDate,
  MAX_SIGIL_YEAR,
  MICROSECOND_DIGITS,
  offsetText,
  SECONDS_A_DAY,
} from "../../base/calendar.js";
import { OBJECT_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { buildCalendar } from "../../elixir-structs/build.js";
import { parseIso } from "../../elixir-structs/iso8601.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { DATE_TIME, isoText, UTC, type Zone } from "../../terms/structs/calendar.js";
import type { Context } from "../context.js";
import { isRecord, isText } from "../converter.js";
import type { Field } from "../description.js";
import { Failure, MISMATCH, withPart } from "../failure.js";
import { recordLook } from "../looks.js";
import { writerOf } from "../write.js";
import { fieldsWriter } from "../write-fields.js";
import type { Leaf } from "./leaf.js";
import { calendarBytes, dateFailure, exactCalendar, NO_SUCH_DAY } from "./struct-text.js";
import { calendarLeaf, INTEGER, integerInLeaf, STRING } from "./table.js";

/** A `DateTime` with its time zone. */
export interface ZonedDateTime {
  /**
   * The wall time and its whole offset, such as `"2024-07-01T13:45:00+02:00"`, which `new Date`
   * takes. ISO 8601 cannot write an offset that has seconds, so such a time is given in UTC.
   */
  iso: string;
  /** The zone's name, such as `"Europe/Paris"`. */
  timeZone: string;
  /** Its abbreviation at that time, such as `"CEST"`. */
  zoneAbbr: string;
  /** The seconds by which the zone's standard time is ahead of UTC. */
  utcOffset: number;
  /** The seconds that daylight saving time adds to `utcOffset`. */
  stdOffset: number;
  /** How many digits of a second Elixir shows. Without it, as many as `iso` has. */
  precision?: number | undefined;
}

/** The properties of a `ZonedDateTime`, once each has been checked by itself. */
type ZonedRow = [string, string, string, number, number, number | undefined];

const PROPERTIES = 6;
const SECONDS_A_MINUTE = 60;
/** `new Date` takes a year before 0 or after 9999 only with a sign and this many digits. */
const EXPANDED_YEAR_DIGITS = 6;

const HUGE_OFFSET = /* @__PURE__ */ new Failure("its offsets add up to a day or more");

export function zonedLeaf(): Leaf<"zonedDateTime"> {
  const digits = integerInLeaf({ min: 0, max: MICROSECOND_DIGITS });
  const fields: Field[] = [
    { name: "iso", value: STRING },
    { name: "timeZone", value: STRING },
    { name: "zoneAbbr", value: STRING },
    { name: "utcOffset", value: INTEGER },
    { name: "stdOffset", value: INTEGER },
    { name: "precision", value: { kind: "optional", inner: digits, fallback: undefined } },
  ];
  const writeFields = fieldsWriter(fields, writerOf, "strip");
  return {
    kind: "leaf",
    name: "zonedDateTime",
    settings: undefined,
    read: readZoned,
    write(input, context) {
      if (!isRecord(input)) return MISMATCH;
      const row = writeFields(input, context);
      return row instanceof Failure ? row : writeZoned(row as ZonedRow, context);
    },
    expected: (reads) =>
      reads ? "a DateTime struct" : "an object with iso, timeZone, zoneAbbr, utcOffset, stdOffset",
    looks: () => [recordLook(fields)],
    heads: () => [{ container: "map" }],
    takesObjects: true,
  };
}

function readZoned(input: unknown, context: Context): ZonedDateTime | Failure {
  const value = exactCalendar(DATE_TIME, input, context);
  if (value instanceof Failure) return value;
  const { date, time, zone } = value as DateAndTime & { zone: Zone };
  const { name: timeZone, abbreviation: zoneAbbr, utcOffset, stdOffset } = zone;
  if (!isText(timeZone) || !isText(zoneAbbr)) return new Failure("its zone's names are not text");
  if (Math.abs(utcOffset + stdOffset) >= SECONDS_A_DAY) return HUGE_OFFSET;
  const failure = dateFailure(date);
  if (failure !== undefined) return failure;
  // The names are copies if the term spelled them as bytes.
  const namesBytes = timeZone.length + zoneAbbr.length;
  context.spend(OBJECT_BYTES + PROPERTIES * SLOT_BYTES + namesBytes);
  const hidesDigits = hiddenMicroseconds(time) !== 0;
  const shown = hidesDigits ? { ...time, precision: MICROSECOND_DIGITS } : time;
  const iso = textOf({ date, time: shown }, zone);
  const zoned: ZonedDateTime = { iso, timeZone, zoneAbbr, utcOffset, stdOffset };
  if (hidesDigits) zoned.precision = time.precision;
  return zoned;
}

function textOf(wall: DateAndTime, zone: Zone): string {
  const offset = zone.utcOffset + zone.stdOffset;
  const { date, time } = hasSeconds(offset) ? addSeconds(wall, -offset) : wall;
  const text = isoText({ date, time, zone: hasSeconds(offset) ? UTC : zone });
  if (date.year >= 0 && date.year <= MAX_SIGIL_YEAR) return text;
  const digits = String(Math.abs(date.year)).padStart(EXPANDED_YEAR_DIGITS, "0");
  return text.replace(/^-?\d+/, (date.year < 0 ? "-" : "+") + digits);
}

/** Most zones had such an offset until they took up standard time. */
function hasSeconds(offset: number): boolean {
  return offset % SECONDS_A_MINUTE !== 0;
}

function writeZoned(row: ZonedRow, context: Context): TermMap | Failure {
  const [iso, name, abbreviation, utcOffset, stdOffset, precision] = row;
  if (Math.abs(utcOffset + stdOffset) >= SECONDS_A_DAY) return HUGE_OFFSET;
  const wall = wallTime(iso, utcOffset + stdOffset);
  if (wall instanceof Failure) {
    const example = "2024-07-01T13:45:00+02:00";
    const expected = calendarLeaf({ struct: DATE_TIME, example, precision: undefined });
    const part = { step: "iso", expected, input: iso, failure: wall };
    return withPart(undefined, part, context);
  }
  context.spend(calendarBytes(DATE_TIME));
  return buildCalendar({
    date: wall.date,
    time: precision === undefined ? wall.time : { ...wall.time, precision },
    zone: { name, abbreviation, utcOffset, stdOffset },
  });
}

/** The wall time that `text` stands for, in a zone that is `offset` seconds ahead of UTC. */
function wallTime(text: string, offset: number): DateAndTime | Failure {
  const parsed = parseIso(DATE_TIME, text);
  if (parsed?.offset === undefined) return MISMATCH;
  if (parsed.fractionDigits > MICROSECOND_DIGITS) {
    return new Failure(`a second has at most ${MICROSECOND_DIGITS} digits`);
  }
  const given = { date: parsed.date!, time: parsed.time! };
  if (!isValidDate(given.date)) return NO_SUCH_DAY;
  if (hasSeconds(offset)) {
    if (parsed.offset !== 0) return new Failure("the zone's offset has seconds, so give it in UTC");
  } else if (parsed.offset !== offset) {
    return new Failure(`utcOffset and stdOffset add up to ${offsetText(offset)}`);
  }
  const wall = hasSeconds(offset) ? addSeconds(given, offset) : given;
  return dateFailure(wall.date) ?? wall;
}
