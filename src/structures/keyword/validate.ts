import { ArgumentError } from "../../base/errors.js";
import { itemsOf } from "../../terms/arguments.js";
import { show } from "../../terms/print/flat.js";
import {
  checkedList,
  checkedPairs,
  type Entry,
  entry,
  type Form,
  formOf,
  inForm,
  type Key,
  keyIn,
  type List,
  nameOf,
  partsOf,
} from "./entries.js";
import type { Changed, KeyOf } from "./types.js";

/** An allowed key, alone or with its default. */
type Allowed = Key | Entry<unknown> | readonly [string, unknown];

/** The defaults in `A`, as the entries that they become. */
type Defaults<A> = A extends readonly [infer Name, infer V] ? [Name, V] : Exclude<A, Key>;

type Validated<E, A> = Changed<E | Defaults<A>>;

/** An allowed key in the result's form. `fallback` is `undefined` if it has no default. */
interface Option {
  readonly key: Key;
  readonly fallback: unknown;
}

/**
 * Checks that `list` has only `allowed` keys, each at most once, and fills in defaults. Each item
 * of `allowed` is a key, or an entry of a key and its default, such as `"host"` or `["port", 80]`.
 *
 * On success, `value` has the missing defaults, and then the list's entries in reverse order. On
 * failure, `error` lists the unknown and repeated keys in reverse order. The result has tuples or
 * pairs as `list` does. If `list` is empty, the defaults decide.
 */
export function validate<E, A extends Allowed>(
  list: readonly E[],
  allowed: readonly A[],
): { ok: true; value: Validated<E, A> } | { ok: false; error: KeyOf<E>[] } {
  const items = itemsOf(allowed, "allowed keys");
  const form = formOf(checkedList(list).length > 0 ? list : items);
  // This follows Elixir's search, which decides the order of the defaults in the result. Each key
  // is looked for onward from the previous match, and then backward. `ahead` and `behind` are
  // stacks of the unused allowed keys on either side of that match.
  let ahead = optionsIn(form, items).reverse();
  let behind: Option[] = [];
  const refused: Key[] = [];
  for (const [key] of checkedPairs(list, form)) {
    if (advanceTo(key, ahead, behind)) continue;
    if (advanceTo(key, behind, ahead)) [ahead, behind] = [behind, ahead];
    else refused.push(key);
  }
  if (refused.length > 0) return { ok: false, error: refused.reverse() as KeyOf<E>[] };
  const defaults = [...ahead, ...behind]
    .filter(({ fallback }) => fallback !== undefined)
    .map(({ key, fallback }) => entry(form, key, fallback));
  return { ok: true, value: [...defaults, ...inForm(list).toReversed()] as Validated<E, A> };
}

/** As `validate`, but returns the list with its defaults, or throws `ArgumentError`. */
export function validateOrThrow<E, A extends Allowed>(
  list: readonly E[],
  allowed: readonly A[],
): Validated<E, A> {
  const result = validate(list, allowed);
  if (result.ok) return result.value;
  const known = optionsIn(formOf(list), Array.from(allowed)).map(({ key }) => key);
  const unknown = result.error.filter((key) => !known.includes(key));
  throw new ArgumentError(
    unknown.length > 0
      ? `unknown keys ${show(unknown)} in ${show(list)}; the allowed keys are ${show(known)}`
      : `duplicate keys ${show(result.error)} in ${show(list)}`,
  );
}

/**
 * Removes the topmost option for `key` from the stack `from`, and moves those above it onto `to`.
 * Returns whether there was one.
 */
function advanceTo(key: Key, from: Option[], to: Option[]): boolean {
  const index = from.findLastIndex((option) => option.key === key);
  if (index === -1) return false;
  while (from.length > index + 1) to.push(from.pop() as Option);
  from.pop();
  return true;
}

function optionsIn(form: Form, allowed: List): Option[] {
  return allowed.map((item) => {
    const [key, fallback] = partsOf(item) ?? [item as Key];
    if (nameOf(key) !== undefined) return { key: keyIn(form, key), fallback };
    throw new ArgumentError(
      `an allowed key is an atom, a name, or an entry with its default, not ${show(item)}`,
    );
  });
}
