import { buildMapSet, buildUtcDateTime, memberMap } from "../elixir-structs/build.js";
import { oneOf } from "../terms/arguments.js";
import { isForeignTerm } from "../terms/foreign-term.js";
import { isTerm } from "../terms/guards.js";
import { cons, type ImproperList } from "../terms/improper-list.js";
import { isInstance, termTypeOf } from "../terms/kind.js";
import { firstRepeat, pick, sortedPositions } from "../terms/map/entries.js";
import { withValues } from "../terms/map/fields.js";
import { mapOfAny, TermMap } from "../terms/map/term-map.js";
import { keyStep } from "../terms/paths.js";
import { show } from "../terms/print/flat.js";
import type { Term, TermType } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import { type KeyStyle, mapOfObject } from "./object-map.js";
import { cycle, foreignTerm, Refusal, refuseNonTerm } from "./refusal.js";

export type { KeyStyle };

/** How `fromJS` converts plain objects. */
export interface FromJSOptions {
  /** Whether an object's property names become binaries (`"string"`, the default) or atoms. */
  readonly keys?: KeyStyle | undefined;
}

const KEY_STYLES = ["string", "atom"] as const;
/** How deep conversion recurses. What lies deeper must already be a term. */
const MAX_DEPTH = 1200;

/**
 * Converts plain JavaScript to a term: an object or `Map` to a map, a `Set` to a MapSet, a `Date`
 * to a UTC DateTime, and an object with a `toTerm()` method to that method's result. A term is
 * returned unchanged.
 *
 * Throws `EncodeError`, with the path, for any other value. That includes a term that
 * `structuredClone` has copied, which `fromJS` recognises by its having exactly a term's
 * properties, as in `{ termType: "atom", name: "ok" }`. Any other object with a `termType` becomes
 * a map as usual.
 *
 * @example
 * inspect(fromJS({ id: 1, tags: new Set(["a"]) })); // => '%{"id" => 1, "tags" => MapSet.new(["a"])}'
 * inspect(fromJS({ id: 1 }, { keys: "atom" })); // => "%{id: 1}"
 */
export function fromJS(value: unknown, options?: FromJSOptions): Term {
  try {
    return new Converter(keyStyle(options)).convert(value);
  } catch (error) {
    throw error instanceof Refusal ? error.at([]) : error;
  }
}

export function keyStyle(options: FromJSOptions | undefined): KeyStyle {
  return oneOf("keys", options?.keys, KEY_STYLES) ?? "string";
}

/**
 * Converts an object that is not a term, but not the values in it, which the encoder reaches in its
 * own way. Throws a `Refusal`.
 */
export function convertSurface(value: object, style: KeyStyle, converter?: Converter): unknown {
  const { termType, toTerm } = value as { termType?: unknown; toTerm?: unknown };
  if (termType !== undefined && isForeignTerm(value, termType)) throw foreignTerm();
  if (typeof toTerm === "function") return toTerm.call(value);
  if (isPlain(value)) return mapOfObject(value, style);
  if (isBuiltIn(value, Date)) return dateTimeOf(value);
  if (isBuiltIn(value, Map)) return mapOfMap(value, converter ?? new Converter(style));
  if (isBuiltIn(value, Set)) return mapSetOf(value, converter ?? new Converter(style));
  throw refuseNonTerm(value);
}

class Converter {
  readonly #style: KeyStyle;
  /** The containers around the value in hand. */
  readonly #open = new Set<object>();

  constructor(style: KeyStyle) {
    this.#style = style;
  }

