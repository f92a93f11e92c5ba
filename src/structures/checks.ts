// Checks of arguments for Range, Queue, Proplists, Enum and Kernel. A pipeline calls many of those
// on one line, so each error starts with its `caller`, such as `Enum.take`.

import type { ArgumentCode } from "../base/error-codes.js";
import { ArgumentError } from "../base/errors.js";
import { pairElements, termTypeOf } from "../terms/kind.js";
import { show } from "../terms/print/flat.js";
import type { Term, TermLike } from "../terms/term.js";
import { asTerm } from "../terms/term-like.js";

export function refusal(caller: string, reason: string, code?: ArgumentCode): ArgumentError {
  return new ArgumentError(`${caller}: ${reason}`, code);
}

/** The error for an argument of the wrong kind: `Enum.take: the amount must be an integer, not 1.5`. */
export function wrongKind(
  caller: string,
  role: string,
  wanted: string,
  value: unknown,
  code?: ArgumentCode,
): ArgumentError {
  return refusal(caller, `${role} must be ${wanted}, not ${show(value)}`, code);
}

/** Checks a callback up front, so that a mistake shows whether or not it would be called. */
export function checkCallback(caller: string, callback: unknown, role = "the callback"): void {
  if (typeof callback !== "function") throw wrongKind(caller, role, "a function", callback);
}

/**
 * A predicate's answer. Only a boolean is taken, because `0` and `""` are true in Elixir and false
 * in JavaScript, and either reading would surprise someone.
 */
export function passed(caller: string, answer: unknown): boolean {
  if (answer === true || answer === false) return answer;
  throw wrongKind(caller, "the predicate's result", "a boolean", answer);
}

/** An integer in either spelling, of at least `least` if that is given. */
export function integerArgument(
  caller: string,
  role: string,
  value: unknown,
  least?: 0 | 1,
): bigint {
  const integer = value as number | bigint;
  if (termTypeOf(value) === "integer" && (least === undefined || integer >= least)) {
    return BigInt(integer);
  }
  const wanted = least === undefined ? "an integer" : `an integer of at least ${least}`;
  throw wrongKind(caller, role, wanted, value);
}

/** The term that a value is compared by. A structure stands for its term. */
export function termArgument(caller: string, role: string, value: unknown): Term {
  if (typeof value !== "object" && termTypeOf(value) !== undefined) return value as Term;
  try {
    return asTerm(value as TermLike);
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw error;
    throw new ArgumentError(`${caller}: ${role} cannot be compared: ${error.message}`, error.code);
  }
}

/** The two parts of a tuple, or of the array that a schema reads a tuple as. */
export function pairArgument(
  caller: string,
  role: string,
  value: unknown,
): readonly [unknown, unknown] {
  const pair = Array.isArray(value) ? value : pairElements(value);
  if (pair?.length === 2) return pair as [unknown, unknown];
  throw wrongKind(caller, role, "a tuple or an array of two", value);
}
