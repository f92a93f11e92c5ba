// A DateTime in any time zone, as an object.

import type { ZonedDateTime } from "../../base/calendar.js";
import { type DateAndTime, MICROSECOND_DIGITS } from "../../base/calendar.js";
import { OBJECT_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { buildCalendar } from "../../elixir-structs/build.js";
import { wallTime, zonedObject } from "../../elixir-structs/zoned.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { DATE_TIME, hasHugeOffset, type Zone } from "../../terms/structs/calendar.js";
import type { Context } from "../context.js";
import { isRecord, isText } from "../converter.js";
import type { Field } from "../description.js";
import { Failure, MISMATCH, withPart } from "../failure.js";
import { recordType } from "../value-types.js";
import { writerOf } from "../write.js";
import { fieldsWriter } from "../write-fields.js";
import type { Leaf } from "./leaf.js";
import { calendarBytes, dateFailure, exactCalendar } from "./struct-text.js";
import { calendarLeaf, INTEGER, integerInLeaf, STRING } from "./table.js";

export type { ZonedDateTime };

/** The properties of a `ZonedDateTime`, after each has been checked separately. */
type ZonedRow = [string, string, string, number, number, number | undefined];

const PROPERTIES = 6;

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
    valueTypes: () => [recordType(fields)],
    heads: () => [{ container: "map" }],
    takesObjects: true,
  };
}

function readZoned(input: unknown, context: Context): ZonedDateTime | Failure {
  const value = exactCalendar(DATE_TIME, input, context);
  if (value instanceof Failure) return value;
  const { date, time, zone } = value as DateAndTime & { zone: Zone };
  const { name: timeZone, abbreviation: zoneAbbr } = zone;
  if (!isText(timeZone) || !isText(zoneAbbr)) return new Failure("its zone's names are not text");
  if (hasHugeOffset(zone)) return HUGE_OFFSET;
  const failure = dateFailure(date);
  if (failure !== undefined) return failure;
  // If the term held the zone's names as bytes, the strings are copies, which take heap.
  const namesBytes = timeZone.length + zoneAbbr.length;
  context.spend(OBJECT_BYTES + PROPERTIES * SLOT_BYTES + namesBytes);
  return zonedObject({ date, time }, zone);
}

function writeZoned(row: ZonedRow, context: Context): TermMap | Failure {
  const [iso, name, abbreviation, utcOffset, stdOffset, precision] = row;
  const zone = { name, abbreviation, utcOffset, stdOffset };
  if (hasHugeOffset(zone)) return HUGE_OFFSET;
  const wall = checkedWallTime(iso, utcOffset + stdOffset);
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
    zone,
  });
}

function checkedWallTime(text: string, offset: number): DateAndTime | Failure {
  const wall = wallTime(text, offset);
  if (wall === undefined) return MISMATCH;
  return typeof wall === "string" ? new Failure(wall) : (dateFailure(wall.date) ?? wall);
}
