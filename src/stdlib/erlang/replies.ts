// What the callback of `filtermap` returns, in `lists` and in `maps`.

import { wrongKind } from "../../terms/arguments.js";
import { pairElements } from "../../terms/kind.js";
import type { Tuple } from "../../terms/tuple.js";
import type { Reply } from "../enum/reduce.js";

/** `false` drops a value, `true` keeps it, and `{true, other}` keeps another in its place. */
export type Verdict = boolean | Reply<readonly [boolean, unknown]>;

/** The type of what `filtermap` keeps of a value of the type `T`, if its callback returns `R`. */
export type Kept<T, R> = R extends true
  ? T
  : R extends Tuple<readonly [unknown, infer U]> | readonly [unknown, infer U]
    ? U
    : never;

/** What a verdict keeps of `value`: a list of one value, or of none. */
export function keptBy(caller: string, verdict: unknown, value: unknown): unknown[] {
  if (typeof verdict === "boolean") return verdict ? [value] : [];
  const pair = Array.isArray(verdict) ? verdict : pairElements(verdict);
  if (pair?.length === 2 && pair[0] === true) return [pair[1]];
  throw wrongKind(caller, "the callback's result", "a boolean or {true, value}", verdict);
}
