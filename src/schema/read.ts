// Derives the converters that read: from terms to JavaScript values.

import { claimKeys } from "../base/collisions.js";
import {
  ENTRY_BYTES,
  GROWING_SLOT_BYTES,
  OBJECT_BYTES,
  PUSHED_ARRAY_BYTES,
  SLOT_BYTES,
} from "../base/heap-sizes.js";
import { defineOwn, isInherited, type Properties } from "../base/properties.js";
import { type Entry, isKeyword } from "../structures/keyword/entries.js";
import { atom, atomNameFault, STRUCT_KEY } from "../terms/atom.js";
import { FieldReader, KeyFilter } from "../terms/map/fields.js";
import { TermMap } from "../terms/map/term-map.js";
import { canNest } from "../terms/parts.js";
import { show } from "../terms/print/flat.js";
import { MAX_SMALL_SIZE } from "../terms/sizes.js";
import { readMapSet } from "../terms/structs/collections.js";
import type { AnyAtom, Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import { attrsReader } from "./attr-fields.js";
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
  listOf,
} from "./converter.js";
import {
  type AssociationDescription,
  type CaseDescription,
  type CodecDescription,
  type Description,
  type Field,
  type KeywordDescription,
  type MapDescription,
  type MapSetDescription,
  namesOf,
  type ObjectDescription,
  type OptionalDescription,
  type PatternDescription,
  type TaggedDescription,
} from "./description.js";
import { Failure, MAX_ISSUES, MISMATCH, overBudget, withPart } from "./failure.js";
import { keepsApart, needsWrapping } from "./map-forms.js";
import { markDecoded, markingReader } from "./marks.js";
import { NotLoaded, placeholderModules } from "./not-loaded.js";
import { recursive } from "./recursion.js";
import { redactedReader, withoutSecretKeys } from "./redacted.js";
import { bestFit } from "./union.js";
import { keep, rejectUnknown } from "./unknown-fields.js";
import { copyTerm } from "./whole-terms.js";

/** The heap of an empty `Map` or `Set`. */
export const TABLE_BYTES = 192;
/** The heap of the term that holds an object's kept fields, excluding the fields themselves. */
export const KEPT_BYTES = 160;
/** An object starts with room for this many properties. */
const FIRST_PROPERTIES = 4;
/** V8 turns an object into a hash table when it is given more properties than this, one by one. */
const MAX_FAST_PROPERTIES = 20;

const readers = /* @__PURE__ */ new WeakMap<Description, Converter>();

export function readerOf(description: Description): Converter {
  return cachedConverter(readers, description, compile);
}

function compile(description: Description): Convert {
  switch (description.kind) {
    case "leaf":
      return description.read;
    case "list":
      return listOf(readerOf(description.element));
    case "tuple":
      return tupleReader(description.elements.map(readerOf));
    case "map":
      return mapReader(description);
    case "mapSet":
      return mapSetReader(description);
    case "object": {
      const read = objectReader(description);
      return description.attrs ? attrsReader(description, read, readerOf) : read;
    }
    case "keyword":
      return keywordReader(description);
    case "tagged":
      return taggedReader(description);
    case "pattern":
      return patternReader(description);
    case "optional":
      return optionalReader(description);
    case "nullable":
      return nullableReader(readerOf(description.inner), description.absent);
    case "association":
      return associationReader(description);
    case "redacted":
      return redactedReader(readerOf(description.inner));
    case "union":
      return bestFit(description.members, readerOf, "read");
    case "case":
      return caseReader(description);
    case "marked":
      return markingReader(readerOf(description.inner), description.mark);
    case "lazy":
      return recursive(() => readerOf(description.resolve()));
    case "codec":
      return codecReader(description);
  }
}

function tupleReader(elements: readonly Converter[]): Convert {
  return (input, context) =>
    input instanceof Tuple && input.elements.length === elements.length
      ? convertEach(input.elements, elements, context)
      : MISMATCH;
}

