// The ways in which Elixir's text spells the structs of its standard library.

import { isValidDate, isValidTime } from "../../base/calendar.js";
import {
  buildCalendar,
  buildDuration,
  buildMapSet,
  buildRange,
  memberMap,
} from "../../elixir-structs/build.js";
import { parseIso } from "../../elixir-structs/iso8601.js";
import { isInteger, isProperList } from "../../terms/guards.js";
import { atomNameOf } from "../../terms/kind.js";
import type { TermMap } from "../../terms/map/term-map.js";
import {
  type CalendarValue,
  DATE,
  DATE_TIME,
  dateOf,
  NAIVE_DATE_TIME,
  TIME,
  timeOf,
  UTC,
} from "../../terms/structs/calendar.js";
import { isRange } from "../../terms/structs/collections.js";
import { DURATION } from "../../terms/structs/duration.js";
import type { KnownStruct } from "../../terms/structs/known-struct.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Source } from "../source.js";
import { newDecimal } from "./decimal.js";

const SIGILS: Readonly<Record<string, readonly [struct: KnownStruct, example: string]>> = {
  D: [DATE, "2024-02-29"],
  T: [TIME, "23:59:59.123"],
  N: [NAIVE_DATE_TIME, "2024-02-29 23:59:59"],
  U: [DATE_TIME, "2024-02-29 23:59:59Z"],
};

/** The struct that `~D`, `~T`, `~N` or `~U` makes of `text`. */
export function calendarSigil(source: Source, sigil: string, text: string, start: number): Term {
  const [struct, example] = SIGILS[sigil]!;
  const parsed = parseIso(struct, text.replace(/ Calendar\.ISO$/, ""));
  const zone = struct === DATE_TIME ? UTC : undefined;
  // As in Elixir, `~U` needs an offset of zero, while `~T` and `~N` drop any offset.
  const isAllowed = parsed && !parsed.isBeyondElixir && (!zone || parsed.offset === 0);
  const term = isAllowed && validCalendar({ date: parsed.date, time: parsed.time, zone });
  if (term) return term;
  throw source.error(`expected a valid ${struct.name} such as ~${sigil}[${example}]`, start);
}

function validCalendar(value: CalendarValue): Term | undefined {
  const { date, time } = value;
  const isValid = (!date || isValidDate(date)) && (!time || isValidTime(time));
  return isValid ? buildCalendar(value) : undefined;
}

interface Constructor {
  readonly example: string;
  /** `undefined` if the arguments are not like the example's. */
  readonly build: (terms: readonly Term[], source: Source, start: number) => Term | undefined;
}

/** The calls that Elixir prints in place of a literal. */
export function constructorOf(name: string): Constructor | undefined {
  switch (name) {
    case "MapSet.new":
      return { example: "[1, 2]", build: newSet };
    case "Decimal.new":
      return { example: '"19.90"', build: newDecimal };
    case "Date.new!":
      return { example: "10000, 1, 31", build: newDate };
    case "NaiveDateTime.new!":
      return { example: "10000, 1, 31, 23, 59, 59, {0, 0}", build: newNaiveDateTime };
    default:
      return undefined;
  }
}

function newSet([members = [], ...rest]: readonly Term[]): Term | undefined {
  return isProperList(members) && rest.length === 0 ? buildMapSet(memberMap(members)) : undefined;
}

function newDate(terms: readonly Term[]): Term | undefined {
  return terms.length === 3 ? validCalendar({ date: dateOf(terms) }) : undefined;
}

function newNaiveDateTime(terms: readonly Term[]): Term | undefined {
  const row = terms.length === 6 ? [...terms, new Tuple([0, 0])] : terms;
  return row.length === 7 ? validCalendar({ date: dateOf(row), time: timeOf(row, 3) }) : undefined;
}

/** `first..last//step`, or `undefined` if Elixir would refuse it. */
export function range(first: Term, last: Term, step: Term | undefined): Term | undefined {
  const descends = isInteger(first) && isInteger(last) && first > last;
  const parts = [first, last, step === undefined ? (descends ? -1 : 1) : step];
  return isRange(parts) ? buildRange(parts) : undefined;
}

/**
 * The map that `%Name{...}` stands for, given the fields that are written. Elixir prints a Duration
 * without its fields that are zero, so those are put back.
 */
export function withDefaults(module: Term, written: TermMap): TermMap {
  if (atomNameOf(module) !== DURATION.module) return written;
  return buildDuration({ counts: [0, 0, 0, 0, 0, 0, 0], microsecond: 0, precision: 0 }).merge(
    written,
  );
}
