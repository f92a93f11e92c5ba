// The plain values that a schema reads a map as: an object, or an array of `[key, value]` pairs.
// A key that is there must never read as absent, so where a value cannot tell, it is refused.

import { ArgumentError } from "../../base/errors.js";
import { defineOwn, type Properties } from "../../base/properties.js";
import { isForeignTerm } from "../../terms/foreign-term.js";
import { isMap } from "../../terms/guards.js";
import { assertDefined } from "../../terms/kind.js";
import { compare } from "../../terms/order.js";
import { refusePlainObject } from "../../terms/plain-object.js";
import { show } from "../../terms/print/flat.js";
import { checkedUpdate, POP, type Update } from "../../terms/update.js";
import { type Key, nameOf } from "../keyword/entries.js";
import { has } from "../keyword/read.js";

type Pair = readonly [unknown, unknown];

/** The place of one key in a container. Its methods give changed copies of the container. */
export interface Slot {
  /** `undefined` if the key is absent. */
  readonly value: unknown;
  store(value: unknown): unknown;
  remove(): unknown;
}

/**
 * Calls `updater` with `value`, applies its answer to the slot, and returns
 * `[result, newContainer]`.
 */
export function updateSlot(
  slot: Slot,
  value: unknown,
  updater: (value: unknown) => Update<unknown, unknown>,
): [unknown, unknown] {
  const result = checkedUpdate(updater(value));
  if (result === POP) return [value, slot.remove()];
  assertDefined(result[1], "a stored value");
  return [result[0], slot.store(result[1])];
}

const STRUCT = "__struct__";

/** The property in which a schema keeps the fields that it does not name. It is `s.KEPT`. */
const KEPT = /* @__PURE__ */ Symbol.for("beamterms.kept");

/** The own property that an atom or a string names. */
export function propertySlot(object: Properties, key: unknown): Slot {
  const name = nameOf(key);
  if (name === undefined) {
    throw new ArgumentError(`a plain object's key must be a string or an atom, not ${show(key)}`);
  }
  const value = Object.hasOwn(object, name) ? object[name] : undefined;
  const reason = value === undefined ? whyUnseen(object, name) : undefined;
  if (reason !== undefined) {
    throw new ArgumentError(`cannot look for the key ${show(key)} in an object that ${reason}`);
  }
  // Spreading keeps a schema's symbols, and a computed `__proto__` is an ordinary property.
  return {
    value,
    store: (stored) => ({ ...object, [name]: stored }),
    remove() {
      const { [name]: _, ...rest } = object;
      return rest;
    },
  };
}

/**
 * The reason why the object's term may have a key that the object does not show, or `undefined` if
 * the object shows every key. With `name`, only that key is considered.
 */
function whyUnseen(object: Properties, name?: string): string | undefined {
  const names = Object.keys(object);
  const hasAll = (...wanted: string[]) => wanted.every((one) => names.includes(one));
  if (name === STRUCT || hasAll(STRUCT)) return "does not show the struct that it may stand for";
  if (names.length === 2 && hasAll("tag", "value")) return 'may be a variant; go through "value"';
  if (hasAll("iso", "timeZone")) return "stands for a DateTime, and has other fields than that";
  if (isForeignTerm(object, object.termType)) return "is a clone of a term";
  const kept = (object as { [KEPT]?: unknown })[KEPT];
  if (kept === undefined || (name !== undefined && !isKept(kept, name))) return undefined;
  return "has kept fields; name them in its schema";
}

function isKept(kept: unknown, name: string): boolean {
  if (Array.isArray(kept)) return has(kept, name);
  return !isMap(kept) || kept.keys().some((key) => nameOf(key) === name);
}

/** Every property of an object that shows all that its term has, in key order. */
export function propertiesOf(object: Properties): Pair[] {
  const reason = whyUnseen(object);
  if (reason !== undefined) {
    throw new ArgumentError(`Access.values cannot read an object that ${reason}`);
  }
  const present = Object.entries(object).filter(([, value]) => value !== undefined);
  return present.sort(([a], [b]) => compare(a, b));
}

/** An object with the symbols of `object`, such as a union's mark, and with these properties. */
export function withProperties(object: Properties, properties: readonly Pair[]): Properties {
  const copy = { ...object };
  for (const name of Object.keys(copy)) delete copy[name];
  for (const [name, value] of properties) defineOwn(copy, name as string, value);
  return copy;
}

/**
 * Whether `list` is pairs that cannot be a keyword list's, since a key is no name or marks a struct.
 * Pairs whose keys are all strings look the same for a map as for a keyword list.
 */
export function isMapAsPairs(list: readonly unknown[]): list is readonly Pair[] {
  return (
    list.findIndex((item) => !Array.isArray(item) || item.length !== 2) === -1 &&
    (list as readonly Pair[]).some((pair) => typeof pair[0] !== "string" || holdsStruct(pair))
  );
}

/** A schema reads a struct as one pair, whose value is the whole struct. */
function holdsStruct([key, value]: Pair): boolean {
  return nameOf(key) === STRUCT && isMap(value);
}

export function checkedMapPairs(pairs: readonly Pair[]): readonly Pair[] {
  if (!pairs.some(holdsStruct)) return pairs;
  throw new ArgumentError(
    "the pairs stand for a struct, which is the value of their one pair; use its field method",
    "struct_access",
  );
}

/** The place of `key` among a map's pairs, in which an atom and a string are different keys. */
export function pairSlot(pairs: readonly Pair[], key: Key): Slot {
  const index = checkedMapPairs(pairs).findIndex((pair) => pair[0] === key);
  if (index === -1) for (const pair of pairs) refusePlainObject("", "a key of the pairs", pair[0]);
  // Such a string may be a binary or an atom's name, depending on the schema.
  const twin = index === -1 ? pairs.find((pair) => nameOf(pair[0]) === nameOf(key)) : undefined;
  if (twin !== undefined) {
    throw new ArgumentError(`the pairs have the key ${show(twin[0])}, which is not ${show(key)}`);
  }
  return {
    value: pairs[index]?.[1],
    store: (value) => (index === -1 ? [...pairs, [key, value]] : pairs.with(index, [key, value])),
    remove: () => pairs.filter((pair) => pair[0] !== key),
  };
}
