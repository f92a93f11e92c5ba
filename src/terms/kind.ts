import { ArgumentError } from "../base/errors.js";
import { isForeignTerm, isFromSecondCopy } from "./foreign-term.js";
import type { Term, TermInstance, TermType } from "./term.js";

/**
 * How deep order, hashes and the like follow a value. Their stacks are on the heap, so this only
 * ends the walk of an array that contains itself.
 */
export const MAX_WALK_DEPTH = 4_000_000;

/** Whether `value` is a `Uint8Array`, from this realm or another. */
export function isBytes(value: unknown): value is Uint8Array {
  return (
    value instanceof Uint8Array ||
    (ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array")
  );
}

/** Marks the instances of the term classes, for code that cannot import those. See `TermObject`. */
export abstract class TermBrand {}

/** Whether `value` is an instance of one of the term classes, such as `Atom` or `Tuple`. */
export function isInstance(value: unknown): value is TermInstance {
  return value instanceof TermBrand;
}

/** The type of `value`, or `undefined` if it is not a term. It does not look inside containers. */
export function termTypeOf(value: unknown): TermType | undefined {
  switch (typeof value) {
    case "number":
      if (Number.isSafeInteger(value)) return "integer";
      return Number.isFinite(value) ? "float" : undefined;
    case "string":
      return value.isWellFormed() ? "binary" : undefined;
    case "bigint":
      return "integer";
    case "boolean":
      return "atom";
    case "object":
      if (value === null) return "atom";
      if (isInstance(value)) return value.termType;
      if (Array.isArray(value)) return "list";
      return isBytes(value) ? "binary" : undefined;
    default:
      return undefined;
  }
}

/**
 * Returns the name of a term's type, whichever JavaScript type holds the term. A `string` and a
 * `Uint8Array` are both `"binary"`, and `1` and `1n` are both `"integer"`.
 *
 * @example
 * typeOf(1.5); // => "float"
 * typeOf(null); // => "atom"
 * typeOf(tuple()); // => "tuple"
 */
export function typeOf(term: Term): TermType {
  const type = termTypeOf(term);
  if (type === undefined) throw notATerm(term);
  return type;
}

/** A `toTerm` may return another structure. After this many, it is taken to go in a circle. */
const MAX_CONVERSIONS = 100;

/**
 * `value` if it is a term, or else what its `toTerm` method gives. It throws if there is none, and
 * does not look inside containers.
 */
export function termOfStructure(value: unknown): Term {
  let term = value;
  for (let count = 0; termTypeOf(term) === undefined; count++) {
    const toTerm = (term as { toTerm?: unknown } | undefined)?.toTerm;
    if (typeof toTerm !== "function" || count === MAX_CONVERSIONS) throw notATerm(term);
    term = toTerm.call(term);
  }
  return term as Term;
}

export function notATerm(value: unknown): ArgumentError {
  const advice = typeof value === "object" ? "; convert plain JavaScript with fromJS" : "";
  return new ArgumentError(`${describeNonTerm(value)} is not a term${advice}`, "not_a_term");
}

/**
 * The answer of a guard that `value` has failed. It throws for a term from a second copy of the
 * package, since `false` would be wrong, and `true` would promise a class and atoms that it lacks.
 */
export function refuseSecondCopy(value: unknown): false {
  if (typeof value !== "object" || value === null) return false;
  if (isInstance(value) || Array.isArray(value) || !isFromSecondCopy(value)) return false;
  const cure = "install it once, and load it through one kind of module";
  throw new ArgumentError(`the term was made by a second copy of beamterms; ${cure}`, "not_a_term");
}

export function walkTooDeep(): ArgumentError {
  return new ArgumentError(
    `the value contains itself, or is nested more than ${MAX_WALK_DEPTH} deep`,
    "too_deep",
  );
}

/** A few words for a value that is not a term. */
export function describeNonTerm(value: unknown): string {
  if (typeof value === "string") return "a string with a lone surrogate";
  if (typeof value === "function" || typeof value === "symbol") return `a ${typeof value}`;
  if (typeof value !== "object" || value === null) return String(value);
  if (isForeignTerm(value, (value as { readonly termType?: unknown }).termType)) {
    return "a term that was cloned, or made by a second copy of beamterms";
  }
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof name === "string" && name !== "" && name !== "Object"
    ? `an instance of ${name}`
    : "a plain object";
}

/** Throws if a container is given `undefined`, which lookups use to mean "absent". */
export function assertDefined(value: unknown, role: string): void {
  if (value === undefined) {
    throw new ArgumentError(`${role} cannot be undefined; use null for nil`, "not_a_term");
  }
}

/** The name of `value` if it is an atom, and otherwise `undefined`. */
export function atomNameOf(value: unknown): string | undefined {
  if (isInstance(value)) return value.termType === "atom" ? value.name : undefined;
  return value === null || typeof value === "boolean" ? String(value ?? "nil") : undefined;
}

/** The elements of `value` if it is a tuple of two, and otherwise `undefined`. */
export function pairElements(value: unknown): readonly Term[] | undefined {
  const isPair = isInstance(value) && value.termType === "tuple" && value.elements.length === 2;
  return isPair ? value.elements : undefined;
}
