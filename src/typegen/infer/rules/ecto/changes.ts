// How a changeset is held, and what its changes make of its data. It is held as its struct, with
// Ecto's own fields such as `data` and `changes`, so that code which matches on those needs no rule.

import { CHANGESET } from "../../../known-types.js";
import type { EctoField } from "../../../reflection.js";
import type { Context } from "../../interpreter/context.js";
import { across, join } from "../../values/join.js";
import { allOf } from "../../values/lists.js";
import { EMPTY_MAP, lookUp, merge, put } from "../../values/maps.js";
import {
  atoms,
  BOOLEAN,
  fieldOf,
  isNothing,
  isStructOf,
  list,
  listOf,
  type Member,
  NIL,
  NOTHING,
  type StructMember,
  struct,
  type Value,
  withFields,
} from "../../values/value.js";
import { type IsTaken, rowsToChange } from "./candidates.js";
import {
  anyRow,
  declaredField,
  fieldsOf,
  isRelation,
  isRow,
  type Relation,
  type Row,
} from "./rows.js";

/** The fields of a new changeset. `rollbacks` is not Ecto's: it lists what `prepare_changes` may roll back with. */
const NEW = {
  changes: EMPTY_MAP,
  types: NIL,
  params: NIL,
  "valid?": BOOLEAN,
  repo_opts: list([]),
  rollbacks: list([]),
};

function newChangeset(cx: Context, fields: Readonly<Record<string, Value>>): Value {
  return struct(cx.project.shape(CHANGESET), Object.entries({ ...NEW, ...fields }));
}

/** What a value is as a changeset. It can also be a struct, or `{data, types}`. */
export function changesetsOf(cx: Context, value: Value): StructMember[] {
  return across(value, (member) => changesetOf(cx, member)).filter((one) => one.kind === "struct");
}

function changesetOf(cx: Context, member: Member): Value {
  if (isStructOf(member, CHANGESET)) return [member];
  if (member.kind === "atom") return NOTHING;
  if (member.kind === "struct") return newChangeset(cx, { data: [member] });
  if (member.kind === "tuple" && member.elements.length === 2)
    return newChangeset(cx, { data: member.elements[0]!, types: member.elements[1]! });
  const any =
    member.kind === "unknown" ? [member] : cx.lost("a changeset that is not known", [member]);
  return newChangeset(cx, { data: any, changes: any, types: any, params: any });
}

/** The union of what `each` gives for the changesets that a value may be. */
export function acrossChangesets(
  cx: Context,
  value: Value,
  each: (changeset: StructMember) => Value,
): Value {
  return join(...changesetsOf(cx, value).map(each));
}

/**
 * `data`, with an argument as the rows that have the fields `names`. This is only for a function that
 * starts a changeset, as `cast` does: the others raise on a row.
 */
export function asRows(cx: Context, data: Value, names: Value, isTaken: IsTaken): Value {
  return across(data, (member) => {
    if (member.kind !== "input") return [member];
    const rows = rowsToChange(cx, names, isTaken);
    return rows === undefined ? [member] : member.is(rows);
  });
}

export function rowsIn(changeset: StructMember): Row[] {
  return fieldOf(changeset, "data").filter(isRow);
}

/** The row that a changeset's data is, if it can be nothing else. */
export function onlyRowIn(changeset: StructMember): Row | undefined {
  return fieldOf(changeset, "data").length === 1 ? rowsIn(changeset)[0] : undefined;
}

/** What the functions of `prepare_changes` may roll back with, as far as those are known. */
export function rollbacksOf(changeset: StructMember): Value {
  return across(fieldOf(changeset, "rollbacks"), (one) =>
    one.kind === "list" ? allOf(one) : NOTHING,
  );
}

export type Change = readonly [name: Value, value: Value];

/** Ecto drops a change that equals what the row has, so no change is sure to be there. */
export function withChanges(changeset: StructMember, changes: readonly Change[]): Value {
  const all = changes.reduce(
    (earlier, [name, value]) => put(earlier, name, value, true),
    fieldOf(changeset, "changes"),
  );
  return withFields(changeset, [["changes", all]]);
}

/** What is done with a changeset. `"apply"` is `apply_changes`, and a delete counts as an update. */
export type Action = "apply" | "insert" | "update";

/** What a changeset's data becomes. A write gives what was supplied, and not what a load would. */
export function applied(cx: Context, changeset: StructMember, action: Action): Value {
  const changes = fieldOf(changeset, "changes");
  return across(fieldOf(changeset, "data"), (data) => {
    if (data.kind === "unknown") return [data];
    return isRow(data) ? appliedTo(cx, data, changes, action) : merge([data], changes);
  });
}

function appliedTo(cx: Context, row: Row, changes: Value, action: Action): Value {
  const changeOf = (name: string): Value => lookUp(changes, atoms(name)).value;
  const foreignKeys = fieldsOf(row)
    .filter(({ name }) => !isNothing(changeOf(name)))
    .map((field) => foreignKeyOf(row, field));
  const heldIn = ({ name, type, isVirtual }: EctoField): Value => {
    const declared = declaredField(row, name);
    if (isRelation(type)) return relationAfter(cx, row, name, type, changeOf(name), action);
    // Ecto refuses to store a value that is not of its column's type, but never looks at a virtual field.
    if (action !== "apply" && !isVirtual) return declared;
    return join(
      fieldOf(row, name),
      changeOf(name),
      foreignKeys.includes(name) ? declared : NOTHING,
    );
  };
  const fields = fieldsOf(row).map((field) => [field.name, heldIn(field)] as const);
  return struct(
    row.shape,
    fields.filter(([name, value]) => value !== declaredField(row, name)),
  );
}

/** The key that a change of a `belongs_to` sets too. */
function foreignKeyOf(row: Row, { type }: EctoField): string | undefined {
  if (type.form !== "association" || type.isMany || type.ownerKey === null) return undefined;
  return row.shape.layout.ecto.primaryKey.includes(type.ownerKey) ? undefined : type.ownerKey;
}

function relationAfter(
  cx: Context,
  row: Row,
  name: string,
  relation: Relation,
  changed: Value,
  action: Action,
): Value {
  const [held, declared] = [fieldOf(row, name), declaredField(row, name)];
  if (action === "apply" && isNothing(changed)) return held;
  // An insert takes what the struct holds as changes too. Any write may unload an association.
  const [kept, given] = action === "insert" ? [NOTHING, join(held, changed)] : [held, changed];
  return join(declared, kept, childRows(cx, given, relation, action));
}

/** Ecto makes rows of the changesets and maps in a relation, and refuses all else but rows. */
function childRows(cx: Context, given: Value, relation: Relation, action: Action): Value {
  const child = (member: Member): Value => {
    if (isStructOf(member, CHANGESET)) return applied(cx, member, action).filter(isRow);
    if (member.kind !== "map" || !member.isData) return isRow(member) ? [member] : NOTHING;
    const rows = anyRow(cx, relation.module).filter(isRow);
    return join(...rows.map((row) => appliedTo(cx, row, [member], action)));
  };
  if (!relation.isMany) return across(given, child);
  return across(given, (one) =>
    one.kind === "list" ? listOf(across(allOf(one), child)) : NOTHING,
  );
}
