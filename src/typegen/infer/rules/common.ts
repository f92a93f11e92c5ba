// The shapes of rule that several libraries have.

import type { Context, Rule } from "../interpreter/context.js";
import { escapes, want } from "../values/input.js";
import { join } from "../values/join.js";
import { sharingTail } from "../values/lists.js";
import { atoms, type Entry, NOTHING, tagged, type Value } from "../values/value.js";

/** A function whose result does not depend on its arguments. */
export function gives(result: Value): Rule {
  return (_, ...args) => {
    escapes(...args);
    return result;
  };
}

/** A function whose arguments are all of one type. */
export function taking(type: Value, result: Value): Rule {
  return (_, ...args) => {
    for (const arg of args) want(arg, type);
    return result;
  };
}

/** A function that gives back its first argument, or else raises. */
export const same: Rule = (_, subject, ...others) => {
  escapes(...others);
  return subject;
};

/** A function that can give back the tail of its first argument unread. */
export function keepingTail(rule: Rule): Rule {
  return (cx, ...args) => {
    const result = rule(cx, ...args);
    return result === undefined ? undefined : sharingTail(args[0]!, result);
  };
}

/** The result of a callback that a function may not call at all. */
export function perhapsApplied(cx: Context, fun: Value, ...args: Value[]): Value {
  return cx.perhaps(() => cx.apply(fun, ...args));
}

/** What `get` gives for an entry. */
export function orElse({ value, isOptional }: Entry, fallback: Value): Value {
  return isOptional ? join(value, fallback) : value;
}

/** What `fetch` gives for an entry. */
export function fetched({ value, isOptional }: Entry): Value {
  return join(tagged("ok", value), isOptional ? atoms("error") : NOTHING);
}
