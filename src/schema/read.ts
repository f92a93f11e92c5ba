// From terms to JavaScript values.

import { narrowInteger, smallInteger } from "../base/integer.js";
import { defineOwn, isInherited, type Properties } from "../base/properties.js";
import { decodeUtf8, encodeUtf8, isCodePoint } from "../base/utf8.js";
import { type Entry, isKeyword } from "../structures/keyword/entries.js";
import { atom, atomName, atomNameFault, STRUCT_KEY } from "../terms/atom.js";
import { Float } from "../terms/float.js";
import { isAtom, isFloat, isInteger, isTerm } from "../terms/guards.js";
import { isBytes } from "../terms/kind.js";
import { FieldReader, KeyFilter } from "../terms/map/fields.js";
import { TermMap } from "../terms/map/term-map.js";
import { keyStep } from "../terms/paths.js";
import { show } from "../terms/print/flat.js";
import { readMapSet } from "../terms/structs/collections.js";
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
  type OptionalDescription,
  type TaggedDescription,
} from "./description.js";
import { Failure, MISMATCH, withPart } from "./failure.js";
import { calendarToText, decimalToText } from "./struct-text.js";
import { KEPT, type Kept, rejectUnknown } from "./unknown-fields.js";

const readers = /* @__PURE__ */ new WeakMap<Description, Converter>();

export function readerOf(description: Description): Converter {
  return cachedConverter(readers, description, compile);
}

function compile(description: Description): Convert {
  switch (description.kind) {
    case "term":
      return readTerm;
    case "string":
      return readString;
    case "bytes":
      return readBytes;
    case "boolean":
      return (input) => (typeof input === "boolean" ? input : MISMATCH);
    case "integer":
      return readInteger;
    case "bigint":
      return (input) => (isInteger(input) ? BigInt(input) : MISMATCH);
    case "float":
      return readFloat;
    case "charlist":
      return readCharlist;
    case "literal":
      return exactly(description.value);
    case "anyAtom":
      return (input) => (isAtom(input) ? atomName(input) : MISMATCH);
    case "atom":
      return lookUp(description.names.map((name) => [atom(name), name]));
    case "calendar":
      return (input) => calendarToText(description.struct, input);
    case "decimal":
      return decimalToText;
    case "list":
      return listOf(readerOf(description.element));
    case "tuple":
      return tupleReader(description.elements.map(readerOf));
    case "map":
      return mapReader(asKey(readerOf(description.key)), readerOf(description.value));
    case "mapSet":
      return mapSetReader(readerOf(description.member));
    case "object":
      return objectReader(description);
    case "keyword":
      return keywordReader(description);
    case "tagged":
      return taggedReader(description);
    case "optional":
      return optionalReader(description);
    case "nullable":
      return nullableReader(readerOf(description.inner), description.absent);
    case "union":
      return firstFit(description.members.map(readerOf));
    case "lazy":
      return recursive(() => readerOf(description.resolve()));
    case "codec":
      return codecReader(description);
  }
}

function readTerm(input: unknown, context: Context): unknown {
  return input !== undefined && (context.decoded || isTerm(input)) ? input : MISMATCH;
}

function readString(input: unknown): unknown {
  if (isText(input)) return input;
  return isBytes(input) ? (decodeUtf8(input) ?? new Failure("it is not valid UTF-8")) : MISMATCH;
}

function readBytes(input: unknown): unknown {
  if (isBytes(input)) return input;
  return isText(input) ? encodeUtf8(input) : MISMATCH;
}

function readInteger(input: unknown): unknown {
  if (Number.isSafeInteger(input)) return input;
  if (typeof input !== "bigint") return MISMATCH;
  const value = narrowInteger(input);
  return typeof value === "number"
    ? value
    : new Failure("it is too large for a number; see bigint");
}

function readFloat(input: unknown): unknown {
  if (input instanceof Float) return input.value;
  return isFloat(input) ? input : MISMATCH;
}

function readCharlist(input: unknown): unknown {
  if (!Array.isArray(input)) return MISMATCH;
  const codes = Array.from(input, smallInteger);
  if (!codes.every(isCodePoint)) return MISMATCH;
  return codes.map((code) => String.fromCodePoint(code)).join("");
}

function tupleReader(elements: readonly Converter[]): Convert {
  return (input, context) =>
    input instanceof Tuple && input.elements.length === elements.length
      ? convertEach(input.elements, elements, context)
      : MISMATCH;
}

function mapReader(key: Converter, value: Converter): Convert {
  return (input, context) => {
    if (!(input instanceof TermMap)) return MISMATCH;
    const entries = convertEntries(input.ordered(), key, value, context);
    if (entries instanceof Failure) return entries;
    const output = new Map(entries.keys.map((key, i) => [key, entries.values[i]]));
    return keepsApart(output, entries.keys)
      ? output
      : new Failure("a Map cannot keep its keys apart");
  };
}

function mapSetReader(member: Converter): Convert {
  return (input, context) => {
    const terms = input instanceof TermMap ? readMapSet(input) : undefined;
    if (terms === undefined) return MISMATCH;
    const members = convertAll(terms.ordered().keys, member, context);
    if (members instanceof Failure) return members;
    const output = new Set(members);
    return keepsApart(output, members)
      ? output
      : new Failure("a Set cannot keep its members apart");
  };
}

