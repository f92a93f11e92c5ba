// The types of an Ecto schema's fields, from what `__schema__` says of them.

import { atomType, fallback, leaf, listOf, SAFE_INTEGER, TERM, type Type } from "./model.js";
import { moduleLabel } from "./names.js";
import type { EctoField, EctoType } from "./reflection.js";
import { unionOf } from "./unions.js";

/** What the types of fields depend on, apart from their schema. */
export interface EctoContext {
  /** Gives the type `t` of a module. */
  readonly structOf: (module: string) => Promise<Type>;
  readonly opensEnums: boolean;
}

/** A map that is stored as JSON. */
export function jsonColumn(value: Type): Type {
  return { kind: "map", key: leaf("string"), value, isColumn: true };
}

/** Ecto stores a time in whole seconds, or with `_usec` to six digits, and refuses any other. */
export const COLUMNS: ReadonlyMap<string, Type> = new Map<string, Type>([
  ["id", SAFE_INTEGER],
  ["integer", SAFE_INTEGER],
  ["float", leaf("float")],
  ["boolean", leaf("boolean")],
  ["string", leaf("string")],
  ["binary", leaf("binary")],
  ["bitstring", fallback("bitstring", "a bitstring")],
  ["binary_id", leaf("columnUuid")],
  ["Elixir.Ecto.UUID", leaf("columnUuid")],
  ["decimal", leaf("columnDecimal")],
  ["map", jsonColumn(leaf("json"))],
  ["any", TERM],
  ["date", leaf("date")],
  ["time", leaf("time0")],
  ["time_usec", leaf("time6")],
  ["naive_datetime", leaf("naiveDateTime0")],
  ["naive_datetime_usec", leaf("naiveDateTime6")],
  ["utc_datetime", leaf("dateTime0")],
  ["utc_datetime_usec", leaf("dateTime6")],
]);

/** No database stands between a virtual field and its value, which must go back as it came. */
const VIRTUALS = new Map<string, Type>([
  ...COLUMNS,
  ["binary_id", leaf("string")],
  ["Elixir.Ecto.UUID", leaf("string")],
  ["decimal", leaf("decimal")],
  ["map", TERM],
  ["time", leaf("time")],
  ["time_usec", leaf("time")],
  ["naive_datetime", leaf("naiveDateTime")],
  ["naive_datetime_usec", leaf("naiveDateTime")],
  ["utc_datetime", leaf("dateTime")],
  ["utc_datetime_usec", leaf("dateTime")],
]);

/**
 * What a field holds once it is loaded or cast. Ecto takes nil for any type, also inside an array
 * or a map. Only a list of structs is never nil: it loads NULL as `[]`.
 */
export async function ectoField(field: EctoField, context: EctoContext): Promise<Type> {
  const value = await ectoValue(field, context);
  return "isMany" in field.type && field.type.isMany ? value : unionOf([value, leaf("nil")]);
}

async function ectoValue(field: EctoField, context: EctoContext): Promise<Type> {
  const { type, isVirtual } = field;
  const element = (inner: EctoType): Promise<Type> => ectoField({ ...field, type: inner }, context);
  switch (type.form) {
    case "simple":
      if (type.name === "duration") return context.structOf("Elixir.Duration");
      return (
        (isVirtual ? VIRTUALS : COLUMNS).get(type.name) ??
        fallback("term", `the custom Ecto type ${moduleLabel(type.name)}`)
      );
    case "enum":
      return unionOf(
        type.names
          .map(atomType)
          .map((name) => (name.kind === "atoms" ? { ...name, isOpen: context.opensEnums } : name)),
      );
    case "array":
      return listOf(await element(type.inner));
    case "map": {
      if (isVirtual) return TERM;
      const value = await element(type.inner);
      return jsonColumn(value.kind === "term" ? leaf("json") : value);
    }
    case "embed":
    case "association": {
      if (type.module === null) return fallback("term", "a through: that leads to no schema");
      const related = await context.structOf(type.module);
      return type.isMany ? listOf(related) : related;
    }
  }
}
