// Order, hashes and keys take a structure, such as a `MapSet`, for the term that it stands for.
// Each looks for one only where it meets a value that is no term, so terms pay nothing for it.

import { ArgumentError } from "../base/errors.js";
import { cons } from "./improper-list.js";
import { isInstance, MAX_WALK_DEPTH, termOfStructure, walkTooDeep } from "./kind.js";
import { isTermThroughout } from "./parts.js";
import type { Term, TermLike } from "./term.js";
import { Tuple } from "./tuple.js";

/** A container whose children are being converted. */
interface Frame {
  readonly container: unknown;
  /** A copy of the children, of which those before `next` are converted. */
  readonly children: unknown[];
  next: number;
}

/**
 * `value` with each structure in it replaced by its term. A term is returned as it is. Throws for
 * anything else that is not a term.
 */
export function asTerm(value: TermLike): Term {
  if (isTermThroughout(value)) return value;
  const root: Frame = { container: [], children: [value], next: 0 };
  const stack = [root];
  while (root.next === 0) {
    const frame = stack[stack.length - 1]!;
    if (frame.next === frame.children.length) {
      stack.pop();
      const parent = stack[stack.length - 1]!;
      parent.children[parent.next++] = rebuilt(frame.container, frame.children as Term[]);
      continue;
    }
    const child = termOfStructure(frame.children[frame.next]);
    const children = copyOfChildren(child);
    if (children === undefined) frame.children[frame.next++] = child;
    else if (stack.push({ container: child, children, next: 0 }) > MAX_WALK_DEPTH)
      throw walkTooDeep();
  }
  return root.children[0] as Term;
}

/** Whether `asTerm` takes `value`. */
export function isTermLike(value: unknown): boolean {
  try {
    asTerm(value as TermLike);
    return true;
  } catch (error) {
    if (error instanceof ArgumentError) return false;
    throw error;
  }
}

/** The parts of a term that may not be terms yet. A map's keys always are. */
function copyOfChildren(term: Term): unknown[] | undefined {
  if (Array.isArray(term)) return term.slice();
  if (!isInstance(term)) return undefined;
  if (term.termType === "tuple") return term.elements.slice();
  if (term.termType === "improperList") return [...term.elements, term.tail];
  return term.termType === "map" ? term.values() : undefined;
}

function rebuilt(container: unknown, children: Term[]): Term {
  if (!isInstance(container)) return children;
  if (container.termType === "tuple") return new Tuple(children);
  let next = 0;
  if (container.termType === "map") return container.mapValues(() => children[next++] as Term);
  return cons(children.slice(0, -1), children.at(-1) as Term);
}
