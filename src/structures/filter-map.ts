import { assertFunction, refusal, wrongKind } from "../terms/arguments.js";

/**
 * A callback's answer, as in Erlang's `lists:filtermap`: `false` drops the item, `true` keeps it,
 * and `[true, other]` replaces it.
 */
export type FilterMapResult<Item> = boolean | readonly [true, Item];

/** Checks `callback` now, and returns the function for `flatMap` that acts on its answers. */
export function filterMapper<Item, Other>(
  caller: string,
  callback: (item: Item) => FilterMapResult<Other>,
): (item: Item) => (Item | Other)[] {
  assertFunction(callback, "the callback", caller);
  return (item) => {
    const answer = callback(item);
    if (typeof answer === "boolean") return answer ? [item] : [];
    if (!Array.isArray(answer) || answer.length > 2 || answer[0] !== true) {
      throw wrongKind(caller, "the callback's result", "a boolean or [true, item]", answer);
    }
    if (answer[1] !== undefined) return [answer[1]];
    throw refusal(caller, "an item cannot be undefined; use null for nil", "not_a_term");
  };
}
