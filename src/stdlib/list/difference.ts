import { assertFunction } from "../../terms/arguments.js";
import { strictEqual } from "../../terms/order.js";
import type { TermLike } from "../../terms/term.js";
import { isTruthy } from "../enum/search.js";
import { type AnyList, type ItemOf, properList } from "./core/cells.js";
import { elementTerm } from "./core/equality.js";
import { type Edit, myersDifference as editScript, type NestedEdit } from "./myers.js";

const CALLER = "List.myersDifference";

/**
 * A shortest series of edits that turns `before` into `after`. Each is `{:eq, kept}`, `{:del,
 * removed}` or `{:ins, added}`, with a list of elements, which are matched strictly.
 *
 * Where an element would be removed or added, `nested` is asked about the next one of each list. If
 * it gives anything but `null`, `false` or `undefined`, the edit `{:diff, that}` stands for both.
 *
 * @example
 * inspect(List.myersDifference([1, 4, 2], [1, 2, 3])); // => "[eq: [1], del: [4], eq: [2], ins: [3]]"
 */
export function myersDifference<A, B>(
  before: AnyList<A>,
  after: AnyList<B>,
): Edit<ItemOf<A> | ItemOf<B>>[];
export function myersDifference<A, B, Script>(
  before: AnyList<A>,
  after: AnyList<B>,
  nested: (a: ItemOf<A>, b: ItemOf<B>) => Script,
): (Edit<ItemOf<A> | ItemOf<B>> | NestedEdit<Exclude<Script, null | false | undefined>>)[];
export function myersDifference(
  before: unknown,
  after: unknown,
  nested?: (a: never, b: never) => unknown,
): unknown[] {
  const a = comparableList(before, "the first list");
  const b = comparableList(after, "the second list");
  if (nested === undefined) return editScript(CALLER, a, b, strictEqual);
  assertFunction(nested, "the callback", CALLER);
  return editScript(CALLER, a, b, strictEqual, (x, y) => {
    const script = nested(x as never, y as never);
    return isTruthy(script) ? script : undefined;
  });
}

/** Each element is checked once, and not at each of its many comparisons. */
function comparableList(list: unknown, role: string): readonly TermLike[] {
  const elements = properList(CALLER, list, role);
  for (const element of elements) elementTerm(CALLER, element);
  return elements;
}
