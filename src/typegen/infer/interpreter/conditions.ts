// What a guard or the condition of an `if` says of the variables in it.

import { argsOf, atomIn, type Call, type Clause, type Syntax } from "../../../beam/syntax/tree.js";
import { isAtom } from "../../../terms/guards.js";
import type { IntegerType } from "../../model.js";
import { constant, FALSY, hasAtom, keyOf } from "../values/value.js";
import { KIND_TESTS, type Test } from "./tests.js";

export type Condition =
  | { readonly kind: "and" | "or"; readonly left: Condition; readonly right: Condition }
  | { readonly kind: "not"; readonly inner: Condition }
  | { readonly kind: "test"; readonly variable: string; readonly test: Test }
  /** It may or may not hold, whatever the variables are. */
  | { readonly kind: "other" };

/** A clause without its body. */
export type Head = Pick<Clause, "patterns" | "guards">;

const OTHER: Condition = { kind: "other" };

export function not(inner: Condition): Condition {
  return inner.kind === "not" ? inner.inner : { kind: "not", inner };
}

/** The condition under which an expression is truthy. */
export function conditionOf(node: Syntax): Condition {
  if (node.kind === "variable") {
    return not({ kind: "test", variable: node.name, test: { constants: FALSY } });
  }
  const [bound] = argsOf(node, "=") ?? [];
  if (bound?.kind === "variable") return conditionOf(bound);
  const [subject, ...clauses] = argsOf(node, "case") ?? [];
  if (subject !== undefined) return ofBooleanCase(subject, clauses as Clause[]);
  const [only, ...more] = argsOf(node, "__block__") ?? [];
  return only !== undefined && more.length === 0 ? conditionOf(only) : ofCall(node, conditionOf);
}

/** The condition under which a clause's guards let it match. Any one of them is enough. */
export function guardOf(guards: readonly Syntax[]): Condition | undefined {
  const ofGuard = (node: Syntax): Condition => {
    const several = argsOf(node, "when");
    return several === undefined ? ofCall(node, ofGuard) : guardOf(several)!;
  };
  const [first, ...others] = guards.map(ofGuard);
  return first && others.reduce((left, right) => ({ kind: "or", left, right }), first);
}

function ofCall(node: Syntax, ofOperand: (node: Syntax) => Condition): Condition {
  if (node.kind !== "call" || node.module !== "erlang") return OTHER;
  const [first, second] = node.args as [Syntax, Syntax];
  switch (node.name) {
    case "andalso":
    case "and":
      return (
        ofRange(first, second) ?? { kind: "and", left: ofOperand(first), right: ofOperand(second) }
      );
    case "orelse":
    case "or":
      return either(ofOperand(first), ofOperand(second));
    case "not":
      return not(ofOperand(first));
    case "==":
    case "=:=":
      return ofEquality(node);
    case "/=":
    case "=/=":
      return not(ofEquality(node));
    default: {
      const test = KIND_TESTS.get(node.name);
      if (test === undefined || first.kind !== "variable") return OTHER;
      const tested: Condition = { kind: "test", variable: first.name, test };
      // `is_function/2` also tests the arity.
      return second === undefined ? tested : { kind: "and", left: tested, right: OTHER };
    }
  }
}

/** `is_integer(x) and x > 0`, or what `x in 1..9` expands to, as one test. */
function ofRange(check: Syntax, comparisons: Syntax): Condition | undefined {
  const [subject] = isErlangCall(check, "is_integer") ? check.args : [];
  if (subject?.kind !== "variable") return undefined;
  const bounds = boundsOf(comparisons, subject.name);
  const isEmpty = bounds?.min !== undefined && bounds.max !== undefined && bounds.min > bounds.max;
  if (bounds === undefined || isEmpty) return undefined;
  return { kind: "test", variable: subject.name, test: { range: { kind: "integer", ...bounds } } };
}

type Bounds = Pick<IntegerType, "min" | "max">;

/** The bounds that an expression puts on an integer, if it does nothing else. */
function boundsOf(node: Syntax, variable: string): Bounds | undefined {
  if (isErlangCall(node, "andalso")) {
    const [lower, upper] = node.args.map((arg) => boundsOf(arg, variable));
    const isPair = lower && upper && lower.max === undefined && upper.min === undefined;
    return isPair ? { min: lower.min, max: upper.max } : undefined;
  }
  if (node.kind !== "call" || node.module !== "erlang") return undefined;
  const [subject, limit] = node.args;
  const isLimit = limit?.kind === "literal" && Number.isSafeInteger(limit.value);
  if (subject?.kind !== "variable" || subject.name !== variable || !isLimit) return undefined;
  const n = BigInt(limit.value as number);
  const bounds: Record<string, Bounds> = {
    ">": { min: n + 1n },
    ">=": { min: n },
    "<": { max: n - 1n },
    "=<": { max: n },
  };
  return bounds[node.name];
}

function isErlangCall<Name extends string>(
  node: Syntax,
  name: Name,
): node is Call & { readonly name: Name } {
  return node.kind === "call" && node.module === "erlang" && node.name === name;
}

/** `x in [...]` expands to a chain of comparisons, which become one test. */
function either(left: Condition, right: Condition): Condition {
  if (left.kind === "test" && right.kind === "test" && left.variable === right.variable) {
    if ("constants" in left.test && "constants" in right.test) {
      return { ...left, test: { constants: [...left.test.constants, ...right.test.constants] } };
    }
  }
  return { kind: "or", left, right };
}

