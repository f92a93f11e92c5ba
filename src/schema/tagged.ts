import { ArgumentError } from "../base/errors.js";
import { atom } from "../terms/atom.js";
import { show } from "../terms/print/flat.js";
import { Tuple } from "../terms/tuple.js";
import { union } from "./combinators.js";
import { Fields, isRecord, type Merged, type ObjectOf } from "./fields.js";
import { MISMATCH, Miss } from "./miss.js";
import { Optional, type Schema, schema } from "./schema.js";
import { type Run, side } from "./side.js";

type Positional = Readonly<Record<string, Schema<unknown>>>;

/**
 * A tuple that starts with the atom `tag`, as `{ tag, ...fields }`: an Erlang record or a variant
 * of a Gleam type. The fields follow in the order of `shape`. With none, it is the bare atom.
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
  return variant(tag, shape, "tag", tag);
}

/**
 * `{:ok, value}` or `{:error, error}`.
 *
 * @example
 * s.result(s.integer, s.atom()).fromTerm(tuple(atom("error"), atom("gone"))); // => { ok: false, error: "gone" }
 */
export function result<V, E>(
  value: Schema<V>,
  error: Schema<E>,
): Schema<{ ok: true; value: V } | { ok: false; error: E }>;
export function result(value: Schema<unknown>, error: Schema<unknown>): Schema<unknown> {
  return union(variant("ok", { value }, "ok", true), variant("error", { error }, "ok", false));
}

/** A tagged tuple as an object that has `mark` under `marker`. */
function variant(
  name: string,
  shape: Positional,
  marker: string,
  mark: string | boolean,
): Schema<unknown> {
  const tag = atom(name);
  const fields = new Fields(shape);
  const arity = fields.names.length;
  for (const field of fields.names) assertPositional(field, shape[field], marker);

  const read = (input: unknown, run: Run): unknown => {
    if (arity === 0) return input === tag ? { [marker]: mark } : MISMATCH;
    if (!(input instanceof Tuple)) return MISMATCH;
    const { elements } = input;
    if (elements[0] !== tag || elements.length !== arity + 1) return MISMATCH;
    return fields.read(elements.slice(1), { [marker]: mark }, run);
  };

  const write = (input: unknown, run: Run): unknown => {
    if (!isRecord(input) || input[marker] !== mark) return MISMATCH;
    if (arity === 0) return tag;
    const row = fields.write(input, run);
    return row instanceof Miss ? row : new Tuple([tag, ...row]);
  };

  const pattern = arity === 0 ? show(tag) : `{${[show(tag), ...fields.names].join(", ")}}`;
  const properties = [`${marker}: ${show(mark)}`, ...fields.names].join(", ");
  return schema(side(pattern, read), side(`{ ${properties} }`, write));
}

function assertPositional(name: string, field: unknown, marker: string): void {
  const refuse = (reason: string): never => {
    throw new ArgumentError(`the field ${show(name)} of a tagged tuple ${reason}`);
  };
  if (name === marker) refuse("would hide the tag");
  if (/^(0|[1-9]\d*)$/.test(name)) refuse("needs another name, as objects put numbers first");
  if (field instanceof Optional) refuse("cannot be optional, as it has a position; see nullable");
}
