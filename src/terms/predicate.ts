import { assertFunction, passed } from "./arguments.js";

/** Checks `test` now, and returns a function that also checks each of its results. */
export function predicate<Args extends readonly unknown[]>(
  caller: string,
  test: (...args: Args) => boolean,
): (...args: Args) => boolean {
  assertFunction(test, "the callback", caller);
  return (...args) => passed(caller, test(...args));
}
