// The schemas whose JavaScript value is an object with named fields.

import { ArgumentError } from "../base/errors.js";
import { assertFields, itemsOf, oneOf } from "../terms/arguments.js";
import { atom, moduleAtom, STRUCT_KEY } from "../terms/atom.js";
import { isStruct, isTerm } from "../terms/guards.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { union } from "./combinators.js";
import { isRecord } from "./converter.js";
import {
  type Description,
  type Field,
  META,
  namesOf,
  once,
  type Row,
  type TaggedDescription,
  type UnknownFields,
} from "./description.js";
import { NOT_LOADED_MODULE } from "./not-loaded.js";
import { descriptionOf, type Infer, Optional, type Schema, schemaOf } from "./schema.js";
import type { Keeping } from "./unknown-fields.js";
import { copyTerm } from "./whole-terms.js";

/** The schema of each field, by name. */
export type FieldSchemas = Readonly<Record<string, Schema<unknown> | Optional<unknown>>>;

type ValueOf<Field> = Field extends Optional<infer T> ? T : Infer<Field>;

type OptionalNames<S> = {
  [Name in keyof S]: S[Name] extends Optional<unknown, false> ? Name : never;
}[keyof S];

/** Flattens an intersection into one object type, so that editors show the properties. */
export type Merged<T> = { [Name in keyof T]: T[Name] } & {};

/** The object that a shape describes. */
export type ObjectOf<S> = Merged<
  { -readonly [Name in Exclude<keyof S, OptionalNames<S>>]: ValueOf<S[Name]> } & {
    -readonly [Name in OptionalNames<S>]?: ValueOf<S[Name]> | undefined;
  }
>;

/** The options of `struct`. */
export interface StructOptions<Mode extends UnknownFields = UnknownFields> {
  /**
   * What to do with fields that `shape` lacks: `"keep"` (the default), `"strip"` or `"reject"`.
   */
  readonly unknown?: Mode;
  /**
   * Default terms by field name, such as Ecto's `__meta__`. Writing uses a default when the value
   * has neither a property nor a kept field of that name. Defaults are not checked against the
   * fields' schemas.
   */
  readonly defaults?: Readonly<Record<string, Term>>;
  /** Declares the struct to be a database row. This affects writing and `create`. */
  readonly row?: RowOptions;
}

/** The option `row` of `struct`. Each name must be a field of the struct's shape. */
export interface RowOptions {
  /**
   * The fields of the primary key. Writing refuses a value that has a primary key that is not
   * `null` but has lost its kept `__meta__`, which says where the row is stored.
   */
  readonly primaryKey?: readonly string[];
  /** The fields that the database fills in. `create` refuses a value for these fields. */
  readonly generated?: readonly string[];
  /** Terms by field name, which `create` uses for the fields that you leave out. */
  readonly initial?: Readonly<Record<string, Term>>;
}

/**
 * An Elixir struct of the module `name`, as an object with the fields of `shape`. By default the
 * struct's other fields are kept under `KEPT`, so that writing the object restores them. Writing
 * refuses a property that has the name of a kept field: to change the field, add it to `shape`.
 *
 * @example
 * const User = s.struct("MyApp.User", { age: s.integer });
 * const user = User.fromTerm(struct("MyApp.User", { id: 7, age: 30 }));
 * User.toTerm({ ...user, age: 31 }); // => struct("MyApp.User", { id: 7, age: 31 })
 * const Post = s.struct("MyApp.Post", {}, { defaults: { views: 0 } });
 * Post.toTerm({}); // => struct("MyApp.Post", { views: 0 })
 */
export function struct<S extends FieldSchemas, Mode extends UnknownFields = "keep">(
  name: string,
  shape: S,
  options?: StructOptions<Mode>,
): Schema<Keeping<ObjectOf<S>, NoInfer<Mode>>> {
  if (typeof name !== "string") {
    throw new ArgumentError(`a struct's name must be a string, not ${show(name)}`);
  }
  const module = moduleAtom(name);
  const defaults = termsOf(options?.defaults, "defaults");
  const fields = fieldsOf(shape).map(({ name, value }) => ({
    name,
    value: withPlaceholder(value, defaults.get(name)),
  }));
  const unknown = unknownOption(options) ?? "keep";
  const row = options?.row === undefined ? undefined : rowOf(options.row, fields, unknown);
  const keys = atomKeys(fields);
  return schemaOf({ kind: "object", module, fields, keys, unknown, defaults, row });
}

