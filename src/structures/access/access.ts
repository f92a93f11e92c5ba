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
 * Reads and changes a value by key in maps, keyword lists and any `Accessible` class, as Elixir's
 * `Access` does, and in the plain objects and pairs that schemas give. `null` reads as empty, and a
 * struct is refused. It also makes accessors: steps for the paths of `getIn`, `putIn`, `updateIn`,
 * `getAndUpdateIn` and `popIn` that select by something other than a plain key.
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
