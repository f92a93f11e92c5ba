// What a query finds: the rows of its sources, put together as its `select` says.

import type { Context } from "../../interpreter/context.js";
import { across, fits, join } from "../../values/join.js";
import { acrossTuples, elementsOf, itemsOf } from "../../values/lists.js";
import { EMPTY_MAP, field, lookUp, put } from "../../values/maps.js";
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
  tagged,
  type Value,
  withFields,
  withoutAtoms,
} from "../../values/value.js";
import { relatedTo } from "./associations.js";
import { mayBeAllNull, withAnyColumns, withNulls } from "./nulls.js";
import { preloaded } from "./preload.js";
import { acrossQueries, QUERY, SUBQUERY } from "./queryable.js";
import { associationOf, isRow, loadedRow } from "./rows.js";
import { isWholeSource, mergedRows, nameOfField, Selection } from "./select.js";
import { changeEachOther, onlyFields, type SourceUse } from "./takes.js";

/** The position of the source that `from` names. */
export const FIRST: Value = constant(0);

/** The joins that find a row for each earlier source, and those that find one for their own. */
const KEEP_EARLIER = atoms(
  ..."inner inner_lateral left left_lateral cross cross_lateral array left_array".split(" "),
);
const KEEP_OWN = atoms("inner", "inner_lateral", "right", "cross", "cross_lateral");

