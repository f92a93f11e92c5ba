// Copies a schema's value as plain data, for code that accepts only plain data.

import { ArgumentError } from "../base/errors.js";
import { defineOwn, isInherited, type Properties } from "../base/properties.js";
import { isBytes } from "../terms/kind.js";
import type { Term } from "../terms/term.js";
import type { Json } from "./leaf/json.js";
import type { NotLoaded } from "./not-loaded.js";
import type { Merged } from "./objects.js";
import { opaqueText } from "./opaque.js";
import type { Redacted } from "./redacted.js";

type Hidden = NotLoaded | Redacted<unknown>;

/** The type that a `Term` has in the copy. */
type Untyped = Json | Uint8Array;

/** The type that `toJSON` returns for a `T`. */
export type JsonOf<T> = Copied<T, []>;

/** The type of a copy of `T`. The length of `Open` counts the tuples that enclose `T`. */
type Copied<T, Open extends unknown[]> = unknown extends T
  ? unknown
  : Term extends T
    ? Untyped
    : T extends Hidden
      ? undefined
      : T extends string | number | bigint | boolean | null | undefined | Uint8Array | Json[]
        ? T
        : T extends readonly unknown[]
          ? Elements<T, Open>
          : CopiedObject<T>;

type CopiedObject<T> = T extends Term
  ? T extends { toJSON(): infer Text extends string | number }
    ? Text
    : Untyped
  : T extends ReadonlyMap<infer K, infer V>
    ? Map<Element<K>, Element<V>>
    : T extends ReadonlySet<infer M>
      ? Set<Element<M>>
      : T extends { toJSON(): infer R }
        ? JsonOf<R>
        : Fields<T>;

/** An array cannot leave an element out, so a hidden or undefined element becomes `null`. */
type Element<T, Open extends unknown[] = []> =
  Copied<Exclude<T, Hidden | undefined>, Open> | (T extends Hidden | undefined ? null : never);

/** TypeScript maps a tuple type eagerly, so a recursive tuple needs a limit on its depth. */
type Elements<T extends readonly unknown[], Open extends unknown[]> = number extends T["length"]
  ? Element<T[number]>[]
  : Open["length"] extends 6
    ? Untyped[]
    : { -readonly [I in keyof T]: Element<T[I], [...Open, unknown]> };

type Presence<K, V> = K extends symbol
  ? "never"
  : [Exclude<V, undefined>] extends [Hidden]
    ? "never"
    : [Extract<V, Hidden | undefined>] extends [never]
      ? "always"
      : "maybe";

type Fields<T> = Merged<
  { -readonly [K in keyof T as Presence<K, T[K]> extends "always" ? K : never]: JsonOf<T[K]> } & {
    -readonly [K in keyof T as Presence<K, T[K]> extends "maybe" ? K : never]?: JsonOf<
      Exclude<T[K], Hidden | undefined>
    >;
  }
>;

/**
 * Makes a deep copy of a value as plain data, as the props that a React server component passes to
 * a client component must be. The copy has no symbol keys, and so no kept fields. A property that
 * is a `NotLoaded` or a `Redacted` is left out. A `bigint`, bytes, a `Map` and a `Set` keep their
 * types, since React accepts them. Everything else is copied as `JSON.stringify` would see it.
 *
 * @example
 * const User = s.struct("User", { name: s.string, hash: s.redacted(s.string) });
 * s.toJSON(User.fromTerm(struct("User", { id: 7, name: "Ann", hash: "secret" }))); // => { name: "Ann" }
 */
export function toJSON<T>(value: T): JsonOf<T>;
export function toJSON(value: unknown): unknown {
  return plain(value, 0);
}

/** Twice the limit on a schema's recursion, since one level is often an object and an array. */
const MAX_DEPTH = 2048;

function plain(given: unknown, depth: number): unknown {
  if (isBytes(given)) return new Uint8Array(given);
  const hasOwnWay =
    typeof (given as { toJSON?: unknown } | null | undefined)?.toJSON === "function";
  const value = hasOwnWay ? (given as { toJSON(): unknown }).toJSON() : given;
  if (typeof value === "function" || typeof value === "symbol") return undefined;
  if (typeof value !== "object" || value === null) return value;
  if (opaqueText(value) !== undefined) return undefined;
  if (depth === MAX_DEPTH) {
    throw new ArgumentError(
      `the value contains itself, or is nested over ${MAX_DEPTH} deep`,
      "too_deep",
    );
  }
  const element = (item: unknown): unknown => plain(item, depth + 1) ?? null;
  if (Array.isArray(value)) return Array.from(value, element);
  if (value instanceof Set) return new Set(Array.from(value, element));
  if (value instanceof Map) return new Map(Array.from(value, ([k, v]) => [element(k), element(v)]));
  const copy: Properties = {};
  for (const name of Object.keys(value)) {
    const part = plain((value as Properties)[name], depth + 1);
    if (part === undefined) continue;
    if (isInherited(name)) defineOwn(copy, name, part);
    else copy[name] = part;
  }
  return copy;
}
