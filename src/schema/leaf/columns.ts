// Adapts schemas to the fields of an Ecto row. After a write or a cast, a field holds the value
// that the code gave it, which may differ from the value that the database would return. The
// adapted schemas accept both, and read both as the value that a later load will return.

import { isFloat, isInteger } from "../../terms/guards.js";
import { erlangFloat } from "../../terms/print/numbers.js";
import type { Context } from "../context.js";
import { type Description, isLeaf } from "../description.js";
import { Failure } from "../failure.js";
import { jsonLeaf, jsonRecord } from "./json.js";
import type { Leaf } from "./leaf.js";
import { readString } from "./scalars.js";
import { decimalFromText, decimalToText } from "./struct-text.js";
import { readRawUuid, writeUuid } from "./uuid.js";

export function asColumn(description: Description): Description {
  if (description.kind === "leaf") return leafAsColumn(description);
  if (description.kind === "list")
    return { ...description, element: asColumn(description.element) };
  if (description.kind === "nullable")
    return { ...description, inner: asColumn(description.inner) };
  if (description.kind !== "map" || description.form.name !== "record") return description;
  const { key, value } = description;
  if (!isLeaf(key, "string")) return description;
  return isLeaf(value, "json") ? jsonLeaf(true) : jsonRecord(asColumn(value));
}

function leafAsColumn(leaf: Leaf): Leaf {
  if (leaf.name === "decimal") return { ...leaf, read: readAmount };
  const isUuidText = leaf.name === "uuid" && !(leaf as Leaf<"uuid">).settings.raw;
  return isUuidText ? { ...leaf, read: readId } : leaf;
}

/**
 * Ecto accepts an integer or a float for a decimal column, so a default of `0` stays an integer.
 */
function readAmount(input: unknown, context: Context): unknown {
  if (!isInteger(input) && !isFloat(input)) return decimalToText(input, context);
  // `Decimal.from_float` takes the float's shortest text, without the ".0" before an exponent.
  const text = isInteger(input)
    ? context.budget.decimal(input)
    : erlangFloat(Number(input)).replace(".0e", "e");
  const decimal = decimalFromText(text, context);
  return decimal instanceof Failure ? decimal : decimalToText(decimal, context);
}

/**
 * Ecto casts any binary to a `:binary_id`, and leaves it to the database to refuse an invalid id.
 */
function readId(input: unknown, context: Context): unknown {
  const text = readString(input, context);
  if (text instanceof Failure) return readRawUuid(input, context);
  const lowerCase = writeUuid(text, context);
  return lowerCase instanceof Failure ? text : lowerCase;
}
