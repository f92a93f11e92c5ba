// The JavaScript values that a map can become: a `Map`, an array of pairs, or an object.

import { claimKeys, claimText } from "../base/collisions.js";
import { defineOwn, isInherited, isPlainObject, type Properties } from "../base/properties.js";
import {
  MAX_PROPERTIES,
  NEW_NAME_BYTES,
  objectBytes,
  tooManyProperties,
} from "../convert/object-cost.js";
import { definedValues } from "../convert/object-map.js";
import { STRUCT_KEY } from "../terms/atom.js";
import type { Entries } from "../terms/map/entries.js";
import { TermMap } from "../terms/map/term-map.js";
import type { Context } from "./context.js";
import { notACollection } from "./copies.js";
import type { Description } from "./description.js";
import { Failure, MISMATCH } from "./failure.js";
import { KEPT } from "./unknown-fields.js";
import { COPY_TYPE, type ValueType } from "./value-types.js";

/** One way to represent a map in JavaScript, with the conversions to and from its entries. */
export interface MapForm {
  readonly name: "Map" | "pairs" | "record";
  /** What an issue says after "expected" when writing fails. */
  readonly noun: string;
  /**
   * Whether a struct is read as the single entry `__struct__ => the struct`. A struct's fields may
   * be secret, and `console.log` and JSON would show them if they were entries.
   */
  readonly wrapsStructs: boolean;
  /**
   * Builds the JavaScript value from entries that are already converted, or returns a `Failure`.
   */
  build(entries: Entries<unknown>, context: Context): unknown;
  /** Takes a JavaScript value apart into entries, which are not yet converted. */
  entriesOf(value: unknown, context: Context): Entries<unknown> | Failure;
  valueTypes(key: Description, value: Description): readonly ValueType[];
}

/**
 * Whether a form with `wrapsStructs` must wrap this map. A map that resembles a wrapped struct is
 * wrapped too, so that unwrapping is never ambiguous.
 */
export function needsWrapping(map: unknown): map is TermMap {
  if (!(map instanceof TermMap)) return false;
  return map.isStruct() || (map.size === 1 && map.fetch(STRUCT_KEY) instanceof TermMap);
}

/**
 * Whether a `Map` or a `Set` that was filled with `keys` has kept them all unchanged. Two terms can
 * read as the same value, and both classes turn -0 into 0.
 */
export function keepsApart(table: { readonly size: number }, keys: readonly unknown[]): boolean {
  return table.size === keys.length && !keys.some((key) => Object.is(key, -0));
}

export const AS_MAP: MapForm = {
  name: "Map",
  noun: "a Map",
  wrapsStructs: false,
  build({ keys, values }, context) {
    claimKeys(context.budget, keys);
    const map = new Map<unknown, unknown>();
    for (let i = 0; i < keys.length; i++) map.set(keys[i], values[i]);
    return keepsApart(map, keys) ? map : new Failure("a Map cannot keep its keys apart");
  },
  entriesOf: (map) =>
    map instanceof Map ? { keys: [...map.keys()], values: [...map.values()] } : notACollection(map),
  valueTypes: (key, value) => [{ form: "map", parts: [key, value] }, COPY_TYPE],
};

export const AS_PAIRS: MapForm = {
  name: "pairs",
  noun: "an array of [key, value] pairs",
  wrapsStructs: true,
  build: ({ keys, values }) => keys.map((key, i) => [key, values[i]]),
  entriesOf(pairs) {
    if (!Array.isArray(pairs)) return MISMATCH;
    // Unlike `every`, `findIndex` visits the holes of a sparse array.
    const at = pairs.findIndex((pair) => !Array.isArray(pair) || pair.length !== 2);
    if (at !== -1) return new Failure(`its element ${at} is no pair`);
    return { keys: pairs.map(([key]) => key), values: pairs.map(([, value]) => value) };
  },
  valueTypes: (key, value) => [
    { form: "list", parts: [{ kind: "tuple", elements: [key, value] }], term: "map" },
  ],
};

/**
 * The form of a plain object. Two keys can read as the same property name. With `lastWins` the
 * later key in key order then supplies the value, and without it reading fails.
 */
export function recordForm(lastWins: boolean): MapForm {
  return {
    name: "record",
    noun: "a plain object",
    wrapsStructs: true,
    build: (entries, context) => buildRecord(entries, lastWins, context),
    entriesOf(object, context) {
      if (!isPlainObject(object)) return MISMATCH;
      if (KEPT in object) context.loss++;
      const keys = Object.keys(object);
      return { keys, values: definedValues(object, keys) };
    },
    valueTypes: (_, value) => [{ form: "record", fields: new Map(), rest: value }],
  };
}

function buildRecord(entries: Entries<unknown>, lastWins: boolean, context: Context): unknown {
  const { keys: names, values } = entries;
  if (names.length > MAX_PROPERTIES) return new Failure(tooManyProperties(names.length));
  if (!names.every((name) => typeof name === "string")) {
    return new Failure("a record's keys must read as strings");
  }
  context.spend(objectBytes(names) + NEW_NAME_BYTES * names.length);
  const object: Properties = {};
  for (let i = 0; i < names.length; i++) {
    const name = names[i]!;
    claimText(context.budget, name);
    if (!lastWins && Object.hasOwn(object, name)) {
      return new Failure("an object cannot keep its keys apart");
    }
    if (isInherited(name)) defineOwn(object, name, values[i]);
    else object[name] = values[i];
  }
  return object;
}
