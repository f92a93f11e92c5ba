// The functions of a repo that write.

import type { Context, Rules } from "../../interpreter/context.js";
import { escapes } from "../../values/input.js";
import { across, fits, join } from "../../values/join.js";
import { concatenated } from "../../values/lists.js";
import { lookUpKeyword } from "../../values/maps.js";
import {
  atoms,
  COUNT,
  FALSY,
  fieldOf,
  hasAtom,
  list,
  listOf,
  NIL,
  NOTHING,
  onlyAtom,
  type StructMember,
  tagged,
  tuple,
  type Value,
  withFields,
} from "../../values/value.js";
import { preparedQuery, withDefaults } from "./callbacks.js";
import { acrossChangesets, applied, changesetsOf, rollbacksOf } from "./changes.js";
import { wantUpdates } from "./pins.js";
import { acrossQueries, queriesOf } from "./queryable.js";
import { firstSource } from "./reads.js";
import { acrossRows, primaryKeyOf } from "./rows.js";
import { rowsFound } from "./sources.js";
import { onlyFields } from "./takes.js";
import { noteRollback } from "./transactions.js";

const NO_OPTIONS = list([]);

/** The row that a write gives for a changeset. */
type Write = (cx: Context, changeset: StructMember, options: Value) => Value;

/** Ecto raises on a row that has no primary key to find it by. */
const updated: Write = (cx, changeset) =>
  acrossRows(applied(cx, changeset, "update"), (row) => withFields(row, primaryKeyOf(row)));

const inserted: Write = (cx, changeset, options) => {
  const all = concatenated(options, fieldOf(changeset, "repo_opts"));
  const option = (name: string): Value => lookUpKeyword(all, atoms(name)).value;
  // With either option the database may write no row, and then gives no key.
  const isWritten =
    fits(option("on_conflict"), atoms("raise")) && fits(option("allow_stale"), FALSY);
  return acrossRows(applied(cx, changeset, "insert"), (row) => {
    const { primaryKey, generated } = row.shape.layout.ecto;
    const hasKey = isWritten && primaryKey.every((name) => generated.includes(name));
    return hasKey ? withFields(row, primaryKeyOf(row)) : [row];
  });
};

const insertedOrUpdated: Write = (...args) => join(inserted(...args), updated(...args));

function noteWrite(cx: Context): void {
  cx.effects.push({ kind: "other", value: NOTHING });
}

/** The rules for `name` and `name!`. */
function writing(repo: string, name: string, write: Write): Rules {
  const run = (cx: Context, value: Value, given: Value): { rows: Value; errors: Value } => {
    const changesets = changesetsOf(cx, value);
    const options = withDefaults(cx, repo, name, given);
    // A write that is in no transaction makes one of its own, for the functions of `prepare_changes`.
    const rollbacks = join(...changesets.map(rollbacksOf));
    noteRollback(cx, repo, rollbacks);
    noteWrite(cx);
    const rows = acrossChangesets(cx, changesets, (changeset) => write(cx, changeset, options));
    return { rows, errors: join(changesets, rollbacks) };
  };
  return {
    [name](cx, value, options = NO_OPTIONS) {
      const { rows, errors } = run(cx, value, options);
      return join(tagged("ok", rows), tagged("error", errors));
    },
    [`${name}!`]: (cx, value, options = NO_OPTIONS) => run(cx, value, options).rows,
  };
}

/** `update_all` and `delete_all` give rows only if the query has a select. */
function changedAll(cx: Context, queryable: Value): Value {
  noteWrite(cx);
  const results = acrossQueries(cx, queryable, (query) => {
    const select = fieldOf(query, "select");
    const hasMerges = !fits(fieldOf(query, "merges"), list([]));
    const selects = hasMerges ? select : select.filter(({ kind }) => kind !== "atom");
    const selecting = withFields(query, [["select", selects]]);
    const mayHaveNone = hasAtom(select, "nil") || select.some(({ kind }) => kind === "unknown");
    const rows = across(selecting, (one) => listOf(rowsFound(cx, [one])));
    return join(rows, mayHaveNone ? NIL : NOTHING);
  });
  return tuple(COUNT, results);
}

/** `insert_all` gives rows only with `returning:`, which is `true` or a list of fields. */
function insertedAll(cx: Context, schema: Value, options: Value): Value {
  noteWrite(cx);
  const { value: returning, isOptional } = lookUpKeyword(options, atoms("returning"));
  const results = across(returning, (fields) => {
    if (onlyAtom([fields]) === "false") return NIL;
    const rows = firstSource(cx, schema);
    if (onlyAtom([fields]) === "true") return listOf(rows);
    const some = listOf(across(rows, (row) => onlyFields(cx, row, "struct", [fields])));
    return fields.kind === "list" ? some : join(some, NIL);
  });
  return tuple(COUNT, join(results, isOptional ? NIL : NOTHING));
}

export function writeRules(repo: string): Rules {
  return {
    ...writing(repo, "insert", inserted),
    ...writing(repo, "update", updated),
    ...writing(repo, "delete", updated),
    ...writing(repo, "insert_or_update", insertedOrUpdated),
    "insert_all/2 insert_all/3"(cx, schema, entries, options = NO_OPTIONS) {
      escapes(schema, entries);
      return insertedAll(cx, schema, withDefaults(cx, repo, "insert_all", options));
    },
    "update_all/2 update_all/3"(cx, queryable, updates, options = NOTHING) {
      const queries = queriesOf(cx, queryable);
      wantUpdates(cx, firstSource(cx, queries), updates);
      escapes(options);
      return changedAll(cx, preparedQuery(cx, repo, "update_all", queries));
    },
    "delete_all/1 delete_all/2"(cx, queryable, options = NOTHING) {
      escapes(options);
      return changedAll(cx, preparedQuery(cx, repo, "delete_all", queryable));
    },
  };
}
