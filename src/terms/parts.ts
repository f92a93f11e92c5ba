import type { ExternalFun, LocalFun } from "./funs.js";
import type { Pid, Port, Reference } from "./identifiers.js";
import { isInstance, MAX_WALK_DEPTH, notATerm, termTypeOf, walkTooDeep } from "./kind.js";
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

/**
 * Calls `visit` on a value and all that is in it, parents first and without the call stack, until
 * it returns false. Equal terms give equal sequences. `count` is the number of children, if any.
 */
export function everyPart(
  root: unknown,
  visit: (part: unknown, count: number | undefined) => boolean,
): boolean {
  const runs: (readonly unknown[])[] = [[root]];
  const positions = [0];
  while (runs.length > 0) {
    const top = runs.length - 1;
    const position = positions[top]!++;
    if (position === runs[top]!.length) {
      runs.pop();
      positions.pop();
      continue;
    }
    const part = runs[top]![position];
    const children = childrenOf(part);
    if (!visit(part, children?.length)) return false;
    if (children === undefined) continue;
    if (runs.length > MAX_WALK_DEPTH) throw walkTooDeep();
    runs.push(children);
    positions.push(0);
  }
  return true;
}

/** Whether a term of this type can hold other terms. */
export function canNest(term: unknown): boolean {
  if (typeof term !== "object" || term === null) return false;
  if (!isInstance(term)) return Array.isArray(term);
  return term.termType !== "atom" && term.termType !== "float" && term.termType !== "bitstring";
}

/** Throws unless `value` is a term all the way down. */
export function assertTerm(value: unknown): asserts value is Term {
  if (canNest(value)) everyPart(value, assertPart);
  else assertPart(value);
}

function assertPart(part: unknown): true {
  if (termTypeOf(part) === undefined) throw notATerm(part);
  return true;
}
