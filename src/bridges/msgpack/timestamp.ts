// MessagePack's timestamp extension, to and from a DateTime.

import {
  decodeTimestampToTimeSpec,
  EXT_TIMESTAMP,
  ExtData,
  encodeTimeSpecToTimestamp,
} from "@msgpack/msgpack";
import { isValidDate } from "../../base/calendar.js";
import { DecodeError, EncodeError } from "../../base/errors.js";
import { buildUtcDateTime } from "../../elixir-structs/build.js";
import { type CalendarValue, isoText } from "../../terms/structs/calendar.js";
import type { Term } from "../../terms/term.js";

/**
 * The payload sizes that the specification allows for a timestamp:
 * https://github.com/msgpack/msgpack/blob/master/spec.md
 */
const TIMESTAMP_LENGTHS = [4, 8, 12];
const NANOSECONDS = 1_000_000_000;

/**
 * Converts a timestamp's payload to a UTC `DateTime` struct, dropping what is finer than a
 * microsecond.
 */
export function dateTimeOf(payload: Uint8Array, start: number): Term {
  if (TIMESTAMP_LENGTHS.includes(payload.length)) {
    const { sec, nsec } = decodeTimestampToTimeSpec(payload);
    const date = new Date(1000 * sec);
    if (nsec < NANOSECONDS && !Number.isNaN(date.getTime())) {
      return buildUtcDateTime(date, Math.floor(nsec / 1000));
    }
  }
  throw new DecodeError("bad_extension", start, "a timestamp is malformed or out of range");
}

/** The timestamp of the instant that a DateTime names. Its zone and its precision are dropped. */
export function timestampOf(value: CalendarValue): ExtData {
  const { date, time, zone } = value as {
    [Part in keyof CalendarValue]-?: NonNullable<CalendarValue[Part]>;
  };
  // `Date.UTC` would take the years 0 to 99 for 1900 to 1999.
  const midnight = new Date(0).setUTCFullYear(date.year, date.month - 1, date.day) / 1000;
  const local = midnight + 3600 * time.hour + 60 * time.minute + time.second;
  const sec = local - zone.utcOffset - zone.stdOffset;
  if (!isValidDate(date) || Number.isNaN(new Date(1000 * sec).getTime())) {
    const reason = `the DateTime ${isoText(value)} does not exist, or is out of a timestamp's range`;
    throw new EncodeError("not_a_term", reason);
  }
  const payload = encodeTimeSpecToTimestamp({ sec, nsec: 1000 * time.microsecond });
  return new ExtData(EXT_TIMESTAMP, payload);
}
