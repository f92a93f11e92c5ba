// The leaf for JSON data, which reads the terms that Elixir's JSON libraries can encode. JSON's
// arrays and objects are an ordinary list schema and record schema of this same leaf, so the leaf
// itself only chooses among array, object and scalar.

import { narrowInteger } from "../../base/integer.js";
import { isPlainObject } from "../../base/properties.js";
import { claimProperty } from "../../convert/property-names.js";
import { Refusal } from "../../convert/refusal.js";
import { jasonText, structString } from "../../convert/struct-text.js";
import { DIRECT_DEPTH, giveUp } from "../../etf/read/direct.js";
import * as tags from "../../etf/tags.js";
import { Atom, atomName, STRUCT_KEY } from "../../terms/atom.js";
import { isAtom, isNumber, isStruct } from "../../terms/guards.js";
import { termTypeOf } from "../../terms/kind.js";
import { TermMap } from "../../terms/map/term-map.js";
import type { AnyAtom } from "../../terms/term.js";
import type { Context } from "../context.js";
import type { Convert } from "../converter.js";
import { type Description, type MapDescription, once } from "../description.js";
import { INTERPRETER, type Reader, type Writer } from "../direct/engine.js";
import { directReader } from "../direct/read.js";
import * as fromBytes from "../direct/read-leaves.js";
import { directWriter } from "../direct/write.js";
import * as toBytes from "../direct/write-leaves.js";
import { claim, Failure, MISMATCH } from "../failure.js";
import { recordForm } from "../map-forms.js";
import { KEPT_BYTES, readerOf } from "../read.js";
import { MAX_RECURSION, tooDeep } from "../recursion.js";
import { KEPT, type Kept } from "../unknown-fields.js";
import type { ValueType } from "../value-types.js";
import { hideWithin } from "../whole-terms.js";
import { writerOf } from "../write.js";
import type { Leaf } from "./leaf.js";
import { readFloat, readString } from "./scalars.js";
import { STRING } from "./table.js";

/** What `JSON.parse` gives, except that an integer past 2^53 is a `bigint`. */
export type Json = null | boolean | number | bigint | string | Json[] | { [key: string]: Json };

const STRUCT_LOST = /* @__PURE__ */ claim(
  "it stands for a struct, which can go back only as it came; load the row again to get its JSON",
);

/**
 * Describes a map as a JSON object whose values fit `value`. A map can have both the keys `:a` and
 * `"a"`, as when code puts a key into a column that it has loaded. The binary key sorts later, and
 * its value wins, as it does in PostgreSQL.
 */
export function jsonRecord(value: Description): MapDescription {
  const key: Leaf = { ...STRING, read: readKey };
  return { kind: "map", key, value, form: recordForm(true) };
}

function readKey(input: unknown, context: Context): unknown {
  if (input === STRUCT_KEY) return MISMATCH;
  if (isAtom(input) || isNumber(input)) return claimProperty(input, context.budget);
  if (input instanceof TermMap) return structString(input, context.budget) ?? MISMATCH;
  return readString(input, context);
}

const anyJson = /* @__PURE__ */ once(() => jsonLeaf(false));
const array = /* @__PURE__ */ once((): Description => ({ kind: "list", element: anyJson() }));
const object = /* @__PURE__ */ once(() => jsonRecord(anyJson()));

/** With `onlyObjects`, the leaf accepts only maps, as Ecto's type `:map` does. */
export function jsonLeaf(onlyObjects: boolean): Leaf<"json"> {
  const only =
    (convert: Convert, isObject: (input: unknown) => boolean): Convert =>
    (input, context) =>
      isObject(input) ? convert(input, context) : MISMATCH;
  const valueTypes = (): ValueType[] => [
    { form: "record", fields: new Map(), rest: anyJson() },
    { form: "list", parts: [anyJson()] },
    { form: "term", types: ["atom", "integer", "float", "binary"] },
  ];
  return {
    kind: "leaf",
    name: "json",
    settings: { onlyObjects },
    read: onlyObjects ? readObject : readJson,
    write: onlyObjects ? only(writeJson, isPlainObject) : writeJson,
    expected: (reads) => (onlyObjects ? (reads ? "a map" : "a plain object") : "JSON data"),
    valueTypes: () => valueTypes().slice(0, onlyObjects ? 1 : undefined),
    heads: () => [{ container: "map" }, { container: "list" }],
    takesObjects: true,
    directReader: () => jsonReader(onlyObjects),
    directWriter: (viaTerm) => jsonWriter(onlyObjects, viaTerm),
  };
}

/** Converts an array or an object, which is one more level of recursion. */
function nested(convert: Convert, input: unknown, context: Context): unknown {
  if (context.depth === MAX_RECURSION) return tooDeep();
  context.depth++;
  const output = convert(input, context);
  context.depth--;
  return output;
}

