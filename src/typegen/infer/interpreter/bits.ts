// Bit syntax, which is also what `<>` and interpolation expand to.

import { argsOf, type Syntax, walk } from "../../../beam/syntax/tree.js";
import { fits } from "../values/join.js";
import { BINARY, constant, FLOAT, INTEGER, STRING, unknown, type Value } from "../values/value.js";

export interface Segment {
  /** The expression or the pattern before `::`. */
  readonly node: Syntax;
  readonly type: "integer" | "float" | "binary" | "bits" | "utf8" | "utf";
  readonly isSized: boolean;
  /** Whether it surely has a whole number of bytes. */
  readonly isAligned: boolean;
}

const TYPES: ReadonlyMap<string, Segment["type"]> = new Map([
  ["float", "float"],
  ["binary", "binary"],
  ["bytes", "binary"],
  ["bitstring", "bits"],
  ["bits", "bits"],
  ["utf8", "utf8"],
  ["utf16", "utf"],
  ["utf32", "utf"],
]);

export function segmentOf(whole: Syntax): Segment {
  const [node = whole, specifiers] = argsOf(whole, "::") ?? [];
  let type: Segment["type"] = "integer";
  let size: Syntax | undefined;
  let hasUnit = false;
  if (specifiers !== undefined) {
    walk(specifiers, (part) => {
      if (part.kind !== "variable" && part.kind !== "call") return false;
      type = TYPES.get(part.name) ?? type;
      if (part.kind === "call" && part.name === "size") size = part.args[0];
      hasUnit ||= part.name === "unit";
      return part.name === "-";
    });
  }
  return { node, type, isSized: size !== undefined, isAligned: !hasUnit && isAligned(type, size) };
}

function isAligned(type: Segment["type"], size: Syntax | undefined): boolean {
  if (type !== "integer" && type !== "bits") return true;
  if (size === undefined) return type === "integer";
  return size.kind === "literal" && typeof size.value === "number" && size.value % 8 === 0;
}

/** Every term that a segment can hold. */
export function heldBy({ type, isAligned }: Segment): Value {
  if (type === "binary" || type === "bits") return isAligned ? BINARY : unknown("a bitstring");
  return type === "float" ? FLOAT : INTEGER;
}

/** Whether a segment with this value is valid UTF-8 by itself. */
export function isText({ type, isSized }: Segment, value: Value): boolean {
  return type === "utf8" || (type === "binary" && !isSized && fits(value, STRING));
}

/** What each segment of a pattern binds. What follows whole characters of a text is text. */
export function matchedValues(segments: readonly Segment[], isSubjectText: boolean): Value[] {
  let isInText = isSubjectText;
  return segments.map((segment) => {
    const { node, type, isSized } = segment;
    const isRestOfText = isInText && type === "binary" && !isSized;
    isInText &&= isText(segment, node.kind === "literal" ? constant(node.value) : BINARY);
    return isRestOfText ? STRING : heldBy(segment);
  });
}
