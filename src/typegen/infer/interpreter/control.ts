// The special forms that choose or repeat.

import {
  argsOf,
  atomIn,
  type Clause,
  call,
  literal,
  pairsIn,
  type Syntax,
} from "../../../beam/syntax/tree.js";
import { escapes, want } from "../values/input.js";
import { join } from "../values/join.js";
import { elementsOf } from "../values/lists.js";
import { atoms, INTEGER, isNothing, list, listOf, NOTHING, type Value } from "../values/value.js";
import { type Arm, applyClauses, armOf, chooseArm, matchHead, rebind } from "./clauses.js";
import { conditionOf, type Head } from "./conditions.js";
import type { Frame } from "./frame.js";
import { assume, type Scope } from "./narrowing.js";
import { ANY } from "./patterns.js";

export type Form = (cx: Frame, args: readonly Syntax[], scope: Scope) => Value;

const TIMEOUT: Value = [...INTEGER, ...atoms("infinity")];
const TESTED: Syntax = { kind: "variable", name: "tested" };
const OTHERWISE: Head = { patterns: [ANY], guards: [] };
const IF_FALSY: Head = {
  patterns: [TESTED],
  guards: [
    call(
      "erlang",
      "orelse",
      [false, null].map((one) => call("erlang", "=:=", [TESTED, literal(one)])),
    ),
  ],
};

export const CONTROL_FORMS: Readonly<Record<string, Form>> = {
  __block__(cx, steps, scope) {
    let value = cx.evaluate(steps[0] ?? literal(null), scope);
    for (const step of steps.slice(1)) if (!isNothing(value)) value = cx.evaluate(step, scope);
    return value;
  },
  "="(cx, [pattern, source], scope) {
    const { yes } = matchHead(
      cx,
      { patterns: [pattern!], guards: [] },
      cx.evaluate(source!, scope),
      scope,
    );
    rebind(source!, yes, scope);
    return atomIn(pattern) === "true" && !assume(conditionOf(source!), scope, cx.project)
      ? NOTHING
      : yes;
  },
  case(cx, [source, ...clauses], scope) {
    return chooseArm(cx, armsOf(cx, clauses), cx.evaluate(source!, scope), scope, source);
  },
  cond: function cond(cx, [first, ...others], scope): Value {
    if (first?.kind !== "clause") return NOTHING;
    const otherwise = (inner: Scope): Value => cond(cx, others, inner);
    return ifElse(
      cx,
      first.patterns[0]!,
      new Map(scope),
      (inner) => cx.evaluate(first.body, inner),
      otherwise,
    );
  },
  with: evaluateWith,
  for: evaluateFor,
  try: evaluateTry,
  receive: evaluateReceive,
  fn: (cx, clauses, scope) => closureOf(cx, clauses as Clause[], new Map(scope)),
};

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
  const arms = armsOf(
    cx,
    args.filter(({ kind }) => kind === "clause"),
  );
  const onMessage = (): Value => chooseArm(cx, arms, cx.lost("a message"), scope);
  const [after] = (blockOf(args, "after") ?? []) as Clause[];
  if (after === undefined) return onMessage();
  want(cx.evaluate(after.patterns[0]!, scope), TIMEOUT);
  return cx.either(onMessage, () => cx.evaluate(after.body, new Map(scope)));
}

function armsOf(cx: Frame, clauses: readonly Syntax[]): Arm[] {
  return clauses.map((clause) => armOf(cx, clause as Clause));
}

/** The contents of a block such as `else`, or of an option such as `into`. */
function blockOf(args: readonly Syntax[], name: string): readonly Syntax[] | undefined {
  return args.map((arg) => argsOf(arg, name)).find((block) => block !== undefined);
}

function withoutBlocks(args: readonly Syntax[], ...names: string[]): Syntax[] {
  return args.filter((arg) => arg.kind !== "form" || !names.includes(arg.name));
}

type Body = Arm["body"];

function ifElse(cx: Frame, test: Syntax, scope: Scope, ifTruthy: Body, ifFalsy: Body): Value {
  const arms = [
    { ...IF_FALSY, body: ifFalsy },
    { ...OTHERWISE, body: ifTruthy },
  ];
  return chooseArm(cx, arms, cx.evaluate(test, scope), scope, test);
}

/** The left side of `<-`. */
function headOf(left: Syntax): Head {
  const [pattern = left, ...guards] = argsOf(left, "when") ?? [];
  return { patterns: [pattern], guards };
}

