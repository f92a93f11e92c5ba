// Elixir has most constructors twice: one gives `{:ok, value}` or `{:error, reason}`, and its twin
// gives the value or raises. Both are made here from one outcome.

import { refusal } from "../../terms/arguments.js";
import { type Atom, atom } from "../../terms/atom.js";
import type { TermMap } from "../../terms/map/term-map.js";
import { show } from "../../terms/print/flat.js";
import { Tuple } from "../../terms/tuple.js";

/** `{:ok, value}`. */
export type Ok<Value = TermMap> = Tuple<readonly [Atom<"ok">, Value]>;
/** `{:error, reason}`. */
export type Failed<Reason extends string> = Tuple<readonly [Atom<"error">, Atom<Reason>]>;

/** `{:ok, value}` or `{:error, reason}`. */
export type Result<Reason extends string, Value = TermMap> = Ok<Value> | Failed<Reason>;

/** A value, or the name of the reason why there is none. */
export type Outcome<Reason extends string, Value = TermMap> = { readonly value: Value } | Reason;

export function ok<Value>(value: Value): Ok<Value> {
  return new Tuple([atom("ok"), value] as const);
}

export function failed<Reason extends string>(reason: Reason): Failed<Reason> {
  return new Tuple([atom("error"), atom(reason) as Atom<Reason>] as const);
}

export function tagged<Reason extends string, Value>(
  outcome: Outcome<Reason, Value>,
): Result<Reason, Value> {
  return typeof outcome === "string" ? failed(outcome) : ok(outcome.value);
}

/** The value. If there is none, the error shows those of the caller's `inputs` that were given. */
export function orThrow<Value>(
  caller: string,
  outcome: Outcome<string, Value>,
  ...inputs: readonly unknown[]
): Value {
  if (typeof outcome !== "string") return outcome.value;
  const given = inputs.filter((input) => input !== undefined).map((input) => show(input));
  throw refusal(caller, `cannot take ${given.join(", ")}; the reason is :${outcome}`);
}
