import { ArgumentError, KeyError } from "../../base/errors.js";
import { isPlainObject } from "../../base/properties.js";
import { assertFunction } from "../../terms/arguments.js";
import { STRUCT_KEY } from "../../terms/atom.js";
import { isAtom, isMap } from "../../terms/guards.js";
import { TermMap } from "../../terms/map/term-map.js";
import { show } from "../../terms/print/flat.js";
import type { Update } from "../../terms/update.js";
import { checkedName, type Key } from "../keyword/entries.js";
import { getAndUpdate as getAndUpdateKeyword, pop as popKeyword } from "../keyword/pop.js";
import { fetch as fetchKeyword } from "../keyword/read.js";
import type { ValueOf } from "../keyword/types.js";
import { isMapAsPairs, pairSlot, propertySlot, type Slot, updateSlot } from "./plain.js";

/**
 * The methods that let `Access` and paths work on a class. `TermMap` and the sorted maps have them.
 */
export interface Accessible<K = unknown, V = unknown> {
  /** The value under `key`, or `undefined`. */
  fetch(key: K): V | undefined;
  /** Calls `updater` with the value or `null`, and returns `[result, newContainer]`. */
  getAndUpdate(
    key: K,
    updater: (value: V | null) => Update<unknown, V>,
  ): readonly [unknown, unknown];
  /** Returns `[value or null, container without the key]`. */
  pop(key: K): readonly [V | null, unknown];
}

/** The values that a container holds. */
type ValueIn<Container> = unknown extends Container
  ? unknown
  : Container extends { fetch(key: never): infer V }
    ? Exclude<V, undefined>
    : Container extends readonly (infer E)[]
      ? ValueOf<E>
      : Container extends object
        ? Exclude<Container[keyof Container & string], undefined>
        : never;

/** The value under `key`, or `undefined`. A `null` container counts as empty. */
export function fetch<Container>(
  container: Container,
  key: unknown,
): ValueIn<Container> | undefined {
  // Maps come first and the rest is left to `asAccessible`, so that reading a map costs no more
  // than calling its own `fetch`.
  if (container instanceof TermMap && !container.isStruct()) return container.fetch(key);
  return container === null
    ? undefined
    : (asAccessible(container, key).fetch(key) as ValueIn<Container>);
}

/** The value under `key`. Throws `KeyError` if there is none. */
export function fetchOrThrow<Container>(container: Container, key: unknown): ValueIn<Container> {
  const value = fetch(container, key);
  if (value !== undefined) return value;
  throw new KeyError(key, `key ${show(key)} not found in ${show(container)}`);
}

/**
 * The value under `key`, or `fallback`, which is `null` unless given. It is Elixir's
 * `container[key]`.
 */
export function get<Container, Fallback = null>(
  container: Container,
  key: unknown,
  fallback: Fallback = null as Fallback,
): ValueIn<Container> | NoInfer<Fallback> {
  const value = fetch(container, key);
  return value === undefined ? fallback : value;
}

/**
 * Reads and changes a value in one step. `updater` receives the value, or `null` for an absent key.
 * It returns `[result, newValue]`, or `POP` to remove the entry and make the old value the result.
 * The function returns `[result, newContainer]`.
 */
export function getAndUpdate<Container, Got = never>(
  container: Container,
  key: unknown,
  updater: (value: ValueIn<Container> | null) => Update<Got, unknown>,
): [Got | ValueIn<Container> | null, Container] {
  const accessible = asAccessible(container, key);
  assertFunction(updater);
  const result = accessible.getAndUpdate(key, updater as Updater);
  return checkedOutcome("a container's getAndUpdate", result) as [Got, Container];
}

/** The value under `key` or `null`, and the container without the key. */
export function pop<Container>(
  container: Container,
  key: unknown,
): [ValueIn<Container> | null, Container] {
  const result = asAccessible(container, key).pop(key);
  return checkedOutcome("a container's pop", result) as [ValueIn<Container> | null, Container];
}

/** Checks what the caller's own accessor or container has returned. */
export function checkedOutcome(source: string, result: unknown): [unknown, unknown] {
  if (Array.isArray(result) && result.length === 2) return result as [unknown, unknown];
  throw new ArgumentError(
    `${source} must return [value to get, new data], not ${show(result)}`,
    "bad_update",
  );
}

export type Updater = (value: unknown) => Update<unknown, unknown>;

/**
 * Returns `container` as an `Accessible`, wrapping a list or a plain object. For a struct or any
 * other value, it throws an error that says why `key` cannot be looked up.
 */
function asAccessible(container: unknown, key: unknown): Accessible {
  if (isMap(container) && container.isStruct()) throw structAccessError(container, key);
  if (isAccessible(container)) return container;
  if (Array.isArray(container)) return listAccessible(container, key);
  if (isPlainObject(container)) return slotAccessible(propertySlot(container, key));
  if (container === null) throw new ArgumentError(`cannot change the key ${show(key)} of nil`);
  throw new ArgumentError(
    `cannot look for the key ${show(key)} in ${show(container)}, which is no map or keyword list`,
  );
}

function isAccessible(value: unknown): value is Accessible {
  const methods = value as Partial<Accessible> | null | undefined;
  return (
    typeof methods?.fetch === "function" &&
    typeof methods.getAndUpdate === "function" &&
    typeof methods.pop === "function"
  );
}

function listAccessible(list: readonly unknown[], key: unknown): Accessible<Key> {
  if (Number.isInteger(key)) {
    throw new ArgumentError(`a list cannot be indexed by ${key}; in a path, use Access.at(${key})`);
  }
  checkedName(key);
  if (isMapAsPairs(list)) return slotAccessible(pairSlot(list, key as Key));
  return {
    fetch: (name) => fetchKeyword(list, name),
    getAndUpdate: (name, updater) => getAndUpdateKeyword(list, name, updater),
    pop: (name) => popKeyword(list, name),
  };
}

function slotAccessible(slot: Slot): Accessible {
  const value = slot.value ?? null;
  return {
    fetch: () => slot.value,
    getAndUpdate: (_, updater) => updateSlot(slot, value, updater),
    pop: () => [value, slot.remove()],
  };
}

function structAccessError(struct: TermMap, key: unknown): ArgumentError {
  const name = isAtom(key) || typeof key === "string" ? show(String(key ?? "nil")) : "name";
  return new ArgumentError(
    `a ${show(struct.get(STRUCT_KEY))} struct has no bracket access; ` +
      `use field(${name}), or Access.key(atom(${name})) in a path`,
    "struct_access",
  );
}
