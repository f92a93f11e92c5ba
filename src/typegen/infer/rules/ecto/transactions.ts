// Transactions, whose errors are the values of the rollbacks that happen inside them.
// The value of a rollback's effect is `{repo, reason}`, since a transaction stops only its own repo's.

import type { Context, Effect, Rule, Rules } from "../../interpreter/context.js";
import { escapes } from "../../values/input.js";
import { across, fits, join, mayEqual } from "../../values/join.js";
import { acrossTuples } from "../../values/lists.js";
import { EMPTY_MAP } from "../../values/maps.js";
import {
  atoms,
  BOOLEAN,
  isNothing,
  type Member,
  NOTHING,
  tagged,
  tuple,
  type Value,
} from "../../values/value.js";
import { gives } from "../common.js";
import { outcomeOf } from "./multi.js";

/** A failed statement or an inner transaction can abort one whose function never calls `rollback`. */
const ABORTED = atoms("rollback");

/** Notes that the code may roll back the transaction that it is in. */
export function noteRollback(cx: Context, repo: string, reason: Value): void {
  if (!isNothing(reason)) cx.effects.push({ kind: "rollback", value: tuple(atoms(repo), reason) });
}

/** Runs code that may not run at all, and takes the rollbacks of `repos` out of its effects. */
export function catchRollbacks(
  cx: Context,
  repos: Value,
  run: () => Value,
): { result: Value; rollbacks: Value } {
  const earlier = cx.effects.length;
  const result = cx.perhaps(run);
  const effects = cx.effects.splice(earlier);
  const reasonOf = ({ kind, value }: Effect): Value => {
    // Code that is not known may roll back too.
    if (kind !== "rollback") return kind === "unknown" ? value : NOTHING;
    return acrossTuples(value, 2, (repo, reason) => (fits(repo, repos) ? reason : NOTHING));
  };
  cx.effects.push(...effects.filter((one) => one.kind !== "rollback" || isNothing(reasonOf(one))));
  return { result, rollbacks: join(...effects.map(reasonOf)) };
}

/** `wrap` gives the result of the transaction, for that of its function. */
function transaction(repo: Value, wrap: (result: Value) => Value): Rule {
  return (cx, work, options = NOTHING) => {
    escapes(options);
    cx.effects.push({ kind: "other", value: NOTHING });
    return across(work, (member) => {
      if (member.kind !== "fun") return multiTransaction(cx, repo, member);
      const args = member.arity === 1 ? [repo] : [];
      const { result, rollbacks } = catchRollbacks(cx, repo, () => member.apply(args));
      return join(wrap(result), tagged("error", join(rollbacks, ABORTED)));
    });
  };
}

function multiTransaction(cx: Context, repo: Value, multi: Member): Value {
  const { result, rollbacks } = catchRollbacks(cx, repo, () =>
    outcomeOf(cx, [multi], repo, EMPTY_MAP),
  );
  // What is not known may be a function after all.
  if (multi.kind !== "struct") return cx.lost("a transaction of what is not known", result);
  // Ecto raises if a multi is rolled back by hand, unless the reason looks like a step's failure.
  const tuples = rollbacks.filter(({ kind }) => kind === "tuple");
  const failures = acrossTuples(tuples, 3, (...parts) => tagged("error", ...parts));
  return join(result, failures);
}

/** `transact` raises unless its function gives `{:ok, value}` or `{:error, reason}`. */
function asStatus(result: Value): Value {
  return acrossTuples(result, 2, (tag, value) =>
    across(atoms("ok", "error"), (one) => (mayEqual(tag, [one]) ? tuple([one], value) : NOTHING)),
  );
}

export function transactionRules(repo: string): Rules {
  return {
    "transaction/1 transaction/2": transaction(atoms(repo), (result) => tagged("ok", result)),
    "transact/1 transact/2": transaction(atoms(repo), asStatus),
    "rollback/1"(cx, reason) {
      noteRollback(cx, repo, reason);
      return NOTHING;
    },
    "in_transaction?/0": gives(BOOLEAN),
    "checkout/1 checkout/2"(cx, fun, options = NOTHING) {
      escapes(options);
      return cx.apply(fun);
    },
  };
}
