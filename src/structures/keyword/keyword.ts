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
 * Functions over keyword lists, which is how Elixir passes options: arrays of `{atom, value}`
 * tuples, in which order matters and a key can repeat. They are those of Elixir's `Keyword`, and
 * none changes its arguments. A key is an atom or its name. They also take the `[name, value]`
 * pairs that a schema reads such a list as, and then give pairs.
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
