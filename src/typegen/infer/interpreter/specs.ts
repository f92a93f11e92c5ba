// A call that is known only by its spec.

import type { Specified } from "../project.js";
import { escapes, want } from "../values/input.js";
import { leafOf } from "../values/kinds.js";
import { isKnown, NOTHING, type Value, valuesIn } from "../values/value.js";
import type { Context } from "./context.js";

export function resultBySpec(
  cx: Context,
  module: string,
  name: string,
  args: readonly Value[],
): Value {
  const { project } = cx;
  const spec = project.spec(module, name, args.length);
  for (const [i, arg] of args.entries()) {
    if (spec !== undefined && isPlain(spec.args[i]!)) want(arg, spec.args[i]!);
    else escapes(arg);
  }
  const result = `the result of ${project.label(module)}.${name}/${args.length}`;
  if (spec === undefined) {
    const value = cx.lost(`${result}, ${project.whyUnread(module)}`);
    // Only the project's own code can roll back its transaction, unless it passes a function.
    cx.effects.push({ kind: project.isOwn(module) ? "unknown" : "other", value });
    return value;
  }
  if (!project.book.isPure(module)) cx.effects.push({ kind: "other", value: NOTHING });
  const isAnyTerm = spec.result.some(({ kind }) => kind === "unknown");
  return isAnyTerm ? cx.lost(`${result}, whose spec allows any term`) : spec.result;
}

/** Notes what a spec asks of the arguments of a function whose body is followed too. */
export function wantAsSpecified(args: readonly Value[], spec: Specified): void {
  for (const [i, arg] of args.entries()) {
    const inputs = arg.filter(({ kind }) => kind === "input");
    if (isPlain(spec.args[i]!)) want(inputs, spec.args[i]!);
  }
}

/** Whether a type is one that a caller would want to see, and not a library's long list of options. */
function isPlain(value: Value): boolean {
  return (
    isKnown(value) &&
    value.every((member) => {
      if (member.kind === "list") return valuesIn(member).every(isPlain);
      return member.kind === "atom" || (member.kind === "scalar" && leafOf(member) !== "json");
    })
  );
}
