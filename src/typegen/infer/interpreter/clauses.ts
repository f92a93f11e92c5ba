// Chooses among clauses, as a function, a `case` and a `with` do.

import { argsOf, type Clause, form, type Syntax } from "../../../beam/syntax/tree.js";
import type { Input } from "../values/input.js";
import {
  constant,
  hasAtom,
  isNothing,
  NOTHING,
  onlyKey,
  onlyMember,
  tuple,
  type Value,
} from "../values/value.js";
import {
  type Condition,
  conditionOf,
  guardOf,
  type Head,
  isExact,
  not,
  sidesOf,
  variablesOf,
} from "./conditions.js";
import type { Frame } from "./frame.js";
import { assume, type Scope } from "./narrowing.js";
import { Matcher } from "./patterns.js";
import { inputsIn } from "./run.js";
import type { Split } from "./tests.js";

/** A clause with one pattern. Its body gets the scope with the pattern's variables, and what matched. */
export interface Arm extends Head {
  readonly body: (scope: Scope, matched: Value) => Value;
}

/** The arm of a clause of a `case`. */
export function armOf(cx: Frame, { patterns, guards, body }: Clause): Arm {
  return { patterns, guards, body: (scope) => cx.evaluate(body, scope) };
}

/** The result of a function's clauses. Its arguments are matched as one tuple. */
export function applyClauses(
  cx: Frame,
  clauses: readonly Clause[],
  args: readonly Value[],
  scope: Scope,
): Value {
  const arms = clauses.map((clause) => ({
    ...armOf(cx, clause),
    patterns: [form("{}", clause.patterns)],
  }));
  return chooseArm(cx, arms, tuple(...args), scope);
}

/** The union of the arms that can match. `source` is the expression that gave the subject. */
export function chooseArm(
  cx: Frame,
  arms: readonly Arm[],
  subject: Value,
  outer: Scope,
  source?: Syntax,
): Value {
  const assumptions = source === undefined ? [] : assumptionsOf(arms, source);
  const inputs = new TestedInputs();
  let rest = subject;
  const attempt = (arm: Arm, i: number) => (): Value => {
    if (isNothing(rest) || isRuledOut(arm.patterns[0]!, rest)) return NOTHING;
    const scope = new Map(outer);
    const { yes, no } = inputs.watch(rest, () => matchHead(cx, arm, rest, scope));
    rest = no;
    if (isNothing(yes)) return NOTHING;
    if (source !== undefined) rebind(source, yes, scope);
    const assumption = assumptions[i];
    return assumption && !assume(assumption, scope, cx.project) ? NOTHING : arm.body(scope, yes);
  };
  const result = cx.either(...arms.map(attempt));
  inputs.acceptUntested();
  return result;
}

/** Where one arm tests an argument, an arm that does not is meant to take whatever else it is. */
class TestedInputs {
  readonly #tested = new Set<Input>();
  readonly #untested: { input: Input; accept: () => void }[] = [];

  /** Runs the match of one arm, and notes which arguments in `subject` it has asked something of. */
  watch(subject: Value, match: () => Split): Split {
    const before = inputsIn(subject).map((input) => ({ input, uses: input.uses.length }));
    const result = match();
    for (const { input, uses } of before) {
      if (input.uses.length > uses) this.#tested.add(input);
      else this.#untested.push({ input, accept: input.acceptor() });
    }
    return result;
  }

  acceptUntested(): void {
    for (const { input, accept } of this.#untested) if (this.#tested.has(input)) accept();
  }
}

/** Whether a constant in a pattern differs from the subject's. This skips most of many clauses cheaply. */
function isRuledOut(pattern: Syntax, value: Value): boolean {
  const subject = onlyMember(value);
  if (subject?.kind !== "tuple") return false;
  const differs = (part: Syntax, i: number): boolean => {
    if (part.kind !== "literal") return false;
    const key = onlyKey(subject.elements[i] ?? NOTHING);
    return key !== undefined && key !== onlyKey(constant(part.value));
  };
  return argsOf(pattern, "{}")?.some(differs) === true;
}

/** Matches a pattern and its guards, and puts its variables in `scope`. */
export function matchHead(
  cx: Frame,
  { patterns, guards }: Head,
  subject: Value,
  scope: Scope,
): Split {
  const guard = guardOf(guards);
  const { yes, no, bound } = new Matcher(cx.project, scope, guard).match(patterns[0]!, subject);
  if (isNothing(yes)) return { yes, no: subject };
  for (const [name, value] of bound) scope.set(name, value);
  if (guard === undefined) return { yes, no };
  const outerVariables = variablesOf(guard).filter((name) => !bound.has(name));
  // The matcher has already applied an exact guard to each variable that it bound.
  if (isExact(guard) && outerVariables.length === 0) return { yes, no };
  const canHold = outerVariables.length === 0 || assume(guard, scope, cx.project);
  const passes = canHold && mayBeTrue(evaluateGuards(cx, guards, scope));
  return { yes: passes ? yes : NOTHING, no: subject };
}

/** Running the guards notes what they ask of arguments, as `byte_size(x) > 0` asks for a binary. */
function evaluateGuards(cx: Frame, guards: readonly Syntax[], scope: Scope): Value {
  const ways = guards.map((guard) => (): Value => {
    const several = argsOf(guard, "when");
    return several === undefined ? cx.evaluate(guard, scope) : evaluateGuards(cx, several, scope);
  });
  return cx.either(...ways);
}

function mayBeTrue(value: Value): boolean {
  return hasAtom(value, "true") || value.some(({ kind }) => kind !== "atom");
}

/** For each arm of an `if` or the like, what holds of the variables in its condition. */
function assumptionsOf(arms: readonly Arm[], source: Syntax): (Condition | undefined)[] {
  const sides = source.kind === "variable" ? undefined : sidesOf(arms);
  if (sides === undefined) return [];
  const condition = conditionOf(source);
  return arms.map((_, i) => {
    if (i === sides.truthy) return condition;
    return i === sides.falsy ? not(condition) : undefined;
  });
}

/** In `case {a, b} do`, each arm knows more of `a` and `b`. */
export function rebind(source: Syntax, matched: Value, scope: Scope): void {
  if (source.kind === "variable") scope.set(source.name, matched);
  for (const side of argsOf(source, "=") ?? [])
    if (side.kind === "variable") scope.set(side.name, matched);
  const only = onlyMember(matched);
  if (only?.kind !== "tuple") return;
  for (const [i, element] of (argsOf(source, "{}") ?? []).entries())
    rebind(element, only.elements[i]!, scope);
}
