import type { ZonedDateTime } from "../../../base/calendar.js";
import { type CalendarDate, dateText } from "../../../base/calendar.js";
import { narrowInteger } from "../../../base/integer.js";
import { buildCalendar, buildDateRange } from "../../../elixir-structs/build.js";
import type { Sequence } from "../../../structures/progression.js";
import { integerArgument, refusal } from "../../../terms/arguments.js";
import type { Atom } from "../../../terms/atom.js";
import type { TermMap } from "../../../terms/map/term-map.js";
import type { Term } from "../../../terms/term.js";
import { type CalendarLike, dateAt, daysOf } from "../moment.js";
import { daySequence } from "../range-elements.js";
import { momentArgument, SECOND_ARGUMENT } from "../read.js";

type KeyName = "first" | "last" | "first_in_iso_days" | "last_in_iso_days" | "step" | "__struct__";
type RangeKey = { [Name in KeyName]: Atom<Name> }[KeyName];

/** Elixir's `%Date.Range{}`, whose elements in `Enum` are Dates. */
export type DateRangeStruct = TermMap<RangeKey, Term>;

/** A range whose elements are ISO 8601 text. `toTerm` gives Elixir's `%Date.Range{}`. */
export type TextDateRange = Iterable<string> & {
  /** The first date. */
  readonly first: string;
  /** The bound, which a step may pass over. */
  readonly last: string;
  /** The days from one date to the next. */
  readonly step: number | bigint;
  /** The struct, whose dates are structs too. */
  toTerm(): DateRangeStruct;
};

/** A range in the form of its first date, `T`. */
export type DateRange<T> = T extends string | ZonedDateTime ? TextDateRange : DateRangeStruct;

const CALLER = "Date.range";

function rangeStruct(
  first: CalendarDate,
  last: CalendarDate,
  step: number | bigint,
): DateRangeStruct {
  const dates = [buildCalendar({ date: first }), buildCalendar({ date: last })] as const;
  const days = [Number(daysOf(first)), Number(daysOf(last))] as const;
  return buildDateRange(dates, days, step) as DateRangeStruct;
}

/** The struct has no room to say that its dates were text, so this stands for it. */
class TextRange {
  readonly first: string;
  readonly last: string;
  readonly step: number | bigint;
  readonly #ends: readonly [CalendarDate, CalendarDate];

  constructor(first: CalendarDate, last: CalendarDate, step: number | bigint) {
    this.first = dateText(first);
    this.last = dateText(last);
    this.step = step;
    this.#ends = [first, last];
  }

  /** `Enum` looks for this, to count and index the range without iterating it. */
  get days(): Sequence<string> {
    const [first, last] = this.#ends;
    const textAt = (days: bigint): string => dateText(dateAt(CALLER, days));
    return daySequence([daysOf(first), daysOf(last), this.step], textAt);
  }

  toTerm(): DateRangeStruct {
    return rangeStruct(...this.#ends, this.step);
  }

  [Symbol.iterator](): Iterator<string> {
    return this.days[Symbol.iterator]();
  }
}

/**
 * The dates from `first` to `last`, both included and `step` days apart, as Elixir's
 * `%Date.Range{}`. Every function of `Enum` takes the range, and makes each date when it is
 * reached. `count`, `has`, `at` and `slice` do not iterate the range. Unlike Elixir's `member?`,
 * `Enum.has` also finds a date that is given as text.
 *
 * The default step is 1, or -1 if `last` is before `first`. Elixir has deprecated the backward
 * default, so pass the step; with a step of 1, such a range is empty.
 *
 * If `first` is text, the range is an iterable of text, with the properties `first`, `last` and
 * `step`. You can send that range as it is, because its `toTerm()` returns the struct. A generated
 * schema reads `Date.Range.t()` as a plain object, which `Enum` refuses; pass the object's `first`,
 * `last` and `step` to this function.
 *
 * @example
 * Enum.toList(Date.range("2024-02-28", "2024-03-03", 2)); // => ["2024-02-28", "2024-03-01", "2024-03-03"]
 * Enum.at(Date.range(ex`~D[2024-01-01]`, ex`~D[2024-12-31]`), 59); // => ex`~D[2024-02-29]`
 */
export function range<T extends CalendarLike>(
  first: T,
  last: CalendarLike,
  step?: Term,
): DateRange<T> {
  const { date: from, form } = momentArgument(CALLER, "Date", first);
  const { date: to } = momentArgument(CALLER, "Date", last, SECOND_ARGUMENT);
  const inferred = daysOf(from) <= daysOf(to) ? 1 : -1;
  const stride =
    step === undefined ? inferred : narrowInteger(integerArgument(CALLER, "the step", step));
  if (stride === 0) throw refusal(CALLER, "the step cannot be 0");
  const made = form === "struct" ? rangeStruct(from, to, stride) : new TextRange(from, to, stride);
  return made as DateRange<T>;
}
