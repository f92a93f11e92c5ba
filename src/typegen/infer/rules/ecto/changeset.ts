// The functions of `Ecto.Changeset` that put, read and apply changes.

import { roleOf } from "../../../choice.js";
import type { Context, Rule, Rules } from "../../interpreter/context.js";
import { escapes, type Input } from "../../values/input.js";
import { join } from "../../values/join.js";
import { forEachPair } from "../../values/lists.js";
import { EMPTY_MAP, lookUp, remove } from "../../values/maps.js";
import {
  atoms,
  BOOLEAN,
  type Entry,
  fieldOf,
  list,
  listOf,
  NIL,
  NOTHING,
  onlyAtom,
  type StructMember,
  tagged,
  type Value,
  withFields,
} from "../../values/value.js";
import { fetched, orElse } from "../common.js";
import {
  acrossChangesets,
  applied,
  asRows,
  type Change,
  changesetsOf,
  onlyRowIn,
  rollbacksOf,
  rowsIn,
  withChanges,
} from "./changes.js";
import { wantInField } from "./columns.js";
import { declaredField, fieldsOf, isNotLoaded } from "./rows.js";
import { catchRollbacks } from "./transactions.js";

/** Ecto does not cast these changes, so each must be of its field's type already. */
function putChanges(changeset: StructMember, changes: readonly Change[]): Value {
  for (const [key, value] of changes) {
    const name = onlyAtom(key);
    const rows = name === undefined ? [] : rowsIn(changeset);
    wantInField(value, join(...rows.map((row) => declaredField(row, name!))));
    escapes(key);
  }
  return withChanges(changeset, changes);
}

function change(cx: Context, data: Value, changes: Value = EMPTY_MAP): Value {
  const inputs = changes.filter((member) => member.kind === "input");
  const listed: Change[] = [];
  forEachPair(
    changes.filter((member) => member.kind !== "input"),
    (name, value) => listed.push([name, value]),
  );
  const names = listed.flatMap(([name]) => name);
  const rows = asRows(cx, data, names, () => true);
  return acrossChangesets(cx, rows, (changeset) =>
    putChanges(changeset, [...listed, ...inputs.flatMap((one) => changesIn(cx, one, changeset))]),
  );
}

/** An argument that is given as the changes can have any of the row's fields, and no other key. */
function changesIn(cx: Context, input: Input, changeset: StructMember): Change[] {
  const row = onlyRowIn(changeset);
  if (row === undefined) {
    const any = cx.lost("changes that are an argument", [input]);
    return [[any, any]];
  }
  return fieldsOf(row).map(({ name }) => [
    atoms(name),
    input.read(`:${name}`, "optional", ["keyword", "map"]),
  ]);
}

function changeOf(cx: Context, value: Value, name: Value): Entry {
  const changes = acrossChangesets(cx, value, (changeset) => fieldOf(changeset, "changes"));
  return lookUp(changes, name);
}

function updateChange(cx: Context, value: Value, name: Value, fun: Value): Value {
  return acrossChangesets(cx, value, (changeset) => {
    const updated = cx.perhaps(() => cx.apply(fun, changeOf(cx, [changeset], name).value));
    return putChanges(changeset, [[name, updated]]);
  });
}

/** The function runs when the changeset is written, and finds the repo in the field `repo`. */
function prepareChanges(cx: Context, value: Value, fun: Value): Value {
  const changesets = changesetsOf(cx, value);
  const repos = reposOf(cx);
  const given = acrossChangesets(cx, changesets, (one) => withFields(one, [["repo", repos]]));
  const { result, rollbacks } = catchRollbacks(cx, repos, () => cx.apply(fun, given));
  return acrossChangesets(cx, join(changesets, result), (one) =>
    withFields(one, [["rollbacks", listOf(join(rollbacksOf(one), rollbacks))]]),
  );
}

function reposOf(cx: Context): Value {
  const repos = cx.project.ownModules().filter((module) => {
    const facts = cx.project.facts(module);
    return facts !== undefined && roleOf(module, facts) === "repo";
  });
  return repos.length > 0 ? atoms(...repos) : cx.lost("the repo of a changeset");
}

function applyChanges(cx: Context, value: Value): Value {
  return acrossChangesets(cx, value, (changeset) => applied(cx, changeset, "apply"));
}

/** The change if there is one, and otherwise what the row has. */
function getField(cx: Context, value: Value, name: Value, fallback: Value = NIL): Value {
  const held = lookUp(applyChanges(cx, value), name).value;
  // In a new row, an association that is not loaded reads as `nil` or as `[]`. In any other it raises.
  const loaded = held.filter((member) => !isNotLoaded(member));
  return join(loaded, loaded.length < held.length ? list([]) : NOTHING, fallback, NIL);
}

/** A validation only adds errors, and an error's contents are never part of a type. */
const unchanged: Rule = (cx, value, ...others) => {
  escapes(...others);
  return changesetsOf(cx, value);
};

/** A question about a changeset's fields reads none of its parameters, so those do not escape. */
const asking: Rule = (cx, value, ...others) => {
  escapes(...others);
  return acrossChangesets(cx, value, () => BOOLEAN);
};

export const CHANGESET_RULES: Rules = {
  "change/1 change/2": change,
  "put_change/3 force_change/3 put_assoc put_embed": (cx, value, name, given) =>
    acrossChangesets(cx, value, (changeset) => putChanges(changeset, [[name, given]])),
  "update_change/3": updateChange,
  "delete_change/2": (cx, value, name) =>
    acrossChangesets(cx, value, (changeset) =>
      withFields(changeset, [["changes", remove(fieldOf(changeset, "changes"), name)]]),
    ),
  "optimistic_lock/2 optimistic_lock/3"(cx, data, name, ...others) {
    const rows = asRows(cx, data, name, () => true);
    return unchanged(cx, rows, name, ...others);
  },
  "prepare_changes/2": prepareChanges,
  "merge/2": (cx, left, right) => join(changesetsOf(cx, left), changesetsOf(cx, right)),
  "get_change/2 get_change/3": (cx, value, name, fallback = NIL) =>
    orElse(changeOf(cx, value, name), fallback),
  "fetch_change/2": (cx, value, name) => fetched(changeOf(cx, value, name)),
  "fetch_change!/2": (cx, value, name) => changeOf(cx, value, name).value,
  "get_field/2 get_field/3 fetch_field!/2": getField,
  "changed? field_missing?/2": asking,
  "apply_changes/1 apply_action!/2": applyChanges,
  "apply_action/2": (cx, value) =>
    join(tagged("ok", applyChanges(cx, value)), tagged("error", changesetsOf(cx, value))),
};

const ONLY_ADDS_ERRORS = /^(unsafe_)?validate_|_constraint$|^add_error$/;

export function otherChangesetRule(name: string): Rule | undefined {
  // Putting children in another order changes no type either.
  return ONLY_ADDS_ERRORS.test(name) || name === "reorder_assoc" ? unchanged : undefined;
}
