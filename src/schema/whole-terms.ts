// Terms that a schema handles whole, without converting their parts: the values of `s.term`,
// literals and fallbacks.

import { ArgumentError } from "../base/errors.js";
import { BYTE_ARRAY_BYTES, OBJECT_BYTES } from "../base/heap-sizes.js";
import { Bitstring } from "../terms/bitstring.js";
import { isAtom, isTerm } from "../terms/guards.js";
import { hideStructs } from "../terms/hidden-structs.js";
import { ImproperList } from "../terms/improper-list.js";
import { isBytes, termTypeOf } from "../terms/kind.js";
import { mapOfOrdered, TermMap } from "../terms/map/term-map.js";
import { strictEqual } from "../terms/order.js";
import { canNest, everyPart } from "../terms/parts.js";
import type { Term } from "../terms/term.js";
import { Tuple } from "../terms/tuple.js";
import type { Context } from "./context.js";
import { arrayBytes, type Convert } from "./converter.js";
import { MISMATCH } from "./failure.js";

/** The time of visiting one part of a term, in the unit of `Context.waste`. */
const VISIT_COST = 4;
/** Checking this many characters or bytes of a binary takes about as long as visiting one part. */
const LENGTH_PER_VISIT = 32;

/** Accepts any term, and returns it unchanged. */
export function anyTerm(input: unknown, context: Context): unknown {
  if (context.isRootTerm) return input === undefined ? MISMATCH : input;
  if (!canNest(input)) return termTypeOf(input) === undefined ? MISMATCH : input;
  if (context.depth === 0) return isTerm(input) ? input : MISMATCH;
  // Each level of a recursion could check everything below it again, in quadratic time. In reading,
  // the whole term is checked once instead, from its root.
  context.isRootTerm ??= isTerm(context.root);
  return context.isRootTerm || checkCounting(input, context) ? input : MISMATCH;
}

/** Accepts any term, and returns it with its structs' fields hidden from `console.log` and JSON. */
export function untypedTerm(input: unknown, context: Context): unknown {
  const term = anyTerm(input, context);
  return term === MISMATCH ? term : hideWithin(term as Term, context);
}

export function hideWithin(term: Term, context: Context): Term {
  if (typeof term !== "object" || isAtom(term)) return term;
  const { budget } = context;
  if (context.depth > 0 && context.unions > 0) {
    // Each level of a recursion may try a member that walks everything below it, so cache the
    // walks.
    context.hidden ??= new Map();
    return hideStructs(term, budget, context.hidden);
  }
  const before = budget.spent;
  const hidden = hideStructs(term, budget);
  // A union refunds these bytes if it abandons this member.
  context.spent += budget.spent - before;
  return hidden;
}

/** Whether `value` is a term. The time of the check, multiplied by `times`, is charged as waste. */
export function checkCounting(value: unknown, context: Context, times = 1): boolean {
  let visits = 0;
  const visit = (part: unknown): boolean => {
    visits += typeof part === "string" || isBytes(part) ? 1 + part.length / LENGTH_PER_VISIT : 1;
    return termTypeOf(part) !== undefined;
  };
  let isValid = false;
  try {
    isValid = everyPart(value, visit, partsOf);
  } catch (error) {
    // `everyPart` throws `ArgumentError` for a value that contains itself, which is not a term.
    if (!(error instanceof ArgumentError)) throw error;
  }
  context.waste(Math.ceil(visits * VISIT_COST * times));
  return isValid;
}

/**
 * A container's contents, in any order. Sorting a large map only to count its parts would be slow.
 */
function partsOf(term: unknown): readonly unknown[] | undefined {
  if (Array.isArray(term)) return term;
  if (term instanceof Tuple) return term.elements;
  if (term instanceof ImproperList) return [term.elements, term.tail];
  if (!(term instanceof TermMap)) return undefined;
  const { keys, values } = term.unordered();
  return [keys, values];
}

/** Accepts only a term that is strictly equal to `value`, and returns a copy of `value`. */
export function exactly(value: Term): Convert {
  if (isAtom(value)) return (input) => (input === value ? value : MISMATCH);
  const type = termTypeOf(value);
  let size = 0;
  everyPart(value, () => ++size > 0, partsOf);
  // `strictEqual` needs valid terms. The check of the input stops after as many parts as the
  // literal has, however large the input is.
  const isSmallTerm = (input: unknown): input is Term => {
    let left = size;
    return everyPart(input, (part) => left-- > 0 && termTypeOf(part) !== undefined, partsOf);
  };
  return (input, context) =>
    termTypeOf(input) === type &&
    (size === 1 || isSmallTerm(input)) &&
    strictEqual(input as Term, value)
      ? copyTerm(value, context)
      : MISMATCH;
}

/**
 * Copies `term`, so that the copy shares no array and no bytes with it. Opaque terms, such as funs,
 * are not copied.
 */
export function copyTerm(term: Term, context?: Context): Term {
  if (typeof term !== "object" || isAtom(term)) return term;
  // Each new container starts with a new array of the old parts, which are copied afterwards.
  const pending: Term[][] = [];
  const copyParts = (parts: readonly Term[]): Term[] => {
    context?.spend(OBJECT_BYTES + arrayBytes(parts.length));
    const copy = parts.slice();
    pending.push(copy);
    return copy;
  };
  const copyBytes = (bytes: Uint8Array): Uint8Array => {
    context?.spend(BYTE_ARRAY_BYTES + bytes.length);
    // A Buffer's own `slice` does not copy.
    return Uint8Array.prototype.slice.call(bytes);
  };
  const copySurface = (part: Term): Term => {
    if (Array.isArray(part)) return copyParts(part);
    if (isBytes(part)) return copyBytes(part);
    if (part instanceof Tuple) return new Tuple(copyParts(part.elements));
    if (part instanceof Bitstring) return new Bitstring(copyBytes(part.bytes), part.bitLength);
    if (part instanceof ImproperList) {
      return new ImproperList(copyParts(part.elements), copySurface(part.tail));
    }
    if (!(part instanceof TermMap)) return part;
    const { keys, values } = part.ordered();
    return mapOfOrdered({ keys: copyParts(keys), values: copyParts(values) });
  };
  const copy = copySurface(term);
  for (let parts = pending.pop(); parts !== undefined; parts = pending.pop()) {
    for (let i = 0; i < parts.length; i++) parts[i] = copySurface(parts[i] as Term);
  }
  return copy;
}