  /** Returns a container itself if nothing in it needs converting. */
  convert(value: unknown): Term {
    const type = termTypeOf(value);
    if (type === undefined && typeof value !== "object") throw refuseNonTerm(value);
    if (type !== undefined && !isContainerType(type)) return value as Term;
    const container = value as object;
    if (type !== undefined && holdsOnlyLeaves(container)) return value as Term;
    if (this.#open.has(container)) throw cycle();
    if (this.#open.size >= MAX_DEPTH) return termOrTooDeep(value);
    this.#open.add(container);
    let term: Term;
    if (Array.isArray(container)) term = this.convertAll(container);
    else if (!isInstance(container)) term = this.#convertObject(container);
    else if (container.termType === "map") term = this.#convertValues(container);
    else if (container.termType === "tuple") {
      const elements = this.convertAll(container.elements);
      term = elements === container.elements ? container : new Tuple(elements);
    } else term = this.#convertImproperList(container as ImproperList);
    this.#open.delete(container);
    return term;
  }

  /** `keys` name the items in an error's path, which otherwise has their positions. */
  convertAll(items: readonly unknown[], keys?: readonly unknown[]): readonly Term[] {
    let converted: unknown[] | undefined;
    let i = 0;
    try {
      for (; i < items.length; i++) {
        const term = this.convert(items[i]);
        if (term === items[i]) continue;
        converted ??= items.slice();
        converted[i] = term;
      }
    } catch (error) {
      throw error instanceof Refusal ? error.under(keys ? keyStep(keys[i]) : i) : error;
    }
    return (converted ?? items) as readonly Term[];
  }

  #convertObject(object: object): Term {
    const surface = convertSurface(object, this.#style, this);
    // An object and its map are one level, not two.
    return surface instanceof TermMap ? this.#convertValues(surface) : this.convert(surface);
  }

  #convertValues(map: TermMap): Term {
    // A large map is sorted only if it changes, since a decoded one may have millions of keys.
    const { keys, values } = map.unordered();
    const converted = this.convertAll(values, keys);
    if (converted === values) return map;
    if (keys === map.ordered().keys) return withValues(map, converted);
    return withValues(map, pick(converted, sortedPositions(keys)));
  }

  #convertImproperList(list: ImproperList): Term {
    const elements = this.convertAll(list.elements);
    const tail = this.convertAll([list.tail], ["tail"])[0] as Term;
    return elements === list.elements && tail === list.tail ? list : cons(elements, tail);
  }
}

function isContainerType(type: TermType): boolean {
  return type === "list" || type === "tuple" || type === "map" || type === "improperList";
}

/** Most containers of a large term do, and need not be tracked for cycles, which is slow. */
function holdsOnlyLeaves(container: object): boolean {
  if (container instanceof TermMap) return areLeaves(container.unordered().values);
  if (container instanceof Tuple) return areLeaves(container.elements);
  return Array.isArray(container) && areLeaves(container);
}

function areLeaves(parts: readonly unknown[]): boolean {
  for (let i = 0; i < parts.length; i++) {
    const type = termTypeOf(parts[i]);
    if (type === undefined || isContainerType(type)) return false;
  }
  return true;
}

function termOrTooDeep(value: unknown): Term {
  if (isTerm(value)) return value;
  throw new Refusal(
    "too_deep",
    `fromJS converts values up to ${MAX_DEPTH} deep; encode goes deeper, except in keys and Sets`,
  );
}

/** Whether it is an object literal or has no prototype, in this realm or another. */
function isPlain(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  return (
    prototype === Object.prototype ||
    prototype === null ||
    Object.getPrototypeOf(prototype) === null
  );
}

function isBuiltIn<T>(value: object, type: abstract new () => T): value is T & object {
  return value instanceof type || Object.prototype.toString.call(value) === `[object ${type.name}]`;
}

function mapOfMap(
  map: ReadonlyMap<unknown, unknown>,
  converter: Converter,
): TermMap<Term, unknown> {
  const given = [...map.keys()];
  const keys = converter.convertAll(given, given);
  const values = [...map.values()];
  const missing = values.indexOf(undefined);
  if (missing !== -1) throw refuseNonTerm(undefined).under(keyStep(keys[missing]));
  const result = mapOfAny<Term, unknown>({ keys, values });
  if (result.size === keys.length) return result;
  const repeated = keys[firstRepeat(keys, sortedPositions(keys))];
  throw new Refusal("duplicate_key", `two keys of a Map are both the term ${show(repeated)}`);
}

function mapSetOf(set: ReadonlySet<unknown>, converter: Converter): Term {
  return buildMapSet(memberMap(converter.convertAll([...set])));
}

function dateTimeOf(date: Date): Term {
  if (Number.isNaN(date.getTime())) throw new Refusal("not_a_term", "the Date is invalid");
  return buildUtcDateTime(date, 1000 * date.getUTCMilliseconds());
}
