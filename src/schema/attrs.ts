import { ArgumentError } from "../base/errors.js";
import { assertFields } from "../terms/arguments.js";
import { show } from "../terms/print/flat.js";
import { anything } from "./anything.js";
import { record } from "./collections.js";
import type { MapDescription, ObjectDescription } from "./description.js";
import { string } from "./leaves.js";
import { type FieldSchemas, type ObjectOf, object } from "./objects.js";
import { descriptionOf, type Schema, schemaOf } from "./schema.js";

/** The options of `attrs`. */
export interface AttrsOptions<Open extends boolean = boolean> {
  /**
   * Whether to also send properties that are not in `shape`, as `anything` would send them. The
   * default is `false`.
   */
  readonly open?: Open;
}

/**
 * An empty shape needs its own type, since an object literal of type `{}` may have any property.
 */
type Closed<S> = [keyof S] extends [never] ? { [name: string]: never } : ObjectOf<S>;

/** An interface has no index signature, so a value of such a type needs the plain `ObjectOf<S>`. */
type Opened<S> = [keyof S] extends [never]
  ? object
  : ObjectOf<S> | (ObjectOf<S> & { [name: string]: unknown });

/**
 * The attributes that an Ecto changeset casts, as an object that is sent with string keys. A
 * property that is not in `shape` is refused by name, and does not compile in an object literal.
 * With `open`, such a property is sent as `anything` would send it. No issue shows an attribute's
 * value, which may be a password.
 *
 * @example
 * const shape = { name: s.optional(s.string) };
 * s.attrs(shape).toTerm({ name: "Tea" }); // => ex`%{"name" => "Tea"}`
 * s.attrs(shape).toTerm(JSON.parse('{ "admin": true }')); // throws SchemaError
 * s.attrs(shape, { open: true }).toTerm({ box: { size: 2 } }); // => ex`%{"box" => %{"size" => 2}}`
 */
export function attrs<S extends FieldSchemas, Open extends boolean = false>(
  shape: S,
  options?: AttrsOptions<Open>,
): Schema<NoInfer<Open> extends true ? Opened<S> : Closed<S>>;
export function attrs(shape: FieldSchemas, options: AttrsOptions = {}): Schema<unknown> {
  assertFields(options);
  const { open = false } = options;
  if (typeof open !== "boolean") {
    throw new ArgumentError(`open must be true or false, not ${show(open)}`);
  }
  const named = descriptionOf(object(shape, { keys: "string", unknown: "reject" }), "attrs");
  const others = open ? descriptionOf(record(string, anything), "attrs") : undefined;
  return schemaOf({
    ...(named as ObjectDescription),
    attrs: { others: others as MapDescription | undefined },
  });
}
