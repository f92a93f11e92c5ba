// The functions of `Ecto.Changeset` that read its parameters.

import type { Context, Rule, Rules } from "../../interpreter/context.js";
import { escapes } from "../../values/input.js";
import { across, join } from "../../values/join.js";
import { elementsOf } from "../../values/lists.js";
import { lookUp, lookUpKeyword } from "../../values/maps.js";
import {
  atoms,
  BOOLEAN,
  COUNT,
  fieldOf,
  isNothing,
  list,
  listOf,
  type Member,
  NIL,
  NOTHING,
  onlyAtom,
  STRING,
  type StructMember,
  type Value,
  withFields,
  withoutAtoms,
} from "../../values/value.js";
import {
  attributeType,
  castParameter,
  isPutByCode,
  parameter,
  schemalessType,
  withStringKeys,
} from "./attributes.js";
import {
  acrossChangesets,
  asRows,
  type Change,
  onlyRowIn,
  rowsIn,
  withChanges,
} from "./changes.js";
import { castable, primitive } from "./columns.js";
import { anyRow, declaredField, fieldsOf, isRelation, isRow, typeOf } from "./rows.js";

function cast(cx: Context, data: Value, params: Value, permitted: Value, options = NOTHING): Value {
  const names = elementsOf(permitted);
  escapes(permitted, options);
  // Even with no field permitted, the parameters are a map.
  for (const member of params) {
    if (member.kind === "input")
      member.use({ kind: "keys", containers: ["map"], entries: new Map(), how: "cast" });
  }
  const knownNames = names.filter(({ kind }) => kind === "atom");
  const rows = asRows(cx, data, knownNames, ({ type }) => !isRelation(type));
  return acrossChangesets(cx, rows, (changeset) => {
    const changes = names.flatMap((name) => castField(cx, changeset, params, name));
    const earlier = withoutAtoms(fieldOf(changeset, "params"), "nil");
    return acrossChangesets(cx, withChanges(changeset, changes), (changed) =>
      withFields(changed, [["params", join(earlier, across(params, withStringKeys))]]),
    );
  });
}

function castField(cx: Context, changeset: StructMember, params: Value, name: Member): Change[] {
  if (name.kind === "atom") return [[[name], castValue(cx, changeset, params, name.name)]];
  escapes(params);
  const rows = rowsIn(changeset);
  if (rows.length < fieldOf(changeset, "data").length)
    return [[[name], cx.lost("a field that is computed")]];
  // A cast value is of its field's type, so whichever fields are cast, the row is of its own.
  const fields = rows.flatMap(fieldsOf).filter(({ type }) => !isRelation(type));
  return fields.map((field) => [atoms(field.name), castValue(cx, changeset, NOTHING, field.name)]);
}

/** Notes what a field asks of its parameter, and gives what the field then holds. */
function castValue(cx: Context, changeset: StructMember, params: Value, name: string): Value {
  const listed = lookUp(fieldOf(changeset, "types"), atoms(name)).value;
  const value = across(fieldOf(changeset, "data"), (data) => {
    const type = isRow(data) ? typeOf(data, name) : undefined;
    // What is no form's parameter may also be compared with the field, which text would never equal.
    const isTyped = isRow(data) && type !== undefined && isPutByCode(params, name);
    const wanted = isTyped
      ? castable(declaredField(data, name))
      : attributeType(cx, type ?? schemalessType(listed));
    castParameter(params, name, wanted);
    if (isRow(data)) return declaredField(data, name);
    return isNothing(listed) ? cx.lost("a field whose type is not known") : primitive(cx, listed);
  });
  return join(value, NIL);
}

/** `cast_assoc` and `cast_embed` give each child's parameters to a changeset function of the child's. */
function castRelation(cx: Context, value: Value, key: Value, options: Value = list([])): Value {
  const name = onlyAtom(key);
  return acrossChangesets(cx, value, (changeset) => {
    const params = fieldOf(changeset, "params");
    const row = onlyRowIn(changeset);
    const type = row && typeOf(row, name);
    if (name === undefined || type === undefined || !isRelation(type)) {
      escapes(params, key, options);
      return withChanges(changeset, [[key, cx.lost("the children of a row that is not known")]]);
    }
    for (const option of ["sort_param", "drop_param"]) wantPositions(params, options, option);
    const given = parameter(params, name);
    const children = cx.perhaps(() =>
      castChild(cx, anyRow(cx, type.module), childParams(given, type.isMany), options),
    );
    return withChanges(changeset, [[key, type.isMany ? listOf(children) : join(children, NIL)]]);
  });
}

/** Notes that the parameter which an option names is a list of the children's positions. */
function wantPositions(params: Value, options: Value, option: string): void {
  for (const name of lookUpKeyword(options, atoms(option)).value) {
    if (name.kind === "atom") castParameter(params, name.name, listOf(join(COUNT, STRING)));
    else escapes(params);
  }
}

function childParams(given: Value, isMany: boolean): Value {
  return across(given, (member) => {
    if (member.kind === "input") {
      const child = member.part();
      member.is(isMany ? listOf(child) : [...child, ...NIL]);
      return child;
    }
    return isMany && member.kind === "list" ? elementsOf([member]) : withoutAtoms([member], "nil");
  });
}

function castChild(cx: Context, row: Value, params: Value, options: Value): Value {
  const [child] = row.filter(isRow);
  if (child === undefined) return cx.lost("a child that is no schema", params, options);
  // Ecto finds the child to update by its primary key.
  for (const name of child.shape.layout.ecto.primaryKey)
    castParameter(params, name, attributeType(cx, typeOf(child, name)!));
  const { value: funs, isOptional } = lookUpKeyword(options, atoms("with"));
  const byDefault = isOptional ? cx.call(child.shape.module, "changeset", [row, params]) : NOTHING;
  const byOption = across(funs, (fun) => {
    if (fun.kind === "tuple") return cx.lost("a changeset function given by name", [fun], params);
    const takesPosition = fun.kind === "fun" && fun.arity === 3;
    return takesPosition ? cx.apply([fun], row, params, COUNT) : cx.apply([fun], row, params);
  });
  return join(byDefault, byOption);
}

/** A validation that reads a parameter which `cast` does not list. */
function validating(
  suffix: string,
  wanted: (cx: Context, changeset: StructMember, name: string) => Value,
): Rule {
  return (cx, value, key, ...options) => {
    escapes(key, ...options);
    const name = onlyAtom(key);
    return acrossChangesets(cx, value, (changeset) => {
      const params = fieldOf(changeset, "params");
      if (name === undefined) escapes(params);
      else castParameter(params, name + suffix, wanted(cx, changeset, name));
      return [changeset];
    });
  };
}

/** A confirmation is of the type of the field that it confirms. */
function confirmationType(cx: Context, changeset: StructMember, name: string): Value {
  const row = onlyRowIn(changeset);
  const listed = lookUp(fieldOf(changeset, "types"), atoms(name)).value;
  return attributeType(cx, (row && typeOf(row, name)) ?? schemalessType(listed));
}

export const CAST_RULES: Rules = {
  "cast/3 cast/4": cast,
  "cast_assoc cast_embed": castRelation,
  validate_confirmation: validating("_confirmation", confirmationType),
  validate_acceptance: validating("", () => BOOLEAN),
};
