import { Budget, type CostLimits } from "../base/budget.js";
import { ARRAY_BYTES, NUMBER_BYTES, SLOT_BYTES, STRING_BYTES } from "../base/heap-sizes.js";
import { narrowInteger } from "../base/integer.js";
import { defineOwn, type Properties } from "../base/properties.js";
import { oneOf } from "../terms/arguments.js";
import { Atom } from "../terms/atom.js";
import { Float } from "../terms/float.js";
import { isBytes, isInstance, notATerm } from "../terms/kind.js";
import type { Entries } from "../terms/map/entries.js";
import { TermMap } from "../terms/map/term-map.js";
import { printUnhidden } from "../terms/print/flat.js";
import { type CalendarValue, DATE_TIME, readCalendar } from "../terms/structs/calendar.js";
import { MAP_SET, readMapSet } from "../terms/structs/collections.js";
import { type KnownStruct, unorderedValues } from "../terms/structs/known-struct.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import { keyFacts } from "./key-facts.js";
import { charlistText, keywordEntries } from "./lists.js";
import { objectBytes } from "./object-cost.js";
import { propertyNames, propertyStep } from "./property-names.js";
import { Refusal, refusalOf } from "./refusal.js";
import { jsonText, knownStructOf } from "./struct-text.js";

/** What `toJS` returns: the values of JSON, and also `bigint` and bytes. */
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
  /** Gets the view of each map, with the map, and gives what is to stand for it. */
  readonly map?: ((plain: unknown, map: TermMap) => unknown) | undefined;
  /** Without this, a DateTime becomes text. */
  readonly dateTime?: ((value: CalendarValue) => unknown) | undefined;
}

/** The options of `toJS`: how to convert charlists and keyword lists, and limits on the cost. */
export interface ToJSOptions extends CostLimits {
  /**
   * With `"text"`, a non-empty list of printable ASCII codes becomes a string. These are the lists
   * that Elixir prints as `~c"…"`, so `~c"é"` stays `[233]`. By default a charlist stays an array
   * of numbers.
   */
  readonly charlists?: "list" | "text" | undefined;
  /**
   * With `"object"`, a non-empty keyword list becomes an object, unless a key repeats. The
   * properties are added in the list's order. By default a keyword list becomes an array of pairs.
   */
  readonly keywords?: "list" | "object" | undefined;
}

/** What stays the same through one call. */
export interface Walk {
  readonly leaves: Leaves | undefined;
  readonly budget: Budget;
  /** Whether each kind of list becomes something other than an array. */
  readonly charlists: boolean;
  readonly keywords: boolean;
}

const CHARLISTS = ["list", "text"] as const;
const KEYWORDS = ["list", "object"] as const;

/** `options` may be any value, since `list.map(toJS)` passes an index in their place. */
export function walkOf(options: ToJSOptions | number | undefined): Walk {
  const budget = new Budget(options);
  if (typeof options !== "object" || options === null) {
    return { leaves: undefined, budget, charlists: false, keywords: false };
  }
  const charlists = oneOf("charlists", options.charlists, CHARLISTS) === "text";
  const keywords = oneOf("keywords", options.keywords, KEYWORDS) === "object";
  return { leaves: undefined, budget, charlists, keywords };
}

/** How many arrays and objects may lie one inside another. The walk uses the call stack. */
export const MAX_PLAIN_DEPTH = 1024;

/**
 * Converts a term to plain JavaScript, which loses some distinctions: an atom becomes a string, a
 * tuple an array, and a map an object. Big integers stay `bigint`, and bytes stay bytes. Dates,
 * times, Durations and Decimals become text, and a MapSet becomes an array.
 *
 * Any other struct becomes an object with every field, including `__struct__` and any secrets.
 * Elixir's `JSON.encode!` differs: it calls the struct's own encoder, which may omit fields.
 *
 * A map's key becomes the text that Elixir's `to_string` returns, such as `"1"` for `1`. A key that
 * has no such text, such as a tuple, becomes its `inspect` text. The key `__proto__` becomes an
 * ordinary property.
 *
 * Throws `EncodeError` if two keys of a map would get the same name, as `:a` and `"a"` would, or if
 * the result would exceed a limit.
 *
 * @example
 * toJS(tuple(atom("ok"), struct("MyApp.User", { id: 1 }))); // => ["ok", { __struct__: "Elixir.MyApp.User", id: 1 }]
 * toJS(float(2)); // => 2
 * toJS(keyword({ name: charlist("Ann") }), { keywords: "object", charlists: "text" }); // => { name: "Ann" }
 */
export function toJS(term: Term, options?: ToJSOptions | number): PlainValue {
  return viewPart(term, walkOf(options), 0) as PlainValue;
}

/** As `toJS`, with each number and each run of bytes replaced by what `leaves` makes of it. */
export function plainView(
  term: Term,
  leaves: Leaves | undefined,
  budget: Budget = new Budget(undefined),
): unknown {
  return viewPart(term, { leaves, budget, charlists: false, keywords: false }, 0);
}

