import { oneOf } from "../terms/arguments.js";
import { AS_MAP, AS_PAIRS, type MapForm, recordForm } from "./map-forms.js";
import { descriptionOf, type Infer, type Schema, schemaOf } from "./schema.js";

/**
 * A list whose elements all fit `element`, as an array.
 *
 * @example
 * s.list(s.float).fromTerm([float(1), 2.5]); // => [1, 2.5]
 */
export function list<T>(element: Schema<T>): Schema<T[]> {
  return schemaOf({ kind: "list", element: descriptionOf(element, "a list's element") });
}

/**
 * A tuple, as an array of the same length.
 *
 * @example
 * s.tuple(s.atom("ok"), s.integer).toTerm(["ok", 1]); // => tuple(atom("ok"), 1)
 */
export function tuple<Elements extends readonly Schema<unknown>[]>(
  ...elements: Elements
): Schema<{ -readonly [I in keyof Elements]: Infer<Elements[I]> }> {
  const described = elements.map((element) => descriptionOf(element, "a tuple's element"));
  return schemaOf({ kind: "tuple", elements: described });
}

/** The options of `map`. */
export interface MapOptions<Form extends "Map" | "pairs" = "Map" | "pairs"> {
  /**
   * With `"pairs"`, the value is an array of `[key, value]`, which survives a copy through JSON.
   * The default is a `Map`, whose entries JSON drops.
   */
  readonly as?: Form;
}

/**
 * A map whose keys fit `key` and whose values fit `value`, as a `Map` or as pairs, in key order.
 *
 * As pairs, a struct reads as a single entry, because its fields may be secret. The entry's key is
 * `__struct__`, and its value is the whole struct.
 *
 * @example
 * s.map(s.atom(), s.integer).fromTerm(TermMap.from([[atom("a"), 1]])); // => new Map([["a", 1]])
 * s.map(s.integer, s.string, { as: "pairs" }).fromTerm(TermMap.from([[1, "a"]])); // => [[1, "a"]]
 */
export function map<K, V, Form extends "Map" | "pairs" = "Map">(
  key: Schema<K>,
  value: Schema<V>,
  options?: MapOptions<Form>,
): Schema<NoInfer<Form> extends "pairs" ? [K, V][] : Map<K, V>> {
  const isPairs = oneOf("as", options?.as, ["Map", "pairs"]) === "pairs";
  return mapIn(isPairs ? AS_PAIRS : AS_MAP, key, value);
}

/** The value of a `record`. If the key type is a union of names, each name is optional. */
type RecordOf<K extends string, V> = string extends K ? { [key: string]: V } : { [Key in K]?: V };

/**
 * A map whose keys read as strings, such as binaries or atoms, as an object.
 *
 * A struct reads as a single entry, because its fields may be secret. The entry's key is
 * `__struct__`, and its value is the whole struct.
 *
 * @example
 * s.record(s.atom(), s.integer).fromTerm(TermMap.from([[atom("a"), 1]])); // => { a: 1 }
 * s.record(s.string, s.integer).toTerm({ a: 1 }); // => TermMap.from([["a", 1]])
 */
export function record<K extends string, V>(
  key: Schema<K>,
  value: Schema<V>,
): Schema<RecordOf<K, V>> {
  return mapIn(recordForm(false), key, value);
}

function mapIn<T>(form: MapForm, key: Schema<unknown>, value: Schema<unknown>): Schema<T> {
  return schemaOf({
    kind: "map",
    key: descriptionOf(key, "a map's key"),
    value: descriptionOf(value, "a map's value"),
    form,
  });
}

/** The options of `mapSet`. */
export interface MapSetOptions<Form extends "Set" | "array" = "Set" | "array"> {
  /**
   * With `"array"`, the value is an array, which survives a copy through JSON. The default is a
   * `Set`, whose members JSON drops.
   */
  readonly as?: Form;
}

/**
 * A `MapSet`, as a `Set` or an array, in key order.
 *
 * @example
 * s.mapSet(s.integer).fromTerm(fromJS(new Set([2, 1]))); // => new Set([1, 2])
 * s.mapSet(s.integer, { as: "array" }).fromTerm(fromJS(new Set([2, 1]))); // => [1, 2]
 */
export function mapSet<T, Form extends "Set" | "array" = "Set">(
  member: Schema<T>,
  options?: MapSetOptions<Form>,
): Schema<NoInfer<Form> extends "array" ? T[] : Set<T>> {
  return schemaOf({
    kind: "mapSet",
    member: descriptionOf(member, "a set's member"),
    as: oneOf("as", options?.as, ["Set", "array"]) ?? "Set",
  });
}
