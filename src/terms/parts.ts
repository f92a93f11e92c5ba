import type { ExternalFun, LocalFun } from "./funs.js";
import type { Pid, Port, Reference } from "./identifiers.js";
import { isBytes, isInstance, MAX_WALK_DEPTH, notATerm, termTypeOf, walkTooDeep } from "./kind.js";
import type { NativeRecord } from "./native-record.js";
import type { Term } from "./term.js";

export type Opaque = Pid | Port | Reference | ExternalFun | LocalFun | NativeRecord;

const LOCAL_FUN = 0;
const EXTERNAL_FUN = 1;

/**
 * The fields that identify an opaque term, in the sequence in which the BEAM compares them.
 * Names stay text, which sorts as atoms do. A count precedes each run of varying length.
 */
export function identityOf(term: Opaque): readonly Term[] {
  switch (term.termType) {
    case "pid":
      return [term.serial, term.id, term.node, term.creation];
    case "port":
      return [term.node, term.creation, term.id];
    case "reference": {
      const words = term.id.slice(0, term.id.findLastIndex((word) => word !== 0) + 1);
      return [term.node, term.creation, words.length, ...words.reverse()];
    }
    case "externalFun":
      return [EXTERNAL_FUN, term.module, term.name, term.arity];
    case "localFun": {
      const { module, index, oldUniq, freeVars } = term;
      return [LOCAL_FUN, module, index, oldUniq, freeVars.length, freeVars];
    }
    case "nativeRecord":
      return [term.module, term.name, term.exported, term.fields.length, term.fields, term.values];
  }
}

/** What a term holds, or `undefined` if it can hold nothing. A map gives its keys and values. */
function childrenOf(term: unknown): readonly unknown[] | undefined {
  if (Array.isArray(term)) return term;
  if (!isInstance(term)) return undefined;
  switch (term.termType) {
    case "tuple":
      return term.elements;
    case "improperList":
      return [term.elements, term.tail];
    case "map": {
      const { keys, values } = term.ordered();
      return [keys, values];
    }
    case "atom":
    case "float":
    case "bitstring":
      return undefined;
    default:
      return identityOf(term);
  }
}

/** As `childrenOf`, without what was checked when the term was made, such as a map's keys. */
function uncheckedChildrenOf(term: unknown): readonly unknown[] | undefined {
  if (!isInstance(term)) return Array.isArray(term) ? term : undefined;
  if (term.termType === "map") return term.unordered().values;
  return term.termType === "tuple" || term.termType === "improperList"
    ? childrenOf(term)
    : undefined;
}

/**
 * Calls `visit` on a value and all that is in it, parents first and without the call stack, until
 * it returns false. Equal terms give equal sequences. `count` is the number of children, if any.
 */
export function everyPart(
  root: unknown,
  visit: (part: unknown, count: number | undefined) => boolean,
  open: (part: unknown) => readonly unknown[] | undefined = childrenOf,
): boolean {
  let run = open(root);
  if (!visit(root, run?.length)) return false;
  // The runs around this one, and where each goes on. Most keys are flat, and need none.
  let outer: { readonly run: readonly unknown[]; readonly next: number }[] | undefined;
  for (let next = 0; run !== undefined; ) {
    if (next === run.length) {
      const resumed = outer?.pop();
      run = resumed?.run;
      next = resumed?.next ?? 0;
      continue;
    }
    const part = run[next++];
    const children = typeof part === "object" ? open(part) : undefined;
    if (!visit(part, children?.length)) return false;
    if (children === undefined || children.length === 0) continue;
    outer ??= [];
    if (outer.push({ run, next }) > MAX_WALK_DEPTH) throw walkTooDeep();
    run = children;
    next = 0;
  }
  return true;
}

/** Whether a value can hold terms, as a container or a structure can. */
export function canNest(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (!isInstance(value)) return Array.isArray(value) || !isBytes(value);
  return value.termType !== "atom" && value.termType !== "float" && value.termType !== "bitstring";
}

/**
 * Whether `value` is a term all the way down. It does not read the keys of maps again, so maps that
 * are nested as keys are each checked once, and not once for every map around them.
 */
export function isTermThroughout(value: unknown): value is Term {
  if (!canNest(value)) return isTermPart(value);
  return isFlatTerm(value) || everyPart(value, isTermPart, uncheckedChildrenOf);
}

/** Whether a container is a tuple or a list of terms that hold nothing, as most such keys are. */
function isFlatTerm(container: unknown): boolean {
  const isTuple = isInstance(container) && container.termType === "tuple";
  const parts = isTuple ? container.elements : container;
  if (!Array.isArray(parts)) return false;
  for (let i = 0; i < parts.length; i++)
    if (canNest(parts[i]) || !isTermPart(parts[i])) return false;
  return true;
}

function isTermPart(part: unknown): boolean {
  return termTypeOf(part) !== undefined;
}

/** Throws unless `value` is a term all the way down. */
export function assertTerm(value: unknown): asserts value is Term {
  everyPart(value, assertPart, uncheckedChildrenOf);
}

function assertPart(part: unknown): true {
  if (!isTermPart(part)) throw notATerm(part);
  return true;
}

/** Whether a term is or holds a map that has a container for a key. */
export function holdsNestedKeys(term: Term): boolean {
  return canNest(term) && !isFlatTerm(term) && !everyPart(term, hasFlatKeys, uncheckedChildrenOf);
}

function hasFlatKeys(part: unknown): boolean {
  return !isInstance(part) || part.termType !== "map" || !part.unordered().keys.some(canNest);
}
