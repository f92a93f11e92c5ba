// `fromIso8601`, `toIso8601` and `toString`, which the modules share.

import { isValidDate, isValidTime } from "../../base/calendar.js";
import { decodeUtf8 } from "../../base/utf8.js";
import { buildCalendar } from "../../elixir-structs/build.js";
import { type ParsedIso, scanIso } from "../../elixir-structs/iso8601.js";
import { wrongKind } from "../../terms/arguments.js";
import { isBytes } from "../../terms/kind.js";
import { type CalendarValue, isoText } from "../../terms/structs/calendar.js";
import type { KnownStruct } from "../../terms/structs/known-struct.js";
import { choiceOf, type Tag } from "../common/names.js";
import type { Outcome } from "./outcome.js";
import { assertCalendar } from "./settings.js";

/** ISO 8601's two spellings: `2024-02-29` is extended, and `20240229` is basic. */
export type IsoFormat = Tag<"extended" | "basic">;

/** Why `fromIso8601` could not read its text. */
export type ParseReason = "invalid_format" | "invalid_date" | "invalid_time";

const BASIC_START = /^([-+]?\d{4})(\d\d)(\d\d)([T ]\d\d)(\d\d)(\d\d)/;

function isBasic(caller: string, format: unknown = "extended"): boolean {
  return choiceOf(caller, "the format", format, ["extended", "basic"]) === "basic";
}

export function formatted(caller: string, value: CalendarValue, format: unknown): string {
  const text = isoText(value);
  // The signs of the year and of the offset stay.
  return isBasic(caller, format) ? text.replace(/^(-?\d+)-(\d\d)-|:/g, "$1$2") : text;
}

/** What the text of `struct` says, or the reason why Elixir refuses it. */
export function scanned(
  caller: string,
  struct: KnownStruct,
  binary: unknown,
  format?: unknown,
): ParsedIso | ParseReason {
  const text = isBytes(binary) ? (decodeUtf8(binary) ?? "") : binary;
  if (typeof text !== "string") throw wrongKind(caller, "the text", "a string", binary);
  const parsed = scanIso(struct, isBasic(caller, format) ? extended(text) : text);
  if (parsed === undefined || parsed.isBeyondElixir) return "invalid_format";
  if (parsed.date && !isValidDate(parsed.date)) return "invalid_date";
  return parsed.time && !isValidTime(parsed.time) ? "invalid_time" : parsed;
}

/** A basic date and time in the extended spelling. Any other text becomes empty. */
function extended(basic: string): string {
  return BASIC_START.test(basic) ? basic.replace(BASIC_START, "$1-$2-$3$4:$5:$6") : "";
}

/** Parses a struct that has no zone. As in Elixir, an offset is checked and then dropped. */
export function parsedStruct<Reason extends ParseReason>(
  caller: string,
  struct: KnownStruct,
  text: unknown,
  calendar: unknown,
): Outcome<Reason> {
  assertCalendar(caller, calendar);
  const parsed = scanned(caller, struct, text);
  if (typeof parsed === "string") return parsed as Reason;
  return { value: buildCalendar({ date: parsed.date, time: parsed.time }) };
}
