// What `Enum` needs of a `Date.Range`. Every function of `Enum` holds `datesOf`, so that makes each
// date from the range's first one, and needs none of the code that builds a struct.

import { dateOfIsoDays, isoDays, isValidDate, likeYear } from "../../base/calendar.js";
import { narrowInteger } from "../../base/integer.js";
import { parseIso } from "../../elixir-structs/iso8601.js";
import { progressionOf, Sequence } from "../../structures/progression.js";
import { atomNameOf, isInstance, termTypeOf } from "../../terms/kind.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { DATE, DATE_RANGE, isIsoCalendar } from "../../terms/structs/calendar.js";
import { isRange, type RangeValue } from "../../terms/structs/collections.js";
import type { Row } from "../../terms/structs/known-struct.js";
import type { Term } from "../../terms/term.js";

/** The dates of a `Date.Range`, or `undefined` if `map` is none that Elixir would make. */
export function datesOf(map: TermMap): Sequence<TermMap> | undefined {
  const [first, , ...rest] = DATE_RANGE.row(map) ?? [];
  const days = rest.slice(0, 3);
  if (dateRow(first) === undefined || !isRange(days)) return undefined;
  return daySequence(days, (count) => {
    const { year, month, day } = dateOfIsoDays(count);
    const fields: Record<string, Term> = { year: narrowInteger(year), month, day };
    return (first as TermMap).mapValues((key, value) => fields[atomNameOf(key)!] ?? value);
  });
}

/** What `dateAt` makes of each of a range of `isoDays`. */
export function daySequence<T>(days: RangeValue, dateAt: (days: bigint) => T): Sequence<T> {
  const { first, step, size } = progressionOf(days);
  return new Sequence(first, step, size, dateAt);
}

/** The year, month and day of a Date of the ISO calendar. They are not checked. */
function dateRow(term: Term | undefined): Row | undefined {
  const row = isInstance(term) && term.termType === "map" && DATE.isExact(term) && DATE.row(term);
  return row && isIsoCalendar(row[3]) ? row.slice(0, 3) : undefined;
}

/** Whether `term` is a Date, or the text of one, that is among `dates`. */
export function hasDate(dates: Sequence<unknown>, term: Term): boolean {
  const parsed = typeof term === "string" ? parseIso(DATE, term)?.date : undefined;
  const row = parsed ? [parsed.year, parsed.month, parsed.day] : dateRow(term);
  if (!row?.every((field) => termTypeOf(field) === "integer")) return false;
  const [year, month, day] = [BigInt(row[0] as number), Number(row[1]), Number(row[2])];
  return (
    isValidDate({ year: likeYear(year), month, day }) && dates.reaches(isoDays(year, month, day))
  );
}
