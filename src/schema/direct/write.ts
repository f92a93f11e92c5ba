// Derives the direct writers: from JavaScript values to bytes. `engine.ts` explains the rules.

import { SLOT_BYTES } from "../../base/heap-sizes.js";
import { isInherited, type Properties } from "../../base/properties.js";
import { DIRECT_DEPTH, giveUp } from "../../etf/read/direct.js";
import * as tags from "../../etf/tags.js";
import { atomWire } from "../../etf/write/layout.js";
import { asByteList, putTupleHeader } from "../../etf/write/leaves.js";
import { putHeader } from "../../etf/write/output.js";
import type { AnyAtom } from "../../terms/term.js";
import { ATTEMPT_COST } from "../context.js";
import { arrayBytes, guarded, isRecord } from "../converter.js";
import type {
  CaseDescription,
  CodecDescription,
  Description,
  TaggedDescription,
} from "../description.js";
import { markOf } from "../marks.js";
import { isLoaded } from "../not-loaded.js";
import { CONVERSION_BYTES } from "../recursion.js";
import { Redacted } from "../redacted.js";
import { BOX_BYTES } from "../write-fields.js";
import { orGiveUp } from "./deferred.js";
import { compiled, type Engine, indirect, type Writer } from "./engine.js";
import { namesItsModule } from "./read.js";
import * as leaf from "./write-leaves.js";
import { mapWriter } from "./write-map.js";
import { ObjectWriting } from "./write-object.js";

/** Returns the writer for a description. The writer is made on the first request only. */
export function directWriter(description: Description, outer: Engine): Writer {
  const engine = compiled.get(description)?.engine ?? outer;
  let writer = engine.writers.get(description);
  if (writer === undefined) {
    writer = derive(description, engine);
    engine.writers.set(description, writer);
  }
  return writer;
}

type WriterOf = (description: Description) => Writer;

function derive(description: Description, engine: Engine): Writer {
  const writerOf: WriterOf = (child) => directWriter(child, engine);
  const viaTerm = leaf.viaTerm(description);
  switch (description.kind) {
    case "leaf":
      return description.directWriter?.(viaTerm) ?? viaTerm;
    case "list": {
      const element = writerOf(description.element);
      return indirect.has(element) ? viaTerm : listWriter(element);
    }
    case "tuple":
      return tupleWriter(description.elements.map(writerOf));
    case "object":
      if (namesItsModule(description) || description.attrs) return viaTerm;
      return engine.objectWriter(new ObjectWriting(description, writerOf));
    case "tagged":
      return taggedWriter(description, writerOf);
    case "case":
      return caseWriter(description, writerOf(description.inner));
    case "nullable":
      return nullableWriter(writerOf(description.inner), description.absent);
    case "association":
      return associationWriter(writerOf(description.inner), viaTerm);
    case "redacted":
      return redactedWriter(writerOf(description.inner));
    case "union":
      return unionWriter(description.members, writerOf, viaTerm);
    case "lazy":
      return lazyWriter(() => writerOf(description.resolve()), viaTerm);
    case "codec":
      return codecWriter(description, writerOf(description.inner), viaTerm);
    case "map":
      return mapWriter(description, writerOf(description.value));
    // A MapSet needs its members as terms, to sort them.
    case "mapSet":
    case "keyword":
    case "pattern":
    case "optional":
    case "marked":
      return viaTerm;
  }
}

function listWriter(element: Writer): Writer {
  return (list, start, call) => {
    if (!Array.isArray(list)) giveUp();
    const { output, context } = call;
    const count = list.length;
    context.budget.spend(arrayBytes(count));
    let at = start;
    if (count > 0) {
      at = putHeader(output.viewAt(at), at, tags.LIST_EXT, count);
      for (let i = 0; i < count; i++) at = element(list[i], at, call);
      const shorter = asByteList(output.view, start, at, count);
      if (shorter !== undefined) return shorter;
    }
    output.viewAt(at).setUint8(at, tags.NIL_EXT);
    return at + 1;
  };
}

