// A leaf is a schema with no other schema inside. All leaves are one kind of description, which says
// for itself all that the rest of the library needs to know. So a new leaf is one row of `table.ts`,
// a constructor in `../leaves.ts`, and the testing kit's way to draw it.

import type { Input } from "../../etf/read/input.js";
import type { KnownStruct } from "../../terms/structs/known-struct.js";
import type { AnyAtom, Term } from "../../terms/term.js";
import type { Convert } from "../converter.js";
import type { Description } from "../description.js";
import type { Reader, Writer } from "../direct/engine.js";
import type { Head } from "../direct/heads.js";
import type { Look } from "../looks.js";

/** The least and the greatest integer. Each is a `bigint` only past 2^53, or else is absent. */
export interface IntegerRange {
  readonly min: number | bigint | undefined;
  readonly max: number | bigint | undefined;
}

/** A Date, a Time, a NaiveDateTime or a DateTime, as text. */
export interface CalendarSettings {
  readonly struct: KnownStruct;
  /** The text that an issue offers as a model. */
  readonly example: string;
  /** How many digits of a second are written. Without it, as many as the text has. */
  readonly precision: number | undefined;
}

/** The name of each row of the table, with the settings that its constructor takes. */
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
  /** `data` is the schema of the row that it changes. */
  changeset: { readonly data: Description };
}

export type LeafName = keyof LeafSettings;

export interface Leaf<Name extends LeafName = LeafName> {
  readonly kind: "leaf";
  readonly name: Name;
  readonly settings: LeafSettings[Name];
  /** From a term to its value. */
  readonly read: Convert;
  /** From a value to its term. */
  readonly write: Convert;
  /** What an issue says after "expected", in reading or else in writing. */
  expected(reads: boolean): string;
  /** What its values look like, by which a union knows which of its members need a mark. */
  looks(): readonly Look[];
  /** The containers that its terms can be, by which a union chooses a member from bytes. */
  heads(): readonly Head[];
  /** Whether one of its values can be an object. If not, a union need not offer it any. */
  readonly takesObjects: boolean;

  // The rest only makes a leaf faster. Without them, it reads and writes by way of its term.

  directReader?(): Reader;
  directWriter?(viaTerm: Writer): Writer;
  /** Atoms that it often takes, each with its value. Generated code knows these by their bytes. */
  constants?(): readonly (readonly [atom: AnyAtom, value: unknown])[];
  /** The integers that are their own values, which generated code reads and writes in place. */
  readonly integers?: IntegerRange;
  /** The tag that it nearly always has, and how to read its value from just after that tag. */
  readonly usual?: { readonly tag: number; read(input: Input, at: number): unknown };
}

/** The least and the greatest integer, with an infinity for a bound that is absent. */
export function boundsOf({ min, max }: IntegerRange): [number | bigint, number | bigint] {
  return [min ?? Number.NEGATIVE_INFINITY, max ?? Number.POSITIVE_INFINITY];
}
