// The direct readers of leaves. Each reads the tags that a current BEAM writes, and leaves other
// tags to the decoder.

import { NUMBER_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { readAtom } from "../../etf/read/atoms.js";
import { learnCalendar, readCalendarText } from "../../etf/read/calendar.js";
import { giveUp, readPart } from "../../etf/read/direct.js";
import type { Input } from "../../etf/read/input.js";
import { readBig, readFloatValue } from "../../etf/read/numbers.js";
import * as tags from "../../etf/tags.js";
import { atom, atomName } from "../../terms/atom.js";
import { Float } from "../../terms/float.js";
import { isAtom } from "../../terms/guards.js";
import type { KnownStruct } from "../../terms/structs/known-struct.js";
import type { Term } from "../../terms/term.js";
import type { Convert } from "../converter.js";
import type { Description } from "../description.js";
import { readerOf } from "../read.js";
import { Deferred, mayRunCodec, orGiveUp } from "./deferred.js";
import { indirect, type Reader } from "./engine.js";

const LENGTH_BYTES = 4;

/** Makes a reader for any schema, which decodes the next part as a term and converts the term. */
export function viaTerm(description: Description): Reader {
  const reader = convertingPart(description, readPart);
  indirect.add(reader);
  return reader;
}

/**
 * Makes a reader that reads no bytes, and returns the value of an optional field that is absent.
 */
export function absentField(description: Description): Reader {
  return convertingPart(description, () => undefined);
}

function convertingPart(
  description: Description,
  read: (input: Input, depth: number) => unknown,
): Reader {
  const { convert } = readerOf(description);
  if (mayRunCodec(description)) {
    return (input, depth, context) => new Deferred(read(input, depth), convert, context);
  }
  return (input, depth, context) => orGiveUp(convert(read(input, depth), context));
}

/** Decodes the term whose tag the caller has just read. */
function termAtTag(input: Input, depth: number): Term {
  input.pos--;
  return readPart(input, depth);
}

/** Like `readPart`, but reads an atom without making a decoder. */
export function readTerm(input: Input, depth: number): Term {
  const tag = input.u8();
  return tags.isAtomTag(tag) ? readAtom(input, tag) : termAtTag(input, depth);
}

export function readString(input: Input, depth: number): string {
  if (input.u8() === tags.BINARY_EXT) return stringAt(input, input.pos);
  const term = termAtTag(input, depth);
  return typeof term === "string" ? term : giveUp();
}

/** Steps over the binary whose length field is at `at`, and returns its text. */
export function stringAt(input: Input, at: number): string {
  const start = at + LENGTH_BYTES;
  const end = start + input.view.getUint32(at);
  if (end > input.end) giveUp();
  input.pos = end;
  return input.text(start, end) ?? giveUp();
}

function readAnyInteger(input: Input, depth: number): Term {
  const tag = input.u8();
  if (tag === tags.SMALL_INTEGER_EXT) return input.u8();
  if (tag === tags.INTEGER_EXT) return input.i32();
  return tag === tags.SMALL_BIG_EXT ? readBig(input, tag) : termAtTag(input, depth);
}

export function readInteger(input: Input, depth: number): number {
  const value = readAnyInteger(input, depth);
  return typeof value === "number" ? value : giveUp();
}

export function readBigint(input: Input, depth: number): bigint {
  const value = readAnyInteger(input, depth);
  input.budget.spend(NUMBER_BYTES + SLOT_BYTES);
  if (typeof value === "bigint") return value;
  return typeof value === "number" ? BigInt(value) : giveUp();
}

export function integerReader(min: number | bigint, max: number | bigint): Reader {
  return (input, depth) => {
    const value = readAnyInteger(input, depth);
    const isInteger = typeof value === "number" || typeof value === "bigint";
    return isInteger && value >= min && value <= max ? value : giveUp();
  };
}

export function readFloat(input: Input, depth: number): number {
  if (input.u8() === tags.NEW_FLOAT_EXT) return floatAt(input, input.pos);
  input.budget.spend(NUMBER_BYTES);
  const term = termAtTag(input, depth);
  return term instanceof Float ? term.value : giveUp();
}

export function floatAt(input: Input, at: number): number {
  input.budget.spend(NUMBER_BYTES);
  input.pos = at;
  return readFloatValue(input);
}

export function readBoolean(input: Input, depth: number): boolean {
  const term = readTerm(input, depth);
  return term === true || term === false ? term : giveUp();
}

export function readAnyAtom(input: Input, depth: number): string {
  const term = readTerm(input, depth);
  return isAtom(term) ? atomName(term) : giveUp();
}

/** Reads one of the atoms with these names. */
export function atomReader(names: readonly string[]): Reader {
  const byAtom = new Map<Term, string>(names.map((name) => [atom(name), name]));
  return (input, depth) => byAtom.get(readTerm(input, depth)) ?? giveUp();
}

/**
 * Reads a calendar struct as text. If the struct's layout is not yet known, the reader decodes a
 * term and passes it to `convert`.
 */
export function calendarReader(struct: KnownStruct, convert: Convert): Reader {
  const size = struct.keys.length;
  return (input, depth, context) => {
    const start = input.pos;
    const text = readCalendarText(input, start, size, depth);
    if (text !== undefined) return text;
    const term = readPart(input, depth);
    learnCalendar(input, start, term);
    return orGiveUp(convert(term, context));
  };
}