function termsOf(given: unknown = {}, option: string): Map<string, Term> {
  if (!isRecord(given)) {
    throw new ArgumentError(`${option} must be an object of terms, not ${show(given)}`);
  }
  const terms = new Map<string, Term>();
  for (const [name, term] of Object.entries(given)) {
    if (atom(name) === STRUCT_KEY) {
      throw new ArgumentError("__struct__ takes no default, as the struct's name gives it");
    }
    if (!isTerm(term)) {
      const reason = `the default of ${show(name)} must be a term, not ${show(term)}`;
      throw new ArgumentError(reason, "not_a_term");
    }
    terms.set(name, copyTerm(term));
  }
  return terms;
}

/**
 * Makes an association treat its default struct as not loaded. Libraries that build on Ecto, such
 * as Ash, have their own struct for an association that is not loaded.
 */
export function withPlaceholder(field: Description, fallback: Term | undefined): Description {
  if (!isStruct(fallback) || isStruct(fallback, NOT_LOADED_MODULE)) return field;
  if (field.kind === "association") return { ...field, placeholder: fallback };
  if (field.kind !== "optional" && field.kind !== "redacted") return field;
  const inner = withPlaceholder(field.inner, fallback);
  return inner === field.inner ? field : { ...field, inner };
}

function rowOf(given: RowOptions, fields: readonly Field[], unknown: UnknownFields): Row {
  assertFields(given);
  const names: unknown[] = namesOf(fields);
  const checked = (list: Iterable<string>, option: string): string[] =>
    itemsOf(list, option).map((name) => {
      if (names.includes(name)) return name;
      throw new ArgumentError(`${option} names ${show(name)}, which is not in the shape`);
    });
  const primaryKey = checked(given.primaryKey ?? [], "primaryKey");
  if (primaryKey.length > 0 && (unknown !== "keep" || names.includes(META))) {
    throw new ArgumentError(`primaryKey needs ${META} to be kept, and so not to be in the shape`);
  }
  const initial = termsOf(given.initial, "initial");
  checked(initial.keys(), "initial");
  return { primaryKey, generated: checked(given.generated ?? [], "generated"), initial };
}

/** The options of `object`. */
export interface ObjectOptions<Mode extends UnknownFields = UnknownFields> {
  /** Whether the map's keys are atoms, which is the default, or binaries. */
  readonly keys?: "atom" | "string";
  /**
   * What to do with keys that `shape` lacks: `"strip"` (the default), `"keep"` or `"reject"`.
   */
  readonly unknown?: Mode;
}

/**
 * A map with the keys of `shape`, as an object.
 *
 * @example
 * s.object({ id: s.integer }, { keys: "string" }).toTerm({ id: 1 }); // => TermMap.from([["id", 1]])
 */
export function object<S extends FieldSchemas, Mode extends UnknownFields = "strip">(
  shape: S,
  options?: ObjectOptions<Mode>,
): Schema<Keeping<ObjectOf<S>, NoInfer<Mode>>> {
  const fields = fieldsOf(shape);
  const unknown = unknownOption(options) ?? "strip";
  const hasStringKeys = oneOf("keys", options?.keys, ["atom", "string"]) === "string";
  const keys = hasStringKeys ? namesOf(fields) : atomKeys(fields);
  return schemaOf({
    kind: "object",
    module: undefined,
    fields,
    keys,
    unknown,
    defaults: new Map(),
    row: undefined,
  });
}

/** The options of `keyword`. */
export interface KeywordOptions<Mode extends UnknownFields = UnknownFields> {
  /** What to do with keys that `shape` lacks: `"strip"` (the default), `"keep"` or `"reject"`. */
  readonly unknown?: Mode;
}

/**
 * A keyword list, as an object. If a key repeats, the first pair gives the field, and later pairs
 * count as unknown. Writing puts the fields in the order of `shape`, and any kept pairs after them.
 *
 * @example
 * s.keyword({ limit: s.integer }).fromTerm(keyword({ limit: 5, other: 1 })); // => { limit: 5 }
 */
export function keyword<S extends FieldSchemas, Mode extends UnknownFields = "strip">(
  shape: S,
  options?: KeywordOptions<Mode>,
): Schema<Keeping<ObjectOf<S>, NoInfer<Mode>>> {
  const fields = fieldsOf(shape);
  const unknown = unknownOption(options) ?? "strip";
  return schemaOf({ kind: "keyword", fields, keys: atomKeys(fields), unknown });
}