function tupleWriter(elements: readonly Writer[]): Writer {
  const count = elements.length;
  return (items, start, call) => {
    if (!Array.isArray(items) || items.length !== count) giveUp();
    call.context.budget.spend(BOX_BYTES + arrayBytes(count));
    let at = putTupleHeader(call.output.viewAt(start), start, count);
    for (let i = 0; i < count; i++) at = elements[i]!(items[i], at, call);
    return at;
  };
}

function taggedWriter(
  { tag, fields, discriminant }: TaggedDescription,
  writerOf: WriterOf,
): Writer {
  const wire = atomWire(tag);
  const parts = fields.map(({ name, value }) => ({
    name,
    mustBeOwn: isInherited(name),
    write: writerOf(value),
  }));
  const bytes = BOX_BYTES + SLOT_BYTES + arrayBytes(parts.length);
  return (object, start, call) => {
    if (!isRecord(object) || object[discriminant.name] !== discriminant.value) giveUp();
    call.context.budget.spend(bytes);
    const view = call.output.viewAt(start);
    if (parts.length === 0) return wire.write(view, start);
    let at = wire.write(view, putTupleHeader(view, start, parts.length + 1));
    for (const { name, mustBeOwn, write } of parts) {
      if (mustBeOwn && !Object.hasOwn(object, name)) giveUp();
      at = write(object[name], at, call);
    }
    return at;
  };
}

function caseWriter({ tag }: CaseDescription, inner: Writer): Writer {
  return (object, at, call) => {
    if (!isRecord(object) || object.tag !== tag) giveUp();
    call.context.budget.spend(arrayBytes(1));
    return inner(object.value, at, call);
  };
}

function nullableWriter(inner: Writer, absent: AnyAtom): Writer {
  const wire = atomWire(absent);
  return (value, at, call) =>
    value === null ? wire.write(call.output.viewAt(at), at) : inner(value, at, call);
}

function associationWriter(inner: Writer, viaTerm: Writer): Writer {
  return (value, at, call) => (isLoaded(value) ? inner : viaTerm)(value, at, call);
}

function redactedWriter(inner: Writer): Writer {
  return (value, at, call) =>
    value instanceof Redacted ? inner(value.reveal(), at, call) : giveUp();
}

/**
 * Writes an object directly if only one member accepts objects, or if the object's tag identifies
 * its member. Every other value is written through its term.
 */
function unionWriter(members: readonly Description[], writerOf: WriterOf, viaTerm: Writer): Writer {
  const takers = members.filter((member) => member.kind !== "leaf" || member.takesObjects);
  const tagged = takers.map(discriminantOf);
  const name = tagged[0]?.name;
  const byTag = new Map(takers.map((taker, i) => [tagged[i]?.value as unknown, writerOf(taker)]));
  const areDistinct =
    name !== undefined && byTag.size === takers.length && tagged.every((tag) => tag?.name === name);
  const only = takers.length === 1 ? writerOf(takers[0]!) : undefined;
  if (only === undefined && !areDistinct) return viaTerm;
  const bytes = ATTEMPT_COST * members.length;
  return (value, at, call) => {
    if (typeof value !== "object" || value === null) return viaTerm(value, at, call);
    const { context } = call;
    const write = only ?? byTag.get((value as Properties)[name!]) ?? giveUp();
    context.budget.spend(bytes);
    context.unions++;
    const end = write(value, at, call);
    context.unions--;
    return end;
  };
}

function discriminantOf(member: Description): TaggedDescription["discriminant"] | undefined {
  if (member.kind === "case") return { name: "tag", value: member.tag };
  return member.kind === "tagged" ? member.discriminant : undefined;
}

function lazyWriter(resolve: () => Writer, viaTerm: Writer): Writer {
  let target: Writer | undefined;
  return (value, at, call) => {
    const { context } = call;
    if (context.depth >= DIRECT_DEPTH) return viaTerm(value, at, call);
    target ??= resolve();
    if (context.unions > 0) context.budget.spend(CONVERSION_BYTES);
    context.depth++;
    const end = target(value, at, call);
    context.depth--;
    return end;
  };
}

function codecWriter({ encode }: CodecDescription, inner: Writer, viaTerm: Writer): Writer {
  return (value, at, call) => {
    if (value === undefined || markOf(value) !== undefined) return viaTerm(value, at, call);
    return inner(orGiveUp(guarded(encode, value, call.context)), at, call);
  };
}
