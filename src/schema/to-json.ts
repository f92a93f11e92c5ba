// A schema's value as plain data, for code that takes nothing else.

import { ArgumentError } from "../base/errors.js";
import { defineOwn, isInherited, type Properties } from "../base/properties.js";
import type { Atom } from "../terms/atom.js";
import type { Float } from "../terms/float.js";
import { isBytes } from "../terms/kind.js";
import type { Term, TermInstance } from "../terms/term.js";
import type { Json } from "./leaf/json.js";
import type { NotLoaded } from "./not-loaded.js";
import type { Merged } from "./objects.js";
import { opaqueText } from "./opaque.js";
import type { Redacted } from "./redacted.js";

type Hidden = NotLoaded | Redacted<unknown>;

/** What an untyped part becomes. */
type Untyped = Json | Uint8Array;

/** The type of what `toJSON` makes of a `T`. */
export type JsonOf<T> = unknown extends T ? unknown : Term extends T ? Untyped : Each<T>;

type Each<T> = T extends Hidden
  ? undefined
  : T extends Json | Uint8Array | undefined
    ? keyof T extends string | number
      ? T
      : Container<T>
    : Container<T>;

type Container<T> = T extends string | number | bigint | boolean | null | undefined | Uint8Array
  ? T
  : T extends Json[]
    ? T
    : T extends readonly unknown[]
      ? Elements<T>
      : T extends TermInstance
        ? T extends Float
          ? number
          : T extends Atom
            ? string
            : Untyped
        : T extends ReadonlyMap<infer K, infer V>
          ? [Element<K>, Element<V>][]
          : T extends ReadonlySet<infer M>
            ? Element<M>[]
            : T extends { toJSON(): infer R }
              ? JsonOf<R>
              : Fields<T>;

/** An array cannot leave an element out, and so has `null` in its place. */
type Element<T> =
  JsonOf<Exclude<T, Hidden | undefined>> | (T extends Hidden | undefined ? null : never);

type Elements<T extends readonly unknown[]> = number extends T["length"]
  ? Element<T[number]>[]
  : { -readonly [I in keyof T]: Element<T[I]> };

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
 * A deep copy of a value that is plain data, as a React server component's props must be. It has no
 * kept fields, and no property that is a `NotLoaded` or a `Redacted`. A `Map` becomes an array of
 * pairs and a `Set` an array. A `bigint` and bytes stay, and all else is as `JSON.stringify` sees it.
 *
 * @example
 * const User = s.struct("User", { name: s.string, hash: s.redacted(s.string) });
 * s.toJSON(User.fromTerm(struct("User", { id: 7, name: "Ann", hash: "secret" }))); // => { name: "Ann" }
 */
export function toJSON<T>(value: T): JsonOf<T>;
export function toJSON(value: unknown): unknown {
  return plain(value, "", 0);
}

/** A schema's value can be deeper than its 1,024 levels of recursion, but seldom by much. */
const MAX_DEPTH = 2500;

function plain(given: unknown, key: string, depth: number): unknown {
  if (isBytes(given)) return new Uint8Array(given);
  const hasOwnWay =
    typeof (given as { toJSON?: unknown } | null | undefined)?.toJSON === "function";
  const value = hasOwnWay ? (given as { toJSON(key: string): unknown }).toJSON(key) : given;
  if (typeof value === "function" || typeof value === "symbol") return undefined;
  if (typeof value !== "object" || value === null) return value;
  if (opaqueText(value) !== undefined) return undefined;
  if (depth === MAX_DEPTH) {
    throw new ArgumentError(
      `the value contains itself, or is nested over ${MAX_DEPTH} deep`,
      "too_deep",
    );
  }
  if (Array.isArray(value) || value instanceof Map || value instanceof Set) {
    const items: unknown[] = [];
    for (const item of value) items.push(plain(item, String(items.length), depth + 1) ?? null);
    return items;
  }
  const copy: Properties = {};
  for (const name of Object.keys(value)) {
    const part = plain((value as Properties)[name], name, depth + 1);
    if (part === undefined) continue;
    if (isInherited(name)) defineOwn(copy, name, part);
    else copy[name] = part;
  }
  return copy;
}
