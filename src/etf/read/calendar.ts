// Reads dates and times as ISO 8601 text, straight from their bytes. The first struct of each kind
// is decoded as a term, and `learnCalendar` records its layout: the offsets of its numbers, and the
// fixed bytes around them. A later struct with the same fixed bytes needs only its numbers read.

import { isExactDate, isExactTime, isoDigits, MICROSECOND_DIGITS } from "../../base/calendar.js";
import { STRING_BYTES } from "../../base/heap-sizes.js";
import { FLOAT_WIDTH } from "../../base/wire-bytes.js";
import { knownStructOf } from "../../convert/struct-text.js";
import { STRUCT_KEY } from "../../terms/atom.js";
import { TermMap } from "../../terms/map/term-map.js";
import { CALENDAR_STRUCTS, DATE_TIME, isUtc, readCalendar } from "../../terms/structs/calendar.js";
import type { KnownStruct } from "../../terms/structs/known-struct.js";
import type { Term } from "../../terms/term.js";
import { type CalendarLayout, calendarLayoutAt } from "../scan/calendar-layout.js";
import { MAP_EXT } from "../tags.js";
import { enter, mapBytes } from "./direct.js";
import { type Input, KnownAtoms } from "./input.js";

/**
 * How many layouts are cached for each struct. One sender needs up to two, because microseconds
 * take either one byte or four.
 */
const LAYOUTS_A_STRUCT = 4;
/**
 * Learning a layout is charged as this many keys against `Input.newKeysLeft`, which bounds how many
 * layouts one input can make the decoder learn.
 */
const KEYS_A_LAYOUT = 16;
/** A DateTime takes less than half this many bytes, unless it is padded as no BEAM pads it. */
const MAX_LAYOUT_BYTES = 512;
/**
 * The heap for the tuple of microseconds, the zone's names, and the text that `toJS` would join.
 */
const PARTS_BYTES = 20 * STRING_BYTES;

const DATE_LENGTH = "2024-02-29".length;
const SECONDS_END = "2024-02-29T13:45:00".length;

/** Recognises the structs that have one layout, and reads their numbers. */
class CalendarMatcher {
  readonly #layout: CalendarLayout;
  /**
   * The next three fields are what decoding the struct would count towards the limits: its
   * elements, the levels of nesting inside it, and its heap.
   */
  readonly #parts: number;
  readonly #levels: number;
  readonly #bytes: number;
  readonly #isZoned: boolean;
  readonly #atoms: KnownAtoms;
  /**
   * The fixed bytes around the numbers. Runs of eight bytes or more are compared as floats, and
   * shorter runs as 32-bit words.
   */
  readonly #floatOffsets: Int32Array;
  readonly #floats: Float64Array;
  readonly #wordOffsets: Int32Array;
  readonly #words: Int32Array;
  /** The one byte between the microseconds and their precision. */
  readonly #precisionTag: number;

  constructor(layout: CalendarLayout, map: TermMap, view: DataView, start: number) {
    this.#layout = layout;
    this.#parts = 2 * map.size + 2;
    this.#levels = layout.hour === 0 ? 0 : 1;
    this.#bytes = mapBytes(map.size) + PARTS_BYTES;
    this.#isZoned = map.size === DATE_TIME.keys.length;
    this.#atoms = new KnownAtoms([...map.keys(), ...map.values()]);
    this.#floatOffsets = offsetsCovering(layout, FLOAT_WIDTH, Number.POSITIVE_INFINITY);
    this.#floats = Float64Array.from(this.#floatOffsets, (at) => view.getFloat64(start + at, true));
    this.#wordOffsets = offsetsCovering(layout, 4, FLOAT_WIDTH - 1);
    this.#words = this.#wordOffsets.map((at) => view.getInt32(start + at, true));
    this.#precisionTag = view.getUint8(start + Math.max(layout.precision - 1, 0));
  }

  /**
   * Whether comparing floats proves that their bytes are equal. The only equal floats with
   * different bits are 0 and -0, and the fixed bytes of a usual struct contain neither.
   */
  get isReliable(): boolean {
    return !this.#floats.includes(0);
  }

  /** Whether the struct at `start` has this layout. */
  matches({ view, end }: Input, start: number): boolean {
    const { length, precision } = this.#layout;
    if (start + length > end) return false;
    const floats = this.#floats;
    const floatOffsets = this.#floatOffsets;
    for (let i = 0; i < floats.length; i++) {
      if (view.getFloat64(start + floatOffsets[i]!, true) !== floats[i]) return false;
    }
    const words = this.#words;
    const wordOffsets = this.#wordOffsets;
    for (let i = 0; i < words.length; i++) {
      if (view.getInt32(start + wordOffsets[i]!, true) !== words[i]) return false;
    }
    return precision === 0 || view.getUint8(start + precision - 1) === this.#precisionTag;
  }

