import { isoText } from "../../../terms/structs/calendar.js";
import { converted, erlTime, type NumberPair, secondsOf, type Triple } from "../convert.js";
import type { CalendarLike, TextOrStruct } from "../moment.js";
import { type Ok, ok } from "../outcome.js";
import { momentArgument } from "../read.js";
import type { IsoCalendar } from "../settings.js";
import { formatted, type IsoFormat } from "../text.js";

/** The time as `hh:mm:ss`, with as many digits of a second as its precision says. */
// biome-ignore lint/suspicious/noShadowRestrictedNames: it is Elixir's name, used with its module.
export function toString(time: CalendarLike): string {
  return isoText(momentArgument("Time.toString", "Time", time));
}

/** As `toString`, or in the basic format without the colons. */
export function toIso8601(time: CalendarLike, format?: IsoFormat): string {
  const caller = "Time.toIso8601";
  return formatted(caller, momentArgument(caller, "Time", time), format);
}

/** The time as Erlang's `{hour, minute, second}`, which has no microseconds. */
export function toErl(time: CalendarLike): Triple {
  return erlTime(momentArgument("Time.toErl", "Time", time).time);
}

/** The time since midnight, as `{seconds, microseconds}`. */
export function toSecondsAfterMidnight(time: CalendarLike): NumberPair {
  return secondsOf("Time.toSecondsAfterMidnight", "Time", time);
}

/** Gives `{:ok, time}` as a Time in `calendar`, which must be `Calendar.ISO`. */
export function convert<T extends CalendarLike>(
  time: T,
  calendar: IsoCalendar,
): Ok<TextOrStruct<T>> {
  return ok(converted("Time.convert", "Time", time, calendar));
}

/** As `convert`, but it gives the Time alone. */
export function convertOrThrow<T extends CalendarLike>(
  time: T,
  calendar: IsoCalendar,
): TextOrStruct<T> {
  return converted("Time.convertOrThrow", "Time", time, calendar);
}
