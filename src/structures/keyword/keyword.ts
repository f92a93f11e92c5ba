import { from, fromKeys, intersect, merge } from "./build.js";
import {
  put,
  putNew,
  putNewLazy,
  replace,
  replaceLazy,
  replaceOrThrow,
  update,
  updateOrThrow,
} from "./change.js";
import { isKeywordInAnyForm } from "./entries.js";
import {
  getAndUpdate,
  getAndUpdateOrThrow,
  pop,
  popFirst,
  popLazy,
  popOrThrow,
  popValues,
} from "./pop.js";
import {
  equal,
  fetch,
  fetchOrThrow,
  get,
  getLazy,
  getValues,
  has,
  keys,
  toList,
  values,
} from "./read.js";
import { deleteAll, deleteFirst, drop, filter, reject, split, splitWith, take } from "./select.js";
import { validate, validateOrThrow } from "./validate.js";

/**
 * The functions of Elixir's `Keyword`. A keyword list is how Elixir passes options: an array of
 * `{atom, value}` tuples, in which order matters and a key can repeat. No function changes its
 * arguments. Given the `[name, value]` pairs that a schema returns, the functions return pairs, and
 * the keys in results and callbacks are strings.
 *
 * A key is an atom or its name, and any other key throws `ArgumentError`. The names `"nil"`,
 * `"true"` and `"false"` stand for the keys `null`, `true` and `false`.
 *
 * Functions that only search, such as `get` and `has`, skip an item that is not an entry, such as
 * the bare atom in `[:binary, active: true]`. Functions that read every entry, such as `keys`,
 * `filter` and `validate`, throw `ArgumentError` for such an item. A search throws too if it meets
 * an item that may be meant as the entry:
 *
 * - an item that has the key in neither form, such as `[atom("a"), 1]`, or `tuple("a", 1)` for the
 *   key `"a"`;
 * - an item or key that is a plain object, such as a union's variant. Convert such a list with its
 *   schema's `toTerm` first.
 *
 * @example
 * const options = keyword({ retries: 3, timeout: 500 });
 * Keyword.get(options, atom("timeout")); // => 500
 * inspect(Keyword.put(options, atom("timeout"), 50)); // => "[timeout: 50, retries: 3]"
 * Keyword.put([["retries", 3]], "timeout", 50); // => [["timeout", 50], ["retries", 3]]
 */
export const Keyword = {
  delete: deleteAll,
  deleteFirst,
  drop,
  equal,
  fetch,
  fetchOrThrow,
  filter,
  from,
  fromKeys,
  get,
  getAndUpdate,
  getAndUpdateOrThrow,
  getLazy,
  getValues,
  has,
  intersect,
  isKeyword: isKeywordInAnyForm,
  keys,
  merge,
  pop,
  popFirst,
  popLazy,
  popOrThrow,
  popValues,
  put,
  putNew,
  putNewLazy,
  reject,
  replace,
  replaceLazy,
  replaceOrThrow,
  split,
  splitWith,
  take,
  toList,
  update,
  updateOrThrow,
  validate,
  validateOrThrow,
  values,
} as const;
