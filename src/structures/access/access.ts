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
 * Elixir's `Access`, which has two kinds of function.
 *
 * `get`, `fetch`, `fetchOrThrow`, `getAndUpdate` and `pop` read or change the value under one key.
 * The container is a map, a keyword list, an `Accessible` class, or a plain object or pairs from a
 * schema. A struct throws `ArgumentError` (`struct_access`). The first three functions treat `null`
 * as an empty container, and the last two throw `ArgumentError` for `null`. If a keyword list
 * repeats the key, `pop` removes all its entries, and the other functions act on the first entry.
 *
 * Looking for a key in a list throws `ArgumentError` at an item or key that is a plain object,
 * because a record or a variant may stand for the entry. Convert such a list with its schema's
 * `toTerm` first. The same holds for a key in a path.
 *
 * The other functions make accessors: steps for the paths of `getIn`, `putIn`, `updateIn`,
 * `getAndUpdateIn` and `popIn`. On the wrong kind of data, the accessor from `key` throws
 * `BadMapError`, and the other accessors throw `ArgumentError`.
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
