// `for`, with its generators, filters and options.

import { argsOf, pairsIn, type Syntax } from "../../../beam/syntax/tree.js";
import { join } from "../values/join.js";
import { elementsOf } from "../values/lists.js";
import { list, listOf, NOTHING, type Value } from "../values/value.js";
import { chooseArm } from "./clauses.js";
import type { Head } from "./conditions.js";
import {
  armsOf,
  type Body,
  blockOf,
  clausesIn,
  headOf,
  ifElse,
  OTHERWISE,
  withoutBlocks,
} from "./forms.js";
import type { Frame } from "./frame.js";
import type { Scope } from "./narrowing.js";

/** A branch that gives `NOTHING` counts as raising, so the branches of a qualifier give this instead. */
const GOES_ON: Value = list([]);

export function evaluateFor(cx: Frame, args: readonly Syntax[], outer: Scope): Value {
  const option = (name: string): Value | undefined => {
    const [node] = blockOf(args, name) ?? [];
    return node && cx.evaluate(node, outer);
  };
  const [into, initial] = [option("into"), option("reduce")];
  const parts = withoutBlocks(args, "into", "reduce", "uniq");
  const clauses = clausesIn(parts);
  // The body comes last. With `reduce` it is some clauses, and otherwise one expression.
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
  const skip: Body = () => GOES_ON;
  const onward: Body = (inner) => {
    results = join(results, comprehend(cx, others, inner, body));
    return GOES_ON;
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

/** The pattern and the elements of a qualifier, or `undefined` if the qualifier is a filter. */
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