function mapReader(description: MapDescription): Convert {
  const [key, value] = [asKey(readerOf(description.key)), readerOf(description.value)];
  const { form } = description;
  return (input, context) => {
    if (!(input instanceof TermMap)) return MISMATCH;
    context.spend(TABLE_BYTES + input.size * ENTRY_BYTES);
    const isWrapped = form.wrapsStructs && needsWrapping(input);
    const given = isWrapped ? { keys: [STRUCT_KEY], values: [input] } : input.ordered();
    const entries = convertEntries(given, key, value, context);
    if (!(entries instanceof Failure)) return form.build(entries, context);
    // An issue about a struct's entry would reveal a field that no schema has named.
    if (input.isStruct() && entries.limit === undefined) return MISMATCH;
    return withoutSecretKeys(entries, description.key);
  };
}

function mapSetReader(description: MapSetDescription): Convert {
  const member = readerOf(description.member);
  return (input, context) => {
    const terms = input instanceof TermMap ? readMapSet(input) : undefined;
    if (terms === undefined) return MISMATCH;
    context.spend(TABLE_BYTES + terms.size * ENTRY_BYTES);
    const members = convertAll(terms.ordered().keys, member, context);
    if (members instanceof Failure || description.as === "array") return members;
    claimKeys(context.budget, members);
    const output = new Set(members);
    return keepsApart(output, members)
      ? output
      : new Failure("a Set cannot keep its members apart");
  };
}

/**
 * Reads `row`, which has one term for each field, into properties of `object`. Returns `object`.
 */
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
    let present = 0;
    let whole: Failure | undefined;
    for (let i = 0; i < names.length; i++) {
      const { expected, convert } = converters[i]!;
      let value: unknown;
      try {
        value = convert(row[i], context);
      } catch (error) {
        value = overBudget(error);
      }
      if (value instanceof Failure) {
        whole = withPart(
          whole,
          { step: names[i]!, expected, input: row[i], failure: value },
          context,
        );
        if (whole.isFull) break;
      } else if (value !== undefined) {
        present++;
        if (inherited[i]) defineOwn(object, names[i]!, value);
        else object[names[i]!] = value;
      }
    }
    // The schema bounds an object's size, so the object can be charged after it is built. The extra
    // property is for a tag.
    context.spend(objectBytes(present + 1));
    return whole ?? object;
  };
}

export function objectBytes(properties: number): number {
  if (properties > MAX_FAST_PROPERTIES) return properties * (ENTRY_BYTES / 2);
  const later = properties > FIRST_PROPERTIES ? arrayBytes(properties - FIRST_PROPERTIES) : 0;
  return OBJECT_BYTES + FIRST_PROPERTIES * SLOT_BYTES + later;
}

function objectReader({ module, fields, keys, unknown }: ObjectDescription): Convert {
  const isStruct = module !== undefined;
  const knownKeys = isStruct ? [...keys, STRUCT_KEY] : keys;
  const known = TermMap.fromKeys(knownKeys, true);
  // A key that is a container is never a field, and looking it up would walk all its contents.
  const isKnown = (key: unknown): boolean => !canNest(key) && known.has(key as Term);
  const rows = new FieldReader(knownKeys);
  const readFields = fieldsReader(fields);
  // A struct's kept fields include `__struct__`, so that writing can tell which struct they are
  // from.
  const keptKeys = new KeyFilter((key) => (isStruct && key === STRUCT_KEY) || !isKnown(key));
  const leastKept = isStruct ? 2 : 1;

  return (input, context) => {
    if (!(input instanceof TermMap)) return MISMATCH;
    const row = rows.read(input);
    if (isStruct && row[keys.length] !== module) return MISMATCH;
    const object = readFields(row, {}, context);
    if (object instanceof Failure) {
      if (object.limit !== undefined) return object;
      explainAbsences(object, input, typeof keys[0] === "string");
      if (unknown !== "reject") return object;
    }
    if (unknown === "strip") return object;
    // Both "keep" and "reject" visit the keys in order, which makes a large map sort its keys.
    const sorting = input.size > MAX_SMALL_SIZE ? input.size * ENTRY_BYTES : 0;
    if (sorting > 0) context.spend(sorting);
    const kept = unknown === "keep" ? keptKeys.apply(input, leastKept, context) : undefined;
    // The map keeps its two sorted arrays. The other memory that sorting took is garbage.
    if (sorting > 0) context.discard(sorting - 2 * arrayBytes(input.size));
    if (unknown === "reject") {
      return rejectUnknown(object, input, isKnown, context, input.isStruct());
    }
    if (kept !== undefined) {
      context.spend(KEPT_BYTES + kept.size * SLOT_BYTES * (sorting > 0 ? 2 : 1));
      keep(object, kept);
    }
    return object;
  };
}

