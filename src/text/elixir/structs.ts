import { atom } from "../../terms/atom.js";
import { struct } from "../../terms/builders.js";
import { isInteger, isProperList, isTuple } from "../../terms/guards.js";
import { mapOfAny } from "../../terms/map/term-map.js";
import {
  isValidDate,
  isValidMicrosecond,
  isValidTime,
  MICROSECOND_DIGITS,
} from "../../terms/print/calendar.js";
import type { Term } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import type { Source } from "../source.js";

type Fields = Record<string, Term>;

const DATE = /^([-+]?\d{4})-(\d\d)-(\d\d)$/;
const TIME = /^T?(\d\d):(\d\d):(\d\d)(?:[.,](\d+))?(Z|[-+]\d\d(?::?\d\d)?)?$/;
const DATE_AND_TIME = /^([^T ]+)[T ](\d.*)$/;
const UTC_OFFSET = /(Z|\+00(:?00)?)$/;
const UTC = { time_zone: "Etc/UTC", zone_abbr: "UTC", utc_offset: 0, std_offset: 0 };

const SIGILS: Readonly<Record<string, readonly [module: string, example: string]>> = {
  D: ["Date", "2024-02-29"],
  T: ["Time", "23:59:59.123"],
  N: ["NaiveDateTime", "2024-02-29 23:59:59"],
  U: ["DateTime", "2024-02-29 23:59:59Z"],
};

/** The struct that `~D`, `~T`, `~N` or `~U` makes of `text`. */
export function calendarSigil(source: Source, sigil: string, text: string, start: number): Term {
  const [module, example] = SIGILS[sigil]!;
  const term = calendarStruct(module, sigilParts(sigil, text.replace(/ Calendar\.ISO$/, "")));
  if (term !== undefined) return term;
  throw source.error(`expected a valid ${module} such as ~${sigil}[${example}]`, start);
}

function sigilParts(sigil: string, text: string): (Fields | undefined)[] {
  if (sigil === "D") return [parseDate(text)];
  if (sigil === "T") return [parseTime(text)];
  const [, date = "", time = ""] = DATE_AND_TIME.exec(text) ?? [];
  const zone = sigil === "N" ? {} : UTC_OFFSET.test(time) ? UTC : undefined;
  return [parseDate(date), parseTime(time), zone];
}

function calendarStruct(module: string, parts: readonly (Fields | undefined)[]): Term | undefined {
  if (parts.includes(undefined)) return undefined;
  return struct(
    module,
    Object.assign({ calendar: atom("Elixir.Calendar.ISO") }, ...parts) as Fields,
  );
}

function parseDate(text: string): Fields | undefined {
  const parts = DATE.exec(text)?.slice(1);
  // Adding zero turns the year -0000 into 0.
  return parts && dateFields(parts.map((part) => Number(part) + 0));
}

function parseTime(text: string): Fields | undefined {
  const found = TIME.exec(text);
  if (found === null) return undefined;
  const digits = (found[4] ?? "").slice(0, MICROSECOND_DIGITS);
  const micro = Number(digits.padEnd(MICROSECOND_DIGITS, "0"));
  return timeFields([...found.slice(1, 4).map(Number), micro, digits.length]);
}

function dateFields(parts: readonly number[]): Fields | undefined {
  const [year, month, day] = parts as [number, number, number];
  return isValidDate(year, month, day) ? { year, month, day } : undefined;
}

function timeFields(parts: readonly number[]): Fields | undefined {
  const [hour, minute, second, micro, precision] = parts as [
    number,
    number,
    number,
    number,
    number,
  ];
  if (!isValidTime(hour, minute, second) || !isValidMicrosecond(micro, precision)) return undefined;
  return { hour, minute, second, microsecond: new Tuple([micro, precision]) };
}

function integers(terms: readonly Term[]): number[] {
  return terms.map((term) => (Number.isSafeInteger(term) ? (term as number) : Number.NaN));
}

interface Constructor {
  readonly example: string;
  /** `undefined` if the arguments are not like the example's. */
  readonly build: (terms: readonly Term[]) => Term | undefined;
}

/** The calls that Elixir prints in place of a literal. */
export function constructorOf(name: string): Constructor | undefined {
  switch (name) {
    case "MapSet.new":
      return { example: "[1, 2]", build: newSet };
    case "Date.new!":
      return { example: "10000, 1, 31", build: newDate };
    case "NaiveDateTime.new!":
      return { example: "10000, 1, 31, 23, 59, 59, {0, 0}", build: newNaiveDateTime };
    default:
      return undefined;
  }
}

function newSet([keys = [], ...rest]: readonly Term[]): Term | undefined {
  if (!isProperList(keys) || rest.length > 0) return undefined;
  return struct("MapSet", { map: mapOfAny<Term, Term>({ keys, values: keys.map(() => []) }) });
}

function newDate(terms: readonly Term[]): Term | undefined {
  return terms.length === 3 ? calendarStruct("Date", [dateFields(integers(terms))]) : undefined;
}

function newNaiveDateTime(terms: readonly Term[]): Term | undefined {
  const [microsecond = new Tuple([0, 0]), ...rest] = terms.slice(6);
  if (!isTuple(microsecond) || microsecond.elements.length !== 2 || rest.length > 0)
    return undefined;
  const parts = integers([...terms.slice(0, 6), ...microsecond.elements]);
  return calendarStruct("NaiveDateTime", [dateFields(parts), timeFields(parts.slice(3))]);
}

/** `first..last//step`, or `undefined` if Elixir would refuse it. */
export function range(first: Term, last: Term, step: Term | undefined): Term | undefined {
  if (!isInteger(first) || !isInteger(last)) return undefined;
  if (step === undefined) return struct("Range", { first, last, step: first <= last ? 1 : -1 });
  return isInteger(step) && Number(step) !== 0 ? struct("Range", { first, last, step }) : undefined;
}
