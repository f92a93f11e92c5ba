// The types of an Ecto schema's fields, from what `__schema__` says of them.

import { atomType, fallback, leaf, listOf, TERM, type Type } from "./model.js";
import { moduleLabel } from "./names.js";
import type { EctoType } from "./reflection.js";
import { unionOf } from "./unions.js";

/** Ecto stores a time in whole seconds, or with `_usec` to six digits, and refuses any other. */
const PRIMITIVES = new Map<string, Type>([
  ["id", { kind: "integer" }],
  ["integer", { kind: "integer" }],
  ["float", leaf("float")],
  ["boolean", leaf("boolean")],
  ["string", leaf("string")],
  ["binary", leaf("binary")],
  ["bitstring", fallback("bitstring", "a bitstring")],
  ["binary_id", leaf("uuid")],
  ["Elixir.Ecto.UUID", leaf("uuid")],
  ["decimal", leaf("decimal")],
  ["map", { kind: "map", key: TERM, value: TERM }],
  ["any", TERM],
  ["date", leaf("date")],
  ["time", leaf("time0")],
  ["time_usec", leaf("time6")],
  ["naive_datetime", leaf("naiveDateTime0")],
  ["naive_datetime_usec", leaf("naiveDateTime6")],
  ["utc_datetime", leaf("dateTime0")],
  ["utc_datetime_usec", leaf("dateTime6")],
]);

/** Gives the type `t` of a module. */
type StructOf = (module: string) => Promise<Type>;

/** What a field holds once it is loaded. That can be nil, unless it is a list of structs. */
export async function ectoField(type: EctoType, structOf: StructOf): Promise<Type> {
  const value = await ectoValue(type, structOf);
  return "isMany" in type && type.isMany ? value : unionOf([value, leaf("nil")]);
}

async function ectoValue(type: EctoType, structOf: StructOf): Promise<Type> {
  switch (type.form) {
    case "simple":
      if (type.name === "duration") return structOf("Elixir.Duration");
      return (
        PRIMITIVES.get(type.name) ??
        fallback("term", `the custom Ecto type ${moduleLabel(type.name)}`)
      );
    case "enum":
      return unionOf(type.names.map(atomType));
    case "array":
      return listOf(await ectoValue(type.inner, structOf));
    case "map":
      return { kind: "map", key: TERM, value: await ectoValue(type.inner, structOf) };
    case "embed":
    case "association": {
      const related = await structOf(type.module);
      return type.isMany ? listOf(related) : related;
    }
  }
}
