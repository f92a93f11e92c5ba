// The functions that `use Ecto.Repo` defines.

import type { Context, Rule, Rules } from "../../interpreter/context.js";
import { escapes } from "../../values/input.js";
import { across, fits, join } from "../../values/join.js";
import { elementsOf, forEachPair } from "../../values/lists.js";
import { lookUp, lookUpKeyword } from "../../values/maps.js";
import {
  atoms,
  BOOLEAN,
  COUNT,
  constant,
  fieldOf,
  list,
  listOf,
  type Member,
  NIL,
  NOTHING,
  onlyAtom,
  type StructMember,
  tagged,
  tuple,
  type Value,
  withFields,
  withoutAtoms,
} from "../../values/value.js";
import { applied, changesetsOf } from "./changeset.js";
import { preloaded, wantOwners, wantPreloads } from "./preload.js";
import { queriesOf, wantConditions } from "./query.js";
import {
  columnOf,
  comparable,
  declaredField,
  isRow,
  loadedRow,
  primaryKeyOf,
  type Row,
  wantAs,
} from "./rows.js";
import { aggregated } from "./select.js";
import { found, onlyFields, sourceAt } from "./sources.js";

const NO_OPTIONS = list([]);

export function rowsFound(cx: Context, queryable: Value): Value {
  return join(...queriesOf(cx, queryable).map((query) => found(cx, query)));
}

function firstSource(cx: Context, queryable: Value): Value {
  return withoutAtoms(
    join(...queriesOf(cx, queryable).map((query) => sourceAt(cx, query, constant(0)))),
    "nil",
  );
}

/** A function that reads. `note` says what it asks of its second argument, if that is not its options. */
function reading(result: (rows: Value) => Value, note?: (rows: Value, arg: Value) => void): Rule {
  return (cx, queryable, ...others) => {
    const queries = queriesOf(cx, queryable);
    note?.(firstSource(cx, queries), others.shift()!);
    escapes(...others);
    return result(rowsFound(cx, queries));
  };
}

function wantId(rows: Value, id: Value): void {
  wantAs(
    id,
    across(rows, (row) => (isRow(row) ? comparable(primaryKeyOf(row)[0]?.[1] ?? NOTHING) : [row])),
  );
}

const orNil = (rows: Value): Value => join(rows, NIL);
const itself = (rows: Value): Value => rows;

type Write = "insert" | "update" | "delete" | "insert_or_update";

/** The row that a write gives. It holds what was supplied, and not what loading it would give. */
function written(cx: Context, action: Write, value: Value, options: Value): Value {
  cx.effects.push({ kind: "other", value: NOTHING });
  escapes(options);
  // On a conflict the database may write no row, and then gives no key.
  const isSure = fits(lookUpKeyword(options, atoms("on_conflict")).value, atoms("raise"));
  const rows = join(
    ...changesetsOf(cx, value).map((changeset) => applied(changeset, heldAfterWrite)),
  );
  return across(rows, (row) => {
    if (!isRow(row)) return [row];
    const { primaryKey, generated } = row.shape.layout.ecto;
    const isInserted = action === "insert" || action === "insert_or_update";
    const hasKey = !isInserted || (isSure && primaryKey.every((name) => generated.includes(name)));
    return hasKey ? withFields(row, primaryKeyOf(row)) : [row];
  });
}

/** Ecto refuses to store a value that is not of its column's type, but never looks at a virtual field. */
function heldAfterWrite(row: Row, name: string, value: Value): Value {
  const { type, isVirtual } = columnOf(row, name)!;
  const declared = declaredField(row, name);
  if (isVirtual) return value;
  // Changing a foreign key unloads its association, and a new one can be given as a changeset.
  return "isMany" in type ? join(declared, value.filter(holdsRows)) : declared;
}

function holdsRows(member: Member): boolean {
  return member.kind === "list"
    ? elementsOf([member]).every(({ kind }) => kind !== "input")
    : isRow(member) || member.kind === "map";
}

function writing(action: Write): Rules {
  return {
    [action]: (cx, value, options = NO_OPTIONS) => {
      const changesets = changesetsOf(cx, value);
      return join(
        tagged("ok", written(cx, action, changesets, options)),
        tagged("error", changesets),
      );
    },
    [`${action}!`]: (cx, value, options = NO_OPTIONS) => written(cx, action, value, options),
  };
}

