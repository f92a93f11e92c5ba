import { ArgumentError } from "../base/errors.js";
import { show } from "../terms/print/flat.js";
import type { Term } from "../terms/term.js";
import { Context } from "./context.js";
import { childrenOf, type Description, type Field, namesOf, once } from "./description.js";
import { Failure } from "./failure.js";
import { type FieldSchemas, fieldsOf, type ObjectOf, withPlaceholder } from "./objects.js";
import { readerOf } from "./read.js";
import { attempt, descriptionOf, type Schema, schemaOf } from "./schema.js";

/** The type `Base`, in which each property of `Fields` replaces the property of the same name. */
export type Extended<Base, Fields> = {
  [Name in keyof (Omit<Base, keyof Fields> & Fields)]: (Omit<Base, keyof Fields> & Fields)[Name];
};

/**
 * The struct `base`, with other schemas for the fields in `shape`. Use it for a narrower row, such
 * as a row whose association is loaded. If the new schemas only narrow the old ones, the values can
 * be used wherever a value of `base` is expected.
 *
 * A replaced field keeps its default only if the new schema accepts the default, or is `optional`.
 * So an association that becomes a plain list must be loaded. Throws `ArgumentError` for a field
 * that `base` does not name.
 *
 * @example
 * const Post = s.struct("Post", { id: s.nullable(s.integer), title: s.string });
 * const Stored = s.extend(Post, { id: s.integer });
 * Stored.fromTerm(ex`%Post{id: 7, title: "Tea"}`); // => { id: 7, title: "Tea" }
 * Stored.fromTerm(ex`%Post{id: nil, title: "Tea"}`); // throws SchemaError
 */
export function extend<T extends object, S extends FieldSchemas>(
  base: Schema<T>,
  shape: S,
): Schema<Extended<T, ObjectOf<S>>> {
  return schemaOf(extended(descriptionOf(base, "the first argument of extend"), fieldsOf(shape)));
}

function extended(base: Description, replacements: readonly Field[]): Description {
  if (base.kind === "lazy") {
    return { kind: "lazy", resolve: once(() => extended(base.resolve(), replacements)) };
  }
  if (base.kind !== "object" || base.module === undefined) {
    throw new ArgumentError("the first argument of extend must be the schema of a struct");
  }
  const names = namesOf(base.fields);
  const fields = [...base.fields];
  const defaults = new Map(base.defaults);
  for (const { name, value: given } of replacements) {
    // A new field is refused, because the base schema would drop it when writing the value.
    if (!names.includes(name)) {
      throw new ArgumentError(`the schema of ${show(base.module)} has no field ${show(name)}`);
    }
    const fallback = defaults.get(name);
    const value = withPlaceholder(given, fallback);
    fields[names.indexOf(name)] = { name, value };
    if (fallback !== undefined && !takesDefault(value, fallback)) defaults.delete(name);
  }
  return { ...base, fields, defaults };
}

function takesDefault(field: Description, term: Term): boolean {
  if (field.kind === "optional" || field.kind === "association") return true;
  // The target of a `lazy` may not exist yet, so the default cannot be checked. Dropping the
  // default is safe: it only makes the field required.
  if (holdsLazy(field)) return false;
  return !(attempt(readerOf(field).convert, term, new Context(undefined, term)) instanceof Failure);
}

function holdsLazy(root: Description): boolean {
  const all = new Set([root]);
  for (const description of all) {
    if (description.kind === "lazy") return true;
    for (const child of childrenOf(description)) all.add(child);
  }
  return false;
}
