import type { Budget } from "../base/budget.js";
import { claimText } from "../base/collisions.js";
import { EncodeError } from "../base/errors.js";
import { SLOT_BYTES, STRING_BYTES } from "../base/heap-sizes.js";
import { atomName } from "../terms/atom.js";
import { isAtom, isBinary, isFloat, isList } from "../terms/guards.js";
import { readChardata } from "../terms/iodata.js";
import { KeyIndex } from "../terms/map/key-index.js";
import { TermMap } from "../terms/map/term-map.js";
import { everyPart } from "../terms/parts.js";
import { printUnhidden, show, showValue } from "../terms/print/flat.js";
import { erlangFloat } from "../terms/print/numbers.js";
import { isOpaqueStruct } from "../terms/structs/value-struct.js";
import type { Term } from "../terms/term.js";
import { MAX_PROPERTIES, NEW_NAME_BYTES, tooManyProperties } from "./object-cost.js";
import { structString } from "./struct-text.js";

/** The property name for each of a map's keys, accounted for. Throws if two are the same. */
export function propertyNames(keys: readonly Term[], budget: Budget): readonly string[] {
  if (keys.length > MAX_PROPERTIES)
    throw new EncodeError("too_large", tooManyProperties(keys.length));
  budget.spend(NEW_NAME_BYTES * keys.length);
  // Distinct binaries have distinct names, and so have distinct atoms, and distinct integers.
  if (keys.every((key) => typeof key === "string")) {
    for (const key of keys) claimName(budget, key);
    return keys;
  }
  budget.spend((SLOT_BYTES + STRING_BYTES) * keys.length);
  const names = keys.map((key) => {
    const name = propertyName(key, budget);
    claimName(budget, name);
    return name;
  });
  if (!keys.every(isAtom) && !keys.every(Number.isSafeInteger)) checkDistinct(names, keys);
  return names;
}

/** The name for one key, with what `propertyNames` would spend on it. It may repeat another. */
export function claimProperty(key: Term, budget: Budget): string {
  budget.spend(NEW_NAME_BYTES + SLOT_BYTES + STRING_BYTES);
  const name = typeof key === "string" ? key : propertyName(key, budget);
  claimName(budget, name);
  return name;
}

function claimName(budget: Budget, name: string): void {
  budget.spend(name.length);
  claimText(budget, name);
}

/** A native `Map` would let a sender choose names that collide. */
function checkDistinct(names: readonly string[], keys: readonly Term[]): void {
  const index = new KeyIndex(names, names.length);
  for (let i = 0; i < names.length; i++) {
    const earlier = index.add(names[i]!, i);
    if (earlier === -1) continue;
    const both = `the keys ${showValue(keys[earlier])} and ${showValue(keys[i])}`;
    const name = propertyStep(keys[i]!, propertyStep(keys[earlier]!, names[i]!));
    throw new EncodeError("key_collision", `${both} would both become ${show(name)}`);
  }
}

/** A property's `name` as an error may show it. That of a key with a struct in it has its fields. */
export function propertyStep(key: Term, name: string): string {
  return everyPart(key, isNoSecret) ? name : showValue(key);
}

function isNoSecret(part: unknown): boolean {
  return !(part instanceof TermMap && isOpaqueStruct(part));
}

/** A key's `to_string`, as in Elixir's JSON, or its `inspect` if it has none. */
function propertyName(key: Term, budget: Budget): string {
  if (isAtom(key)) return atomName(key);
  if (Number.isSafeInteger(key)) return String(key);
  if (isBinary(key) || isList(key)) {
    const text = readChardata(key, budget);
    return typeof text === "string" ? text : printUnhidden(key, budget);
  }
  if (key instanceof TermMap) return structString(key, budget) ?? printUnhidden(key, budget);
  return isFloat(key) ? erlangFloat(Number(key)) : printUnhidden(key, budget);
}
