// A leaf is a schema with no other schema inside, such as `s.string`. All leaves share one kind of
// description, `Leaf`, which carries everything that the library needs to know about the leaf. So a
// new leaf needs only a `Leaf` in `table.ts`, a constructor in `../leaves.ts`, and a generator in
// the testing kit's `schemas/leaf-table.ts`.

import type { Input } from "../../etf/read/input.js";
import type { KnownStruct } from "../../terms/structs/known-struct.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import type { Convert } from "../converter.js";
import type { Description } from "../description.js";
import type { Reader, Writer } from "../direct/engine.js";
import type { Head } from "../direct/heads.js";
import type { ValueType } from "../value-types.js";

/** Inclusive bounds. A bound is a `bigint` only beyond 2^53, and `undefined` means no bound. */
export interface IntegerRange {
  readonly min: number | bigint | undefined;
  readonly max: number | bigint | undefined;
}

/** A Date, a Time, a NaiveDateTime or a DateTime, as text. */
export interface CalendarSettings {
  readonly struct: KnownStruct;
  /** The text that an issue shows as an example. */
  readonly example: string;
  /** How many digits of a second are written. By default, as many as the text has. */
  readonly precision: number | undefined;
}

/** The name of each leaf, with the settings that its constructor takes. */
export interface LeafSettings {
  term: undefined;
  string: undefined;
  bytes: undefined;
  boolean: undefined;
  integer: undefined;
  bigint: undefined;
  integerIn: IntegerRange;
  float: undefined;
  number: undefined;
  charlist: undefined;
  literal: { readonly value: Term };
  anyAtom: undefined;
  atom: { readonly names: readonly string[] };
  calendar: CalendarSettings;
  zonedDateTime: undefined;
  decimal: undefined;
  uuid: { readonly raw: boolean };
  pid: undefined;
  reference: undefined;
  json: { readonly onlyObjects: boolean };
  /** `data` is the schema of the row that the changeset changes. */
  changeset: { readonly data: Description };
}

export type LeafName = keyof LeafSettings;

export interface Leaf<Name extends LeafName = LeafName> {
  readonly kind: "leaf";
  readonly name: Name;
  readonly settings: LeafSettings[Name];
  /** Converts a term to its JavaScript value. */
  readonly read: Convert;
  /** Converts a JavaScript value to its term. */
  readonly write: Convert;
  /** What an issue says after "expected". `reads` is true in reading, and false in writing. */
  expected(reads: boolean): string;
  /** The types of the leaf's JavaScript values, from which a union finds the members to mark. */
  valueTypes(): readonly ValueType[];
  /** The containers that the leaf's terms can be, from which a union chooses a member in bytes. */
  heads(): readonly Head[];
  /** Whether a value of the leaf can be an object. If not, a union skips the leaf for an object. */
  readonly takesObjects: boolean;

  // The optional members only make a leaf faster. Without them, it is converted through its term.

  directReader?(): Reader;
  directWriter?(viaTerm: Writer): Writer;
  /** Atoms that the leaf often reads, each with its value. Generated code compares their bytes. */
  constants?(): readonly (readonly [atom: AnyAtom, value: unknown])[];
  /** The integers that the leaf accepts unchanged, which generated code reads and writes inline. */
  readonly integers?: IntegerRange;
  /** The tag that the leaf's term nearly always has, and a reader of the bytes after that tag. */
  readonly usual?: { readonly tag: number; read(input: Input, at: number): unknown };
}

/** The minimum and the maximum of a range, with an infinity for a missing bound. */
export function boundsOf({ min, max }: IntegerRange): [number | bigint, number | bigint] {
  return [min ?? Number.NEGATIVE_INFINITY, max ?? Number.POSITIVE_INFINITY];
}
