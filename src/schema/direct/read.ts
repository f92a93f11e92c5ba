// From bytes to JavaScript values. `engine.ts` has the rules.

import { OBJECT_BYTES, SLOT_BYTES } from "../../base/budget.js";
import { defineOwn, isInherited, type Properties } from "../../base/properties.js";
import { arrayBytes, DIRECT_DEPTH, enter, giveUp } from "../../etf/read/direct.js";
import { NUMBER_RUN_FROM, readNumbers } from "../../etf/read/numbers.js";
import * as tags from "../../etf/tags.js";
import { atom, atomName, STRUCT_KEY } from "../../terms/atom.js";
import { isAtom } from "../../terms/guards.js";
import type { AnyAtom } from "../../terms/term.js";
import { ATTEMPT_COST } from "../context.js";
import type { Convert } from "../converter.js";
import {
  boundsOf,
  type CaseDescription,
  type Description,
  type MarkedDescription,
  namesOf,
  type ObjectDescription,
  type TaggedDescription,
} from "../description.js";
import { markedMember, markValue } from "../marks.js";
import { NOT_LOADED_MODULE } from "../not-loaded.js";
import { decodeWith, objectBytes } from "../read.js";
import { CONVERSION_BYTES } from "../union.js";
import { Deferred, holding, mayRunCodec } from "./deferred.js";
import { compiled, type Engine, indirect, type Reader } from "./engine.js";
import { type Chooser, chooserOf, moduleAt } from "./heads.js";
import * as leaf from "./read-leaves.js";
import { ObjectReading } from "./read-object.js";

/** The reader for a description, which is made on the first request only. */
export function directReader(description: Description, outer: Engine): Reader {
  const engine = compiled.get(description)?.engine ?? outer;
  let reader = engine.readers.get(description);
  if (reader === undefined) {
    reader = derive(description, engine);
    engine.readers.set(description, reader);
  }
  return reader;
}

function derive(description: Description, engine: Engine): Reader {
  const readerOf = (child: Description): Reader => directReader(child, engine);
  const container = (read: Reader, names?: readonly string[]): Reader =>
    mayRunCodec(description) ? holding(read, names) : read;
  const viaTerm = leaf.viaTerm(description);
  switch (description.kind) {
    case "term":
      return leaf.readTerm;
    case "string":
      return leaf.readString;
    case "boolean":
      return leaf.readBoolean;
    case "integer":
      return leaf.readInteger;
    case "integerIn":
      return leaf.integerReader(...boundsOf(description));
    case "bigint":
      return leaf.readBigint;
    case "float":
      return leaf.readFloat;
    case "anyAtom":
      return readAnyAtom;
    case "atom":
      return leaf.atomReader(description.names);
    case "calendar":
      return leaf.calendarReader(description);
    case "list": {
      const element = readerOf(description.element);
      if (description.element.kind === "number") return listReader(element, viaTerm, readNumbers);
      const isOfTerms = indirect.has(element) || element === leaf.readTerm;
      return isOfTerms ? viaTerm : container(listReader(element, viaTerm));
    }
    case "tuple":
      return container(tupleReader(description.elements.map(readerOf), viaTerm));
    case "object":
      if (namesItsModule(description)) return viaTerm;
      return container(
        engine.objectReader(new ObjectReading(description, readerOf)),
        namesOf(description.fields),
      );
    case "tagged":
      return container(taggedReader(description, readerOf, viaTerm), namesOf(description.fields));
    case "case":
      return container(caseReader(description, readerOf(description.inner)), ["value"]);
    case "nullable":
      return nullableReader(readerOf(description.inner), description.absent, viaTerm);
    case "association":
      return associationReader(readerOf(description.inner), viaTerm);
    case "union":
      return unionReader(description.members, readerOf, viaTerm);
    case "marked":
      return markingReader(description, readerOf(description.inner));
    case "lazy":
      return lazyReader(() => readerOf(description.resolve()), viaTerm);
    case "codec":
      return deferringReader(readerOf(description.inner), decodeWith(description));
    // For a leaf, its term costs little. A `Map` and a `Set` need their terms' order.
    case "bytes":
    case "number":
    case "charlist":
    case "literal":
    case "decimal":
    case "pid":
    case "reference":
    case "uuid":
    case "zonedDateTime":
    case "map":
    case "mapSet":
    case "keyword":
    case "pattern":
    case "optional":
      return viaTerm;
  }
}

/** Whether a struct has `__struct__` among its fields, so that one key would fill two slots. */
export function namesItsModule({ module, keys }: ObjectDescription): boolean {
  return module !== undefined && keys.includes(STRUCT_KEY);
}

const readAnyAtom: Reader = (input, depth) => {
  const term = leaf.readTerm(input, depth);
  return isAtom(term) ? atomName(term) : giveUp();
};

