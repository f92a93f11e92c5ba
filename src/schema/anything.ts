// The schema of an argument whose type is not known.

import { EncodeError } from "../base/errors.js";
import { fromJS } from "../convert/from-js.js";
import { ImproperList } from "../terms/improper-list.js";
import { termTypeOf } from "../terms/kind.js";
import { TermMap } from "../terms/map/term-map.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import { ATTEMPT_COST, type Context } from "./context.js";
import { Failure, MISMATCH, withPart } from "./failure.js";
import type { Leaf } from "./leaf/leaf.js";
import { TERM } from "./leaf/table.js";
import { markOf } from "./marks.js";
import { opaqueText } from "./opaque.js";
import { type Schema, schemaOf } from "./schema.js";
import { KEPT, type Kept } from "./unknown-fields.js";
import { anyTerm } from "./whole-terms.js";

const NEEDS_SCHEMA = /* @__PURE__ */ new Failure(
  "a schema read it, and only that schema can make its term again; pass Schema.toTerm(value)",
);

/**
 * Reads as `term` does. It keeps the name `"term"`, so that the testing kit generates and varies
 * its values as it does for `term`.
 */
const ANYTHING: Leaf<"term"> = /* @__PURE__ */ Object.assign({}, TERM, {
  write: writeAnything,
  expected: (reads: boolean) => (reads ? "a term" : "a value that encode takes"),
});

/**
 * The value of `anything`: a term, a collection, or an object whose type does not extend `Kept`.
 *
 * At run time, the value of a struct with no kept fields is a plain object like any other. But its
 * type extends `Kept`, so the compiler refuses the value, a spread copy, and a collection of such
 * values. The compiler does not check an object's properties. The type `unknown` is refused too:
 * narrow such a value, or pass `fromJS(value)`.
 */
export type Anything =
  | Term
  | Iterable<Anything>
  // The last property keeps a collection from fitting this member, whatever its elements are.
  | ((object | { readonly [name: string]: unknown }) & {
      readonly [KEPT]?: never;
      readonly [Symbol.iterator]?: never;
    });

/**
 * The schema for an argument whose type is not known. It writes any value that `encode` accepts, so
 * an object becomes a map with string keys. It reads as `term` does.
 *
 * A map with string keys would be the wrong term for a value that another schema has read. So
 * writing refuses, at any depth, an object that has kept fields or remembers its member of a union,
 * a `Redacted`, a `NotLoaded` and a `Changeset`. The compiler also refuses the value of a struct.
 * Pass `User.toTerm(user)` instead.
 *
 * @example
 * s.anything.toTerm({ tags: ["new"] }); // => ex`%{"tags" => ["new"]}`
 * const User = s.struct("User", { name: s.string });
 * const user = User.fromTerm(ex`%User{id: 7, name: "Ann"}`);
 * // @ts-expect-error: a struct needs its own schema
 * s.anything.toTerm(user); // throws SchemaError
 * s.anything.toTerm(User.toTerm(user)); // => ex`%User{id: 7, name: "Ann"}`
 */
export const anything: Schema<Anything> = /* @__PURE__ */ schemaOf(ANYTHING);

function writeAnything(input: unknown, context: Context): unknown {
  if (input === undefined) return MISMATCH;
  if (anyTerm(input, context) !== MISMATCH) return input;
  try {
    return findReadValue(input, new Set(), context) ?? fromJS(input);
  } catch (error) {
    if (!(error instanceof EncodeError)) throw error;
    return new Failure(error.message);
  }
}

/**
 * The failure for the first part of `value` that only the schema that read the part can write, or
 * `undefined` if there is no such part.
 */
function findReadValue(value: unknown, seen: Set<object>, context: Context): Failure | undefined {
  if (typeof value !== "object" || value === null || seen.has(value)) return undefined;
  if (needsSchema(value)) return NEEDS_SCHEMA;
  seen.add(value);
  for (const [step, input] of entriesOf(value)) {
    context.waste(ATTEMPT_COST);
    const failure = findReadValue(input, seen, context);
    if (failure === undefined) continue;
    return withPart(undefined, { step, expected: ANYTHING, input, failure }, context);
  }
  return undefined;
}

function needsSchema(value: object): boolean {
  return ((value as Kept)[KEPT] ?? opaqueText(value) ?? markOf(value)) !== undefined;
}

/** The parts that `fromJS` would convert, each with its step in a path. */
function entriesOf(value: object): Iterable<readonly [unknown, unknown]> {
  if (Array.isArray(value)) return value.entries();
  if (value instanceof Tuple) return value.elements.entries();
  if (value instanceof ImproperList) return [...value.elements, value.tail].entries();
  if (value instanceof TermMap) return value;
  if (termTypeOf(value) !== undefined) return [];
  if ("toTerm" in value && typeof value.toTerm === "function") return [["toTerm", value.toTerm()]];
  if (value instanceof Map || value instanceof Set) return [...value].entries();
  return Object.entries(value);
}