/**
 * Adds a hint to each missing field whose key the map has as a string instead of an atom, or the
 * reverse. That is the most common reason for a missing key.
 */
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

function keywordReader({ fields, keys, unknown }: KeywordDescription): Convert {
  const readFields = fieldsReader(fields);
  return (input, context) => {
    if (!isKeyword(input)) return MISMATCH;
    const row: (Term | undefined)[] = keys.map(() => undefined);
    const rest: Entry<Term>[] = [];
    const wanted = unknown === "keep" ? input.length : unknown === "reject" ? MAX_ISSUES : 0;
    for (const pair of input) {
      const at = keys.indexOf(pair.elements[0]);
      if (at !== -1 && row[at] === undefined) row[at] = pair.elements[1];
      else if (rest.length < wanted) {
        context.spend(GROWING_SLOT_BYTES);
        rest.push(pair);
      }
    }
    const object = readFields(row, {}, context);
    if (rest.length === 0) return object;
    if (unknown === "reject") {
      return rejectUnknown(
        object,
        rest.map((pair) => pair.elements),
        () => false,
        context,
      );
    }
    if (object instanceof Failure) return object;
    context.spend(KEPT_BYTES + PUSHED_ARRAY_BYTES);
    keep(object, rest);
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
  const readFields = fieldsReader(fields);
  if (fields.length === 0) {
    return (input, context) => (input === tag ? readFields([], newObject(), context) : MISMATCH);
  }
  return (input, context) => {
    if (!(input instanceof Tuple)) return MISMATCH;
    const { elements } = input;
    if (elements[0] !== tag || elements.length !== fields.length + 1) return MISMATCH;
    return readFields(elements.slice(1), newObject(), context);
  };
}

function patternReader(pattern: PatternDescription): Convert {
  const readFields = fieldsReader(pattern.fields);
  return (input, context) => {
    const row = pattern.bind(input, context);
    return row === undefined ? MISMATCH : readFields(row, {}, context);
  };
}

function optionalReader({ inner, fallback }: OptionalDescription): Convert {
  const { convert } = readerOf(inner);
  return (input, context) => {
    if (input !== undefined) return convert(input, context);
    // The fallback is read from a new copy of its term, so that no two results share a mutable
    // part.
    return fallback === undefined ? undefined : convert(copyTerm(fallback(), context), context);
  };
}

function nullableReader({ convert }: Converter, absent: AnyAtom): Convert {
  return (input, context) => (input === absent ? null : convert(input, context));
}

function associationReader(description: AssociationDescription): Convert {
  const { convert } = readerOf(description.inner);
  const modules: unknown[] = placeholderModules(description);
  return (input, context) => {
    const isNotLoaded = input instanceof TermMap && modules.includes(input.fetch(STRUCT_KEY));
    if (!isNotLoaded) return convert(input, context);
    context.spend(objectBytes(1));
    return new NotLoaded(input);
  };
}

function caseReader({ tag, inner }: CaseDescription): Convert {
  const { convert } = readerOf(inner);
  return (input, context) => {
    const value = convert(input, context);
    if (value instanceof Failure) return value;
    context.spend(OBJECT_BYTES + 2 * SLOT_BYTES);
    return { tag, value };
  };
}

function codecReader(description: CodecDescription): Convert {
  const { convert } = readerOf(description.inner);
  const decode = decodeWith(description);
  return (input, context) => {
    const value = convert(input, context);
    return value instanceof Failure ? value : decode(value, context);
  };
}

/** Returns the function that turns a value of a codec's inner schema into the codec's value. */
export function decodeWith({ decode }: CodecDescription): Convert {
  return (value, context) => {
    const decoded = guarded(decode, value, context);
    markDecoded(value, decoded, context);
    return decoded;
  };
}