/** Two terms can read as one value, and `Map` and `Set` turn -0 into 0. Either would lose a key. */
function keepsApart(collection: { readonly size: number }, keys: readonly unknown[]): boolean {
  return collection.size === keys.length && !keys.some((key) => Object.is(key, -0));
}

/** Reads a row of terms, one for each field, into properties of `object`, and returns that. */
type ReadFields = (
  row: readonly unknown[],
  object: Properties,
  context: Context,
) => Properties | Failure;

function fieldsReader(fields: readonly Field[]): ReadFields {
  const names = namesOf(fields);
  const inherited = names.map(isInherited);
  const converters = fields.map(({ value }) => readerOf(value));
  return (row, object, context) => {
    let whole: Failure | undefined;
    for (let i = 0; i < names.length; i++) {
      const { expected, convert } = converters[i]!;
      const value = convert(row[i], context);
      if (value instanceof Failure) {
        whole = withPart(whole, { step: names[i]!, expected, input: row[i], failure: value });
        if (whole.isFull) break;
      } else if (value !== undefined) {
        if (inherited[i]) defineOwn(object, names[i]!, value);
        else object[names[i]!] = value;
      }
    }
    return whole ?? object;
  };
}

function objectReader({ module, fields, keys, unknown }: ObjectDescription): Convert {
  const isStruct = module !== undefined;
  const knownKeys = isStruct ? [...keys, STRUCT_KEY] : keys;
  const known = TermMap.fromKeys(knownKeys, true);
  const rows = new FieldReader(knownKeys);
  const readFields = fieldsReader(fields);
  // A struct's kept fields include its `__struct__`, so that writing can tell whose they are.
  const keptKeys = new KeyFilter((key) => (isStruct && key === STRUCT_KEY) || !known.has(key));
  const leastKept = isStruct ? 2 : 1;

  return (input, context) => {
    if (!(input instanceof TermMap)) return MISMATCH;
    const row = rows.read(input);
    if (isStruct && row[keys.length] !== module) return MISMATCH;
    const object = readFields(row, {}, context);
    if (object instanceof Failure) explainAbsences(object, input, typeof keys[0] === "string");
    if (unknown === "reject")
      return rejectEntries(
        object,
        input.toList().filter(([key]) => !known.has(key)),
      );
    if (unknown === "strip" || object instanceof Failure) return object;
    const kept = keptKeys.apply(input, leastKept);
    if (kept !== undefined) (object as Kept)[KEPT] = kept;
    return object;
  };
}

/** A key is most often missing because it is there as a string and not an atom, or the reverse. */
function explainAbsences({ parts }: Failure, map: TermMap, wantsStrings: boolean): void {
  parts.forEach((part, i) => {
    const name = part.step as string;
    if (part.input !== undefined || atomNameFault(name) !== undefined) return;
    const twin = wantsStrings ? atom(name) : name;
    if (!map.has(twin)) return;
    parts[i] = {
      ...part,
      failure: new Failure(`the map has the key ${show(twin)}; see the option keys`),
    };
  });
}

function rejectEntries(
  object: Properties | Failure,
  entries: readonly (readonly [Term, Term])[],
): unknown {
  return rejectUnknown(
    object,
    entries.map(([key, value]) => [keyStep(key), value]),
  );
}

function keywordReader({ fields, keys, unknown }: KeywordDescription): Convert {
  const readFields = fieldsReader(fields);
  return (input, context) => {
    if (!isKeyword(input)) return MISMATCH;
    const row: (Term | undefined)[] = keys.map(() => undefined);
    const rest: Entry<Term>[] = [];
    for (const pair of input) {
      const at = keys.indexOf(pair.elements[0]);
      if (at !== -1 && row[at] === undefined) row[at] = pair.elements[1];
      else rest.push(pair);
    }
    const object = readFields(row, {}, context);
    if (unknown === "reject")
      return rejectEntries(
        object,
        rest.map((pair) => pair.elements),
      );
    if (unknown === "strip" || object instanceof Failure) return object;
    if (rest.length > 0) (object as Kept)[KEPT] = rest;
    return object;
  };
}

function taggedReader({ tag, fields, discriminant: { name, value } }: TaggedDescription): Convert {
  // V8 runs this assignment faster than a literal with a computed key.
  const newObject = (): Properties => {
    const object: Properties = {};
    object[name] = value;
    return object;
  };
  if (fields.length === 0) return (input) => (input === tag ? newObject() : MISMATCH);
  const readFields = fieldsReader(fields);
  return (input, context) => {
    if (!(input instanceof Tuple)) return MISMATCH;
    const { elements } = input;
    if (elements[0] !== tag || elements.length !== fields.length + 1) return MISMATCH;
    return readFields(elements.slice(1), newObject(), context);
  };
}

function optionalReader({ inner, fallback }: OptionalDescription): Convert {
  const { convert } = readerOf(inner);
  return (input, context) => {
    if (input !== undefined) return convert(input, context);
    // The fallback is read from its term each time, so that a list or an object is made anew.
    return fallback === undefined ? undefined : convert(fallback(), context);
  };
}

function nullableReader({ convert }: Converter, absent: AnyAtom): Convert {
  return (input, context) => (input === absent ? null : convert(input, context));
}

function codecReader({ inner, decode }: CodecDescription): Convert {
  const { convert } = readerOf(inner);
  return (input, context) => {
    const value = convert(input, context);
    return value instanceof Failure ? value : guarded(decode, value);
  };
}
