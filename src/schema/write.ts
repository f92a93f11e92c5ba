// Derives the converters that write: from JavaScript values to terms.

import { ENTRY_BYTES, SLOT_BYTES } from "../base/heap-sizes.js";
import { buildMapSet, memberMap } from "../elixir-structs/build.js";
import { STRUCT_KEY } from "../terms/atom.js";
import { type Entries, firstRepeat, sortedPositions } from "../terms/map/entries.js";
import { mapOfAny, type TermMap } from "../terms/map/term-map.js";
import { canNest } from "../terms/parts.js";
import { show } from "../terms/print/flat.js";
import type { AnyAtom, Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import { attrsWriter } from "./attr-fields.js";
import type { Context } from "./context.js";
import {
  arrayBytes,
  asKey,
  type Convert,
  type Converter,
  cachedConverter,
  convertAll,
  convertEach,
  convertEntries,
  guarded,
  isRecord,
  listOf,
} from "./converter.js";
import { notACollection } from "./copies.js";
import type {
  CaseDescription,
  CodecDescription,
  Description,
  MapDescription,
  MapSetDescription,
  TaggedDescription,
} from "./description.js";
import { claim, Failure, MISMATCH } from "./failure.js";
import { needsWrapping } from "./map-forms.js";
import { markEncoded, markedWriter } from "./marks.js";
import { isLoaded, NotLoaded } from "./not-loaded.js";
import { recursive } from "./recursion.js";
import { mayHoldSecret, redactedWriter } from "./redacted.js";
import { bestFit } from "./union.js";
import { checkCounting } from "./whole-terms.js";
import { BOX_BYTES, fieldsWriter, keywordWriter, MAP_BYTES, objectWriter } from "./write-fields.js";

/** The heap of a `TermMap` that shares its keys with no other map, excluding its entries. */
export const LONE_MAP_BYTES = 320;
/**
 * Building a map checks, hashes and compares each key, which walks the key about this many times.
 */
const WALKS_OF_A_KEY = 4;

const writers = /* @__PURE__ */ new WeakMap<Description, Converter>();

const NOT_LOADED_LOST = /* @__PURE__ */ claim(
  "JSON and structuredClone lose an association that is not loaded; load the row again",
);
const ONLY_READS = /* @__PURE__ */ new Failure("a pattern only reads");

export function writerOf(description: Description): Converter {
  return cachedConverter(writers, description, compile);
}

function compile(description: Description): Convert {
  switch (description.kind) {
    case "leaf":
      return description.write;
    case "list":
      return listOf(writerOf(description.element));
    case "tuple":
      return tupleWriter(description.elements.map(writerOf));
    case "map":
      return mapWriter(description);
    case "mapSet":
      return mapSetWriter(description);
    case "object": {
      const write = objectWriter(description, writerOf);
      return description.attrs ? attrsWriter(description, write, writerOf) : write;
    }
    case "keyword":
      return keywordWriter(description, writerOf);
    case "tagged":
      return taggedWriter(description);
    case "pattern":
      return () => ONLY_READS;
    case "optional":
      return optionalWriter(writerOf(description.inner));
    case "nullable":
      return nullableWriter(writerOf(description.inner), description.absent);
    case "association":
      return associationWriter(writerOf(description.inner));
    case "redacted":
      return redactedWriter(writerOf(description.inner));
    case "union":
      return bestFit(description.members, writerOf, "write");
    case "case":
      return caseWriter(description);
    case "marked":
      return markedWriter(writerOf(description.inner), description.mark);
    case "lazy":
      return recursive(() => writerOf(description.resolve()));
    case "codec":
      return codecWriter(description);
  }
}

function tupleWriter(elements: readonly Converter[]): Convert {
  return (input, context) => {
    if (!Array.isArray(input) || input.length !== elements.length) return MISMATCH;
    context.spend(BOX_BYTES);
    const terms = convertEach(input, elements, context);
    return terms instanceof Failure ? terms : new Tuple(terms);
  };
}

function mapWriter(description: MapDescription): Convert {
  const [key, value] = [asKey(writerOf(description.key)), writerOf(description.value)];
  const { form } = description;
  return (input, context) => {
    const given = form.entriesOf(input, context);
    if (given instanceof Failure) return given;
    context.spend(LONE_MAP_BYTES + given.keys.length * ENTRY_BYTES);
    const entries = convertEntries(given, key, value, context) as Entries | Failure;
    if (entries instanceof Failure) return entries;
    const { keys, values } = entries;
    const mayBeWrapped = form.wrapsStructs && keys.length === 1 && keys[0] === STRUCT_KEY;
    if (mayBeWrapped && needsWrapping(values[0])) return values[0];
    countNestedKeys(keys, context);
    return withoutRepeats(mapOfAny(entries), keys, description.key);
  };
}

function mapSetWriter(description: MapSetDescription): Convert {
  const member = writerOf(description.member);
  const isSet = description.as === "Set";
  return (input, context) => {
    if (isSet && !(input instanceof Set)) return notACollection(input);
    const given = isSet ? [...(input as Set<unknown>)] : input;
    if (!Array.isArray(given)) return MISMATCH;
    context.spend(MAP_BYTES + LONE_MAP_BYTES + given.length * (ENTRY_BYTES + arrayBytes(0)));
    const terms = convertAll(given, member, context) as Term[] | Failure;
    if (terms instanceof Failure) return terms;
    countNestedKeys(terms, context);
    // An array does not promise distinct elements, so a duplicate is dropped without an issue.
    const map = memberMap(terms);
    const members = isSet ? withoutRepeats(map, terms, description.member) : map;
    return members instanceof Failure ? members : buildMapSet(members);
  };
}

/**
 * Charges for walking keys that are containers. In a recursive schema a key can contain maps, so
 * each key is walked again for every map that encloses it.
 */
export function countNestedKeys(keys: readonly Term[], context: Context): void {
  if (context.depth === 0) return;
  for (const key of keys) if (canNest(key)) checkCounting(key, context, WALKS_OF_A_KEY);
}

/**
 * Returns `map`, or a failure if two of `keys` are the same term. Keys that are distinct in
 * JavaScript, such as two arrays with equal elements, can become one term.
 */
function withoutRepeats(map: TermMap, keys: readonly Term[], key: Description): TermMap | Failure {
  if (map.size === keys.length) return map;
  const repeat = keys[firstRepeat(keys, sortedPositions(keys))];
  return new Failure(`${mayHoldSecret(key) ? "a key" : show(repeat)} would be in it twice`);
}

function taggedWriter({ tag, fields, discriminant: { name, value } }: TaggedDescription): Convert {
  const writeFields = fieldsWriter(fields, writerOf, "strip", name);
  return (input, context) => {
    if (!isRecord(input) || input[name] !== value) return MISMATCH;
    const row = writeFields(input, context);
    if (row instanceof Failure) return row;
    if (fields.length === 0) return tag;
    context.spend(BOX_BYTES + SLOT_BYTES);
    // Spreading would be slower, and would leave the array with unused capacity.
    const elements = new Array<unknown>(1 + row.length);
    elements[0] = tag;
    for (let i = 0; i < row.length; i++) elements[i + 1] = row[i];
    return new Tuple(elements);
  };
}

function optionalWriter({ convert }: Converter): Convert {
  return (input, context) => (input === undefined ? undefined : convert(input, context));
}

function nullableWriter({ convert }: Converter, absent: AnyAtom): Convert {
  return (input, context) => (input === null ? absent : convert(input, context));
}

function associationWriter({ convert }: Converter): Convert {
  return (input, context) => {
    if (input instanceof NotLoaded) return NotLoaded.structOf(input);
    return isLoaded(input) ? convert(input, context) : NOT_LOADED_LOST;
  };
}

function caseWriter({ tag, inner }: CaseDescription): Convert {
  const writeFields = fieldsWriter([{ name: "value", value: inner }], writerOf, "strip", "tag");
  return (input, context) => {
    if (!isRecord(input) || input.tag !== tag) return MISMATCH;
    const row = writeFields(input, context);
    return row instanceof Failure ? row : row[0];
  };
}

function codecWriter({ inner, encode }: CodecDescription): Convert {
  const { convert } = writerOf(inner);
  return (input, context) => {
    const value = input === undefined ? MISMATCH : guarded(encode, input, context);
    return value instanceof Failure ? value : convert(markEncoded(input, value, context), context);
  };
}
