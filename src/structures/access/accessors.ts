import { ArgumentError, KeyError } from "../../base/errors.js";
import { isPlainObject } from "../../base/properties.js";
import { boundedInteger } from "../../terms/arguments.js";
import { isMap, isTuple } from "../../terms/guards.js";
import { assertDefined } from "../../terms/kind.js";
import { checkedMap, mapOfOrdered, type TermMap } from "../../terms/map/term-map.js";
import { predicate } from "../../terms/predicate.js";
import { show } from "../../terms/print/flat.js";
import type { Term, TermLike } from "../../terms/term.js";
import { Tuple } from "../../terms/tuple.js";
import { checkedUpdate, POP, type Update } from "../../terms/update.js";
import { checkedPairs, entry, formOf, type Key } from "../keyword/entries.js";
import type { Updater } from "./containers.js";
import {
  checkedMapPairs,
  isMapAsPairs,
  propertiesOf,
  propertySlot,
  updateSlot,
  withProperties,
} from "./plain.js";

/**
 * A step of a path that is not a key. The accessor calls `next` on each value that it selects from
 * `data`, and `next` runs the rest of the path. For `"get"`, the accessor returns the result of
 * `next`. For `"getAndUpdate"`, `next` returns `[result, newValue]` or `POP`, and the accessor must
 * return `[result, newData]`. Any other return value throws `ArgumentError` (`bad_update`).
 */
export type Accessor = (
  operation: "get" | "getAndUpdate",
  data: unknown,
  next: (value: unknown) => unknown,
) => unknown;

/** An accessor for every element of a list. */
export function all(): Accessor {
  return elements("all", () => true);
}

/** An accessor for the elements of a list that pass `test`. */
export function filter<T = Term>(test: (element: T) => boolean): Accessor {
  const passes = predicate("Access.filter", test);
  return elements("filter", (element) => passes(element as T));
}

/**
 * An accessor for the elements of a list from `first` to `last`, both included, and `step` apart.
 * Negative positions count from the end, and `step` must be positive. Elixir's `slice` takes the
 * range `first..last//step` instead.
 */
export function slice(first: number, last: number, step = 1): Accessor {
  boundedInteger(first, "first");
  boundedInteger(last, "last");
  boundedInteger(step, "step", 1);
  return elements("slice", (_, index, length) => {
    const start = Math.max(0, fromEnd(first, length));
    return index >= start && index <= fromEnd(last, length) && (index - start) % step === 0;
  });
}

/**
 * An accessor for the element of a list at `index`, from the end if negative. Out of range, it
 * reads `null`, and an update changes nothing.
 */
export function at(index: number): Accessor {
  boundedInteger(index, "index");
  return element("at", (list) => positionOf(index, list));
}

/** As `at`, but an index out of range throws `ArgumentError` (`out_of_bounds`). */
export function atOrThrow(index: number): Accessor {
  boundedInteger(index, "index");
  return element("atOrThrow", (list) => {
    const position = positionOf(index, list);
    if (position === -1) throw outOfBounds(index, list);
    return position;
  });
}

/**
 * An accessor for the first element of a list that passes `test`. If no element passes, the
 * accessor reads `null`, and an update changes nothing.
 */
export function find<T = Term>(test: (element: T) => boolean): Accessor {
  const passes = predicate("Access.find", test);
  return element("find", (list) => list.findIndex((item) => passes(item as T)));
}

/**
 * An accessor for the element of a tuple at the zero-based `index`. It also reads an array, since a
 * schema returns a tuple as an array. An index out of range throws `ArgumentError`
 * (`out_of_bounds`). Removing the element throws `ArgumentError` too.
 */
export function elem(index: number): Accessor {
  boundedInteger(index, "index", 0);
  return (operation, data, next) => {
    const items: unknown = isTuple(data) ? data.elements : data;
    if (!Array.isArray(items)) throw wrongData("elem", "a tuple", data);
    if (index >= items.length) throw outOfBounds(index, data);
    if (operation === "get") return next(items[index]);
    const result = updated(items[index], next);
    if (result === POP) throw new ArgumentError(`cannot pop an element of the tuple ${show(data)}`);
    const changed = items.with(index, result[1]);
    return [result[0], isTuple(data) ? new Tuple(changed) : changed];
  };
}

/**
 * An accessor for the value under a key of a map, a struct or a plain object. A bare key cannot
 * read a struct. An absent key reads as `fallback`, which defaults to `null`, and a write adds the
 * key.
 */
export function key(name: TermLike, fallback: unknown = null): Accessor {
  return (operation, data, next) => {
    if (isPlainObject(data)) {
      const slot = propertySlot(data, name);
      const value = slot.value === undefined ? fallback : slot.value;
      return operation === "get" ? next(value) : updateSlot(slot, value, next as Updater);
    }
    const map = checkedMap(data as TermMap<Term, unknown>);
    const value = map.get(name, fallback);
    if (operation === "get") return next(value);
    const result = updated(value, next);
    return result === POP ? [value, map.delete(name)] : [result[0], map.put(name, result[1])];
  };
}

