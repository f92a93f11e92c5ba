// What the special forms share: reading their blocks and clauses, and choosing by truthiness.

import { argsOf, type Clause, call, literal, type Syntax } from "../../../beam/syntax/tree.js";
import type { Value } from "../values/value.js";
import { type Arm, armOf, chooseArm } from "./clauses.js";
import type { Head } from "./conditions.js";
import type { Frame } from "./frame.js";
import type { Scope } from "./narrowing.js";
import { ANY } from "./patterns.js";

/** Evaluates a special form, given its arguments. */
export type Form = (cx: Frame, args: readonly Syntax[], scope: Scope) => Value;

/** The head of a last clause, which takes anything. */
export const OTHERWISE: Head = { patterns: [ANY], guards: [] };

const TESTED: Syntax = { kind: "variable", name: "tested" };
const IS_FALSE = call("erlang", "=:=", [TESTED, literal(false)]);
const IS_NIL = call("erlang", "=:=", [TESTED, literal(null)]);
/** `tested when tested in [false, nil]`, which is the first clause that `if` expands to. */
const IF_FALSY: Head = {
  patterns: [TESTED],
  guards: [call("erlang", "orelse", [IS_FALSE, IS_NIL])],
};

export function clausesIn(nodes: readonly Syntax[] = []): Clause[] {
  return nodes.filter((node) => node.kind === "clause");
}

export function armsOf(cx: Frame, nodes: readonly Syntax[]): Arm[] {
  return clausesIn(nodes).map((clause) => armOf(cx, clause));
}

/** The contents of a block such as `else`, or of an option such as `into`. */
export function blockOf(args: readonly Syntax[], name: string): readonly Syntax[] | undefined {
  return args.map((arg) => argsOf(arg, name)).find((block) => block !== undefined);
}

export function withoutBlocks(args: readonly Syntax[], ...names: string[]): Syntax[] {
  return args.filter((arg) => arg.kind !== "form" || !names.includes(arg.name));
}

export type Body = Arm["body"];

export function ifElse(
  cx: Frame,
  test: Syntax,
  scope: Scope,
  ifTruthy: Body,
  ifFalsy: Body,
): Value {
  const arms = [
    { ...IF_FALSY, body: ifFalsy },
    { ...OTHERWISE, body: ifTruthy },
  ];
  return chooseArm(cx, arms, cx.evaluate(test, scope), scope, test);
}

/** The left side of `<-`. */
export function headOf(left: Syntax): Head {
  const [pattern = left, ...guards] = argsOf(left, "when") ?? [];
  return { patterns: [pattern], guards };
}
