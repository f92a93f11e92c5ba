// Narrows the values of variables, where a condition is known to hold.

import type { Project } from "../project.js";
import type { Input } from "../values/input.js";
import { across, join } from "../values/join.js";
import { isNothing, type Value } from "../values/value.js";
import { type Condition, not, variablesOf } from "./conditions.js";
import { passing, split, type Test } from "./tests.js";

/** The value of each variable. Elixir's compiler has given each binding a name of its own. */
export type Scope = Map<string, Value>;

/** Narrows the variables of `scope` in place. It gives false if the condition cannot hold. */
export function assume(condition: Condition, scope: Scope, project: Project): boolean {
  return variablesOf(condition).every((variable) => {
    const value = scope.get(variable);
    if (value === undefined) return true;
    const narrowed = satisfying(value, variable, condition, project);
    scope.set(variable, narrowed);
    return !isNothing(narrowed);
  });
}

/** The part of a variable's value for which a condition can hold. It notes this of an argument. */
export function satisfying(
  value: Value,
  variable: string,
  condition: Condition,
  project: Project,
): Value {
  return across(value, (member) =>
    member.kind === "input"
      ? askOf(member, testsOf(condition, variable), project)
      : filtered([member], variable, condition, project),
  );
}

/** The part of a value that can pass a test. It notes this of an argument. */
export function whichPass(value: Value, test: Test, project: Project): Value {
  return across(value, (member) =>
    member.kind === "input" ? askOf(member, [test], project) : split(member, test, project).yes,
  );
}

/** The part of a variable's value for which a condition can fail. */
export function failing(
  value: Value,
  variable: string,
  condition: Condition,
  project: Project,
): Value {
  return across(value, (member) =>
    member.kind === "input" ? [member] : filtered([member], variable, not(condition), project),
  );
}

/** What a condition is about, and whether the condition says that this holds or that it fails. */
function withoutNot(condition: Condition): { inner: Condition; holds: boolean } {
  return condition.kind === "not"
    ? { inner: condition.inner, holds: false }
    : { inner: condition, holds: true };
}

function filtered(value: Value, variable: string, condition: Condition, project: Project): Value {
  const { inner, holds } = withoutNot(condition);
  if (inner.kind === "test" && inner.variable === variable) {
    return across(value, (member) => split(member, inner.test, project)[holds ? "yes" : "no"]);
  }
  if (inner.kind !== "and" && inner.kind !== "or") return value;
  const by = (part: Condition, given: Value): Value =>
    filtered(given, variable, holds ? part : not(part), project);
  // By De Morgan's law, an `or` that fails is an `and` of its negated sides.
  const needsBoth = (inner.kind === "and") === holds;
  if (needsBoth) return by(inner.right, by(inner.left, value));
  return join(by(inner.left, value), by(inner.right, value));
}

/** The tests of which a variable passes one, if a condition holds. `undefined` is passed by any term. */
function testsOf(condition: Condition, variable: string): (Test | undefined)[] {
  const { inner, holds } = withoutNot(condition);
  if (inner.kind === "test" && inner.variable === variable && holds) return [inner.test];
  if (inner.kind !== "and" && inner.kind !== "or") return [undefined];
  const of = (part: Condition) => testsOf(holds ? part : not(part), variable);
  const [left, right] = [of(inner.left), of(inner.right)];
  if ((inner.kind === "and") !== holds) return [...left, ...right];
  // Of two tests that both hold, the later says more, as in `is_map(x) and x.__struct__ == Module`.
  return right.includes(undefined) && !left.includes(undefined) ? left : right;
}

/** Notes that an argument passes one of the tests, and gives what stands for it from then on. */
function askOf(input: Input, tests: readonly (Test | undefined)[], project: Project): Value {
  const ways = [...new Set(tests)].map((test) =>
    test ? passing(input, test, project) : input.part(),
  );
  return input.is(ways.flat());
}
