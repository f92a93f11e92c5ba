// What a query finds: the rows of its sources, put together as its `select` says.

import type { Context } from "../../interpreter/context.js";
import { across, join } from "../../values/join.js";
import { acrossTuples, elementsOf, itemsOf } from "../../values/lists.js";
import { EMPTY_MAP, field, lookUp, put } from "../../values/maps.js";
import { valueOfTerm } from "../../values/terms.js";
import {
  atoms,
  constant,
  fieldOf,
  isNothing,
  isStructOf,
  list,
  listOf,
  type Member,
  NIL,
  NOTHING,
  onlyAtom,
  onlyInteger,
  type StructMember,
  tuple,
  type Value,
  withFields,
  withoutAtoms,
} from "../../values/value.js";
import { preloaded } from "./preload.js";
import { associationOf, declaredField, isRow, loadedRow, relatedTo } from "./rows.js";
import { mergedRows, Selection } from "./select.js";

/** The rows of the source at a position, or with a name. A join that may find none adds `nil`. */
export function sourceAt(cx: Context, query: StructMember, binding: Value): Value {
  return across(positionOf(query, binding), (member) => {
    const position = onlyInteger([member]);
    const [joins, ...others] = fieldOf(query, "joins");
    const joined =
      position !== undefined && joins?.kind === "list" && others.length === 0
        ? joins.items[position - 1]
        : undefined;
    if (position !== 0 && joined === undefined)
      return cx.lost("a join whose position is not known");
    const rows = joined
      ? joinedRows(cx, query, joined, position!)
      : rowsOf(cx, field(fieldOf(query, "from"), "source"));
    // A right join can find no row for any earlier source. The first is then a struct of nils.
    const later =
      joins?.kind === "list" && others.length === 0
        ? list(joins.items.slice(position), joins.rest)
        : fieldOf(query, "joins");
    const quals = field(elementsOf(later), "qual");
    return isAmong(quals, /^(inner|left|cross|array)/) ? rows : join(across(rows, withNils), NIL);
  });
}

/** A named binding is `{:as, name}`, or in an expression `{:as, [], [name]}`. */
function positionOf(query: StructMember, binding: Value): Value {
  return across(binding, (member) => {
    if (member.kind !== "tuple" || onlyAtom(member.elements[0]) !== "as") return [member];
    const name =
      member.elements.length === 2 ? member.elements[1]! : elementsOf(member.elements[2]!);
    const position = lookUp(fieldOf(query, "aliases"), name).value;
    return isNothing(position) ? NIL : position;
  });
}

function isAmong(value: Value, names: RegExp): boolean {
  return value.every((member) => member.kind === "atom" && names.test(member.name));
}

function joinedRows(cx: Context, query: StructMember, joined: Value, position: number): Value {
  const throughAssociation = acrossTuples(field(joined, "assoc"), 2, (owner, name) => {
    const at = onlyInteger(positionOf(query, owner));
    return at !== undefined && at < position
      ? relatedTo(cx, sourceAt(cx, query, constant(at)), name)
      : cx.lost("a join whose owner is not known");
  });
  const rows = join(throughAssociation, rowsOf(cx, withoutAtoms(field(joined, "source"), "nil")));
  return isAmong(field(joined, "qual"), /^(inner|right|cross)/) ? rows : join(rows, NIL);
}

/** A source is `{table, schema}`, a subquery, or something with no schema, such as a fragment. */
function rowsOf(cx: Context, source: Value): Value {
  return across(source, (member) => {
    if (member.kind === "unknown") return [member];
    if (isStructOf(member, "Elixir.Ecto.Query")) return found(cx, member);
    if (isStructOf(member, "Elixir.Ecto.SubQuery"))
      return across(fieldOf(member, "query"), (query) => rowsOf(cx, [query]));
    const schemas =
      member.kind === "tuple" && member.elements.length === 2 ? member.elements[1]! : NIL;
    return across(schemas, (schema) =>
      schema.kind === "atom" && schema.name !== "nil"
        ? loadedRow(cx, schema.name)
        : cx.lost("a source that has no schema"),
    );
  });
}

function withNils(member: Member): Value {
  if (!isRow(member))
    return member.kind === "map"
      ? [...member.entries.keys()].reduce(
          (all: Value, key) => put(all, atoms(key.slice(1)), NIL, true),
          [member],
        )
      : [member];
  const columns = member.shape.layout.ecto.fields.filter(
    ({ type, isVirtual }) => !isVirtual && !("isMany" in type),
  );
  return withFields(
    member,
    columns.map(({ name }) => [name, join(fieldOf(member, name), NIL)]),
  );
}

