import { fromJS } from "../convert/from-js.js";
import { Context } from "./context.js";
import { Failure } from "./failure.js";
import { attempt, descriptionOf, type Schema, schemaOf } from "./schema.js";
import { writerOf } from "./write.js";

/**
 * An argument that holds a request's parameters, such as the `attrs` of a Phoenix context. It reads
 * and writes as `schema` does. It also writes any other object as `encode` would, with string keys
 * at every depth, provided that the resulting term fits `schema`.
 *
 * @example
 * const Attrs = s.params(s.map(s.term, s.term, { as: "pairs" }));
 * Attrs.toTerm({ lines: [{ quantity: 2 }] }); // => ex`%{"lines" => [%{"quantity" => 2}]}`
 */
export function params<T extends object | null>(schema: Schema<T>): Schema<T | object> {
  const inner = descriptionOf(schema, "the argument of params");
  const fits = (value: unknown): boolean =>
    !(attempt(writerOf(inner).convert, value, new Context(undefined)) instanceof Failure);
  return schemaOf({
    kind: "codec",
    inner,
    decode: (value) => value,
    // An array skips `fromJS`: it cannot become a map, and an error about its term would show the
    // objects in the array.
    encode: (value) =>
      Array.isArray(value) || fits(value) ? value : schema.fromTerm(fromJS(value)),
    expected: "a map of parameters, such as a request's body or s.toJSON of a row",
  });
}
