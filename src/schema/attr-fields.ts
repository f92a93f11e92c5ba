// What `s.attrs` adds to the reading and writing of an object that refuses unknown fields.

import { defineOwn, isInherited, type Properties } from "../base/properties.js";
import { TermMap } from "../terms/map/term-map.js";
import type { Term } from "../terms/term.js";
import type { Context } from "./context.js";
import { type Convert, type Converter, isRecord } from "./converter.js";
import { type Description, namesOf, type ObjectDescription } from "./description.js";
import { Failure, MISMATCH, withPart } from "./failure.js";
import { KEPT, type Kept } from "./unknown-fields.js";

type ConverterOf = (description: Description) => Converter;

const HAS_KEPT = /* @__PURE__ */ new Failure(
  "a schema read it, and its kept fields would be lost; pass only the attributes to change",
);

/**
 * The reader for `s.attrs`. `readNamed` reads a map that has only the fields that the schema names.
 */
export function attrsReader(
  { fields, attrs }: ObjectDescription,
  readNamed: Convert,
  readerOf: ConverterOf,
): Convert {
  const names = namesOf(fields);
  const readOthers = attrs?.others && readerOf(attrs.others).convert;
  const isOther = ([key]: readonly [Term, Term]): boolean =>
    typeof key === "string" && !names.includes(key);
  return (input, context) => {
    if (!(input instanceof TermMap)) return MISMATCH;
    if (readOthers === undefined) return secret(readNamed(input, context));
    const entries = [...(input as TermMap)];
    const named = readNamed(TermMap.from(entries.filter((entry) => !isOther(entry))), context);
    const others = readOthers(TermMap.from(entries.filter(isOther)), context);
    const failure = failureOf(named, others, context);
    if (failure !== undefined) return secret(failure);
    for (const [name, value] of Object.entries(others as Properties)) {
      defineOwn(named as Properties, name, value);
    }
    return named;
  };
}

/** The writer for `s.attrs`. `writeNamed` writes an object that has only the named fields. */
export function attrsWriter(
  { fields, attrs }: ObjectDescription,
  writeNamed: Convert,
  writerOf: ConverterOf,
): Convert {
  const names = namesOf(fields);
  const writeOthers = attrs?.others && writerOf(attrs.others).convert;
  return (input, context) => {
    if (!holdsAttrs(input)) return MISMATCH;
    if ((input as Kept)[KEPT] !== undefined) return HAS_KEPT;
    if (writeOthers === undefined) return secret(writeNamed(input, context));
    const given = names.filter((name) => !isInherited(name) || Object.hasOwn(input, name));
    const rest = Object.keys(input).filter((name) => !names.includes(name));
    const named = writeNamed(picked(input, given), context);
    const others = writeOthers(picked(input, rest), context);
    const failure = failureOf(named, others, context);
    if (failure !== undefined) return secret(failure);
    return TermMap.from([...(named as TermMap), ...(others as TermMap)]);
  };
}

/**
 * Refuses objects such as a Promise or a Date, which have no enumerable properties and would
 * otherwise pass for an empty set of attributes.
 */
function holdsAttrs(input: unknown): input is Properties {
  return isRecord(input) && Object.prototype.toString.call(input) === "[object Object]";
}

function picked(object: Properties, names: readonly string[]): Properties {
  const entries = names.map((name) => [name, object[name]] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Merges the failures among the two results. Returns `undefined` if both results are values. */
function failureOf(named: unknown, others: unknown, context: Context): Failure | undefined {
  if (!(named instanceof Failure)) return others instanceof Failure ? others : undefined;
  if (!(others instanceof Failure) || named.parts.length === 0) return named;
  let whole = named;
  for (const part of others.parts) if (!whole.isFull) whole = withPart(whole, part, context);
  return whole;
}

function secret(result: unknown): unknown {
  if (!(result instanceof Failure)) return result;
  for (const [i, part] of result.parts.entries()) result.parts[i] = { ...part, isSecret: true };
  return result;
}