function readJson(input: unknown, context: Context): unknown {
  if (input instanceof Atom) return input.name;
  if (Array.isArray(input)) return nested(readerOf(array()).convert, input, context);
  if (isStruct(input)) return structText(input, context) ?? readObject(input, context);
  if (input instanceof TermMap) return readObject(input, context);
  const type = termTypeOf(input);
  if (type === "float") return readFloat(input, context);
  if (type === "binary") return readString(input, context);
  return scalar(input);
}

/** Converts `nil`, a boolean or an integer, for which the term and the value are the same. */
function scalar(input: unknown): unknown {
  if (typeof input === "bigint") return narrowInteger(input);
  // Adding zero turns -0 into the integer 0.
  if (Number.isSafeInteger(input)) return (input as number) + 0;
  return input === null || typeof input === "boolean" ? input : MISMATCH;
}

/** A date, a time or a Decimal, as the text that the database will hold. */
function structText(map: TermMap, context: Context): string | Failure | undefined {
  try {
    const text = jasonText(map, context.budget);
    if (text !== undefined) context.spend(KEPT_BYTES + text.length);
    return text;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return new Failure("it has more digits than Jason writes");
  }
}

/**
 * Reads a map as an object. The JSON column of a row that has just been written may still hold a
 * struct. Only the struct's own encoder knows which fields may be shown, so the object shows the
 * module's name, and keeps the struct hidden.
 */
function readObject(input: unknown, context: Context): unknown {
  if (!isStruct(input)) return nested(readerOf(object()).convert, input, context);
  context.spend(KEPT_BYTES);
  const module = atomName(input.fetch(STRUCT_KEY) as AnyAtom);
  return { __struct__: module, [KEPT]: hideWithin(input, context) };
}

function writeJson(input: unknown, context: Context): unknown {
  if (Array.isArray(input)) return nested(writerOf(array()).convert, input, context);
  if (typeof input === "string") return STRING.write(input, context);
  if (Number.isFinite(input) && !Number.isSafeInteger(input)) return input;
  if (!isPlainObject(input)) return scalar(input);
  if (!Object.hasOwn(input, "__struct__"))
    return nested(writerOf(object()).convert, input, context);
  const kept = (input as Kept)[KEPT];
  const isAlone = Object.keys(input).length === 1;
  if (isStruct(kept)) {
    return isAlone && atomName(kept.fetch(STRUCT_KEY) as AnyAtom) === input.__struct__
      ? kept
      : STRUCT_LOST;
  }
  return isAlone ? STRUCT_LOST : nested(writerOf(object()).convert, input, context);
}

function jsonReader(onlyObjects: boolean): Reader {
  const viaTerm = fromBytes.viaTerm(anyJson());
  // These two readers wait for the first use, because each is derived from this reader.
  const readArray = once(() => directReader(array(), INTERPRETER));
  const readRecord = once(() => directReader(object(), INTERPRETER));
  return (input, depth, context) => {
    const tag = input.peek();
    if (onlyObjects && tag !== tags.MAP_EXT) giveUp();
    if (tag === tags.BINARY_EXT) return fromBytes.readString(input, depth);
    if (tag === tags.NEW_FLOAT_EXT) return fromBytes.readFloat(input, depth);
    if (tag === tags.SMALL_INTEGER_EXT || tag === tags.INTEGER_EXT) {
      return fromBytes.readInteger(input, depth);
    }
    const isMap = tag === tags.MAP_EXT;
    if (!isMap && tag !== tags.LIST_EXT) return viaTerm(input, depth, context);
    if (context.depth >= DIRECT_DEPTH) giveUp();
    context.depth++;
    const value = (isMap ? readRecord() : readArray())(input, depth, context);
    context.depth--;
    return value;
  };
}

function jsonWriter(onlyObjects: boolean, viaTerm: Writer): Writer {
  const writeArray = once(() => directWriter(array(), INTERPRETER));
  const writeRecord = once(() => directWriter(object(), INTERPRETER));
  return (value, at, call) => {
    const { context } = call;
    const isRecord = isPlainObject(value) && !Object.hasOwn(value, "__struct__");
    if (onlyObjects && !isRecord) return viaTerm(value, at, call);
    if (typeof value === "string") return toBytes.putString(value, at, call);
    const isContainer = isRecord || Array.isArray(value);
    if (!isContainer || context.depth >= DIRECT_DEPTH) return viaTerm(value, at, call);
    context.depth++;
    const end = (isRecord ? writeRecord() : writeArray())(value, at, call);
    context.depth--;
    return end;
  };
}
