// Where a spec gives the type of an Ecto field, the spec wins. But the database still decides how
// the value is held: `Decimal.t()` may be the integer of a default, and `map()` is JSON.

import { jsonColumn } from "./ecto.js";
import { isLeaf, type MapType, TERM, type Type } from "./model.js";
import { expand, mapParts } from "./rewrite.js";
import { isSameType } from "./unions.js";

/** Adjusts each such field inside `type`. Circles must have been cut, as this follows references. */
export function withColumns(type: Type): Type {
  const mapped = mapParts(type, withColumns);
  if (mapped.kind !== "object" && mapped.kind !== "extension") return mapped;
  const fields = mapped.fields.map(({ column, ...field }) =>
    column === undefined ? field : { ...field, type: asHeldBy(column, field.type) },
  );
  return { ...mapped, fields };
}

function asHeldBy(column: Type, given: Type): Type {
  const held = column.kind === "nullable" ? column.inner : column;
  const isJson = isLeaf(held, "json");
  switch (given.kind) {
    case "term":
      return column;
    case "leaf":
      if (given.name === "decimal" && isLeaf(held, "columnDecimal")) return held;
      return given.name === "uuid" && isLeaf(held, "columnUuid") ? held : given;
    case "nullable": {
      const inner = asHeldBy(held, given.inner);
      return isLeaf(inner, "json") ? inner : { ...given, inner };
    }
    case "association":
    case "union":
      return mapParts(given, (part) => asHeldBy(held, part));
    case "list":
      if (isJson) return { ...given, inner: asHeldBy(held, given.inner) };
      return held.kind === "list" ? { ...given, inner: asHeldBy(held.inner, given.inner) } : given;
    case "map":
      return asJsonMap(held, given.value) ?? given;
    case "object":
      // A database gives back no atom as a key, so the names in the spec could never be read.
      return (given.struct === undefined ? asJsonMap(held, TERM) : undefined) ?? given;
    case "reference": {
      const body = expand(given);
      // JSON has no depth at which to stop following a type that may be recursive.
      if (isJson) return ["leaf", "integer", "atoms"].includes(body.kind) ? given : held;
      const adjusted = asHeldBy(column, body);
      return isSameType(adjusted, body) ? given : adjusted;
    }
    default:
      return given;
  }
}

/** A map with the values `value`, if `held` is JSON or a map of JSON. */
function asJsonMap(held: Type, value: Type): Type | undefined {
  if (isLeaf(held, "json")) return jsonColumn(asHeldBy(held, value));
  return isColumn(held) ? jsonColumn(asHeldBy(held.value, value)) : undefined;
}

function isColumn(type: Type): type is MapType {
  return type.kind === "map" && type.isColumn === true;
}
