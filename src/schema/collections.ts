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

/**
 * A map with keys of one schema and values of another, as a `Map` in key order.
 *
 * @example
 * s.map(s.atom(), s.integer).fromTerm(TermMap.from([[atom("a"), 1]])); // => new Map([["a", 1]])
 */
export function map<K, V>(key: Schema<K>, value: Schema<V>): Schema<Map<K, V>> {
  return schemaOf({
    kind: "map",
    key: descriptionOf(key, "a map's key"),
    value: descriptionOf(value, "a map's value"),
  });
}

/**
 * A `MapSet`, as a `Set` in key order.
 *
 * @example
 * s.mapSet(s.integer).fromTerm(fromJS(new Set([2, 1]))); // => new Set([1, 2])
 */
export function mapSet<T>(member: Schema<T>): Schema<Set<T>> {
  return schemaOf({ kind: "mapSet", member: descriptionOf(member, "a set's member") });
}
