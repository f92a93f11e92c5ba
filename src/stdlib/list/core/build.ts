// The functions that make one list out of several, or out of a count.

import { assertListLength } from "../../../structures/progression.js";
import { integerArgument, refusal } from "../../../terms/arguments.js";
import { ImproperList } from "../../../terms/improper-list.js";
import { MAX_WALK_DEPTH, walkTooDeep } from "../../../terms/kind.js";
import { everyPart } from "../../../terms/parts.js";
import type { Term } from "../../../terms/term.js";
import { append } from "../../enum/enumerable.js";
import { assertProper, cellsOf, properList, withTail } from "./cells.js";

const THE_RESULT = "the result";

/**
 * The type of the elements of `T` at any depth. It stops 16 deep, since a type may nest forever.
 */
export type Leaf<T, Depth extends unknown[] = []> = Term extends T
  ? T
  : T extends readonly (infer Inner)[]
    ? Depth["length"] extends 16
      ? never
      : Leaf<Inner, [...Depth, unknown]>
    : T;

export function duplicated<T>(caller: string, element: T, count: unknown): T[] {
  const length = integerArgument(caller, "the count", count, 0);
  assertListLength(caller, THE_RESULT, length);
  return new Array<T>(Number(length)).fill(element);
}

/** The elements of proper lists, one after another. `role` names each of the lists. */
export function joined(caller: string, lists: readonly unknown[], role: string): unknown[] {
  const parts = Array.from(lists, (list) => properList(caller, list, role));
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  assertListLength(caller, THE_RESULT, length);
  return parts.reduce<unknown[]>(append, []);
}

/** `[...elements | tail]`, for a tail that the caller gave, which can be any value. */
export function endingIn(caller: string, elements: readonly unknown[], tail: unknown): unknown {
  if (tail === undefined) throw refusal(caller, "the tail cannot be undefined", "not_a_term");
  const more = tail instanceof ImproperList ? tail.elements : tail;
  assertListLength(caller, THE_RESULT, elements.length + (Array.isArray(more) ? more.length : 0));
  return withTail(elements, tail);
}

/** Erlang's `++`. */
export function concatenated(caller: string, left: unknown, right: unknown): unknown {
  return endingIn(caller, properList(caller, left, "the first list").slice(), right);
}

export function flattened(caller: string, list: unknown, tail: unknown = []): unknown {
  const length = flatLength(caller, list) + cellsOf(caller, tail, "the tail").elements.length;
  assertListLength(caller, THE_RESULT, length);
  const leaves: unknown[] = [];
  const collect = (part: unknown): boolean => Array.isArray(part) || leaves.push(part) > 0;
  everyPart(list, collect, (part) => (Array.isArray(part) ? part : undefined));
  return withTail(leaves, tail);
}

/** A nested list that is being counted. */
interface Frame {
  readonly list: readonly unknown[];
  next: number;
  length: number;
  /** How many elements have been read in it, apart from those of lists that are remembered. */
  steps: number;
}

/** A list's length is remembered if it took this many steps, so that the table stays small. */
const STEPS_TO_REMEMBER = 256;

/**
 * How many elements a list has once it is flat. A few arrays that hold each other many times over
 * can stand for a huge list, so one that has been counted is not counted again.
 */
export function flatLength(caller: string, list: unknown): number {
  const known = new Map<unknown, number>();
  const outer: Frame[] = [];
  let frame: Frame = { list: properList(caller, list), next: 0, length: 0, steps: 0 };
  while (frame.next < frame.list.length || outer.length > 0) {
    if (frame.next === frame.list.length) {
      const inner = frame;
      frame = outer.pop()!;
      frame.length += inner.length;
      if (inner.steps >= STEPS_TO_REMEMBER) known.set(inner.list, inner.length);
      else frame.steps += inner.steps;
      continue;
    }
    const element = frame.list[frame.next++];
    frame.steps++;
    if (element instanceof ImproperList) assertProper(caller, element, "each nested list");
    const length = Array.isArray(element) ? known.get(element) : 1;
    if (length !== undefined) frame.length += length;
    else if (outer.push(frame) > MAX_WALK_DEPTH) {
      throw refusal(caller, walkTooDeep().message, "too_deep");
    } else frame = { list: element as unknown[], next: 0, length: 0, steps: 0 };
  }
  if (Number.isSafeInteger(frame.length)) return frame.length;
  throw refusal(caller, "the list has too many elements to count", "too_large");
}
