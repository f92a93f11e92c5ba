import { ArgumentError } from "../base/errors.js";
import { assertFunction, oneOf } from "../terms/arguments.js";
import { atom } from "../terms/atom.js";
import { show } from "../terms/print/flat.js";
import { isRecord } from "./converter.js";
import { type Description, once } from "./description.js";
import type { NotLoaded } from "./not-loaded.js";
import type { Redacted } from "./redacted.js";
import { descriptionOf, type Infer, type Schema, schemaOf } from "./schema.js";

/** The options of `nullable`. */
export interface NullableOptions {
  /** The atom that stands for `null`. The default is Elixir's `nil`; Erlang uses `undefined`. */
  readonly as?: "nil" | "undefined";
}

/**
 * The atom `nil` as `null`, or else a term that fits `inner`.
 *
 * @example
 * s.nullable(s.string, { as: "undefined" }).toTerm(null); // => atom("undefined")
 */
export function nullable<T>(inner: Schema<T>, options?: NullableOptions): Schema<T | null> {
  return schemaOf({
    kind: "nullable",
    inner: descriptionOf(inner, "the argument of nullable"),
    absent: atom(oneOf("as", options?.as, ["nil", "undefined"]) ?? "nil"),
  });
}

/**
 * A field that holds related rows in Ecto, Elixir's database library. If the rows were fetched, the
 * field reads with `inner`. Otherwise it holds `%Ecto.Association.NotLoaded{}`, which reads as a
 * `NotLoaded` and is written back unchanged. `isLoaded` tells the two cases apart.
 *
 * If the field's term in the struct's `defaults` is another struct, such as `%Ash.NotLoaded{}`,
 * that struct also counts as not loaded.
 *
 * @example
 * const Posts = s.association(s.list(s.string));
 * const absent = struct("Ecto.Association.NotLoaded", { __field__: atom("posts") });
 * Posts.toTerm(Posts.fromTerm(absent)); // => absent
 */
export function association<T>(inner: Schema<T>): Schema<T | NotLoaded> {
  const described = descriptionOf(inner, "the argument of association");
  return schemaOf({ kind: "association", inner: described });
}

/**
 * A secret that fits `inner`, as a `Redacted`. `console.log`, JSON and issues do not show the
 * value. `reveal()` returns the value, and `redact` wraps a new value for writing.
 *
 * @example
 * const User = s.struct("User", { hash: s.redacted(s.string) });
 * const user = User.fromTerm(struct("User", { hash: "secret" }));
 * JSON.stringify(user); // => "{}"
 * user.hash.reveal(); // => "secret"
 */
export function redacted<T>(inner: Schema<T>): Schema<Redacted<T>> {
  return schemaOf({ kind: "redacted", inner: descriptionOf(inner, "the argument of redacted") });
}

/**
 * A term that fits any of `members`. Reading uses the first member that fits.
 *
 * Writing uses the member that drops the fewest of the value's properties. It throws if another
 * member would use more of the properties, and fails only because one of its extra fields is wrong
 * or missing. It also throws if two members tie and would write different terms. To avoid a tie,
 * use `variant`, or `number` for an integer or a float.
 *
 * Two members *look alike* if they can give the same JavaScript value: two structs with the same
 * fields, maps with atom keys and with string keys, or a map and a keyword list. A value that such
 * a member reads remembers its member, and is never written as a look-alike. The values of other
 * members are plain objects. What a value remembers depends on its kind:
 *
 * - An object remembers its member under a symbol key. A spread copy remembers too, but a copy
 *   through JSON or `structuredClone` does not.
 * - An array, a `Map` or a `Set` remembers its member for as long as it fits that member. A copy
 *   does not, so `[...pair]` forgets that it was a tuple. The objects inside the copy still
 *   remember.
 * - The result of a `codec` remembers if the value of the inner schema does, unless the result is
 *   frozen. A codec looks like its inner schema. Between two codecs whose inner schemas differ or
 *   give primitives, a result remembers only as an array does.
 * - A primitive, `null`, bytes, a `NotLoaded` and the values of `term` and `literal` never
 *   remember.
 *
 * @example
 * s.union(s.integer, s.atom("infinity")).fromTerm(atom("infinity")); // => "infinity"
 */
