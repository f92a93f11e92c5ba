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
 * Plain JSON data, up to 1,024 levels deep. An integer past 2^53 is a `bigint`. The schema for
 * Ecto's type `:map` is `column(record(string, json))`.
 *
 * Values read as the database would return them. Atoms, dates and Decimals read as the text that
 * the library Jason writes, and so are written back as binaries. A whole float is written back as
 * an integer.
 *
 * Any other struct reads as an object with only its module, such as
 * `{ __struct__: "Elixir.Address" }`, because only the struct's own encoder knows which fields may
 * be shown. That object can be written back only unchanged.
 *
 * @example
 * s.json.fromTerm(ex`%{"gift" => true, tags: [:new, nil]}`); // => { tags: ["new", null], gift: true }
 * s.json.toTerm({ gift: true }); // => ex`%{"gift" => true}`
 */
export const json: Schema<Json> = /* @__PURE__ */ schemaOf(/* @__PURE__ */ jsonLeaf(false));

/**
 * A stored field of an Ecto schema. After an insert or an update, such a field still holds the term
 * that it was given, and not the term that the database would return. `column` has the same values
 * as `schema`, but also reads these terms, even inside `nullable`, `list` and `record`:
 *
 * - For `decimal`, an integer or a float, such as a default of `0`. It is written back as a
 *   Decimal.
 * - For `uuid()`, upper-case text or 16 bytes, which read as lower-case text. Any other text reads
 *   unchanged, and cannot be written.
 * - For `record(string, …)`, a key that is an atom, a number or a date, which reads as text. If a
 *   map has both `:a` and `"a"`, the binary key wins, as in PostgreSQL.
 *
 * @example
 * s.column(s.decimal).fromTerm(0); // => "0"
 */
export function column<T>(schema: Schema<T>): Schema<T> {
  return schemaOf(asColumn(descriptionOf(schema, "the argument of column")));
}

/**
 * An `Ecto.Changeset`, as `{ valid, errors }`. If `data` is a struct's schema, the changeset must
 * be for that struct, but the struct's fields are not checked.
 *
 * `errors` has each field's messages, with their placeholders filled in, under a path such as
 * `"lines.0.quantity"`. Positions in a path count as in Ecto's `traverse_errors`, where children
 * that are being replaced come first. The changeset's other fields hold raw input, such as a
 * password, so they stay hidden and are written back unchanged.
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
 * Creates a new value of a struct, as `%Product{name: "Tea"}` does in Elixir. A field that you
 * leave out gets its term from the struct's `row.initial` or `defaults`, or else is `null`. You can
 * give a primary key, unless it is in `row.generated`.
 *
 * Throws `SchemaError` if the result does not fit. Throws `ArgumentError` for a field that the
 * struct lacks, or that is in `row.generated`.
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
  // Writing checks the value, and reading it back gives it the form of any value that was read.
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

/**
 * The value of a field that `create` was not given. It is `undefined` if the field has no default
 * that fits, and writing then reports the field as missing.
 */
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

/**
 * The kept fields of a new row. They include `__meta__`, so that writing accepts a primary key that
 * the caller has chosen.
 */
function newKeptFields({ module, fields, defaults }: ObjectDescription): TermMap {
  const meta = namesOf(fields).includes(META) ? undefined : defaults.get(META);
  const entries: [Term, Term][] = meta === undefined ? [] : [[atom(META), copyTerm(meta)]];
  return TermMap.from([[STRUCT_KEY, module!], ...entries]);
}
