// From JavaScript values to terms.

import { narrowInteger } from "../base/integer.js";
import { isInherited, type Properties } from "../base/properties.js";
import { buildMapSet, memberMap } from "../elixir-structs/build.js";
import { isKeyword } from "../structures/keyword/entries.js";
import { atom, atomNameFault, STRUCT_KEY } from "../terms/atom.js";
import { charlist } from "../terms/builders.js";
import { Float } from "../terms/float.js";
import { isTerm } from "../terms/guards.js";
import { isBytes } from "../terms/kind.js";
import { type Entries, firstRepeat, sortedPositions } from "../terms/map/entries.js";
import { mapOfAny, TermMap } from "../terms/map/term-map.js";
import { show } from "../terms/print/flat.js";
import type { AnyAtom, Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import {
  asKey,
  type Context,
  type Convert,
  type Converter,
  cachedConverter,
  convertAll,
  convertEach,
  convertEntries,
  exactly,
  firstFit,
  guarded,
  isRecord,
  isText,
  listOf,
  lookUp,
  recursive,
} from "./converter.js";
import {
  type CodecDescription,
  type Description,
  type Field,
  type KeywordDescription,
  namesOf,
  type ObjectDescription,
  type TaggedDescription,
  type UnknownFields,
} from "./description.js";
import { Failure, MISMATCH } from "./failure.js";
import { calendarFromText, decimalFromText } from "./struct-text.js";
import { KEPT, type Kept, rejectUnknown } from "./unknown-fields.js";

const writers = /* @__PURE__ */ new WeakMap<Description, Converter>();

const FOREIGN_KEPT = /* @__PURE__ */ new Failure("it carries fields kept from another type");

export function writerOf(description: Description): Converter {
  return cachedConverter(writers, description, compile);
}

function compile(description: Description): Convert {
  switch (description.kind) {
    case "term":
      return (input) => (isTerm(input) ? input : MISMATCH);
    case "string":
      return (input) => (isText(input) ? input : MISMATCH);
    case "bytes":
      return (input) => (isBytes(input) ? input : MISMATCH);
    case "boolean":
      return (input) => (typeof input === "boolean" ? input : MISMATCH);
    case "integer":
      return (input) => (Number.isSafeInteger(input) ? input : MISMATCH);
    case "bigint":
      return (input) => (typeof input === "bigint" ? narrowInteger(input) : MISMATCH);
    case "float":
      return (input) => (Number.isFinite(input) ? new Float(input as number) : MISMATCH);
    case "charlist":
      return (input) => (isText(input) ? charlist(input) : MISMATCH);
    case "literal":
      return exactly(description.value);
    case "anyAtom":
      return writeAtom;
    case "atom":
      return lookUp(description.names.map((name) => [name, atom(name)]));
    case "calendar":
      return (input) => calendarFromText(description, input);
    case "decimal":
      return decimalFromText;
    case "list":
      return listOf(writerOf(description.element));
    case "tuple":
      return tupleWriter(description.elements.map(writerOf));
    case "map":
      return mapWriter(asKey(writerOf(description.key)), writerOf(description.value));
    case "mapSet":
      return mapSetWriter(writerOf(description.member));
    case "object":
      return objectWriter(description);
    case "keyword":
      return keywordWriter(description);
    case "tagged":
      return taggedWriter(description);
    case "optional":
      return optionalWriter(writerOf(description.inner));
    case "nullable":
      return nullableWriter(writerOf(description.inner), description.absent);
    case "union":
      return firstFit(description.members.map(writerOf));
    case "lazy":
      return recursive(() => writerOf(description.resolve()));
    case "codec":
      return codecWriter(description);
  }
}

function writeAtom(input: unknown): unknown {
  if (typeof input !== "string") return MISMATCH;
  const fault = atomNameFault(input);
  return fault === undefined ? atom(input) : new Failure(fault);
}

function tupleWriter(elements: readonly Converter[]): Convert {
  return (input, context) => {
    if (!Array.isArray(input) || input.length !== elements.length) return MISMATCH;
    const terms = convertEach(input, elements, context);
    return terms instanceof Failure ? terms : new Tuple(terms);
  };
}

function mapWriter(key: Converter, value: Converter): Convert {
  return (input, context) => {
    if (!(input instanceof Map)) return MISMATCH;
    const given = { keys: [...input.keys()], values: [...input.values()] };
    const entries = convertEntries(given, key, value, context) as Entries | Failure;
    if (entries instanceof Failure) return entries;
    return withoutRepeats(mapOfAny(entries), entries.keys);
  };
}

function mapSetWriter(member: Converter): Convert {
  return (input, context) => {
    if (!(input instanceof Set)) return MISMATCH;
    const terms = convertAll([...input], member, context) as Term[] | Failure;
    if (terms instanceof Failure) return terms;
    const members = withoutRepeats(memberMap(terms), terms);
    return members instanceof Failure ? members : buildMapSet(members);
  };
}

/** Keys that JavaScript holds apart, such as two equal arrays, can be one term, and so one key. */
function withoutRepeats(map: TermMap, keys: readonly Term[]): TermMap | Failure {
  if (map.size === keys.length) return map;
  return new Failure(
    `${show(keys[firstRepeat(keys, sortedPositions(keys))])} would be in it twice`,
  );
}

/** One term for each field, with `undefined` for one that is absent. */
type FieldTerms = (Term | undefined)[];

/** Properties that are no field are ignored, unless `unknown` is `"reject"`. */
function fieldsWriter(
  fields: readonly Field[],
  unknown?: UnknownFields,
): (object: Properties, context: Context) => FieldTerms | Failure {
  const names = namesOf(fields);
  const inherited = names.map(isInherited);
  const converters = fields.map(({ value }) => writerOf(value));
  return (object, context) => {
    const values = names.map((name, i) =>
      inherited[i] && !Object.hasOwn(object, name) ? undefined : object[name],
    );
    const row = convertEach(values, converters, context, names) as FieldTerms | Failure;
    if (unknown !== "reject") return row;
    const others = Object.entries(object).filter(
      ([name, value]) => value !== undefined && !names.includes(name),
    );
    return rejectUnknown(row, others);
  };
}

function objectWriter({ module, fields, keys, unknown }: ObjectDescription): Convert {
  const writeFields = fieldsWriter(fields, unknown);
  const isOurs = (kept: Term): kept is TermMap =>
    kept instanceof TermMap && (module === undefined || kept.fetch(STRUCT_KEY) === module);

  return (input, context) => {
    if (!isRecord(input)) return MISMATCH;
    const kept = unknown === "keep" ? (input as Kept)[KEPT] : undefined;
    if (kept !== undefined && !isOurs(kept)) return FOREIGN_KEPT;
    const row = writeFields(input, context);
    if (row instanceof Failure) return row;
    return mapOfRow(kept?.ordered() ?? NO_ENTRIES, keys, row, module);
  };
}

const NO_ENTRIES: Entries = { keys: [], values: [] };

/** A map of the kept entries, the fields that are present, and a struct's module. The later win. */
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

function keywordWriter({ fields, keys, unknown }: KeywordDescription): Convert {
  const writeFields = fieldsWriter(fields, unknown);
  return (input, context) => {
    if (!isRecord(input)) return MISMATCH;
    const kept = (unknown === "keep" ? (input as Kept)[KEPT] : undefined) ?? [];
    if (!isKeyword(kept)) return FOREIGN_KEPT;
    const row = writeFields(input, context);
    if (row instanceof Failure) return row;
    const pairs = keys.flatMap((key, i) =>
      row[i] === undefined ? [] : [new Tuple([key, row[i]])],
    );
    // A kept pair can repeat a field's key. If the field is now absent, it would take its place.
    const absent = keys.filter((_, i) => row[i] === undefined);
    return [...pairs, ...kept.filter((pair) => !absent.includes(pair.elements[0]))];
  };
}

function taggedWriter({ tag, fields, discriminant: { name, value } }: TaggedDescription): Convert {
  const writeFields = fieldsWriter(fields);
  return (input, context) => {
    if (!isRecord(input) || input[name] !== value) return MISMATCH;
    if (fields.length === 0) return tag;
    const row = writeFields(input, context);
    return row instanceof Failure ? row : new Tuple([tag, ...row]);
  };
}

function optionalWriter({ convert }: Converter): Convert {
  return (input, context) => (input === undefined ? undefined : convert(input, context));
}

function nullableWriter({ convert }: Converter, absent: AnyAtom): Convert {
  return (input, context) => (input === null ? absent : convert(input, context));
}

function codecWriter({ inner, encode }: CodecDescription): Convert {
  const { convert } = writerOf(inner);
  return (input, context) => {
    const value = input === undefined ? MISMATCH : guarded(encode, input);
    return value instanceof Failure ? value : convert(value, context);
  };
}
