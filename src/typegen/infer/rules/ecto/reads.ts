// The functions of a repo that read.

import type { Context, Rule, Rules } from "../../interpreter/context.js";
import { escapes } from "../../values/input.js";
import { across, join } from "../../values/join.js";
import { allOf } from "../../values/lists.js";
import { lookUp } from "../../values/maps.js";
import {
  atoms,
  BOOLEAN,
  COUNT,
  listOf,
  NIL,
  NOTHING,
  type Value,
  withoutAtoms,
} from "../../values/value.js";
import { preparedQuery } from "./callbacks.js";
import { wantOwners } from "./candidates.js";
import { comparable, wantAs } from "./columns.js";
import { wantConditions } from "./pins.js";
import { preloaded } from "./preload.js";
import { namesIn, wantPreloads } from "./preload-arguments.js";
import { acrossQueries, queriesOf } from "./queryable.js";
import { acrossRows, isRow, primaryKeyOf } from "./rows.js";
import { aggregated } from "./select.js";
import { FIRST, rowsFound, sourceAt } from "./sources.js";

/** The rows whose fields a repo's conditions and updates name. */
export function firstSource(cx: Context, queryable: Value): Value {
  const rows = acrossQueries(cx, queryable, (query) => sourceAt(cx, query, FIRST));
  return withoutAtoms(rows, "nil");
}

function wantId(rows: Value, id: Value): void {
  const keys = acrossRows(rows, (row) => comparable(primaryKeyOf(row)[0]?.[1] ?? NOTHING));
  wantAs(id, keys);
}

function aggregate(cx: Context, queryable: Value, kind: Value, name = NOTHING, options = NOTHING) {
  const rows = firstSource(cx, queryable);
  escapes(kind, name, options);
  return across(kind, (one) => {
    if (one.kind !== "atom") return cx.lost("an aggregate that is computed");
    return one.name === "count" ? COUNT : aggregated(cx, one.name, lookUp(rows, name).value);
  });
}

function preload(cx: Context, repo: string, rows: Value, preloads: Value, options: Value): Value {
  wantPreloads(rows, preloads);
  wantOwners(cx, rows, namesIn(preloads));
  escapes(options);
  return preloaded(cx, rows, preloads, rowsFound, repo);
}

const orNil = (rows: Value): Value => join(rows, NIL);
const itself = (rows: Value): Value => rows;

export function readRules(repo: string): Rules {
  const found = (cx: Context, queryable: Value): Value =>
    rowsFound(cx, preparedQuery(cx, repo, "all", queryable), repo);

  /** A function of a queryable and options. */
  const reading =
    (result: (rows: Value) => Value): Rule =>
    (cx, queryable, options = NOTHING) => {
      escapes(options);
      return result(found(cx, queryable));
    };

  /** A function that also takes an id or conditions, and `wantFilter` says what it asks of those. */
  const finding =
    (result: (rows: Value) => Value, wantFilter: (rows: Value, filter: Value) => void): Rule =>
    (cx, queryable, filter, options = NOTHING) => {
      const queries = queriesOf(cx, queryable);
      wantFilter(firstSource(cx, queries), filter);
      return reading(result)(cx, queries, options);
    };

  const reloaded = (cx: Context, rows: Value, result: (rows: Value) => Value): Value =>
    across(rows, (member) => {
      if (member.kind === "list") return listOf(reloaded(cx, allOf(member), result));
      if (!isRow(member)) return cx.lost("a row that is not known", [member]);
      return result(found(cx, atoms(member.shape.module)));
    });

  return {
    "all/1 all/2": reading(listOf),
    "one/1 one/2": reading(orNil),
    "one!/1 one!/2": reading(itself),
    "exists?/1 exists?/2": reading(() => BOOLEAN),
    "all_by/2 all_by/3": finding(listOf, wantConditions),
    "get/2 get/3": finding(orNil, wantId),
    "get!/2 get!/3": finding(itself, wantId),
    "get_by/2 get_by/3": finding(orNil, wantConditions),
    "get_by!/2 get_by!/3": finding(itself, wantConditions),
    "aggregate/2 aggregate/3 aggregate/4": aggregate,
    "reload/1 reload/2": (cx, rows) => reloaded(cx, rows, orNil),
    "reload!/1 reload!/2": (cx, rows) => reloaded(cx, rows, itself),
    "preload/2 preload/3": (cx, rows, preloads, options = NOTHING) =>
      preload(cx, repo, rows, preloads, options),
  };
}