function evaluateWith(cx: Frame, args: readonly Syntax[], outer: Scope): Value {
  const handlers = blockOf(args, "else");
  const steps = withoutBlocks(args, "else");
  const otherwise: Body = (_, unmatched) =>
    handlers === undefined ? unmatched : chooseArm(cx, armsOf(cx, handlers), unmatched, outer);
  const from = (i: number, scope: Scope): Value => {
    const [left, source = steps[i]!] = argsOf(steps[i], "<-") ?? [];
    const value = cx.evaluate(source, scope);
    if (i === steps.length - 1 || isNothing(value)) return value;
    if (left === undefined) return from(i + 1, scope);
    const onward: Body = (inner) =>
      atomIn(left) === "true" && !assume(conditionOf(source), inner, cx.project)
        ? NOTHING
        : from(i + 1, inner);
    return chooseArm(
      cx,
      [
        { ...headOf(left), body: onward },
        { ...OTHERWISE, body: otherwise },
      ],
      value,
      scope,
      source,
    );
  };
  return from(0, new Map(outer));
}

function evaluateFor(cx: Frame, args: readonly Syntax[], outer: Scope): Value {
  const option = (name: string): Value | undefined => {
    const [node] = blockOf(args, name) ?? [];
    return node && cx.evaluate(node, outer);
  };
  const [into, initial] = [option("into"), option("reduce")];
  const parts = withoutBlocks(args, "into", "reduce", "uniq");
  const clauses = parts.filter(({ kind }) => kind === "clause");
  const qualifiers = parts.slice(0, -Math.max(1, clauses.length));
  const loop = (body: (scope: Scope) => Value): Value =>
    comprehend(cx, qualifiers, new Map(outer), body);
  if (initial !== undefined) {
    return cx.repeat(initial, (accumulator) =>
      loop((scope) => chooseArm(cx, armsOf(cx, clauses), accumulator, scope)),
    );
  }
  const results = listOf(loop((scope) => cx.evaluate(parts.at(-1)!, scope)));
  return into === undefined ? results : cx.call("Elixir.Enum", "into", [results, into]);
}

/** What the body gives for the elements that pass the generators and the filters. */
function comprehend(
  cx: Frame,
  [first, ...others]: readonly Syntax[],
  scope: Scope,
  body: (scope: Scope) => Value,
): Value {
  if (first === undefined) return body(scope);
  let results = NOTHING;
  // An element that is skipped gives no result, yet its branch does not raise.
  const skip: Body = () => list([]);
  const onward: Body = (inner) => {
    results = join(results, comprehend(cx, others, inner, body));
    return list([]);
  };
  const generator = generatorOf(cx, first, scope);
  if (generator === undefined) {
    ifElse(cx, first, scope, onward, skip);
    return results;
  }
  const arms = [{ ...generator.head, body: onward }];
  if (isFilter(generator.head)) arms.push({ ...OTHERWISE, body: skip });
  cx.perhaps(() => chooseArm(cx, arms, generator.elements, scope));
  return results;
}

/** Whether a generator is meant to skip elements, as `{:ok, x} <- results` is and `{k, v} <- pairs` is not. */
function isFilter({ patterns: [pattern], guards }: Head): boolean {
  const isConstant = (node: Syntax): boolean =>
    node.kind === "literal" || argsOf(node, "^") !== undefined;
  const parts = argsOf(pattern, "{}") ?? pairsIn(pattern).map(([, value]) => value);
  return guards.length > 0 || [pattern!, ...parts].some(isConstant);
}

function generatorOf(
  cx: Frame,
  node: Syntax,
  scope: Scope,
): { head: Head; elements: Value } | undefined {
  const [left, source] = argsOf(node, "<-") ?? [];
  if (left && source)
    return { head: headOf(left), elements: elementsOf(cx.evaluate(source, scope)) };
  // The compiler has made `<<a, b <- bits>>` into `<<(<<a, b>> <- bits)>>`.
  const [pattern, bits] = argsOf(argsOf(node, "<<>>")?.[0], "<-") ?? [];
  if (pattern === undefined || bits === undefined) return undefined;
  return {
    head: headOf(pattern),
    elements: cx.lost("a part of a bitstring", cx.evaluate(bits, scope)),
  };
}

function evaluateTry(cx: Frame, args: readonly Syntax[], scope: Scope): Value {
  const [body] = withoutBlocks(args, "rescue", "catch", "else", "after");
  const [onValue, cleanUp] = [blockOf(args, "else"), blockOf(args, "after")];
  const attempt = (): Value => {
    const value = cx.evaluate(body!, new Map(scope));
    return onValue === undefined ? value : chooseArm(cx, armsOf(cx, onValue), value, scope);
  };
  const handlers = [
    ...(blockOf(args, "rescue") ?? []),
    ...(blockOf(args, "catch") ?? []),
  ] as Clause[];
  const handle = (clause: Clause) => (): Value => {
    const caught = clause.patterns.map(() => cx.lost("what is raised or thrown"));
    return applyClauses(cx, [clause], caught, scope);
  };
  const result = cx.either(attempt, ...handlers.map(handle));
  if (cleanUp !== undefined) cx.evaluate(cleanUp[0]!, new Map(scope));
  return result;
}