/** What a repo gives for each row that a query finds. */
export function found(cx: Context, query: StructMember): Value {
  const own = across(fieldOf(query, "select"), (select) => {
    const first =
      select.kind === "atom"
        ? wholeSource(cx, query, constant(0), EMPTY_MAP)
        : selected(cx, query, [select]);
    const merges = fieldOf(query, "merges");
    const mergeIn = (all: Value, other: Value): Value =>
      mergedRows(all, selected(cx, query, other));
    return (
      itemsOf(merges)?.reduce(mergeIn, first) ??
      cx.repeat(first, (all) => mergeIn(all, elementsOf(merges)))
    );
  });
  // The rows of a union are read as those of the first query are, but any of their columns can be NULL.
  const others = acrossTuples(elementsOf(fieldOf(query, "combinations")), 2, (_, other) =>
    rowsOf(cx, across(other, asSource)),
  );
  return join(own, others);
}

function asSource(queryable: Member): Value {
  return queryable.kind === "atom" ? tuple(NIL, [queryable]) : [queryable];
}

function selected(cx: Context, query: StructMember, select: Value): Value {
  const whole = (binding: Value): Value => wholeSource(cx, query, binding, field(select, "take"));
  const rows = (binding: Value): Value => sourceAt(cx, query, binding);
  return new Selection(cx, { whole, rows }).value(field(select, "expr"));
}

/** `select: p`, or `map(p, fields)` and `struct(p, fields)`, whose fields `take` has by position. */
export function wholeSource(cx: Context, query: StructMember, binding: Value, take: Value): Value {
  const rows = sourceAt(cx, query, binding);
  const { value: taken, isOptional } = lookUp(take, positionOf(query, binding));
  const some = acrossTuples(taken, 2, (kind, fields) =>
    across(rows, (row) => onlyFields(cx, row, onlyAtom(kind), fields)),
  );
  const all = join(some, isOptional ? rows : NOTHING);
  if (onlyInteger(positionOf(query, binding)) !== 0) return all;
  return preloaded(
    cx,
    throughJoins(cx, query, all, fieldOf(query, "assocs"), take),
    fieldOf(query, "preloads"),
    found,
  );
}

/** A struct keeps its defaults in the fields that are not selected, even in its primary key. */
export function onlyFields(
  cx: Context,
  row: Member,
  kind: string | undefined,
  fields: Value,
): Value {
  if (row.kind === "atom" || row.kind === "unknown") return [row];
  const names = itemsOf(fields)?.map(onlyAtom);
  const isPlain = names?.every((name) => name !== undefined) === true;
  if (isRow(row) && (kind === "any" || kind === "struct")) {
    const left = row.shape.layout.ecto.fields.filter(
      ({ name, type }) => !names?.includes(name) && type.form !== "association",
    );
    const orDefault = (name: string): Value =>
      join(
        declaredField(row, name),
        valueOfTerm(row.shape.layout.defaults.get(name) ?? null).filter(
          (one) => one.kind !== "unknown",
        ),
      );
    // Fields that are listed for an association leave that with only some of its own.
    return isPlain ||
      !elementsOf(fields).some((one) => one.kind !== "atom" && one.kind !== "scalar")
      ? withFields(
          row,
          left.map(({ name }) => [name, orDefault(name)]),
        )
      : cx.lost("a select with nested fields");
  }
  if (!isPlain || kind !== "map") return cx.lost("a select of fields that are computed", fields);
  return names!.reduce(
    (all: Value, name) => put(all, atoms(name!), field([row], name!)),
    EMPTY_MAP,
  );
}

/** `preload: [comments: c]` fills an association from a join. `assocs` is `[{name, {position, nested}}]`. */
function throughJoins(
  cx: Context,
  query: StructMember,
  rows: Value,
  assocs: Value,
  take: Value,
): Value {
  const items = itemsOf(assocs);
  const fill = (all: Value, item: Value, isSure: boolean): Value =>
    acrossTuples(item, 2, (name, target) =>
      acrossTuples(target, 2, (position, nested) => {
        const children = throughJoins(
          cx,
          query,
          withoutAtoms(wholeJoin(cx, query, position, take), "nil"),
          nested,
          take,
        );
        return across(all, (row) => {
          if (!isRow(row))
            return row.kind === "atom" ? [row] : cx.lost("a preload into what is no row");
          const association = associationOf(row, onlyAtom(name) ?? "");
          if (association === undefined) return cx.lost("a preload whose name is computed");
          return put(
            [row],
            name,
            association.isMany ? listOf(children) : join(children, NIL),
            !isSure,
          );
        });
      }),
    );
  if (items !== undefined) return items.reduce((all, item) => fill(all, item, true), rows);
  return elementsOf(assocs).reduce(
    (all: Value, item) => (item.kind === "unknown" ? [item] : fill(all, [item], false)),
    rows,
  );
}

function wholeJoin(cx: Context, query: StructMember, position: Value, take: Value): Value {
  return onlyInteger(position) === 0
    ? cx.lost("a preload of the first source")
    : wholeSource(cx, query, position, take);
}
