// Derives the direct readers: from bytes to JavaScript values. `engine.ts` explains the rules.

import { OBJECT_BYTES, SLOT_BYTES } from "../../base/heap-sizes.js";
import { defineOwn, isInherited, type Properties } from "../../base/properties.js";
import { arrayBytes, DIRECT_DEPTH, enter, giveUp } from "../../etf/read/direct.js";
import { readNumbers } from "../../etf/read/numbers.js";
import { readAndRemember, takeRepeat } from "../../etf/read/repeats.js";
import * as tags from "../../etf/tags.js";
import { STRUCT_KEY } from "../../terms/atom.js";
import type { TermMap } from "../../terms/map/term-map.js";
import type { AnyAtom } from "../../terms/term.js";
import { ATTEMPT_COST } from "../context.js";
import type { Convert } from "../converter.js";
import {
  type AssociationDescription,
  type CaseDescription,
  type Description,
  isLeaf,
  namesOf,
  type ObjectDescription,
  type TaggedDescription,
} from "../description.js";
import { markedMember, markValue } from "../marks.js";
import { NotLoaded, placeholderModules } from "../not-loaded.js";
import { decodeWith, objectBytes } from "../read.js";
import { CONVERSION_BYTES } from "../recursion.js";
import { hide } from "../redacted.js";
import { Deferred, holding, mayRunCodec } from "./deferred.js";
import { compiled, type Engine, indirect, type Reader } from "./engine.js";
import { type Chooser, chooserOf, isBareTail, moduleAt } from "./heads.js";
import * as leaf from "./read-leaves.js";
import { listReader } from "./read-list.js";
import { mapReader } from "./read-map.js";
import { ObjectReading } from "./read-object.js";

/** Returns the reader for a description. The reader is made on the first request only. */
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
    case "leaf":
      return description.directReader?.() ?? viaTerm;
    case "list": {
      const element = readerOf(description.element);
      if (isLeaf(description.element, "number")) return listReader(element, viaTerm, readNumbers);
      const isOfTerms = indirect.has(element) || isLeaf(description.element, "term");
      return isOfTerms ? viaTerm : container(engine.listReader(element, viaTerm));
    }
    case "tuple":
      return container(tupleReader(description.elements.map(readerOf), viaTerm));
    case "object":
      if (namesItsModule(description) || description.attrs) return viaTerm;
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
      return associationReader(description, readerOf(description.inner), viaTerm);
    case "redacted":
      return finishingReader(readerOf(description.inner), hide);
    case "union":
      return unionReader(description.members, readerOf, viaTerm);
    case "marked":
      return finishingReader(readerOf(description.inner), (value, context) =>
        markValue(value, description.mark, context),
      );
    case "lazy":
      return lazyReader(() => readerOf(description.resolve()), viaTerm);
    case "codec":
      return deferringReader(readerOf(description.inner), decodeWith(description));
    case "map":
      if (mayRunCodec(description.key)) return viaTerm;
      return mapReader(description, readerOf(description.value), viaTerm);
    // A MapSet needs its members as terms, to sort them.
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
    if (isBareTail(input.view, start)) return viaTerm(input, depth, context);
    if (tags.isAtomTag(input.peek())) {
      if (leaf.readTerm(input, depth) === absent) return null;
      input.pos = start;
    }
    return inner(input, depth, context);
  };
}

function associationReader(
  description: AssociationDescription,
  inner: Reader,
  viaTerm: Reader,
): Reader {
  const modules = placeholderModules(description);
  const read: Reader = (input, depth, context) => {
    if (isBareTail(input.view, input.pos)) return viaTerm(input, depth, context);
    if (input.peek() !== tags.MAP_EXT) return inner(input, depth, context);
    const repeat = takeRepeat(input, depth, read);
    const isLoaded = repeat === undefined && !modules.includes(moduleAt(input));
    if (isLoaded) return inner(input, depth, context);
    context.spend(objectBytes(1));
    return new NotLoaded(repeat ?? (readAndRemember(input, depth, read) as TermMap));
  };
  return read;
}

function unionReader(
  members: readonly Description[],
  readerOf: (description: Description) => Reader,
  viaTerm: Reader,
): Reader {
  let choose: Chooser | undefined;
  let readers = members.map(readerOf);
  // Preparation waits for the first use, when the schemas that a `lazy` refers to exist.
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

/**
 * Applies `finish`, which must never fail, to the value of `inner` as soon as that value exists.
 */
function finishingReader(inner: Reader, finish: Convert): Reader {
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
