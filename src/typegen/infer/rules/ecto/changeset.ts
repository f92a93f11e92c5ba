// Changesets. One is held as its struct, with the fields `data`, `params` and `changes`, so that code
// which matches on those needs no rule.

import { CHANGESET } from "../../../known-types.js";
import type { Context, Rule, Rules } from "../../interpreter/context.js";
import { escapes, type Input } from "../../values/input.js";
import { across, join } from "../../values/join.js";
import { elementsOf, forEachPair } from "../../values/lists.js";
import { EMPTY_MAP, lookUp, lookUpKeyword, merge, put, remove } from "../../values/maps.js";
import {
  atoms,
  BOOLEAN,
  COUNT,
  type Entry,
  fieldOf,
  isNothing,
  isStructOf,
  list,
  listOf,
  type Member,
  NIL,
  NOTHING,
  onlyAtom,
  STRING,
  type StructMember,
  struct,
  tagged,
  type Value,
  withFields,
  withoutAtoms,
} from "../../values/value.js";
import { fetched, orElse } from "../common.js";
import { attributeType, castParameter, parameter, schemalessType } from "./attributes.js";
import {
  anyRow,
  columnOf,
  declaredField,
  isNotLoaded,
  isRow,
  primitive,
  type Row,
  rowsWith,
  wantAs,
} from "./rows.js";

/** What a value is as a changeset. `fields` are those that the caller is about to change. */
export function changesetsOf(cx: Context, value: Value, fields: Value = NOTHING): StructMember[] {
  const make = (data: Value, changes: Value, types: Value = NIL): Value =>
    struct(
      cx.project.shape(CHANGESET),
      Object.entries({ data, changes, types, params: NIL, "valid?": BOOLEAN }),
    );
  const changesets = across(value, (member) => {
    if (isStructOf(member, CHANGESET)) return [member];
    if (member.kind === "atom") return NOTHING;
    if (member.kind === "struct") return make([member], EMPTY_MAP);
    if (member.kind === "tuple" && member.elements.length === 2)
      return make(member.elements[0]!, EMPTY_MAP, member.elements[1]);
    const own = member.kind === "input" ? ownRow(cx, member, fields) : undefined;
    if (own !== undefined) return make(own, EMPTY_MAP);
    const any =
      member.kind === "unknown" ? [member] : cx.lost("a changeset that is not known", [member]);
    return struct(
      cx.project.shape(CHANGESET),
      Object.entries({ data: any, changes: any, types: any, params: any, "valid?": BOOLEAN }),
    );
  });
  return changesets as StructMember[];
}

/**
 * Where a schema's own module changes the schema's fields in an argument, that is one of its rows.
 * Elsewhere it is a row of any schema that has them. The argument's name is never looked at,
 * and callers are held to this type.
 */
function ownRow(cx: Context, input: Input, fields: Value): Value | undefined {
  const [row] = cx.project.facts(cx.module)?.ecto ? anyRow(cx, cx.module) : [];
  const isOwn = row && isRow(row) && fields.every((name) => columnOf(row, onlyAtom([name]) ?? ""));
  const rows = isOwn ? [row] : rowsWith(cx, fields, () => true);
  return rows && input.is(rows);
}

function each(
  cx: Context,
  value: Value,
  change: (changeset: StructMember) => Value,
  fields?: Value,
): Value {
  return join(...changesetsOf(cx, value, fields).map(change));
}

function withChange(changeset: StructMember, name: Value, value: Value): Value {
  // Ecto drops a change that equals what the row has, so no change is sure to be there.
  return withFields(changeset, [
    ["changes", put(fieldOf(changeset, "changes"), name, value, true)],
  ]);
}

function rowsOf(changeset: StructMember): Row[] {
  return fieldOf(changeset, "data").filter(isRow);
}

function putChange(changeset: StructMember, name: Value, value: Value): Value {
  const known = onlyAtom(name);
  const inputs = value.filter(({ kind }) => kind === "input");
  wantAs(
    inputs,
    known === undefined
      ? NOTHING
      : join(...rowsOf(changeset).map((row) => declaredField(row, known))),
  );
  escapes(name);
  return withChange(changeset, name, value);
}

function change(cx: Context, data: Value, changes: Value = EMPTY_MAP): Value {
  const pairs: [Value, Value][] = [];
  const given = across(changes, (member) =>
    member.kind === "input" ? cx.lost("changes that are an argument", [member]) : [member],
  );
  forEachPair(given, (name, value) => pairs.push([name, value]));
  const putAll = (changeset: StructMember): Value =>
    pairs.reduce(
      (all: Value, [name, value]) =>
        across(all, (one) => putChange(one as StructMember, name, value)),
      [changeset],
    );
  return each(
    cx,
    data,
    putAll,
    pairs.flatMap(([name]) => name),
  );
}