/**
 * A field whose key may be absent. If the key is absent, the property is absent too, unless you
 * give a `fallback`. Each value then gets its own copy of the fallback.
 *
 * @example
 * s.keyword({ retries: s.optional(s.integer, 3) }).fromTerm([]); // => { retries: 3 }
 */
export function optional<T>(inner: Schema<T>): Optional<T, false>;
export function optional<T>(inner: Schema<T>, fallback: NoInfer<T>): Optional<T, true>;
export function optional<T>(inner: Schema<T>, fallback?: T): Optional<T> {
  descriptionOf(inner, "the argument of optional");
  return new Optional(inner, fallback);
}

type Positional = Readonly<Record<string, Schema<unknown>>>;

/**
 * A tuple that starts with the atom `tag`, as `{ tag, ...fields }`. Erlang's records and the
 * variants of Gleam's types are such tuples. The fields follow the tag in the order of `shape`.
 * With no fields, the term is the bare atom.
 *
 * @example
 * const Point = s.tagged("point", { x: s.integer, y: s.integer });
 * Point.fromTerm(tuple(atom("point"), 1, 2)); // => { tag: "point", x: 1, y: 2 }
 * s.tagged("none").toTerm({ tag: "none" }); // => atom("none")
 */
export function tagged<const Tag extends string>(tag: Tag): Schema<{ tag: Tag }>;
export function tagged<const Tag extends string, S extends Positional>(
  tag: Tag,
  shape: S & { readonly tag?: never },
): Schema<Merged<{ tag: Tag } & ObjectOf<S>>>;
export function tagged(tag: string, shape: Positional = {}): Schema<unknown> {
  return taggedTuple(tag, shape, { name: "tag", value: tag });
}

/**
 * The tuple `{:ok, value}` or `{:error, error}`, by which a BEAM function reports success or
 * failure, as `{ ok: true, value }` or `{ ok: false, error }`.
 *
 * @example
 * s.result(s.integer, s.atom()).fromTerm(tuple(atom("error"), atom("gone"))); // => { ok: false, error: "gone" }
 */
export function result<V, E>(
  value: Schema<V>,
  error: Schema<E>,
): Schema<{ ok: true; value: V } | { ok: false; error: E }>;
export function result(value: Schema<unknown>, error: Schema<unknown>): Schema<unknown> {
  return union(
    taggedTuple("ok", { value }, { name: "ok", value: true }),
    taggedTuple("error", { error }, { name: "ok", value: false }),
  );
}

function taggedTuple(
  name: string,
  shape: Positional,
  discriminant: TaggedDescription["discriminant"],
): Schema<unknown> {
  const tag = atom(name);
  const fields = fieldsOf(shape);
  for (const field of fields) assertPositional(field, discriminant.name);
  return schemaOf({ kind: "tagged", tag, fields, discriminant });
}

function assertPositional({ name, value }: Field, discriminant: string): void {
  const refuse = (reason: string): never => {
    throw new ArgumentError(`the field ${show(name)} of a tagged tuple ${reason}`);
  };
  if (name === discriminant) refuse("would hide the tag");
  if (/^(0|[1-9]\d*)$/.test(name)) refuse("needs another name, as objects put numbers first");
  if (value.kind === "optional") refuse("cannot be optional, as it has a position; see nullable");
}

function unknownOption(
  options: { readonly unknown?: UnknownFields } | undefined,
): UnknownFields | undefined {
  return oneOf("unknown", options?.unknown, ["keep", "strip", "reject"]);
}

function atomKeys(fields: readonly Field[]): Term[] {
  return fields.map(({ name }) => atom(name));
}

export function fieldsOf(shape: FieldSchemas): Field[] {
  if (!isRecord(shape)) {
    throw new ArgumentError(`a shape must be an object of schemas, not ${show(shape)}`);
  }
  return Object.entries(shape).map(([name, field]) => ({
    name,
    value:
      field instanceof Optional
        ? describeOptional(field)
        : descriptionOf(field, `the field ${show(name)}`),
  }));
}

function describeOptional(field: Optional<unknown>): Description {
  // The fallback's term is made on first use, because the target of a `lazy` may not exist yet.
  const fallback = once(() => copyTerm(fallbackTerm(field)));
  const inner = descriptionOf(field.schema, "the argument of optional");
  return { kind: "optional", inner, fallback: field.filled ? fallback : undefined };
}

function fallbackTerm({ schema, fallback }: Optional<unknown>): Term {
  try {
    return schema.toTerm(fallback);
  } catch (error) {
    throw new ArgumentError(`an optional's fallback does not fit: ${(error as Error).message}`);
  }
}
