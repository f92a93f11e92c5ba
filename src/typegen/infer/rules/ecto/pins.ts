// What a query asks of the arguments that are pinned in it, or that are given as its conditions or updates.

import type { Context } from "../../interpreter/context.js";
import { escapes, type Input } from "../../values/input.js";
import { across, fits } from "../../values/join.js";
import { elementsOf, forEachPair, itemsOf } from "../../values/lists.js";
import { lookUp } from "../../values/maps.js";
import {
  atoms,
  fieldOf,
  list,
  listOf,
  NOTHING,
  onlyAtom,
  type StructMember,
  struct,
  type Value,
  valuesIn,
  withoutAtoms,
} from "../../values/value.js";
import { castable, comparable, primitive, wantAs, withoutInputs } from "./columns.js";
import { QUERY } from "./queryable.js";
import { columnsOf, isRow } from "./rows.js";
import { sourceAt } from "./sources.js";

/** Each `^x` of an expression is in its `params`, beside the type or the field that it goes with. */
export function wantPins(cx: Context, query: StructMember, part: Value): void {
  for (const member of part) {
    // A union of the filters would give each pin the types of the others too.
    if (member.kind === "list") for (const item of valuesIn(member)) wantPins(cx, query, item);
    if (member.kind !== "struct" || member.isData || member.shape.module === QUERY) continue;
    wantPins(cx, query, member.fields.get("on") ?? NOTHING);
    const params = member.fields.get("params") ?? NOTHING;
    // A union would mix up the pairs, so they are taken one by one where the list's length is known.
    for (const param of itemsOf(params) ?? [elementsOf(params)]) {
      forEachPair(listOf(param), (value, type) =>
        wantAs(value, comparable(typeOfPin(cx, query, type))),
      );
    }
  }
}

/** A part with no arguments left in it is only data, so calls that are given it can be remembered. */
export function withoutPins(part: Value): Value {
  return across(part, (member) => {
    if (member.kind === "list")
      return list(member.items.map(withoutPins), withoutPins(member.rest));
    if (member.kind !== "struct") return [member];
    const kept = [...member.fields].filter(([name]) => name !== "params" && name !== "on");
    return struct(member.shape, kept);
  });
}

/** `type` is a primitive, `{binding, field}`, or one of those inside a tuple such as `{:in, _}`. */
function typeOfPin(cx: Context, query: StructMember, type: Value): Value {
  return across(type, (member) => {
    if (member.kind !== "tuple" || member.elements.length !== 2) return primitive(cx, [member]);
    const [first = NOTHING, second = NOTHING] = member.elements;
    switch (onlyAtom(first)) {
      case "in":
      case "array":
        return listOf(withoutAtoms(typeOfPin(cx, query, second), "nil"));
      case "out":
        return elementsOf(typeOfPin(cx, query, second));
      case "maybe":
        return typeOfPin(cx, query, second);
      default:
        return lookUp(sourceAt(cx, query, first), second).value;
    }
  });
}

/** Notes what a keyword list or a map of conditions, such as `[email: email]`, asks of arguments. */
export function wantConditions(rows: Value, conditions: Value): void {
  for (const member of conditions) {
    if (member.kind === "input") wantAnyColumns(rows, member);
    else if (member.kind !== "list" && member.kind !== "map") escapes([member]);
    else
      forEachPair([member], (name, value) => wantAs(value, comparable(lookUp(rows, name).value)));
  }
}

function wantAnyColumns([row, ...others]: Value, conditions: Input): void {
  if (row === undefined || others.length > 0 || !isRow(row)) {
    escapes([conditions]);
    return;
  }
  for (const { name } of columnsOf(row)) {
    const given = conditions.read(`:${name}`, "optional", ["keyword", "map"]);
    wantAs(given, comparable(fieldOf(row, name)));
  }
}

/** Notes what `[set: [name: value], inc: [stock: count]]` asks of arguments. */
export function wantUpdates(cx: Context, rows: Value, updates: Value): void {
  const listed = (value: Value): Value => withoutInputs(cx, value, "updates that are an argument");
  forEachPair(listed(updates), (operation, changes) => {
    if (fits(operation, atoms("set", "inc")))
      forEachPair(listed(changes), (name, value) =>
        wantAs(value, castable(lookUp(rows, name).value)),
      );
    else escapes(changes);
  });
}
