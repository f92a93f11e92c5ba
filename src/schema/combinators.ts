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
 * The atom `nil` as `null`, or else what `inner` takes.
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
 * A field that holds related records in Ecto, Elixir's database library. It is what `inner` takes
 * or, if the records were not fetched, a `NotLoaded` that is written back as it came. `isLoaded`
 * tells them apart.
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
 * What `inner` takes, as a `Redacted`, which `console.log`, JSON and issues do not show.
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
 * Reads with the first of `members` that fits. Writes with the member that read the value, if it is
 * an object, or else with the one that drops the fewest of its properties. It refuses a value that
 * two members would write as different terms: see `variant` and `number`.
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
 * The first of `members` that fits, as `{ tag, value }`. It always goes back as that member.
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
 * A schema that is made on first use, so that it can refer to itself.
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
  /** Converts what `inner` has read. It throws to refuse the value. */
  readonly decode: (value: Inner) => Outer;
  /** Converts a value back, for `inner` to write. It throws to refuse the value. */
  readonly encode: (value: Outer) => NoInfer<Inner>;
  /** What an issue says was expected, in place of the words of `inner`. */
  readonly expected?: string;
}

/**
 * Converts or refines the values of `inner`. What either function throws becomes an issue.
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