/** As `key`, but using the accessor throws `KeyError` if the key is absent. */
export function keyOrThrow(name: TermLike): Accessor {
  return (operation, data, next) => {
    if (isMap(data)) return key(name, data.fetchOrThrow(name))(operation, data, next);
    if (!isPlainObject(data)) throw wrongData("keyOrThrow", "a map or a struct", data);
    if (propertySlot(data, name).value !== undefined) return key(name)(operation, data, next);
    throw new KeyError(name, `key ${show(name)} not found in ${show(data)}`);
  };
}

/**
 * An accessor for every value of a keyword list, a plain object, or a map that is not a struct. The
 * values of a map or object come in key order, where Elixir leaves the order undefined.
 */
export function values(): Accessor {
  return (operation, data, next) => {
    const [pairs, rebuild] = entriesIn(data);
    if (operation === "get")
      return getEach(
        pairs.map((pair) => pair[1]),
        next,
      );
    const got: unknown[] = [];
    const kept: Pair[] = [];
    for (const [name, value] of pairs) {
      const result = updated(value, next);
      got.push(result === POP ? value : result[0]);
      if (result !== POP) kept.push([name, result[1]]);
    }
    return [got, rebuild(kept)];
  };
}

type Pair = readonly [unknown, unknown];

/** A container's entries, and a function that makes a container like it out of some of them. */
function entriesIn(data: unknown): [readonly Pair[], (kept: Pair[]) => unknown] {
  if (isMap(data) && !data.isStruct()) return [data.toList(), mapOfPairs];
  if (isPlainObject(data)) return [propertiesOf(data), (kept) => withProperties(data, kept)];
  if (!Array.isArray(data)) {
    throw wrongData("values", "a keyword list or a map that is no struct", data);
  }
  if (isMapAsPairs(data)) return [checkedMapPairs(data), (kept) => kept];
  const form = formOf(data);
  return [
    checkedPairs(data),
    (kept) => kept.map(([name, value]) => entry(form, name as Key, value)),
  ];
}

function mapOfPairs(pairs: readonly Pair[]): TermMap {
  return mapOfOrdered({
    keys: pairs.map(([key]) => key as Term),
    values: pairs.map(([, value]) => value),
  });
}

/**
 * An accessor for the elements of a list that pass `selects`. Its result is a list, with an item
 * for each of them.
 */
function elements(
  name: string,
  selects: (element: unknown, index: number, length: number) => boolean,
): Accessor {
  return (operation, data, next) => {
    if (!Array.isArray(data)) throw wrongData(name, "a list", data);
    if (operation === "get") {
      return getEach(
        data.filter((item, index) => selects(item, index, data.length)),
        next,
      );
    }
    const got: unknown[] = [];
    const kept: unknown[] = [];
    for (let index = 0; index < data.length; index++) {
      const item: unknown = data[index];
      if (!selects(item, index, data.length)) {
        kept.push(item);
        continue;
      }
      const result = updated(item, next);
      got.push(result === POP ? item : result[0]);
      if (result !== POP) kept.push(result[1]);
    }
    return [got, kept];
  };
}

/** An accessor for one element of a list. Where `locate` gives -1, an update changes nothing. */
function element(name: string, locate: (list: readonly unknown[]) => number): Accessor {
  return (operation, data, next) => {
    if (!Array.isArray(data)) throw wrongData(name, "a list", data);
    const index = locate(data);
    if (operation === "get") return next(index === -1 ? null : data[index]);
    if (index === -1) return [null, data];
    const result = updated(data[index], next);
    if (result === POP) return [data[index], data.toSpliced(index, 1)];
    return [result[0], data.with(index, result[1])];
  };
}

/**
 * Calls `next` on each item. It is a loop because `map` would add two stack frames for each step of
 * a path.
 */
function getEach(items: readonly unknown[], next: (value: unknown) => unknown): unknown[] {
  const got: unknown[] = [];
  for (let i = 0; i < items.length; i++) got.push(next(items[i]));
  return got;
}

function updated(value: unknown, next: (value: unknown) => unknown): Update<unknown, unknown> {
  const result = checkedUpdate((next as Updater)(value));
  if (result !== POP) assertDefined(result[1], "a stored value");
  return result;
}

function fromEnd(index: number, length: number): number {
  return index < 0 ? index + length : index;
}

function positionOf(index: number, list: readonly unknown[]): number {
  const position = fromEnd(index, list.length);
  return position >= 0 && position < list.length ? position : -1;
}

function wrongData(accessor: string, expected: string, data: unknown): ArgumentError {
  return new ArgumentError(`Access.${accessor} expected ${expected}, got ${show(data)}`);
}

function outOfBounds(index: number, data: unknown): ArgumentError {
  return new ArgumentError(`index ${index} is out of range for ${show(data)}`, "out_of_bounds");
}
