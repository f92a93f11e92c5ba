// Transactions, whose errors are the values of the rollbacks that happen inside them.

import type { Context, Rule, Rules } from "../../interpreter/context.js";
import { escapes } from "../../values/input.js";
import { across, join } from "../../values/join.js";
import { acrossTuples } from "../../values/lists.js";
import { EMPTY_MAP } from "../../values/maps.js";
import {
  atoms,
  BOOLEAN,
  type Member,
  NOTHING,
  onlyAtom,
  tagged,
  type Value,
} from "../../values/value.js";
import { gives } from "../common.js";
import { outcomeOf } from "./multi.js";

/** A failed statement or an inner transaction can abort one whose function never calls `rollback`. */
const ABORTED = atoms("rollback");

/** Runs code, and takes the rollbacks out of its effects. Code that is not known may roll back too. */
function rollbacksIn(cx: Context, run: () => void): Value {
  const earlier = cx.effects.length;
  run();
  const effects = cx.effects.splice(earlier);
  cx.effects.push(...effects.filter(({ kind }) => kind !== "rollback"), {
    kind: "other",
    value: NOTHING,
  });
  return join(
    ...effects
      .filter(({ kind }) => kind === "rollback" || kind === "unknown")
      .map(({ value }) => value),
  );
}

/** `wrap` gives the result of the transaction, for that of its function. */
function transaction(repo: Value, wrap: (result: Value) => Value): Rule {
  return (cx, work, options = NOTHING) => {
    escapes(options);
    const ofMember = (member: Member): Value => {
      let result = NOTHING;
      const rollbacks = rollbacksIn(cx, () => {
        if (member.kind !== "fun") result = outcomeOf(cx, [member], repo, EMPTY_MAP);
        else result = wrap(cx.perhaps(() => member.apply(member.arity === 1 ? [repo] : [])));
      });
      // Ecto raises if a multi is rolled back by hand. What is not known may be a function after all.
      if (member.kind === "fun") return join(result, tagged("error", join(rollbacks, ABORTED)));
      return member.kind === "struct"
        ? result
        : cx.lost("a transaction of what is not known", result);
    };
    return across(work, ofMember);
  };
}

function asStatus(result: Value): Value {
  return acrossTuples(result, 2, (tag, value) =>
    join(
      ...["ok", "error"]
        .filter((name) => (onlyAtom(tag) ?? name) === name)
        .map((name) => tagged(name, value)),
    ),
  );
}

export const transactionRules = (repo: string): Rules => ({
  "transaction/1 transaction/2": transaction(atoms(repo), (result) => tagged("ok", result)),
  "transact/1 transact/2": transaction(atoms(repo), asStatus),
  "rollback/1"(cx, value) {
    cx.effects.push({ kind: "rollback", value });
    return NOTHING;
  },
  "in_transaction?/0": gives(BOOLEAN),
  "checkout/1 checkout/2": (cx, fun) => cx.apply(fun),
});