/** The plain view of a term that lies inside `depth` arrays and objects. */
export function viewPart(term: Term, walk: Walk, depth: number): unknown {
  try {
    return view(term, walk, depth);
  } catch (error) {
    throw refusalOf(error).at([]);
  }
}

function view(term: unknown, walk: Walk, depth: number): unknown {
  const { leaves } = walk;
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
    if (term instanceof Float) {
      walk.budget.spend(NUMBER_BYTES);
      return leaves === undefined ? term.value : leaves.float(term.value);
    }
    if (term instanceof Atom) {
      // A plain value shares each name, but a format that has `leaves` writes it out every time.
      if (leaves !== undefined) walk.budget.spend(term.name.length);
      return term.name;
    }
    if (Array.isArray(term)) return viewList(term, walk, depth + 1);
    if (term instanceof TermMap) {
      const plain = viewMap(term, walk, depth + 1);
      return leaves?.map === undefined ? plain : leaves.map(plain, term);
    }
    if (term instanceof Tuple) return viewElements(term.elements, walk, depth + 1);
    if (isBytes(term)) return leaves === undefined ? term : leaves.bytes(term);
    if (isInstance(term)) {
      walk.budget.spend(STRING_BYTES);
      return printUnhidden(term, walk.budget);
    }
  }
  throw notATerm(term);
}

function viewList(list: readonly unknown[], walk: Walk, depth: number): unknown {
  const text = walk.charlists ? charlistText(list, walk.budget) : undefined;
  if (text !== undefined) return text;
  const pairs = walk.keywords ? keywordEntries(list, walk.budget) : undefined;
  return pairs === undefined ? viewElements(list, walk, depth) : viewEntries(pairs, walk, depth);
}

function viewElements(elements: readonly unknown[], walk: Walk, depth: number): unknown[] {
  checkDepth(depth);
  walk.budget.spend(ARRAY_BYTES + SLOT_BYTES * elements.length);
  const array = new Array<unknown>(elements.length);
  let i = 0;
  try {
    for (; i < elements.length; i++) array[i] = view(elements[i], walk, depth);
  } catch (error) {
    throw refusalOf(error).under(i);
  }
  return array;
}

function viewMap(map: TermMap, walk: Walk, depth: number): unknown {
  const facts = keyFacts.get(map);
  if (facts === undefined) return viewEntries(map.unordered(), walk, depth);
  const names = facts.names ?? facts.learnNames(walk.budget);
  const { anyInherited, moduleAt } = facts;
  const values = unorderedValues(map);
  const struct = moduleAt === -1 ? undefined : knownStructOf(values[moduleAt]);
  const converted = struct && viewStruct(struct, map, walk, depth);
  if (converted !== undefined) return converted;
  checkDepth(depth);
  walk.budget.spend(facts.objectBytes);
  const object: Properties = {};
  let i = 0;
  try {
    for (; i < names.length; i++) {
      const value = view(values[i], walk, depth);
      if (anyInherited) defineOwn(object, names[i]!, value);
      else object[names[i]!] = value;
    }
  } catch (error) {
    throw refusalOf(error).under(propertyStep(map.unordered().keys[i]!, names[i]!));
  }
  return object;
}

/** A struct's text is a chain of short strings, with a header for each. */
const STRUCT_TEXT_BYTES = 8 * STRING_BYTES;

/** `undefined` if the struct is malformed, and so is shown as the map that it is. */
function viewStruct(struct: KnownStruct, map: TermMap, walk: Walk, depth: number): unknown {
  const { leaves, budget } = walk;
  if (struct === MAP_SET) {
    const members = readMapSet(map);
    // Sorting leaves a copy of the members, and of their values, with the set.
    budget.spend(2 * SLOT_BYTES * (members?.size ?? 0));
    return members && viewElements(members.ordered().keys, walk, depth);
  }
  budget.spend(STRUCT_TEXT_BYTES);
  if (struct === DATE_TIME && leaves?.dateTime !== undefined) {
    const value = readCalendar(struct, map);
    return value && leaves.dateTime(value);
  }
  const text = jsonText(struct, map, budget);
  budget.spend(text?.length ?? 0);
  return text;
}

/** Keeps the entries' order. Sorting those of a large map would cost more than all the rest. */
function viewEntries({ keys, values }: Entries, walk: Walk, depth: number): object {
  checkDepth(depth);
  const names = propertyNames(keys, walk.budget);
  walk.budget.spend(objectBytes(names));
  // Without a prototype it is a hash table from the start, and no name is special.
  const object: Properties = Object.create(null);
  let i = 0;
  try {
    for (; i < names.length; i++) object[names[i]!] = view(values[i], walk, depth);
  } catch (error) {
    throw refusalOf(error).under(propertyStep(keys[i]!, names[i]!));
  }
  return Object.setPrototypeOf(object, Object.prototype);
}

function checkDepth(depth: number): void {
  if (depth <= MAX_PLAIN_DEPTH) return;
  throw new Refusal("too_deep", `a plain value is nested at most ${MAX_PLAIN_DEPTH} deep`);
}