export function union<Members extends readonly Schema<unknown>[]>(
  ...members: Members
): Schema<Infer<Members[number]>> {
  if (members.length === 0) throw new ArgumentError("a union needs at least one member");
  const described = members.map((member) => descriptionOf(member, "a union's member"));
  return schemaOf({ kind: "union", members: described });
}

/**
 * A union whose value names its member, as `{ tag, value }`. Reading uses the first of `members`
 * that fits. Writing uses the member that `tag` names.
 *
 * @example
 * const Limit = s.variant({ text: s.string, atom: s.atom() });
 * Limit.fromTerm(atom("infinity")); // => { tag: "atom", value: "infinity" }
 * Limit.toTerm({ tag: "atom", value: "infinity" }); // => atom("infinity")
 */
export function variant<Members extends Readonly<Record<string, Schema<unknown>>>>(
  members: Members,
): Schema<
  {
    [Tag in keyof Members]: { tag: `${Tag & (string | number)}`; value: Infer<Members[Tag]> };
  }[keyof Members]
> {
  if (!isRecord(members)) {
    throw new ArgumentError(`a variant takes an object of schemas, not ${show(members)}`);
  }
  const cases = Object.entries(members).map(
    ([tag, member]): Description => ({
      kind: "case",
      tag,
      inner: descriptionOf(member, `the member ${show(tag)}`),
    }),
  );
  if (cases.length === 0) throw new ArgumentError("a variant needs at least one member");
  return schemaOf({ kind: "union", members: cases });
}

/**
 * The schema that `make` returns. `make` runs on first use, so a schema can refer to itself. The
 * recursion can be up to 1,024 levels deep.
 *
 * @example
 * const Nested = s.lazy(() => s.union(s.integer, s.list(Nested)));
 * Nested.fromTerm([1, [2]]); // => [1, [2]]
 */
export function lazy<T>(make: () => Schema<T>): Schema<T> {
  assertFunction(make, "the argument of lazy");
  const resolve = once(() => descriptionOf(make(), "what lazy's function returns"));
  return schemaOf({ kind: "lazy", resolve });
}

/** The second argument of `codec`. */
export interface CodecOptions<Inner, Outer> {
  /** Converts the value that `inner` has read. Throw to refuse the value. */
  readonly decode: (value: Inner) => Outer;
  /** Converts a value back, for `inner` to write. Throw to refuse the value. */
  readonly encode: (value: Outer) => NoInfer<Inner>;
  /** The text for an issue's `expected`. The default is the text of `inner`. */
  readonly expected?: string;
}

/**
 * Converts or refines the values of `inner` with your own functions. An error that either function
 * throws becomes an issue.
 *
 * A function runs only once for each value, even if the conversion has to start again. A schema's
 * `decode` runs its codecs in the schema's order, after all the bytes have been read. A schema's
 * `encode` runs them in the order of the map's keys. Against `maxMemory`, a codec's result counts
 * as one small object.
 *
 * @example
 * const Link = s.codec(s.string, { decode: (text) => new URL(text), encode: (url) => url.href });
 * Link.fromTerm("https://example.com/a").pathname; // => "/a"
 * Link.fromTerm("no link"); // throws SchemaError
 */
export function codec<Inner, Outer>(
  inner: Schema<Inner>,
  functions: CodecOptions<Inner, Outer>,
): Schema<Outer> {
  const described = descriptionOf(inner, "the first argument of codec");
  assertFunction(functions?.decode, "a codec's decode");
  assertFunction(functions.encode, "a codec's encode");
  const { decode, encode, expected } = functions;
  return schemaOf({ kind: "codec", inner: described, decode, encode, expected });
}
