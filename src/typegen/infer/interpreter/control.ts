// The special forms that bind, choose and handle exceptions.

import { argsOf, atomIn, type Clause, literal, type Syntax } from "../../../beam/syntax/tree.js";
import { escapes, want } from "../values/input.js";
import { atoms, INTEGER, isNothing, NOTHING, type Value } from "../values/value.js";
import { applyClauses, chooseArm, matchHead, rebind } from "./clauses.js";
import { evaluateFor } from "./comprehension.js";
import { conditionOf } from "./conditions.js";
import {
  armsOf,
  type Body,
  blockOf,
  clausesIn,
  type Form,
  headOf,
  ifElse,
  OTHERWISE,
  withoutBlocks,
} from "./forms.js";
import type { Frame } from "./frame.js";
import { assume, type Scope } from "./narrowing.js";

const TIMEOUT: Value = [...INTEGER, ...atoms("infinity")];

export const CONTROL_FORMS: Readonly<Record<string, Form>> = {
  __block__: evaluateBlock,
  "=": evaluateMatch,
  case(cx, [source, ...clauses], scope) {
    return chooseArm(cx, armsOf(cx, clauses), cx.evaluate(source!, scope), scope, source);
  },
  cond: evaluateCond,
  with: evaluateWith,
  for: evaluateFor,
  try: evaluateTry,
  receive: evaluateReceive,
  fn: (cx, clauses, scope) => closureOf(cx, clausesIn(clauses), new Map(scope)),
};

/** A block ends at the first step that never returns. */
function evaluateBlock(cx: Frame, steps: readonly Syntax[], scope: Scope): Value {
  let value = cx.evaluate(steps[0] ?? literal(null), scope);
  for (const step of steps.slice(1)) {
    if (isNothing(value)) break;
    value = cx.evaluate(step, scope);
  }
  return value;
}

function evaluateMatch(cx: Frame, [pattern, source]: readonly Syntax[], scope: Scope): Value {
  const head = { patterns: [pattern!], guards: [] };
  const { yes } = matchHead(cx, head, cx.evaluate(source!, scope), scope);
  rebind(source!, yes, scope);
  return assumeMatched(cx, pattern!, source!, scope) ? yes : NOTHING;
}

/**
 * After `true = condition` or `true <- condition`, narrows the variables of the condition in place.
 * It gives false if the condition cannot hold.
 */
function assumeMatched(cx: Frame, pattern: Syntax, source: Syntax, scope: Scope): boolean {
  return atomIn(pattern) !== "true" || assume(conditionOf(source), scope, cx.project);
}

function evaluateCond(cx: Frame, [first, ...others]: readonly Syntax[], scope: Scope): Value {
  if (first?.kind !== "clause") return NOTHING;
  const ifTruthy: Body = (inner) => cx.evaluate(first.body, inner);
  const ifFalsy: Body = (inner) => evaluateCond(cx, others, inner);
  return ifElse(cx, first.patterns[0]!, new Map(scope), ifTruthy, ifFalsy);
}

function closureOf(cx: Frame, clauses: readonly Clause[], captured: Scope): Value {
  let hasEscaped = false;
  const apply = (args: readonly Value[]): Value => {
    if (!cx.isWithinLimits && !hasEscaped) {
      // The body is not read, and may do anything with what it has captured.
      hasEscaped = true;
      escapes(...captured.values());
    }
    return cx.withinLimits(args, () => applyClauses(cx, clauses, args, captured));
  };
  return [{ kind: "fun", arity: clauses[0]!.patterns.length, apply }];
}

function evaluateReceive(cx: Frame, args: readonly Syntax[], scope: Scope): Value {
  cx.effects.push({ kind: "other", value: NOTHING });
  const arms = armsOf(cx, args);
  const onMessage = (): Value => chooseArm(cx, arms, cx.lost("a message"), scope);
  const [after] = clausesIn(blockOf(args, "after"));
  if (after === undefined) return onMessage();
  want(cx.evaluate(after.patterns[0]!, scope), TIMEOUT);
  return cx.either(onMessage, () => cx.evaluate(after.body, new Map(scope)));
}

function evaluateWith(cx: Frame, args: readonly Syntax[], outer: Scope): Value {
  const handlers = blockOf(args, "else");
  const steps = withoutBlocks(args, "else");
  const otherwise: Body = (_, unmatched) =>
    handlers === undefined ? unmatched : chooseArm(cx, armsOf(cx, handlers), unmatched, outer);
  /** The result of the steps from position `i` on. The last step is the body. */
  const from = (i: number, scope: Scope): Value => {
    const [left, source = steps[i]!] = argsOf(steps[i], "<-") ?? [];
    const value = cx.evaluate(source, scope);
    if (i === steps.length - 1 || isNothing(value)) return value;
    if (left === undefined) return from(i + 1, scope);
    const onward: Body = (inner) =>
      assumeMatched(cx, left, source, inner) ? from(i + 1, inner) : NOTHING;
    const arms = [
      { ...headOf(left), body: onward },
      { ...OTHERWISE, body: otherwise },
    ];
    return chooseArm(cx, arms, value, scope, source);
  };
  return from(0, new Map(outer));
}

function evaluateTry(cx: Frame, args: readonly Syntax[], scope: Scope): Value {
  const [body] = withoutBlocks(args, "rescue", "catch", "else", "after");
  const [onValue, cleanUp] = [blockOf(args, "else"), blockOf(args, "after")];
  const attempt = (): Value => {
    const value = cx.evaluate(body!, new Map(scope));
    return onValue === undefined ? value : chooseArm(cx, armsOf(cx, onValue), value, scope);
  };
  const handlers = [...clausesIn(blockOf(args, "rescue")), ...clausesIn(blockOf(args, "catch"))];
  const handle = (clause: Clause) => (): Value => {
    const caught = clause.patterns.map(() => cx.lost("what is raised or thrown"));
    return applyClauses(cx, [clause], caught, scope);
  };
  const result = cx.either(attempt, ...handlers.map(handle));
  if (cleanUp !== undefined) cx.evaluate(cleanUp[0]!, new Map(scope));
  return result;
}