/** The rows of the source at a position, or with a name. A join that may find none adds `nil`. */
export function sourceAt(cx: Context, query: StructMember, binding: Value): Value {
  return across(positionOf(query, binding), (member) => {
    const position = onlyInteger([member]);
    const rows = position === undefined ? undefined : rowsAt(cx, query, position);
    if (rows === undefined) return cx.lost("a join whose position is not known");
    // A right join can find no row for any earlier source. The first is then a struct of nils.
    const later = across(fieldOf(query, "joins"), (joins) =>
      joins.kind === "list" ? list(joins.items.slice(position), joins.rest) : [joins],
    );
    const isFound = fits(field(elementsOf(later), "qual"), KEEP_EARLIER);
    return isFound ? rows : join(across(rows, withNulls), NIL);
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

function rowsAt(cx: Context, query: StructMember, position: number): Value | undefined {
  if (position === 0) return rowsOf(cx, field(fieldOf(query, "from"), "source"));
  const [joins, ...others] = fieldOf(query, "joins");
  const joined =
    joins?.kind === "list" && isNothing(others) ? joins.items[position - 1] : undefined;
  return joined && joinedRows(cx, query, joined, position);
}

function joinedRows(cx: Context, query: StructMember, joined: Value, position: number): Value {
  const related = acrossTuples(field(joined, "assoc"), 2, (owner, name) => {
    const at = onlyInteger(positionOf(query, owner));
    return at !== undefined && at < position
      ? relatedTo(cx, sourceAt(cx, query, constant(at)), name)
      : cx.lost("a join whose owner is not known");
  });
  const source = withoutAtoms(field(joined, "source"), "nil");
  const rows = join(related, rowsOf(cx, source));
  if (fits(field(joined, "qual"), KEEP_OWN)) return rows;
  // Where a subquery has no row, the map or the struct that it selects is still made, of nils.
  const isSubquery = source.some((member) => isStructOf(member, SUBQUERY));
  return join(isSubquery ? across(rows, withNulls) : rows, NIL);
}

/** A source is `{table, schema}`, a query, or something with no schema, such as a fragment. */
function rowsOf(cx: Context, source: Value): Value {
  return across(source, (member) => {
    if (member.kind === "unknown") return [member];
    if (isStructOf(member, QUERY)) return rowsFound(cx, [member]);
    if (isStructOf(member, SUBQUERY))
      return acrossQueries(cx, fieldOf(member, "query"), (query) => subqueryRows(cx, query));
    const isPair = member.kind === "tuple" && member.elements.length === 2;
    return across(isPair ? member.elements[1]! : NIL, (schema) =>
      schema.kind === "atom" && schema.name !== "nil"
        ? loadedRow(cx, schema.name)
        : cx.lost("a source that has no schema"),
    );
  });
}

/** A subquery that selects one field has a map with that field for each row. */
function subqueryRows(cx: Context, query: StructMember): Value {
  const rows = found(cx, query);
  const expressions = field(fieldOf(query, "select"), "expr");
  const names = across(expressions, nameOfField);
  if (isNothing(names)) return rows;
  const isSure = expressions.length === 1 && fieldOf(query, "select").length === 1;
  return isSure ? put(EMPTY_MAP, names, rows) : cx.lost("a subquery whose select is computed");
}

/** What a repo gives for each row that a queryable finds. */
export function rowsFound(cx: Context, queryable: Value, repo?: string): Value {
  return acrossQueries(cx, queryable, (query) => found(cx, query, repo));
}

function found(cx: Context, query: StructMember, repo?: string): Value {
  const own = across(fieldOf(query, "select"), (select) => selectedRows(cx, query, select, repo));
  const combinations = elementsOf(fieldOf(query, "combinations"));
  const others = acrossTuples(combinations, 2, (_, queryables) =>
    across(queryables, (other) => (other.kind === "unknown" ? [other] : rowsFound(cx, [other]))),
  );
  // The rows of a union are all loaded as those of its first query are.
  return fits(others, own) ? own : withAnyColumns(cx, own);
}

/** What a query with no select has in its place. */
const DEFAULT_SELECT = put(
  put(EMPTY_MAP, atoms("expr"), tagged("&", list([]), list([FIRST]))),
  atoms("take"),
  EMPTY_MAP,
);

/** What `select` gives, with each of the query's merges. */
function selectedRows(cx: Context, query: StructMember, select: Member, repo?: string): Value {
  const uses: SourceUse[] = [];
  let count = 0;
  const selected = (one: Value): Value => {
    const [expression, take] = [field(one, "expr"), field(one, "take")];
    const use = { select: count++, isAlone: isWholeSource(expression) };
    const whole = (binding: Value): Value => {
      const position = positionOf(query, binding);
      uses.push({ ...use, position: onlyInteger(position), form: formOf(take, position) });
      return wholeSource(cx, query, position, take, repo);
    };
    const rows = (binding: Value): Value => sourceAt(cx, query, binding);
    return new Selection(cx, { whole, rows }).value(expression);
  };
  const first = selected(select.kind === "atom" ? DEFAULT_SELECT : [select]);
  const mergeIn = (all: Value, other: Value): Value => mergedRows(all, selected(other));
  const merges = fieldOf(query, "merges");
  const all =
    itemsOf(merges)?.reduce(mergeIn, first) ??
    cx.repeat(first, (rows) => mergeIn(rows, elementsOf(merges)));
  return changeEachOther(uses) ? cx.lost("a select_merge of a source that is selected too") : all;
}

function formOf(take: Value, position: Value): SourceUse["form"] {
  const kinds = acrossTuples(lookUp(take, position).value, 2, (kind) => kind);
  if (isNothing(kinds)) return "whole";
  return fits(kinds, atoms("any", "struct")) ? "struct" : "map";
}

/** `select: p`, or only those of its fields that `take` has. */
function wholeSource(
  cx: Context,
  query: StructMember,
  position: Value,
  take: Value,
  repo?: string,
): Value {
  const rows = sourceAt(cx, query, position);
  const { value: taken, isOptional } = lookUp(take, position);
  const some = acrossTuples(taken, 2, (kind, fields) =>
    across(rows, (row) => onlyFields(cx, row, onlyAtom(kind), fields)),
  );
  const all = join(some, isOptional ? rows : NOTHING);
  // Ecto takes a join whose selected columns are all NULL for one that found no row.
  if (onlyInteger(position) !== 0) return all.some(mayBeAllNull) ? join(all, NIL) : all;
  const filled = withJoined(cx, query, all, fieldOf(query, "assocs"), take);
  return preloaded(cx, filled, fieldOf(query, "preloads"), rowsFound, repo);
}

/** `preload: [comments: c]` fills an association from a join. `assocs` is `[{name, {position, nested}}]`. */
function withJoined(
  cx: Context,
  query: StructMember,
  rows: Value,
  assocs: Value,
  take: Value,
): Value {
  const childrenAt = (position: Value, nested: Value): Value => {
    if (onlyInteger(position) === 0) return cx.lost("a preload of the first source");
    const children = withoutAtoms(wholeSource(cx, query, position, take), "nil");
    return withJoined(cx, query, children, nested, take);
  };
  const fill = (all: Value, item: Value, isOptional: boolean): Value =>
    acrossTuples(item, 2, (name, target) => {
      const children = acrossTuples(target, 2, childrenAt);
      return across(all, (row) => withChildren(cx, row, name, children, isOptional));
    });
  const items = itemsOf(assocs);
  if (items !== undefined) return items.reduce((all, item) => fill(all, item, false), rows);
  return elementsOf(assocs).reduce(
    (all: Value, item) => (item.kind === "unknown" ? [item] : fill(all, [item], true)),
    rows,
  );
}

function withChildren(
  cx: Context,
  row: Member,
  name: Value,
  children: Value,
  isOptional: boolean,
): Value {
  if (row.kind === "atom") return [row];
  if (!isRow(row)) return cx.lost("a preload into what is no row");
  const known = onlyAtom(name);
  const association = associationOf(row, known);
  if (known === undefined || association === undefined)
    return cx.lost("a preload whose name is computed");
  const loaded = association.isMany ? listOf(children) : join(children, NIL);
  return withFields(row, [[known, isOptional ? join(fieldOf(row, known), loaded) : loaded]]);
}