  /**
   * Steps over a struct for which `matches` is true, and returns its text. Returns `undefined` if
   * the struct is invalid, or if text would lose some of its value.
   */
  read(input: Input, start: number, depth: number): string | undefined {
    const text = this.#textAt(input.view, start);
    if (text === undefined) return undefined;
    input.pos = start;
    enter(input, depth + this.#levels, this.#parts, this.#bytes);
    input.countAtoms(this.#atoms);
    input.pos = start + this.#layout.length;
    return text;
  }

  #textAt(view: DataView, start: number): string | undefined {
    const at = this.#layout;
    const hasDate = at.year !== 0;
    const year = hasDate ? view.getInt32(start + at.year) : 0;
    const month = hasDate ? view.getUint8(start + at.month) : 1;
    const day = hasDate ? view.getUint8(start + at.day) : 1;
    if (!isExactDate(year, month, day)) return undefined;
    if (at.hour === 0) return isoDigits(year, month, day, 0, 0, 0, 0).slice(0, DATE_LENGTH);
    const hour = view.getUint8(start + at.hour);
    const minute = view.getUint8(start + at.minute);
    const second = view.getUint8(start + at.second);
    const fraction = start + at.microsecond;
    const microsecond = at.isWide ? view.getInt32(fraction) : view.getUint8(fraction);
    const precision = view.getUint8(start + at.precision);
    if (!isExactTime(hour, minute, second, microsecond, precision)) return undefined;
    const full = isoDigits(year, month, day, hour, minute, second, microsecond);
    if (this.#isZoned && precision === MICROSECOND_DIGITS) return full;
    const end = precision === 0 ? SECONDS_END : SECONDS_END + 1 + precision;
    const text = full.slice(hasDate ? 0 : DATE_LENGTH + 1, end);
    return this.#isZoned ? `${text}Z` : text;
  }
}

/** The offsets of pieces of `width` bytes that cover each run of `width` to `most` bytes. */
function offsetsCovering({ runs }: CalendarLayout, width: number, most: number): Int32Array {
  const offsets: number[] = [];
  for (const [start, end] of runs) {
    if (end - start < width || end - start > most) continue;
    for (let at = start; at < end; at += width) offsets.push(Math.min(at, end - width));
  }
  return Int32Array.from(offsets);
}

/**
 * The latest matchers, indexed by the struct's number of keys, which differs for all four structs.
 */
const matchers: (CalendarMatcher[] | undefined)[] = [];

/**
 * If the map of `size` keys at `start` is a calendar struct with a known layout, steps over the
 * struct and returns its text. Otherwise returns `undefined`, and leaves the position unchanged.
 */
export function readCalendarText(
  input: Input,
  start: number,
  size: number,
  depth: number,
): string | undefined {
  const candidates = size < matchers.length ? matchers[size] : undefined;
  if (candidates === undefined) return undefined;
  for (let i = 0; i < candidates.length; i++) {
    if (candidates[i]!.matches(input, start)) return candidates[i]!.read(input, start, depth);
  }
  return undefined;
}

/**
 * Records the layout of `term`, just decoded from `start`, if `term` is a calendar struct that has
 * no time zone or is in UTC.
 */
export function learnCalendar(input: Input, start: number, term: Term): void {
  if (input.newKeysLeft < KEYS_A_LAYOUT || !(term instanceof TermMap)) return;
  const struct = CALENDAR_STRUCTS.find(({ keys }) => keys.length === term.size);
  if (struct === undefined || struct !== knownStructOf(term.fetch(STRUCT_KEY))) return;
  input.newKeysLeft -= KEYS_A_LAYOUT;
  const known = matchers[term.size] ?? [];
  if (!isPlainCalendar(struct, term) || known.some((each) => each.matches(input, start))) return;
  const layout = input.bytes[start] === MAP_EXT ? calendarLayoutAt(input.bytes, start) : undefined;
  if (layout === undefined || layout.length > MAX_LAYOUT_BYTES) return;
  const matcher = new CalendarMatcher(layout, term, input.view, start);
  if (matcher.isReliable) matchers[term.size] = [matcher, ...known.slice(0, LAYOUTS_A_STRUCT - 1)];
}

function isPlainCalendar(struct: KnownStruct, map: TermMap): boolean {
  const value = struct.isExact(map) ? readCalendar(struct, map) : undefined;
  return value !== undefined && (value.zone === undefined || isUtc(value.zone));
}
