import { ArgumentError } from "../base/errors.js";
import { show } from "./print/flat.js";

/**
 * Return `POP` from the callback of a `getAndUpdate` to remove the entry. It is Elixir's `:pop`.
 */
export const POP: unique symbol = /* @__PURE__ */ Symbol("beamterms.POP");

/** An updater's answer: `[value to return, value to store]`, or `POP`. */
export type Update<Got, Value> = readonly [Got, Value] | typeof POP;

/** Returns `update` if it is a pair or `POP`, and otherwise throws. */
export function checkedUpdate<Got, Value>(update: Update<Got, Value>): Update<Got, Value> {
  if (update === POP || (Array.isArray(update) && update.length === 2)) return update;
  throw new ArgumentError(
    `the updater must return [value to get, value to store] or POP, not ${show(update)}`,
    "bad_update",
  );
}
