// From an object's properties to the fields of a struct, a map or a keyword list.

import { ENTRY_BYTES, OBJECT_BYTES, SLOT_BYTES } from "../base/heap-sizes.js";
import { isInherited, type Properties } from "../base/properties.js";
import { isKeyword } from "../structures/keyword/entries.js";
import { atom, STRUCT_KEY } from "../terms/atom.js";
import type { Entries } from "../terms/map/entries.js";
import { mapOfAny, TermMap } from "../terms/map/term-map.js";
import { MAX_SMALL_SIZE } from "../terms/sizes.js";
import type { AnyAtom, Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import type { Context } from "./context.js";
import { arrayBytes, type Convert, type Converter, convertEach, isRecord } from "./converter.js";
import {
  type Description,
  type Field,
  type KeywordDescription,
  META,
  namesOf,
  type ObjectDescription,
  type UnknownFields,
  writtenFields,
} from "./description.js";
import { claim, type FailedPart, Failure, MISMATCH, withPart } from "./failure.js";
import { KEPT, type Kept, rejectOverrides, rejectUnknown } from "./unknown-fields.js";
import { copyTerm } from "./whole-terms.js";

/** The heap of a `Tuple`, excluding its array of elements. */
export const BOX_BYTES = OBJECT_BYTES + 2 * SLOT_BYTES;
/** The heap of a `TermMap`, excluding its keys and values. */
export const MAP_BYTES = 64;

const FOREIGN_KEPT = /* @__PURE__ */ new Failure("it carries fields kept from another type");
const LOST_META: FailedPart = {
  step: META,
  expected: { kind: "meta" },
  input: undefined,
  failure: /* @__PURE__ */ claim(
    "JSON and structuredClone lose it; load the row again and pass that, or make a new row with s.create",
  ),
};

type WriterOf = (description: Description) => Converter;

/** One term for each field, with `undefined` for an absent field. */
type FieldTerms = (Term | undefined)[];

/**
 * Makes the function that converts an object's properties to a term for each field. A property that
 * is not a field is dropped, or refused if `unknown` is `"reject"`. The property named
 * `discriminant` is exempt, and is left to the caller.
 */
export function fieldsWriter(
  fields: readonly Field[],
  writerOf: WriterOf,
  unknown: UnknownFields,
  discriminant?: string,
): (object: Properties, context: Context) => FieldTerms | Failure {
  const names = namesOf(fields);
  const inherited = names.map(isInherited);
  const converters = fields.map(({ value }) => writerOf(value));
  const used = discriminant === undefined ? names : [discriminant, ...names];
  const isUsed = (name: unknown, value: unknown): boolean =>
    value === undefined || used.includes(name as string);
  return (object, context) => {
    const values = names.map((name, i) =>
      inherited[i] && !Object.hasOwn(object, name) ? undefined : object[name],
    );
    const outer = context.loss;
    context.loss = 0;
    const row = convertEach(values, converters, context, names) as FieldTerms | Failure;
    if (context.unions > 0) {
      // Any loss inside the fields counts for less than dropping one whole property.
      const inner = context.loss === 0 ? 0 : context.loss / (context.loss + 1);
      const dropsKept = unknown !== "keep" && (object as Kept)[KEPT] !== undefined;
      context.loss = outer + inner + countDropped(object, used) + (dropsKept ? 1 : 0);
    }
    if (unknown !== "reject") return row;
    return rejectUnknown(row, propertiesOf(object), isUsed, context);
  };
}

function countDropped(object: Properties, used: readonly string[]): number {
  let dropped = 0;
  let next = 0;
  for (const name in object) {
    // The properties usually come in the order of the fields, which avoids the search.
    if (name === used[next]) next++;
    else if (!used.includes(name) && object[name] !== undefined) dropped++;
  }
  return dropped;
}

/** Like `Object.entries`, but without making all the pairs at once. */
function* propertiesOf(object: Properties): Iterable<[string, unknown]> {
  for (const name of Object.keys(object)) yield [name, object[name]];
}

export function objectWriter(description: ObjectDescription, writerOf: WriterOf): Convert {
  const { module, unknown } = description;
  const writeFields = fieldsWriter(writtenFields(description), writerOf, unknown);
  const { keys, defaults } = placeDefaults(description);
  const names = namesOf(description.fields);
  const unnamedDefaults = keys.slice(names.length);
  const primaryKey = description.row?.primaryKey.map((name) => names.indexOf(name)) ?? [];
  const isOurs = (kept: Term): kept is TermMap =>
    kept instanceof TermMap && (module === undefined || kept.fetch(STRUCT_KEY) === module);

  return (input, context) => {
    if (!isRecord(input)) return MISMATCH;
    const kept = unknown === "keep" ? (input as Kept)[KEPT] : undefined;
    if (kept !== undefined && !isOurs(kept)) return FOREIGN_KEPT;
    const others = kept?.ordered() ?? NO_ENTRIES;
    let row = writeFields(input, context);
    // With "reject", `writeFields` has already reported every property that is not a field.
    if (unknown !== "reject") {
      const unnamed = kept === undefined ? unnamedDefaults : withDefaults(kept, unnamedDefaults);
      row = rejectOverrides(row, input, unnamed, names, context);
    }
    if (row instanceof Failure) return row;
    if (hasKey(row, primaryKey) && !kept?.has(atom(META))) {
      return withPart(undefined, LOST_META, context);
    }
    const fields = row.length;
    const added = defaults.length === 0 ? 0 : fillDefaults(row, defaults, kept, context);
    context.spend(mapBytes(fields, (kept?.size ?? 0) + added));
    return mapOfRow(others, keys, row, module);
  };
}

/** The keys of `kept`, followed by the keys in `defaults` that `kept` lacks. */
function withDefaults(kept: TermMap, defaults: readonly Term[]): readonly Term[] {
  const { keys } = kept.ordered();
  const missing = defaults.filter((key) => !kept.has(key));
  return missing.length === 0 ? keys : [...keys, ...missing];
}

/** Whether any of the fields at these positions is neither absent nor `nil`. */
function hasKey(row: FieldTerms, positions: readonly number[]): boolean {
  return positions.some((at) => (row[at] ?? null) !== null);
}

interface Default {
  readonly key: Term;
  readonly term: Term;
  /** The default's position in the `FieldTerms`. */
  readonly at: number;
}

/**
 * Gives each default a position: the position of its field, or else a position after the fields.
 */
function placeDefaults(description: ObjectDescription): { keys: Term[]; defaults: Default[] } {
  const keys = [...description.keys];
  const defaults = [...description.defaults].map(([name, term]) => {
    const key = atom(name);
    if (!keys.includes(key)) keys.push(key);
    return { key, term, at: keys.indexOf(key) };
  });
  return { keys, defaults };
}

/** Copies into `row` each default whose key has no value in `row` or `kept`. Returns how many. */
function fillDefaults(
  row: FieldTerms,
  defaults: readonly Default[],
  kept: TermMap | undefined,
  context: Context,
): number {
  let added = 0;
  for (const { key, term, at } of defaults) {
    if (row[at] !== undefined || kept?.has(key)) continue;
    row[at] = copyTerm(term, context);
    added++;
  }
  return added;
}

/** The heap of a map, excluding the array of its fields' terms, which has already been charged. */
export function mapBytes(fields: number, others: number): number {
  // A large map has an index, and shares its keys with no other map.
  const isLarge = fields + others > MAX_SMALL_SIZE;
  return MAP_BYTES + (isLarge ? (fields + others) * (ENTRY_BYTES / 2) : others * SLOT_BYTES);
}

const NO_ENTRIES: Entries = { keys: [], values: [] };

/**
 * Builds a map of the kept entries, the fields that are present, and a struct's module. If a key
 * occurs twice, the later value in that order wins.
 */
function mapOfRow(
  kept: Entries,
  rowKeys: readonly Term[],
  row: FieldTerms,
  module: AnyAtom | undefined,
): TermMap {
  // Making the arrays at their full length is faster than letting them grow.
  const keys = new Array<Term>(kept.keys.length + row.length + (module === undefined ? 0 : 1));
  const values = new Array<unknown>(keys.length);
  let size = 0;
  for (; size < kept.keys.length; size++) {
    keys[size] = kept.keys[size] as Term;
    values[size] = kept.values[size];
  }
  for (let i = 0; i < row.length; i++) {
    if (row[i] === undefined) continue;
    keys[size] = rowKeys[i] as Term;
    values[size++] = row[i];
  }
  if (module !== undefined) {
    keys[size] = STRUCT_KEY;
    values[size++] = module;
  }
  if (size === keys.length) return mapOfAny({ keys, values });
  return mapOfAny({ keys: keys.slice(0, size), values: values.slice(0, size) });
}

export function keywordWriter(
  { fields, keys, unknown }: KeywordDescription,
  writerOf: WriterOf,
): Convert {
  const writeFields = fieldsWriter(fields, writerOf, unknown);
  const names = namesOf(fields);
  return (input, context) => {
    if (!isRecord(input)) return MISMATCH;
    const kept = (unknown === "keep" ? (input as Kept)[KEPT] : undefined) ?? [];
    if (!isKeyword(kept)) return FOREIGN_KEPT;
    const keptKeys = [...new Set(kept.map((pair) => pair.elements[0]))];
    const row = rejectOverrides(writeFields(input, context), input, keptKeys, names, context);
    if (row instanceof Failure) return row;
    context.spend(keys.length * (BOX_BYTES + arrayBytes(2)) + arrayBytes(3 * kept.length));
    const pairs = keys.flatMap((key, i) =>
      row[i] === undefined ? [] : [new Tuple([key, row[i]])],
    );
    // A kept pair can repeat a field's key. If the field is now absent, the pair is dropped too,
    // because it would otherwise become the field's value.
    const absent = keys.filter((_, i) => row[i] === undefined);
    return [...pairs, ...kept.filter((pair) => !absent.includes(pair.elements[0]))];
  };
}
