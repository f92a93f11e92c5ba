// What the readers of all kinds of table share: checks of the terms that they meet.

import { DecodeError } from "../../base/errors.js";
import { isTuple } from "../../terms/guards.js";
import { atomNameOf, pairElements } from "../../terms/kind.js";
import type { Term } from "../../terms/term.js";
import type { Tuple } from "../../terms/tuple.js";

export function damaged(offset: number, fault: string): DecodeError {
  return new DecodeError("bad_table", offset, `the table is damaged: ${fault}`);
}

/** A table holds only tuples, each long enough to have its key at `keyPosition`, counted from 1. */
export function asRow(term: Term, keyPosition: number, offset: number): Tuple {
  if (isTuple(term) && term.elements.length >= keyPosition) return term;
  throw damaged(offset, "a row is not a tuple with a key");
}

/** The value under an atom, in a list of `{name, value}` pairs. */
export function propertyOf(pairs: Term | undefined, name: string): Term | undefined {
  if (!Array.isArray(pairs)) return undefined;
  return pairs.map(pairElements).find((pair) => atomNameOf(pair?.[0]) === name)?.[1];
}

/** The fields of an Erlang record with this name, or `undefined` for any other term. */
export function fieldsOf(term: Term | undefined, record: string): readonly Term[] | undefined {
  const isRecord = isTuple(term) && atomNameOf(term.elements[0]) === record;
  return isRecord ? term.elements.slice(1) : undefined;
}

/** What Mnesia's header says a log is, such as `dcd_log`, or `undefined` for any other term. */
export function mnesiaLogKind(term: Term | undefined): string | undefined {
  return atomNameOf(fieldsOf(term, "log_header")?.[0]);
}