function ofEquality({ name, args }: Call): Condition {
  const [first, second] = args as [Syntax, Syntax];
  const [subject, literal] = first.kind === "literal" ? [second, first] : [first, second];
  if (literal.kind !== "literal") return OTHER;
  const module = atomIn(literal);
  if (isErlangCall(subject, "map_get") && module !== undefined) {
    // This is the last step of `is_struct/2`.
    const [key, struct] = subject.args;
    if (atomIn(key) !== "__struct__" || struct?.kind !== "variable") return OTHER;
    return { kind: "test", variable: struct.name, test: { module } };
  }
  const constants = constant(literal.value);
  // `1.0 == 1` holds, so only a strict comparison tells which number a variable is.
  const isStrict = name === "=:=" || name === "=/=";
  const isDecisive = isStrict || isAtom(literal.value) || typeof literal.value === "string";
  if (subject.kind !== "variable" || !isDecisive || keyOf(constants[0]!) === undefined)
    return OTHER;
  return { kind: "test", variable: subject.name, test: { constants } };
}

/**
 * For a `case` that only asks whether its subject is truthy, as `if`, `&&`, `or` and `!` expand to:
 * the position of the clause for a truthy subject, and of the one for a falsy subject.
 */
export function sidesOf(clauses: readonly Head[]): { truthy: number; falsy: number } | undefined {
  const positionOf = (name: string): number =>
    clauses.findIndex(
      ({ patterns, guards }) => guards.length === 0 && atomIn(patterns[0]) === name,
    );
  const [truthy, falsy] = [positionOf("true"), positionOf("false")];
  if (truthy !== -1 && falsy !== -1) return { truthy, falsy };
  const [first, second] = clauses;
  const takesTheRest = second?.patterns[0]?.kind === "variable" && second.guards.length === 0;
  return takesTheRest && takesFalsy(first!) ? { truthy: 1, falsy: 0 } : undefined;
}

/** Whether a head is `x when x in [false, nil]`. */
function takesFalsy({ patterns: [pattern], guards }: Head): boolean {
  const guard = guardOf(guards);
  if (guard?.kind !== "test" || pattern?.kind !== "variable") return false;
  if (guard.variable !== pattern.name || !("constants" in guard.test)) return false;
  const { constants } = guard.test;
  return constants.length === 2 && hasAtom(constants, "false") && hasAtom(constants, "nil");
}

/** The condition of a `case` that `!`, `&&`, `||`, `and` or `or` has expanded to. */
function ofBooleanCase(subject: Syntax, clauses: readonly Clause[]): Condition {
  const sides = sidesOf(clauses);
  if (sides === undefined) return OTHER;
  const others = clauses.filter((_, i) => i !== sides.truthy && i !== sides.falsy);
  if (!others.every(raises)) return OTHER;
  const tested = conditionOf(subject);
  const [ifTruthy, ifFalsy] = [clauses[sides.truthy]!, clauses[sides.falsy]!];
  const [truthyGives, falsyGives] = [truthOf(ifTruthy, true), truthOf(ifFalsy, false)];
  if (truthyGives === false && falsyGives === true) return not(tested);
  if (falsyGives === false) return { kind: "and", left: tested, right: conditionOf(ifTruthy.body) };
  return truthyGives === true ? either(tested, conditionOf(ifFalsy.body)) : OTHER;
}

function raises({ body }: Clause): boolean {
  return isErlangCall(body, "error");
}

/** Whether a clause gives a truthy value, if it gives a constant or its own subject. */
function truthOf({ patterns: [pattern], body }: Clause, ofSubject: boolean): boolean | undefined {
  if (body.kind === "literal") return body.value !== false && body.value !== null;
  const isSubject = body.kind === "variable" && pattern?.kind === "variable";
  return isSubject && body.name === pattern.name ? ofSubject : undefined;
}

export function variablesOf(condition: Condition): string[] {
  switch (condition.kind) {
    case "other":
      return [];
    case "test":
      return [condition.variable];
    case "not":
      return variablesOf(condition.inner);
    default:
      return [...new Set([...variablesOf(condition.left), ...variablesOf(condition.right)])];
  }
}

/**
 * Whether a guard is decided by the type of each variable alone, and so cannot raise either. Inside
 * an `or` or a `not`, all tests must be of one variable, which is passed down as `variable`.
 */
export function isExact(condition: Condition, variable?: string): boolean {
  switch (condition.kind) {
    case "other":
      return false;
    case "test":
      return (
        !("module" in condition.test) && condition.variable === (variable ?? condition.variable)
      );
    case "not":
      return isExact(condition.inner, variable ?? variablesOf(condition)[0]);
    default: {
      const only = condition.kind === "or" ? (variable ?? variablesOf(condition)[0]) : variable;
      return isExact(condition.left, only) && isExact(condition.right, only);
    }
  }
}

/** The parts of a chain of `and` that are about a variable. */
export function about(condition: Condition, variable: string): Condition | undefined {
  if (!variablesOf(condition).includes(variable)) return undefined;
  if (condition.kind !== "and") return condition;
  const [left, right] = [about(condition.left, variable), about(condition.right, variable)];
  return left && right ? { kind: "and", left, right } : (left ?? right);
}
