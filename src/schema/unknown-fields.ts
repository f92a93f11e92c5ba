import type { Properties } from "../base/properties.js";
import { oneOf } from "../terms/arguments.js";
import type { Term } from "../terms/term.js";
import type { Fields } from "./fields.js";
import { MISMATCH, Miss, withPart } from "./miss.js";
import { type Run, side } from "./side.js";

/** The key under which an object carries the fields that its schema does not name. */
export const KEPT: unique symbol = /* @__PURE__ */ Symbol.for("beamterms.kept");

/** An object that may carry kept fields. Spreading preserves them, and JSON leaves them out. */
export interface Kept {
  [KEPT]?: Term;
}

/** What becomes of the fields that a schema does not name. */
export type Unknown = "keep" | "strip" | "reject";

export function unknownOption(
  options: { readonly unknown?: Unknown } | undefined,
  fallback: Unknown,
): Unknown {
  return oneOf("unknown", options?.unknown, ["keep", "strip", "reject"]) ?? fallback;
}

/** `T`, with room for kept fields if they are kept. */
export type Keeping<T, Mode> = Mode extends "keep" ? T & Kept : T;

export const FOREIGN_KEPT = /* @__PURE__ */ new Miss("it carries fields kept from another type");

const NO_FIELD = /* @__PURE__ */ side("no such field", () => MISMATCH);

/** Adds an issue for each `[step, value]` to the result of converting the known fields. */
export function rejectUnknown<T>(
  result: T | Miss,
  unknown: readonly (readonly [string | number, unknown])[],
): T | Miss {
  let whole = result instanceof Miss ? result : undefined;
  for (const [step, input] of unknown) {
    if (whole?.isFull) break;
    whole = withPart(whole, { step, side: NO_FIELD, input, miss: MISMATCH });
  }
  return whole ?? result;
}

/** As `fields.write`. Properties that the shape lacks are issues under "reject", else ignored. */
export function writeFields(
  fields: Fields,
  object: Properties,
  mode: Unknown,
  run: Run,
): (Term | undefined)[] | Miss {
  const row = fields.write(object, run);
  if (mode !== "reject") return row;
  const unknown = Object.entries(object).filter(
    ([name, value]) => value !== undefined && !fields.names.includes(name),
  );
  return rejectUnknown(row, unknown);
}
