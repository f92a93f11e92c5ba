// Recognises values that copying has damaged. JSON turns a Map, a Set and bytes into plain objects,
// and both JSON and `structuredClone` turn a pid into a plain object. Writing must refuse such a
// copy, even in a union that has a member for plain objects.

import { isPlainObject, type Properties } from "../base/properties.js";
import { claim, type Failure, MISMATCH } from "./failure.js";

const COPIED = /* @__PURE__ */ claim("JSON or structuredClone may have made it of one");

/**
 * A copy has no symbol keys, so an object with a union's mark or with kept fields is not a copy.
 */
function refuseIf(input: unknown, isCopy: (object: Properties) => boolean): Failure {
  if (!isPlainObject(input) || !isCopy(input)) return MISMATCH;
  return Object.getOwnPropertySymbols(input).length === 0 ? COPIED : MISMATCH;
}

function isEmpty(object: Properties): boolean {
  for (const _ in object) return false;
  return true;
}

/** The failure for an input that should have been a `Map` or a `Set`. */
export function notACollection(input: unknown): Failure {
  return refuseIf(input, isEmpty);
}

/** The failure for an input that should have been a `Uint8Array`, or Node's `Buffer`. */
export function notBytes(input: unknown): Failure {
  return refuseIf(
    input,
    (object) => typeof object[0] === "number" || object.type === "Buffer" || isEmpty(object),
  );
}

/** The failure for an input that should have been a number or a `Float`. */
export function notANumber(input: unknown): Failure {
  return refuseIf(
    input,
    ({ termType, value }) => termType === "float" && typeof value === "number",
  );
}

/** The failure for an input that should have been an instance of a term class. */
export function notAnInstance(input: unknown): Failure {
  return refuseIf(input, (object) => object.termType !== undefined);
}