function cast(
  cx: Context,
  data: Value,
  params: Value,
  permitted: Value,
  options: Value = NOTHING,
): Value {
  const names = elementsOf(permitted);
  escapes(permitted, options);
  // Even with no field permitted, the parameters are a map.
  for (const member of params)
    if (member.kind === "input")
      member.use({ kind: "keys", containers: ["map"], entries: new Map(), how: "cast" });
  return each(
    cx,
    data,
    (changeset) => {
      const withParams = withFields(changeset, [
        ["params", join(withoutAtoms(fieldOf(changeset, "params"), "nil"), params)],
      ]);
      return names.reduce(
        (all: Value, name) =>
          across(all, (one) => castField(cx, one as StructMember, params, name)),
        withParams,
      );
    },
    names.filter(({ kind }) => kind === "atom"),
  );
}

function castField(cx: Context, changeset: StructMember, params: Value, member: Member): Value {
  const name = onlyAtom([member]);
  if (name === undefined) {
    escapes(params);
    // A cast value is of its field's type, so whichever fields are cast, the row is of its own.
    const all = rowsOf(changeset).flatMap((row) =>
      row.shape.layout.ecto.fields.filter(({ type }) => !("isMany" in type)),
    );
    if (rowsOf(changeset).length < fieldOf(changeset, "data").length)
      return withChange(changeset, [member], cx.lost("a field that is computed"));
    return all.reduce(
      (one: Value, column) =>
        across(one, (it) => castField(cx, it as StructMember, NOTHING, atoms(column.name)[0]!)),
      [changeset],
    );
  }
  const value = across(fieldOf(changeset, "data"), (data) => {
    const column = isRow(data) ? columnOf(data, name) : undefined;
    const type = column ? NOTHING : lookUp(fieldOf(changeset, "types"), [member]).value;
    castParameter(params, name, attributeType(cx, column?.type ?? schemalessType(type)));
    return isRow(data) ? declaredField(data, name) : primitive(cx, isNothing(type) ? NIL : type);
  });
  return withChange(changeset, [member], join(value, NIL));
}

/** `cast_assoc` and `cast_embed` give each child's parameters to a changeset function of the child's. */
function castRelation(cx: Context, value: Value, key: Value, options: Value = list([])): Value {
  const name = onlyAtom(key);
  return each(cx, value, (changeset) => {
    const params = fieldOf(changeset, "params");
    const [row, ...others] = fieldOf(changeset, "data");
    const type =
      name !== undefined && others.length === 0 && isRow(row!)
        ? columnOf(row, name)?.type
        : undefined;
    if (type === undefined || !("isMany" in type)) {
      escapes(params, key, options);
      return [changeset];
    }
    for (const option of ["sort_param", "drop_param"]) {
      const param = onlyAtom(lookUpKeyword(options, atoms(option)).value);
      if (param !== undefined) castParameter(params, param, listOf(join(COUNT, STRING)));
    }
    const given = parameter(params, name!);
    const children = cx.perhaps(() =>
      castChild(cx, anyRow(cx, type.module), childParams(given, type.isMany), options),
    );
    return withChange(changeset, key, type.isMany ? listOf(children) : join(children, NIL));
  });
}

function childParams(given: Value, isMany: boolean): Value {
  return across(given, (member) => {
    if (member.kind !== "input")
      return isMany && member.kind === "list"
        ? elementsOf([member])
        : withoutAtoms([member], "nil");
    const child = member.part();
    member.is(isMany ? listOf(child) : [...child, ...NIL]);
    return child;
  });
}

function castChild(cx: Context, row: Value, params: Value, options: Value): Value {
  const [child] = row as [Member];
  if (!isRow(child)) return cx.lost("a child that is no schema", params, options);
  // Ecto finds the child to update by its primary key.
  for (const name of child.shape.layout.ecto.primaryKey)
    castParameter(params, name, attributeType(cx, columnOf(child, name)!.type));
  const { value: funs, isOptional } = lookUpKeyword(options, atoms("with"));
  const byDefault = isOptional ? cx.call(child.shape.module, "changeset", [row, params]) : NOTHING;
  return join(
    byDefault,
    across(funs, (fun) =>
      cx.apply([fun], row, params, ...(fun.kind === "fun" && fun.arity === 3 ? [COUNT] : [])),
    ),
  );
}

/** What a changeset's data becomes with its changes. `holds` says what a field can then hold. */
export function applied(
  changeset: StructMember,
  holds: (row: Row, name: string, value: Value) => Value,
): Value {
  const changes = fieldOf(changeset, "changes");
  return across(fieldOf(changeset, "data"), (data) => {
    if (!isRow(data)) return data.kind === "unknown" ? [data] : merge([data], changes);
    const fields = data.shape.layout.ecto.fields.map(({ name, type }): [string, Value] => {
      const changed = lookUp(changes, atoms(name)).value;
      const value =
        "isMany" in type && !isNothing(changed)
          ? appliedChildren(changed, declaredField(data, name), holds)
          : changed;
      return [name, holds(data, name, join(fieldOf(data, name), value))];
    });
    return struct(
      data.shape,
      fields.filter(([name, value]) => value !== declaredField(data, name)),
    );
  });
}

