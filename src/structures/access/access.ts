import {
  all,
  at,
  atOrThrow,
  elem,
  filter,
  find,
  key,
  keyOrThrow,
  slice,
  values,
} from "./accessors.js";
import { fetch, fetchOrThrow, get, getAndUpdate, pop } from "./containers.js";

/**
 * Elixir's `Access`. Its functions read and change a value by key in maps, keyword lists and any
 * `Accessible` class, and read `null` as empty. It also makes the accessors that `getIn`, `putIn`
 * and the other path functions take as steps.
 *
 * @example
 * Access.get(keyword({ a: 1 }), atom("a")); // => 1
 * Access.get(null, atom("a")); // => null
 * getIn([[1, 2], [3]], [Access.all(), Access.at(-1)]); // => [2, 3]
 */
export const Access = {
  fetch,
  fetchOrThrow,
  get,
  getAndUpdate,
  pop,
  all,
  at,
  atOrThrow,
  elem,
  filter,
  find,
  key,
  keyOrThrow,
  slice,
  values,
} as const;
