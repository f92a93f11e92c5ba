import { from, fromKeys } from "./build.js";
import { intersect, merge } from "./combine.js";
import {
  equal,
  fetch,
  fetchOrThrow,
  get,
  getLazy,
  getValues,
  has,
  isKeyword,
  keys,
  toList,
  values,
} from "./read.js";
import { deleteAll, deleteFirst, pop, popFirst, popLazy, popOrThrow, popValues } from "./remove.js";
import { drop, filter, reject, split, splitWith, take } from "./select.js";
import { validate, validateOrThrow } from "./validate.js";
import {
  getAndUpdate,
  getAndUpdateOrThrow,
  put,
  putNew,
  putNewLazy,
  replace,
  replaceLazy,
  replaceOrThrow,
  update,
  updateOrThrow,
} from "./write.js";

/**
 * Elixir's `Keyword`: functions over arrays of `{atom, value}` tuples, in which order matters and a
 * key can repeat. None changes its arguments.
 *
 * @example
 * const options = keyword({ retries: 3, timeout: 500 });
 * Keyword.get(options, atom("timeout")); // => 500
 * inspect(Keyword.put(options, atom("timeout"), 50)); // => "[timeout: 50, retries: 3]"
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
  isKeyword,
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
