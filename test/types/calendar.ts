// What must and must not compile of the calendar. It is never run, and has no cast.
import { atom, encode, type Term, type TermMap, type Tuple } from "beamterms";
import { add, compare, DateTime, Date as Day, shift, Time } from "beamterms/calendar";
import * as Enum from "beamterms/enum";
import type { ZonedDateTime } from "beamterms/schema";
import { expectTypeOf } from "vitest";

declare const text: string;
declare const term: Term;
declare const zoned: ZonedDateTime;
declare const map: TermMap<Term, number>;
const today = Day.utcToday();

expectTypeOf(Day.add(text, 1)).toEqualTypeOf<string>();
expectTypeOf(Day.add(today, 1)).toEqualTypeOf<TermMap>();
expectTypeOf(Day.add(term, term)).toEqualTypeOf<string | TermMap>();
expectTypeOf(Day.add(zoned, 1)).toEqualTypeOf<string>();
expectTypeOf(add(zoned, 1, atom("hour"))).toEqualTypeOf<ZonedDateTime>();
expectTypeOf(shift(text, { microsecond: [1, 6] })).toEqualTypeOf<string>();
expectTypeOf(shift(text, [["day", 1]])).toEqualTypeOf<string>();

expectTypeOf(DateTime.diff(text, zoned, "day")).toEqualTypeOf<number>();
expectTypeOf(DateTime.diff(text, zoned, "microsecond")).toEqualTypeOf<number | bigint>();
expectTypeOf(Time.diff(text, text, "nanosecond")).toEqualTypeOf<number>();

expectTypeOf(Enum.toList(Day.range(text, today))).toEqualTypeOf<string[]>();
expectTypeOf(Enum.toList(Day.range(today, text))).toEqualTypeOf<TermMap[]>();
expectTypeOf(Enum.toList(map)).toEqualTypeOf<Tuple<readonly [Term, number]>[]>();
expectTypeOf(Enum.sort([text], Day)).toEqualTypeOf<string[]>();
expectTypeOf(Enum.sort([zoned], ["desc", DateTime])).toEqualTypeOf<ZonedDateTime[]>();
expectTypeOf(Enum.max([today], compare)).toEqualTypeOf<TermMap>();
encode([Day.range(text, text), Day.range(today, today), Day.new(2024, 1, 1)]);

// @ts-expect-error: JavaScript's Date is refused.
Day.add(new Date(), 1);
// @ts-expect-error: a Time has no days.
Time.add(text, 1, "day");
// @ts-expect-error: the units are singular.
Day.shift(text, { days: 1 });
