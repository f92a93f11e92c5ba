// The ways in which Elixir's text spells a struct, other than `%Name{…}` and the sigils.

import { ARRAY_BYTES, GROWING_SLOT_BYTES } from "../../base/heap-sizes.js";
import { buildMapSet, buildRange } from "../../elixir-structs/build.js";
import { isInteger, isProperList } from "../../terms/guards.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { isRange } from "../../terms/structs/collections.js";
import type { Term } from "../../terms/term.js";
import { PRINT_AS_MAP, SEND_AS_ETF, type Source, shownName } from "../source.js";
import { newDate, newDateRange, newNaiveDateTime, readFarDateTime } from "./calendar.js";
import { newDecimal, OLD_DECIMAL, readOldDecimal } from "./decimal.js";
import { newRequirement } from "./requirement.js";
import { regexError } from "./strings.js";

interface Constructor {
  readonly example: string;
  /** `undefined` if the arguments are not like the example's. The call's text is at `start`. */
  readonly build: (terms: readonly Term[], source: Source, start: number) => TermMap | undefined;
}

/** The call `name` at `start`. Throws unless Elixir prints it in place of a literal. */
export function constructorOf(source: Source, name: string, start: number): Constructor {
  switch (name) {
    case "MapSet.new":
      return { example: "[1, 2]", build: newSet };
    case "Decimal.new":
      return { example: '"19.90"', build: newDecimal };
    case "Date.new!":
      return { example: "10000, 1, 31", build: newDate };
    case "NaiveDateTime.new!":
      return { example: "10000, 1, 31, 23, 59, 59, {0, 0}", build: newNaiveDateTime };
    case "Date.range":
      return { example: "~D[2024-01-01], ~D[2024-12-31], 7", build: newDateRange };
    case "Version.parse_requirement!":
      return { example: '"~> 1.2"', build: newRequirement };
    case "Regex.compile!":
      throw regexError(source, name, start);
    default:
      throw source.notALiteral(`a call of ${shownName(name)}`, start);
  }
}

function newSet(terms: readonly Term[], source: Source): TermMap | undefined {
  const [keys = []] = terms;
  if (!isProperList(keys) || terms.length > 1) return undefined;
  source.budget.spend((ARRAY_BYTES + GROWING_SLOT_BYTES) * keys.length);
  return buildMapSet(source.terms.map({ keys, values: keys.map(() => []) }));
}

/** `first..last//step`, or `undefined` if Elixir would refuse it. */
export function range(first: Term, last: Term, step: Term | undefined): TermMap | undefined {
  const descends = isInteger(first) && isInteger(last) && first > last;
  const parts = [first, last, step === undefined ? (descends ? -1 : 1) : step];
  return isRange(parts) ? buildRange(parts) : undefined;
}

/** Reads `#Name<…>`, which is next, if it says all that the term holds. Most do not. */
export function readAngled(source: Source): TermMap {
  if (source.look(/#[A-Z]/y) === undefined) {
    throw source.notALiteral("a native record", source.at, SEND_AS_ETF);
  }
  const term = source.sees(OLD_DECIMAL) ? readOldDecimal(source) : readFarDateTime(source);
  if (term !== undefined) return term;
  const name = source.look(/[^<]*/y)!;
  throw source.notALiteral(`${shownName(name)}<…>`, source.at, adviceFor(name.slice(1)));
}

function adviceFor(name: string): string {
  switch (name) {
    case "PID":
    case "Port":
    case "Reference":
    case "Function":
    case "NativeRecord":
      return SEND_AS_ETF;
    case "Stream":
      return `it holds functions, so ${SEND_AS_ETF}`;
    case "DateTime":
      return `it does not say how much of its offset is summer time, so ${PRINT_AS_MAP}`;
    default:
      return `it does not show all of its fields, so ${PRINT_AS_MAP}`;
  }
}
