// The schemas and functions that are about Ecto, Elixir's database library.

import { ArgumentError } from "../base/errors.js";
import { defineOwn, type Properties } from "../base/properties.js";
import { atom, STRUCT_KEY } from "../terms/atom.js";
import { TermMap } from "../terms/map/term-map.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { Context } from "./context.js";
import { isRecord } from "./converter.js";
import { type Field, META, namesOf, type ObjectDescription } from "./description.js";
import { Failure } from "./failure.js";
import { type Changeset, changesetLeaf } from "./leaf/changeset.js";
import { asColumn } from "./leaf/columns.js";
import { type Json, jsonLeaf } from "./leaf/json.js";
import { readerOf } from "./read.js";
import { attempt, descriptionOf, type Schema, schemaOf } from "./schema.js";
import { gives, keep } from "./unknown-fields.js";
import { copyTerm } from "./whole-terms.js";

/**
 * Plain JSON data, as a column of Ecto's type `:map` holds. Atoms, dates and Decimals read as text,
 * as the database would return them, and so go back as binaries.
 *
 * @example
 * s.json.fromTerm(ex`%{"gift" => true, tags: [:new, nil]}`); // => { tags: ["new", null], gift: true }
 * s.json.toTerm({ gift: true }); // => ex`%{"gift" => true}`
 */
export const json: Schema<Json> = /* @__PURE__ */ schemaOf(/* @__PURE__ */ jsonLeaf(false));

/**
 * The same values as `schema`, but it also reads what Ecto leaves in a field that has not yet come
 * from the database: a number for a `decimal`, any text for a `uuid`, and atoms or numbers for the
 * string keys of a `record`. It looks inside `nullable`, `list` and `record`.
 *
 * @example
 * s.column(s.decimal).fromTerm(0); // => "0"
 */
export function column<T>(schema: Schema<T>): Schema<T> {
  return schemaOf(asColumn(descriptionOf(schema, "the argument of column")));
}

/**
 * An `Ecto.Changeset`, as `{ valid, errors }`. If `data` is a struct's schema, the changeset must be
 * for that struct, whose fields are not checked.
 *
 * @example
 * const errors = ex`[age: {"must be at least %{number}", number: 18}]`;
 * const failed = ex`%Ecto.Changeset{valid?: false, errors: ${errors}, changes: %{}, data: %User{}}`;
 * s.changeset(s.struct("User", {})).fromTerm(failed).errors; // => { age: ["must be at least 18"] }
 */
export function changeset(data: Schema<unknown>): Schema<Changeset> {
  return schemaOf(changesetLeaf(descriptionOf(data, "the argument of changeset")));
}

/**
 * A new value of a struct, as `%Product{name: "Tea"}` makes one in Elixir. A field that is not given
 * has its default, or else `null`. Throws `SchemaError` if the result does not fit, and
 * `ArgumentError` for a field that the struct lacks or that the database generates.
 *
 * @example
 * const shape = { id: s.nullable(s.integer), name: s.string, stock: s.integer };
 * const Product = s.struct("Product", shape, { row: { generated: ["id"], initial: { stock: 0 } } });
 * s.create(Product, { name: "Tea" }); // => { id: null, name: "Tea", stock: 0 }
 * s.create(Product, { id: 7, name: "Tea" }); // throws ArgumentError
 */
export function create<T extends object>(schema: Schema<T>, fields: NoInfer<Partial<T>> = {}): T {
  const struct = structOf(schema);
  const given = newFields(struct, fields);
  const value: Properties = {};
  for (const field of struct.fields) {
    const { name } = field;
    defineOwn(value, name, gives(given, name) ? given[name] : initialValue(struct, field));
  }
  if (struct.unknown === "keep") keep(value, newKeptFields(struct));
  // The way there and back checks the value, and gives it the form that reading gives.
  return schema.fromTerm(schema.toTerm(value as T));
}

function structOf(schema: Schema<unknown>): ObjectDescription {
  const description = descriptionOf(schema, "the first argument of create");
  if (description.kind === "object" && description.module !== undefined) return description;
  throw new ArgumentError("the first argument of create must be the schema of a struct");
}

function newFields(struct: ObjectDescription, given: unknown): Properties {
  if (!isRecord(given))
    throw new ArgumentError(`create takes an object of fields, not ${show(given)}`);
  const names = namesOf(struct.fields);
  const module = show(struct.module);
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!names.includes(name)) throw new ArgumentError(`${module} has no field ${show(name)}`);
    if (value !== null && struct.row?.generated.includes(name)) {
      const advice = "leave it out, or load the row to change a stored one";
      throw new ArgumentError(`the database generates the ${name} of a new ${module}; ${advice}`);
    }
  }
  return given;
}

/** `undefined` if the field has no default that fits, which writing then reports as missing. */
function initialValue({ row, defaults }: ObjectDescription, { name, value }: Field): unknown {
  const declared = row?.initial.has(name) ? row.initial.get(name) : defaults.get(name);
  const term = declared === undefined ? (value.kind === "optional" ? undefined : null) : declared;
  const read = attempt(
    readerOf(value).convert,
    term && copyTerm(term),
    new Context(undefined, term),
  );
  return read instanceof Failure ? undefined : read;
}

/** With a kept `__meta__`, a new row may have a primary key of the caller's choosing. */
function newKeptFields({ module, fields, defaults }: ObjectDescription): TermMap {
  const meta = namesOf(fields).includes(META) ? undefined : defaults.get(META);
  const entries: [Term, Term][] = meta === undefined ? [] : [[atom(META), copyTerm(meta)]];
  return TermMap.from([[STRUCT_KEY, module!], ...entries]);
}
