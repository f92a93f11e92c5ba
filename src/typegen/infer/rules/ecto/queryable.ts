// How a query is held: as its struct, less the parts that cannot change the type of what it finds.

import type { Context } from "../../interpreter/context.js";
import { across, join } from "../../values/join.js";
import { EMPTY_MAP, put } from "../../values/maps.js";
import {
  atoms,
  isStructOf,
  list,
  type Member,
  NIL,
  onlyAtom,
  onlyText,
  type StructMember,
  struct,
  tuple,
  type Value,
  withFields,
} from "../../values/value.js";

export const QUERY = "Elixir.Ecto.Query";
export const SUBQUERY = "Elixir.Ecto.SubQuery";

/** A part of a query, by its name. */
export type Part = readonly [name: string, value: Value];

/** The parts that are kept beside `from`, as they are in a new query. */
export const EMPTY_PARTS: ReadonlyMap<string, Value> = new Map([
  ["joins", list([])],
  ["aliases", EMPTY_MAP],
  ["select", NIL],
  // This is no field of Ecto's. It lists each `select_merge`, which Ecto works into the select.
  ["merges", list([])],
  ["preloads", list([])],
  ["assocs", list([])],
  ["combinations", list([])],
]);

/** `Ecto.Queryable.to_query/1` */
export function queriesOf(cx: Context, queryable: Value): StructMember[] {
  return across(queryable, (member) => queryOf(cx, member)).filter((one) => one.kind === "struct");
}

function queryOf(cx: Context, member: Member): Value {
  const shape = cx.project.shape(QUERY);
  // A query that no rule has made, such as one that a spec promises, lacks the parts.
  if (isStructOf(member, QUERY) && member.fields.has("merges")) return [member];
  if (onlyAtom([member]) === "nil") return [];
  const source = sourceOf(member);
  if (source !== undefined)
    return struct(shape, [["from", put(EMPTY_MAP, atoms("source"), source)], ...EMPTY_PARTS]);
  const any = member.kind === "unknown" ? [member] : cx.lost("a query that is not known", [member]);
  return struct(
    shape,
    ["from", ...EMPTY_PARTS.keys()].map((name) => [name, any]),
  );
}

/** The `{table, schema}` or the subquery that a queryable stands for. */
export function sourceOf(member: Member): Value | undefined {
  if (member.kind === "atom") return tuple(NIL, [member]);
  if (member.kind === "tuple" || isStructOf(member, SUBQUERY)) return [member];
  return onlyText([member]) === undefined ? undefined : tuple([member], NIL);
}

/** The union of what `each` gives for the queries that a queryable may be. */
export function acrossQueries(
  cx: Context,
  queryable: Value,
  each: (query: StructMember) => Value,
): Value {
  return join(...queriesOf(cx, queryable).map(each));
}

/** A queryable as a query, with the parts that `change` gives in place of its own. */
export function withParts(
  cx: Context,
  queryable: Value,
  change: (query: StructMember) => readonly Part[],
): Value {
  return acrossQueries(cx, queryable, (query) => withFields(query, change(query)));
}
