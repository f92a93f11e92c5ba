import type { Properties } from "../base/properties.js";
import { STRUCT_KEY } from "../terms/atom.js";
import { atomNameOf } from "../terms/kind.js";
import type { Term } from "../terms/term.js";
import { hideContents } from "../terms/term-object.js";
import type { Context } from "./context.js";
import { claim, type Expectation, Failure, MISMATCH, withPart } from "./failure.js";

/**
 * The key under which an object carries its kept fields: the fields that its schema does not name.
 *
 * `value[KEPT]` is an ordinary term, which rows that were read together may share. On Node, Bun and
 * Deno, `console.log` and `util.inspect` print the term as `[hidden]`. beamterms' own `inspect`
 * shows the term. So does any tool that ignores custom printing, such as a debugger, a browser's
 * console or Node's `console.dir`.
 */
export const KEPT: unique symbol = /* @__PURE__ */ Symbol.for("beamterms.kept");

/**
 * An object that may carry kept fields. Spreading preserves the kept fields, and JSON and
 * `console.log` leave them out.
 */
export interface Kept {
  /** The fields that the schema does not name, as a map or a keyword list. */
  [KEPT]?: Term;
}

/** `T`, which also extends `Kept` if `Mode` is `"keep"`. */
export type Keeping<T, Mode> = Mode extends "keep" ? T & Kept : T;

/**
 * Stores `kept` on `object`. The property must be enumerable for spreading to copy it, but
 * `console.log` shows enumerable properties. So the term itself is changed to hide its contents,
 * and must be a map or a list that was made for this purpose.
 */
export function keep(object: object, kept: Term & object): void {
  hideContents(kept);
  (object as Kept)[KEPT] = kept;
}

const NO_FIELD: Expectation = { kind: "noField", isSecret: false };
const NO_STRUCT_FIELD: Expectation = { kind: "noField", isSecret: true };

const UNNAMED = /* @__PURE__ */ claim(
  "the term has this field, but the schema does not name it, and so cannot change it",
);

/** The property name that a map's key would have as a field. `__struct__` is never a field. */
export function propertyNameOf(key: Term): string | undefined {
  if (key === STRUCT_KEY) return undefined;
  return typeof key === "string" ? key : atomNameOf(key);
}

/** Whether `object` gives a value for the property `name`. */
export function gives(object: Properties, name: string): boolean {
  return Object.hasOwn(object, name) && object[name] !== undefined;
}

/**
 * Adds an issue for each property that is not one of `fields` but is named like one of `keys`.
 * Those keys are about to be written with their kept or default values, so the property's value
 * would be lost silently.
 */
export function rejectOverrides<T>(
  result: T | Failure,
  object: Properties,
  keys: readonly Term[],
  fields: readonly string[],
  context: Context,
): T | Failure {
  let whole = result instanceof Failure ? result : undefined;
  for (const key of keys) {
    const step = propertyNameOf(key);
    if (step === undefined || !gives(object, step) || fields.includes(step)) continue;
    if (whole?.isFull) break;
    const part = { step, expected: NO_STRUCT_FIELD, input: object[step], failure: UNNAMED };
    whole = withPart(whole, part, context);
  }
  return whole ?? result;
}

/** Adds an issue for each unknown `[key, value]` to the result of converting the known fields. */
export function rejectUnknown<T>(
  result: T | Failure,
  entries: Iterable<readonly [unknown, unknown]>,
  isKnown: (key: unknown, value: unknown) => boolean,
  context: Context,
  isStruct = false,
): T | Failure {
  const expected = isStruct ? NO_STRUCT_FIELD : NO_FIELD;
  let whole = result instanceof Failure ? result : undefined;
  for (const [step, input] of entries) {
    if (whole?.isFull) break;
    if (isKnown(step, input)) continue;
    whole = withPart(whole, { step, expected, input, failure: MISMATCH }, context);
  }
  return whole ?? result;
}
