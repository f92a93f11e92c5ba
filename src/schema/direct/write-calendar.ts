// Writes ISO 8601 text as the bytes of a calendar struct, by copying the bytes of a sample struct
// (a `Model`) and filling in the numbers. This writer accepts the form of text that reading
// produces, and leaves any other form to `viaTerm`.

import {
  char,
  isExactDate,
  isExactTime,
  LAST_DIGIT_UNITS,
  MICROSECOND_DIGITS,
} from "../../base/calendar.js";
import { platform } from "../../base/platform.js";
import { buildCalendar } from "../../elixir-structs/build.js";
import { encode } from "../../etf/encode.js";
import { type CalendarLayout, calendarLayoutAt } from "../../etf/scan/calendar-layout.js";
import { BINARY_HEADER_BYTES } from "../../etf/tags.js";
import { DATE, DATE_TIME, TIME, UTC } from "../../terms/structs/calendar.js";
import type { KnownStruct } from "../../terms/structs/known-struct.js";
import type { CalendarSettings } from "../leaf/leaf.js";
import { calendarBytes } from "../leaf/struct-text.js";
import type { Writer } from "./engine.js";

const DATE_LENGTH = "2024-02-29".length;
const TIME_LENGTH = "13:45:00".length;
const MAX_LENGTH = "2024-02-29T13:45:00.123456Z".length;
/** The largest integer that is encoded in one byte. A larger integer takes four. */
const MAX_BYTE = 255;
/** The result for characters that are not digits. It fails every range check, even inside a sum. */
const NO_DIGITS = -1_000_000;

interface Model {
  readonly bytes: Uint8Array;
  readonly layout: CalendarLayout;
}

/** Two models for each struct: the first has microseconds of one byte, and the second of four. */
const models = /* @__PURE__ */ new Map<KnownStruct, readonly [Model, Model]>();

function modelsOf(struct: KnownStruct): readonly [Model, Model] {
  const pair = models.get(struct) ?? [modelOf(struct, 0), modelOf(struct, MAX_BYTE + 1)];
  models.set(struct, pair);
  return pair;
}

function modelOf(struct: KnownStruct, microsecond: number): Model {
  const term = buildCalendar({
    date: struct === TIME ? undefined : { year: MAX_BYTE + 1, month: 1, day: 1 },
    time:
      struct === DATE ? undefined : { hour: 0, minute: 0, second: 0, microsecond, precision: 6 },
    zone: struct === DATE_TIME ? UTC : undefined,
  });
  const { buffer, length } = encode(term);
  const layout = calendarLayoutAt(platform.view(buffer, 0, length), 1)!;
  return { bytes: new Uint8Array(buffer, 1, layout.length), layout };
}

export function calendarWriter(settings: CalendarSettings, viaTerm: Writer): Writer {
  const { struct } = settings;
  const [narrow, wide] = modelsOf(struct);
  const termBytes = calendarBytes(struct);
  const spelling = new Spelling(struct);
  return (text, at, call) => {
    if (typeof text !== "string" || text.length > MAX_LENGTH) return viaTerm(text, at, call);
    const { output, context } = call;
    // Bytes are much faster to read than characters. So the text is first written to the output,
    // parsed there, and then overwritten by the struct.
    const end = output.putText(at, text);
    const { view } = output;
    const value = end < 0 ? undefined : spelling.read(view, at + BINARY_HEADER_BYTES, end);
    const precision = settings.precision ?? value?.precision ?? 0;
    if (value === undefined || !isExact(value, precision)) return viaTerm(text, at, call);
    const { bytes, layout } = value.microsecond > MAX_BYTE ? wide : narrow;
    context.budget.spend(termBytes);
    output.bytes.set(bytes, at);
    fill(view, at, layout, value, precision);
    return at + layout.length;
  };
}

function isExact(value: Spelling, precision: number): boolean {
  return (
    value.year > MAX_BYTE &&
    isExactDate(value.year, value.month, value.day) &&
    isExactTime(value.hour, value.minute, value.second, value.microsecond, precision)
  );
}

function fill(
  view: DataView,
  at: number,
  layout: CalendarLayout,
  value: Spelling,
  precision: number,
): void {
  if (layout.year !== 0) {
    view.setInt32(at + layout.year, value.year);
    view.setUint8(at + layout.month, value.month);
    view.setUint8(at + layout.day, value.day);
  }
  if (layout.hour === 0) return;
  view.setUint8(at + layout.hour, value.hour);
  view.setUint8(at + layout.minute, value.minute);
  view.setUint8(at + layout.second, value.second);
  if (value.microsecond > MAX_BYTE) view.setInt32(at + layout.microsecond, value.microsecond);
  else view.setUint8(at + layout.microsecond, value.microsecond);
  view.setUint8(at + layout.precision, precision);
}

/**
 * Parses the text of one kind of struct into the fields of this object. A field that the struct
 * lacks keeps its initial value, which is valid.
 */
class Spelling {
  year = MAX_BYTE + 1;
  month = 1;
  day = 1;
  hour = 0;
  minute = 0;
  second = 0;
  microsecond = 0;
  precision = 0;
  readonly #struct: KnownStruct;

  constructor(struct: KnownStruct) {
    this.#struct = struct;
  }

  /** Returns `undefined` if the text has another form. A field without digits becomes negative. */
  read(view: DataView, start: number, end: number): this | undefined {
    const struct = this.#struct;
    if (struct === TIME) return this.#readTime(view, start, end);
    if (!hasSeparators(view, start + 4, char.HYPHEN)) return undefined;
    this.year = 100 * twoDigitsAt(view, start) + twoDigitsAt(view, start + 2);
    this.month = twoDigitsAt(view, start + 5);
    this.day = twoDigitsAt(view, start + 8);
    const dateEnd = start + DATE_LENGTH;
    if (struct === DATE) return end === dateEnd ? this : undefined;
    if (view.getUint8(dateEnd) !== char.T) return undefined;
    if (struct !== DATE_TIME) return this.#readTime(view, dateEnd + 1, end);
    return view.getUint8(end - 1) === char.Z
      ? this.#readTime(view, dateEnd + 1, end - 1)
      : undefined;
  }

  #readTime(view: DataView, start: number, end: number): this | undefined {
    const point = start + TIME_LENGTH;
    const digits = end === point ? 0 : end - point - 1;
    const hasFraction =
      digits > 0 && digits <= MICROSECOND_DIGITS && view.getUint8(point) === char.DOT;
    if ((end !== point && !hasFraction) || !hasSeparators(view, start + 2, char.COLON))
      return undefined;
    this.hour = twoDigitsAt(view, start);
    this.minute = twoDigitsAt(view, start + 3);
    this.second = twoDigitsAt(view, start + 6);
    let fraction = 0;
    for (let at = point + 1; at < end; at++) {
      const digit = view.getUint8(at) - char.ZERO;
      if (digit < 0 || digit > 9) return undefined;
      fraction = 10 * fraction + digit;
    }
    this.microsecond = fraction * LAST_DIGIT_UNITS[digits]!;
    this.precision = digits;
    return this;
  }
}

/** Whether `code` stands at `first`, and again after two more bytes. */
function hasSeparators(view: DataView, first: number, code: number): boolean {
  return view.getUint8(first) === code && view.getUint8(first + 3) === code;
}

function twoDigitsAt(view: DataView, at: number): number {
  const tens = view.getUint8(at) - char.ZERO;
  const ones = view.getUint8(at + 1) - char.ZERO;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? 10 * tens + ones : NO_DIGITS;
}
