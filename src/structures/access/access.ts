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
 * Elixir's `Access`: reading and changing by key in `null`, maps, keyword lists and any
 * `Accessible` class, and the accessors that `getIn` and its kin take in a path.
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
