// Two DateTimes from one sender differ only in a dozen of their 220 bytes. A layout says where
// those are, so that a reader can compare the rest at once and pick the numbers out, and a writer
// can copy the rest and fill the numbers in.

import { platform } from "../../base/platform.js";
import * as tags from "../tags.js";
import { extentAt, skipPart } from "./extent.js";

/** Where each number of a calendar struct is, from its map's tag. One that it lacks is at 0. */
export interface CalendarLayout {
  readonly length: number;
  /** Four bytes. */
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  /** Four bytes if `isWide`, and otherwise one, as the rest are. */
  microsecond: number;
  isWide: boolean;
  precision: number;
  /** The `[start, end]` of each run of bytes that holds no number. */
  readonly runs: [start: number, end: number][];
}

const BYTE_FIELDS = ["month", "day", "hour", "minute", "second"] as const;

/**
 * The layout of the well-formed calendar struct at `start`, or `undefined` if a number in it has an
 * unusual tag. `bytes` must be a view that `platform` takes.
 */
export function calendarLayoutAt(bytes: Uint8Array, start: number): CalendarLayout | undefined {
  const length = skipPart(bytes, start) - start;
  // biome-ignore format: one group of fields to a line
  const layout: CalendarLayout = {
    length, runs: [[0, length]],
    year: 0, month: 0, day: 0,
    hour: 0, minute: 0, second: 0, microsecond: 0, isWide: false, precision: 0,
  };
  let isUsual = true;
  /** Takes the number with this tag at `at` out of the last run, and gives its offset. */
  const cutOut = (at: number, tag: number): number => {
    isUsual &&= bytes[at] === tag;
    layout.runs.at(-1)![1] = at + 1 - start;
    layout.runs.push([skipPart(bytes, at) - start, length]);
    return at + 1 - start;
  };
  for (let key = start + extentAt(bytes, start)!.size; key < start + length; ) {
    const value = skipPart(bytes, key);
    const name = atomNameAt(bytes, key, value);
    const byteField = BYTE_FIELDS.find((field) => field === name);
    if (byteField !== undefined) layout[byteField] = cutOut(value, tags.SMALL_INTEGER_EXT);
    else if (name === "year") layout.year = cutOut(value, tags.INTEGER_EXT);
    else if (name === "microsecond") {
      const first = value + extentAt(bytes, value)!.size;
      layout.isWide = bytes[first] === tags.INTEGER_EXT;
      layout.microsecond = cutOut(first, layout.isWide ? tags.INTEGER_EXT : tags.SMALL_INTEGER_EXT);
      layout.precision = cutOut(skipPart(bytes, first), tags.SMALL_INTEGER_EXT);
      isUsual &&= bytes[value] === tags.SMALL_TUPLE_EXT;
    }
    isUsual &&= tags.isAtomTag(bytes[key]);
    key = skipPart(bytes, value);
  }
  return isUsual ? layout : undefined;
}

function atomNameAt(bytes: Uint8Array, start: number, end: number): string {
  const isShort = bytes[start] === tags.SMALL_ATOM_UTF8_EXT || bytes[start] === tags.SMALL_ATOM_EXT;
  return platform.readAscii(bytes, Math.min(start + (isShort ? 2 : 3), end), end);
}
