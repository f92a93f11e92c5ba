// What a changeset reads from its parameters, which is what a caller may send as attributes.

import type { EctoType } from "../../../reflection.js";
import type { Context } from "../../interpreter/context.js";
import { escapes, want } from "../../values/input.js";
import { across, join } from "../../values/join.js";
import { isSurely } from "../../values/kinds.js";
import {
  atoms,
  constant,
  isKnown,
  listOf,
  type Member,
  map,
  NIL,
  NOTHING,
  onlyAtom,
  STRING,
  type Value,
} from "../../values/value.js";
import { primitive } from "./columns.js";

/** Ecto casts these from text, and reports text that it cannot cast as an error of the changeset. */
const FROM_TEXT =
  /^(decimal|binary_id|Elixir\.Ecto\.UUID|date|(time|naive_datetime|utc_datetime)(_usec)?)$/;

/** The type of the attribute for a field, less `nil`. */
export function attributeType(cx: Context, type: EctoType): Value {
  switch (type.form) {
    case "simple":
      return FROM_TEXT.test(type.name) ? STRING : primitive(cx, atoms(type.name));
    case "enum":
      return type.names.flatMap(constant);
    case "array":
      return listOf([...attributeType(cx, type.inner), ...NIL]);
    case "map":
      return primitive(cx, atoms("map"));
    default:
      return cx.lost("an attribute for a relation");
  }
}

/** The same, for a type as a schemaless changeset names it. */
export function schemalessType(type: Value): EctoType {
  const [only] = type;
  const isArray =
    type.length === 1 && only?.kind === "tuple" && onlyAtom(only.elements[0]) === "array";
  return isArray
    ? { form: "array", inner: schemalessType(only.elements[1]!) }
    : { form: "simple", name: onlyAtom(type) ?? "any" };
}

/** Notes that a changeset reads one parameter, under an atom or a string, and gives what it finds. */
export function parameter(params: Value, name: string): Value {
  return across(params, (member) => {
    if (member.kind === "input") return member.read(`"${name}`, "cast");
    if (member.kind !== "map") return member.kind === "unknown" ? [member] : NOTHING;
    const entries = [member.entries.get(`:${name}`), member.entries.get(`"${name}`)];
    const given = join(...entries.map((entry) => entry?.value ?? NOTHING));
    if (entries.some((entry) => entry?.isOptional === false)) return given;
    const { sources = NOTHING, dropped = [], value } = member.others;
    if (sources.length === 0) return join(given, value);
    const isDropped = dropped.includes(`:${name}`) || dropped.includes(`"${name}`);
    return isDropped ? given : join(given, parameter(sources, name));
  });
}

/** Whether the code itself has put a parameter under an atom, as in `cast(row, %{status: status}, …)`. */
export function isPutByCode(params: Value, name: string): boolean {
  return params.some((member) => member.kind === "map" && member.entries.has(`:${name}`));
}

/** A changeset holds its parameters under strings, whichever keys they came with. */
export function withStringKeys(params: Member): Value {
  if (params.kind !== "map") return [params];
  const { entries, others } = params;
  const renamed = [...entries].map(([key, entry]) => [key.replace(/^:/, '"'), entry] as const);
  const key = across(others.key, (one) => (isSurely([one], "atom") ? STRING : [one]));
  return map(new Map(renamed), { ...others, key });
}

/** Notes that a parameter is cast to a type. Every type takes `nil`. */
export function castParameter(params: Value, name: string, type: Value): void {
  const inputs = parameter(params, name).filter(({ kind }) => kind === "input");
  if (isKnown(type)) want(inputs, [...type, ...NIL]);
  else escapes(inputs);
}