/** `update_all` and `delete_all` give rows only if the query has a select. */
function changingAll(cx: Context, queryable: Value): Value {
  cx.effects.push({ kind: "other", value: NOTHING });
  const results = queriesOf(cx, queryable).flatMap((query) =>
    fieldOf(query, "select").map((select) => {
      const isPlain = select.kind === "atom" && fits(fieldOf(query, "merges"), list([]));
      const [selecting] = withFields(query, [["select", [select]]]);
      return join(
        isPlain ? NOTHING : listOf(found(cx, selecting as StructMember)),
        select.kind === "struct" ? NOTHING : NIL,
      );
    }),
  );
  return tuple(COUNT, join(...results));
}

function updateAll(cx: Context, queryable: Value, updates: Value, options: Value = NOTHING): Value {
  const queries = queriesOf(cx, queryable);
  const rows = firstSource(cx, queries);
  forEachPair(
    across(updates, (one) => (one.kind === "input" ? cx.lost("", [one]) : [one])),
    (operation, changes) => {
      if (onlyAtom(operation) !== "set" && onlyAtom(operation) !== "inc") return escapes(changes);
      forEachPair(
        across(changes, (one) => (one.kind === "input" ? cx.lost("", [one]) : [one])),
        (name, value) => wantAs(value, lookUp(rows, name).value),
      );
    },
  );
  escapes(options);
  return changingAll(cx, queries);
}

function insertAll(cx: Context, schema: Value, entries: Value, options: Value = NO_OPTIONS): Value {
  cx.effects.push({ kind: "other", value: NOTHING });
  escapes(entries, options);
  const { value: returning, isOptional } = lookUpKeyword(options, atoms("returning"));
  const rows = across(returning, (fields) => {
    if (onlyAtom([fields]) === "false") return NIL;
    const all = firstSource(cx, schema);
    if (onlyAtom([fields]) === "true") return listOf(all);
    return join(
      listOf(across(all, (row) => onlyFields(cx, row, "struct", [fields]))),
      fields.kind === "list" ? NOTHING : NIL,
    );
  });
  return tuple(COUNT, join(rows, isOptional ? NIL : NOTHING));
}

function aggregate(
  cx: Context,
  queryable: Value,
  kind: Value,
  name: Value = NOTHING,
  options: Value = NOTHING,
): Value {
  const rows = firstSource(cx, queryable);
  escapes(kind, name, options);
  return across(kind, (one) => {
    if (one.kind !== "atom") return cx.lost("an aggregate that is computed");
    return one.name === "count" ? COUNT : aggregated(cx, one.name, lookUp(rows, name).value);
  });
}

function reloaded(cx: Context, rows: Value, missing: Value): Value {
  return across(rows, (member) => {
    if (member.kind === "list") return listOf(reloaded(cx, elementsOf([member]), missing));
    return isRow(member)
      ? join(loadedRow(cx, member.shape.module), missing)
      : cx.lost("a row that is not known", [member]);
  });
}

export const REPO_RULES: Rules = {
  "all/1 all/2": reading(listOf),
  "all_by/2 all_by/3": reading(listOf, wantConditions),
  "one/1 one/2": reading(orNil),
  "one!/1 one!/2": reading(itself),
  "get/2 get/3": reading(orNil, wantId),
  "get!/2 get!/3": reading(itself, wantId),
  "get_by/2 get_by/3": reading(orNil, wantConditions),
  "get_by!/2 get_by!/3": reading(itself, wantConditions),
  "exists?/1 exists?/2": reading(() => BOOLEAN),
  aggregate,
  "reload/1 reload/2": (cx, rows) => reloaded(cx, rows, NIL),
  "reload!/1 reload!/2": (cx, rows) => reloaded(cx, rows, NOTHING),
  "preload/2 preload/3"(cx, rows, preloads, options = NOTHING) {
    wantPreloads(rows, preloads);
    wantOwners(cx, rows, preloads);
    escapes(options);
    return preloaded(cx, rows, preloads, found);
  },
  ...writing("insert"),
  ...writing("update"),
  ...writing("delete"),
  ...writing("insert_or_update"),
  insert_all: insertAll,
  update_all: updateAll,
  delete_all(cx, queryable, options = NOTHING) {
    escapes(options);
    return changingAll(cx, queryable);
  },
};
