import { ArgumentError } from "../../base/errors.js";
import { itemsOf } from "../../terms/arguments.js";
import { isAtom } from "../../terms/guards.js";
import { show } from "../../terms/print/flat.js";
import type { AnyAtom } from "../../terms/term.js";
import { type Changed, checkedList, type Entry, isEntry, type ValueOf } from "./entries.js";
import { keys } from "./read.js";

/** An allowed key, alone or with its default. */
type Allowed = AnyAtom | Entry<unknown>;

type Validated<E, A> = Changed<E, ValueOf<Exclude<A, AnyAtom>>>;

/**
 * Checks that `list` has only `allowed` keys, each at most once, and adds the missing defaults. On
 * failure, `error` lists the unknown and repeated keys in reverse order.
 */
export function validate<E, A extends Allowed>(
  list: readonly E[],
  allowed: readonly A[],
): { ok: true; value: Validated<E, A> } | { ok: false; error: AnyAtom[] } {
  // This follows Elixir's search, which decides the order of the defaults in the result. Each key
  // is looked for onward from the previous match, and then backward. `ahead` and `behind` are
  // stacks of the unused allowed keys on either side of that match.
  let ahead = itemsOf(allowed, "allowed keys").map(checkedAllowed).reverse();
  let behind: Allowed[] = [];
  const refused: AnyAtom[] = [];
  for (const key of keys(list)) {
    if (advanceTo(key, ahead, behind)) continue;
    if (advanceTo(key, behind, ahead)) [ahead, behind] = [behind, ahead];
    else refused.push(key);
  }
  if (refused.length > 0) return { ok: false, error: refused.reverse() };
  const defaults = [...ahead, ...behind].filter(isEntry) as Validated<E, A>;
  return { ok: true, value: [...defaults, ...checkedList(list).toReversed()] };
}

/** As `validate`, but returns the list with its defaults, or throws `ArgumentError`. */
export function validateOrThrow<E, A extends Allowed>(
  list: readonly E[],
  allowed: readonly A[],
): Validated<E, A> {
  const result = validate(list, allowed);
  if (result.ok) return result.value;
  const known = Array.from(allowed, keyOf);
  const unknown = result.error.filter((key) => !known.includes(key));
  throw new ArgumentError(
    unknown.length > 0
      ? `unknown keys ${show(unknown)} in ${show(list)}; the allowed keys are ${show(known)}`
      : `duplicate keys ${show(result.error)} in ${show(list)}`,
  );
}

/**
 * Removes the topmost item for `key` from the stack `from`, and moves the items above it onto `to`.
 * Returns whether there was one.
 */
function advanceTo(key: AnyAtom, from: Allowed[], to: Allowed[]): boolean {
  const index = from.findLastIndex((item) => keyOf(item) === key);
  if (index === -1) return false;
  while (from.length > index + 1) to.push(from.pop() as Allowed);
  from.pop();
  return true;
}

function keyOf(item: Allowed): AnyAtom {
  return isAtom(item) ? item : item.elements[0];
}

function checkedAllowed(item: unknown): Allowed {
  if (isAtom(item) || isEntry(item)) return item;
  throw new ArgumentError(`an allowed key is an atom or {atom, default}, not ${show(item)}`);
}
