import { ArgumentError } from "../base/errors.js";
import { counted } from "../base/messages.js";
import { binaryBytes } from "../base/utf8.js";
import { unsignedArgument } from "../terms/arguments.js";
import { isBytes } from "../terms/kind.js";
import { show } from "../terms/print/flat.js";
import { isRecord } from "./converter.js";
import { type Description, isLeaf } from "./description.js";
import { descriptionOf, type Schema, schemaOf } from "./schema.js";

/** The options of `sized`. */
export interface SizedOptions {
  /** The least size. The default is 0. */
  readonly min?: number | undefined;
  /** The greatest size. By default there is no upper bound. */
  readonly max?: number | undefined;
}

/**
 * Limits the size of a list, a charlist or a binary to the range from `min` to `max`. The size of a
 * list or a charlist is its number of elements, and the size of a binary is its number of bytes.
 * Either bound can be left out.
 *
 * @example
 * s.sized(s.list(s.integer), { min: 1 }).fromTerm([]); // throws SchemaError
 * s.sized(s.string, { min: 2, max: 2 }).fromTerm("é"); // => "é"
 */
export function sized<T extends string | Uint8Array | readonly unknown[]>(
  schema: Schema<T>,
  bounds: SizedOptions,
): Schema<T> {
  const inner = descriptionOf(schema, "the first argument of sized");
  if (inner.kind !== "list" && !isLeaf(inner, "charlist") && !isBinary(inner)) {
    throw new ArgumentError(
      "sized takes a list, a charlist, a string, bytes, or a union of those two",
    );
  }
  if (!isRecord(bounds as unknown))
    throw new ArgumentError(`sized takes { min, max }, not ${show(bounds)}`);
  const max = unsignedArgument(
    bounds.max ?? Number.MAX_SAFE_INTEGER,
    Number.MAX_SAFE_INTEGER,
    "max",
  );
  const min = unsignedArgument(bounds.min ?? 0, max, "min");
  const unit = isBinary(inner) ? "byte" : "element";
  const check = (value: unknown): unknown => {
    const size = sizeOf(value, unit);
    // A value that has no size passes here, and `inner` refuses it.
    if (size === undefined || (size >= min && size <= max)) return value;
    const limit = size < min ? `at least ${min}` : `at most ${max}`;
    throw new ArgumentError(`it has ${counted(size, unit)}, and must have ${limit}`);
  };
  const size = { min, max };
  return schemaOf({
    kind: "codec",
    inner,
    decode: check,
    encode: check,
    expected: undefined,
    size,
  });
}

function isBinary(description: Description): boolean {
  const members = description.kind === "union" ? description.members : [description];
  return members.every((member) => isLeaf(member, "string") || isLeaf(member, "bytes"));
}

function sizeOf(value: unknown, unit: "byte" | "element"): number | undefined {
  if (Array.isArray(value) || isBytes(value)) return value.length;
  if (typeof value !== "string" || !value.isWellFormed()) return undefined;
  if (unit === "byte") return binaryBytes(value).length;
  let codePoints = 0;
  for (const _ of value) codePoints++;
  return codePoints;
}
