import type { EncodeCode } from "../base/error-codes.js";
import { BeamTermsError } from "../base/errors.js";
import { narrowInteger } from "../base/integer.js";
import { defineOwn, isInherited, type Properties } from "../base/properties.js";
import { Atom, STRUCT_KEY } from "../terms/atom.js";
import { Float } from "../terms/float.js";
import { isBytes, isInstance, notATerm } from "../terms/kind.js";
import type { Entries } from "../terms/map/entries.js";
import { KeyCache } from "../terms/map/fields.js";
import { TermMap } from "../terms/map/term-map.js";
import { printFlat } from "../terms/print/flat.js";
import { MAP_SET, readMapSet } from "../terms/structs/collections.js";
import { unorderedValues } from "../terms/structs/known-struct.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import { propertyNames } from "./property-names.js";
import { Refusal } from "./refusal.js";
import { jsonText, knownStructOf } from "./struct-text.js";

/** What `toJS` returns. */
export type PlainValue =
  | null
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | PlainValue[]
  | { [name: string]: PlainValue };

/**
 * What a plain view makes of the leaves that formats disagree on. An `EncodeError` that one of
 * these throws comes out with the leaf's path.
 */
export interface Leaves {
  /** A `number` if the integer is safe, and otherwise a `bigint`. */
  integer(value: number | bigint): unknown;
  float(value: number): unknown;
  bytes(value: Uint8Array): unknown;
}

/** How many arrays and objects may lie one inside another. The walk uses the call stack. */
export const MAX_PLAIN_DEPTH = 1024;

/**
 * The convenient, lossy view of a term: what `JSON.parse` would read from Elixir's `JSON.encode!`,
 * extended to every term. Big integers stay `bigint`, and bytes stay bytes. Throws `EncodeError`
 * if two keys of a map would get the same name.
 *
 * @example
 * toJS(tuple(atom("ok"), struct("MyApp.User", { id: 1 }))); // => ["ok", { __struct__: "Elixir.MyApp.User", id: 1 }]
 * toJS(float(2)); // => 2
 */
export function toJS(term: Term): PlainValue {
  return plainView(term, undefined) as PlainValue;
}

/** As `toJS`, with each number and each run of bytes replaced by what `leaves` makes of it. */
export function plainView(term: Term, leaves: Leaves | undefined): unknown {
  try {
    return view(term, leaves, 0);
  } catch (error) {
    throw refusalOf(error).at([]);
  }
}

function view(term: unknown, leaves: Leaves | undefined, depth: number): unknown {
  if (typeof term === "string") {
    if (term.isWellFormed()) return term;
  } else if (typeof term === "number") {
    // Adding zero makes the integer 0 of -0.
    if (Number.isSafeInteger(term))
      return leaves === undefined ? term + 0 : leaves.integer(term + 0);
    if (Number.isFinite(term)) return leaves === undefined ? term : leaves.float(term);
  } else if (typeof term === "boolean" || term === null) {
    return term;
  } else if (typeof term === "bigint") {
    return leaves === undefined ? narrowInteger(term) : leaves.integer(narrowInteger(term));
  } else {
    if (term instanceof Float) return leaves === undefined ? term.value : leaves.float(term.value);
    if (term instanceof Atom) return term.name;
    if (Array.isArray(term)) return viewElements(term, leaves, depth + 1);
    if (term instanceof TermMap) return viewMap(term, leaves, depth + 1);
    if (term instanceof Tuple) return viewElements(term.elements, leaves, depth + 1);
    if (isBytes(term)) return leaves === undefined ? term : leaves.bytes(term);
    if (isInstance(term)) return printFlat(term);
  }
  throw notATerm(term);
}

function viewElements(
  elements: readonly unknown[],
  leaves: Leaves | undefined,
  depth: number,
): unknown[] {
  checkDepth(depth);
  const array = new Array<unknown>(elements.length);
  let i = 0;
  try {
    for (; i < elements.length; i++) array[i] = view(elements[i], leaves, depth);
  } catch (error) {
    throw refusalOf(error).under(i);
  }
  return array;
}

/** What is worked out once for all the maps that have the same keys. */
interface KeyFacts {
  readonly names: readonly string[];
  /** Whether a name, such as `__proto__`, is one that plain assignment would get wrong. */
  readonly anyInherited: boolean;
  /** The position of `__struct__`, or -1. */
  readonly moduleAt: number;
}

const keyFacts = /* @__PURE__ */ new KeyCache<KeyFacts>((keys) => {
  const names = propertyNames(keys);
  return { names, anyInherited: names.some(isInherited), moduleAt: keys.indexOf(STRUCT_KEY) };
});

function viewMap(map: TermMap, leaves: Leaves | undefined, depth: number): unknown {
  const facts = keyFacts.get(map);
  if (facts === undefined) return viewLargeMap(map.unordered(), leaves, depth);
  const { names, anyInherited, moduleAt } = facts;
  const values = unorderedValues(map);
  const struct = moduleAt === -1 ? undefined : knownStructOf(values[moduleAt]);
  if (struct === MAP_SET) {
    const members = readMapSet(map);
    if (members !== undefined) return viewElements(members.ordered().keys, leaves, depth);
  } else if (struct !== undefined) {
    const text = jsonText(struct, map);
    if (text !== undefined) return text;
  }
  checkDepth(depth);
  const object: Properties = {};
  let i = 0;
  try {
    for (; i < names.length; i++) {
      const value = view(values[i], leaves, depth);
      if (anyInherited) defineOwn(object, names[i]!, value);
      else object[names[i]!] = value;
    }
  } catch (error) {
    throw refusalOf(error).under(names[i]!);
  }
  return object;
}

/** Leaves the entries unsorted, as sorting would cost more than all the rest. */
function viewLargeMap(
  { keys, values }: Entries,
  leaves: Leaves | undefined,
  depth: number,
): object {
  checkDepth(depth);
  const names = propertyNames(keys);
  // Without a prototype it is a hash table from the start, and no name is special.
  const object: Properties = Object.create(null);
  let i = 0;
  try {
    for (; i < names.length; i++) object[names[i]!] = view(values[i], leaves, depth);
  } catch (error) {
    throw refusalOf(error).under(names[i]!);
  }
  return Object.setPrototypeOf(object, Object.prototype);
}

function checkDepth(depth: number): void {
  if (depth <= MAX_PLAIN_DEPTH) return;
  throw new Refusal("too_deep", `a plain value is nested at most ${MAX_PLAIN_DEPTH} deep`);
}

/** An error on its way out of the walk gathers its path, so that success pays for none. */
function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof BeamTermsError) return new Refusal(error.code as EncodeCode, error.message);
  throw error;
}