/** `readRun` reads the first elements of a list by itself, and gives their count. */
function listReader(element: Reader, viaTerm: Reader, readRun?: typeof readNumbers): Reader {
  return (input, depth, context) => {
    const start = input.pos;
    const tag = input.u8();
    if (tag === tags.NIL_EXT) {
      input.budget.spend(arrayBytes(0));
      return [];
    }
    const count = tag === tags.LIST_EXT ? input.u32() : 0;
    if (count === 0) {
      input.pos = start;
      return viaTerm(input, depth, context);
    }
    enter(input, depth, count, arrayBytes(count));
    // V8 inlines an allocation only at a place that has never made a large array.
    const items = count < NUMBER_RUN_FROM ? new Array<unknown>(count) : longArray(count);
    const from = readRun === undefined ? 0 : readRun(input, items);
    for (let i = from; i < count; i++) items[i] = element(input, depth + 1, context);
    return input.u8() === tags.NIL_EXT ? items : giveUp();
  };
}

function longArray(length: number): unknown[] {
  return new Array<unknown>(length);
}

function tupleReader(elements: readonly Reader[], viaTerm: Reader): Reader {
  const count = elements.length;
  return (input, depth, context) => {
    if (input.peek() !== tags.SMALL_TUPLE_EXT) return viaTerm(input, depth, context);
    input.pos++;
    if (input.u8() !== count) giveUp();
    enter(input, depth, count, arrayBytes(count));
    const items = new Array<unknown>(count);
    for (let i = 0; i < count; i++) items[i] = elements[i]!(input, depth + 1, context);
    return items;
  };
}

function taggedReader(
  { tag, fields, discriminant }: TaggedDescription,
  readerOf: (description: Description) => Reader,
  viaTerm: Reader,
): Reader {
  if (fields.length === 0) return viaTerm;
  const names = namesOf(fields);
  const inherited = names.map(isInherited);
  const readers = fields.map(({ value }) => readerOf(value));
  const arity = fields.length + 1;
  const bytes = arrayBytes(arity) + objectBytes(arity);
  return (input, depth, context) => {
    if (input.peek() !== tags.SMALL_TUPLE_EXT) return viaTerm(input, depth, context);
    input.pos++;
    if (input.u8() !== arity) giveUp();
    enter(input, depth, arity, bytes);
    if (leaf.readTerm(input, depth + 1) !== tag) giveUp();
    const object: Properties = {};
    object[discriminant.name] = discriminant.value;
    for (let i = 0; i < names.length; i++) {
      const value = readers[i]!(input, depth + 1, context);
      if (inherited[i]) defineOwn(object, names[i]!, value);
      else object[names[i]!] = value;
    }
    return object;
  };
}

function caseReader({ tag }: CaseDescription, inner: Reader): Reader {
  return (input, depth, context) => {
    input.budget.spend(OBJECT_BYTES + 2 * SLOT_BYTES);
    return { tag, value: inner(input, depth, context) };
  };
}

function nullableReader(inner: Reader, absent: AnyAtom, viaTerm: Reader): Reader {
  return (input, depth, context) => {
    const start = input.pos;
    const tag = input.peek();
    if (tags.isAtomTag(tag)) {
      if (leaf.readTerm(input, depth) === absent) return null;
      input.pos = start;
    } else if (tag === tags.LIST_EXT && input.view.getUint32(start + 1) === 0) {
      // A list of no elements is its tail, which could be the atom.
      return viaTerm(input, depth, context);
    }
    return inner(input, depth, context);
  };
}

function associationReader(inner: Reader, viaTerm: Reader): Reader {
  const notLoaded = atom(NOT_LOADED_MODULE);
  return (input, depth, context) => {
    const tag = input.peek();
    const isLoaded =
      tag === tags.MAP_EXT
        ? moduleAt(input) !== notLoaded
        : tag !== tags.LIST_EXT || input.view.getUint32(input.pos + 1) > 0;
    return (isLoaded ? inner : viaTerm)(input, depth, context);
  };
}

function unionReader(
  members: readonly Description[],
  readerOf: (description: Description) => Reader,
  viaTerm: Reader,
): Reader {
  let choose: Chooser | undefined;
  let readers = members.map(readerOf);
  // This waits for the first use, when the schemas that a `lazy` refers to exist.
  const prepare = (): Chooser => {
    readers = members.map((member) => readerOf(markedMember(member, members) ?? member));
    return chooserOf(members);
  };
  return (input, depth, context) => {
    choose ??= prepare();
    const member = choose(input);
    if (member === undefined) return viaTerm(input, depth, context);
    input.budget.spend(ATTEMPT_COST * member);
    context.unions++;
    const value = readers[member]!(input, depth, context);
    context.unions--;
    return value;
  };
}

function markingReader({ mark }: MarkedDescription, inner: Reader): Reader {
  const finish: Convert = (value, context) => markValue(value, mark, context);
  return (input, depth, context) => {
    const value = inner(input, depth, context);
    return value instanceof Deferred
      ? new Deferred(value, finish, context)
      : finish(value, context);
  };
}

function lazyReader(resolve: () => Reader, viaTerm: Reader): Reader {
  let target: Reader | undefined;
  return (input, depth, context) => {
    if (context.depth >= DIRECT_DEPTH) return viaTerm(input, depth, context);
    target ??= resolve();
    if (context.unions > 0) input.budget.spend(CONVERSION_BYTES);
    context.depth++;
    const value = target(input, depth, context);
    context.depth--;
    return value;
  };
}

function deferringReader(inner: Reader, finish: Convert): Reader {
  return (input, depth, context) => new Deferred(inner(input, depth, context), finish, context);
}