/** Ecto makes rows of the maps that `put_assoc` is given, and refuses what is not of the field's type. */
function appliedChildren(
  children: Value,
  declared: Value,
  holds: Parameters<typeof applied>[1],
): Value {
  const child = (member: Member): Value => {
    if (member.kind === "list") return listOf(across(elementsOf([member]), child));
    if (isStructOf(member, CHANGESET)) return applied(member, holds).filter(isRow);
    return isRow(member) ? [member] : NOTHING;
  };
  return join(declared, across(children, child));
}

function applyChanges(cx: Context, value: Value): Value {
  return each(cx, value, (changeset) => applied(changeset, (_row, _name, held) => held));
}

/** `get_field`: the change if there is one, and otherwise what the row has. */
function getField(cx: Context, value: Value, name: Value): Value {
  return lookUp(applyChanges(cx, value), name).value;
}

function changeOf(cx: Context, value: Value, name: Value): Entry {
  return lookUp(
    each(cx, value, (changeset) => fieldOf(changeset, "changes")),
    name,
  );
}

/** A validation only adds errors, and an error's contents are never part of a type. */
const unchanged: Rule = (cx, value, ...others) => {
  escapes(...others);
  return changesetsOf(cx, value, onlyAtom(others[0]) ? others[0] : NOTHING);
};

/** A validation that reads a parameter which `cast` does not list. */
function reading(
  parameterOf: (name: string) => string,
  typeOf: (cx: Context, changeset: StructMember, name: string) => Value,
): Rule {
  return (cx, value, key, ...options) => {
    escapes(key, ...options);
    const name = onlyAtom(key);
    return each(cx, value, (changeset) => {
      if (name === undefined) escapes(fieldOf(changeset, "params"));
      else
        castParameter(fieldOf(changeset, "params"), parameterOf(name), typeOf(cx, changeset, name));
      return [changeset];
    });
  };
}

function typeOfField(cx: Context, changeset: StructMember, name: string): Value {
  const type = rowsOf(changeset).map((row) => columnOf(row, name)?.type)[0];
  return attributeType(cx, type ?? { form: "simple", name: "string" });
}

export const CHANGESET_RULES: Rules = {
  "change/1 change/2": change,
  "cast/3 cast/4": cast,
  "cast_assoc cast_embed": castRelation,
  "put_change/3 force_change/3 put_assoc put_embed": (cx, value, name, given) =>
    each(cx, value, (changeset) => putChange(changeset, name, given), name),
  "update_change/3": (cx, value, name, fun) =>
    each(cx, value, (changeset) =>
      withChange(
        changeset,
        name,
        cx.perhaps(() => cx.apply(fun, changeOf(cx, [changeset], name).value)),
      ),
    ),
  "delete_change/2": (cx, value, name) =>
    each(cx, value, (changeset) =>
      withFields(changeset, [["changes", remove(fieldOf(changeset, "changes"), name)]]),
    ),
  "prepare_changes/2": (cx, value, fun) =>
    join(
      changesetsOf(cx, value),
      changesetsOf(
        cx,
        cx.perhaps(() => cx.apply(fun, changesetsOf(cx, value))),
      ),
    ),
  "merge/2": (cx, left, right) => join(changesetsOf(cx, left), changesetsOf(cx, right)),
  validate_confirmation: reading((name) => `${name}_confirmation`, typeOfField),
  validate_acceptance: reading(
    (name) => name,
    () => BOOLEAN,
  ),
  "get_change/2 get_change/3": (cx, value, name, fallback = NIL) =>
    orElse(changeOf(cx, value, name), fallback),
  "fetch_change/2": (cx, value, name) => fetched(changeOf(cx, value, name)),
  "fetch_change!/2": (cx, value, name) => changeOf(cx, value, name).value,
  // An association that is not loaded reads as `nil` or as `[]` in a new row.
  "get_field/2 get_field/3 fetch_field!/2": (cx, value, name, fallback = NIL) => {
    const held = getField(cx, value, name);
    return join(
      held,
      fallback,
      NIL,
      held.some(isNotLoaded)
        ? join(list([]), cx.lost("an association that may not be loaded"))
        : NOTHING,
    );
  },
  "changed? field_missing?/2": (cx, value) => changesetsOf(cx, value) && BOOLEAN,
  "apply_changes/1 apply_action!/2": applyChanges,
  "apply_action/2": (cx, value) =>
    join(tagged("ok", applyChanges(cx, value)), tagged("error", changesetsOf(cx, value))),
};

export function otherChangesetRule(name: string): Rule | undefined {
  return /^(unsafe_)?validate_|_constraint$|^(add_error|optimistic_lock|reorder_assoc)$/.test(name)
    ? unchanged
    : undefined;
}
