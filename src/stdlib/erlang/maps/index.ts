/**
 * Erlang's `maps`, with Erlang's results and its order of arguments. A map is a `TermMap`, whose
 * keys match strictly and come in key order. No function changes its arguments. `{a, b}` in a
 * description is a `Tuple`. A `test` must return a boolean.
 *
 * A value can be anything except `undefined`. A parameter named `source` takes a map or an
 * iterator.
 *
 * ```ts
 * import * as maps from "beamterms/erlang/maps";
 * ```
 *
 * @packageDocumentation
 */

export type { Kept } from "../replies.js";
export { filter, filtermap, fold, foreach, map, toList } from "./callbacks.js";
export {
  find,
  get,
  isKey,
  put,
  remove,
  take,
  update,
  updateWith,
  with,
  without,
} from "./entries.js";
export { iterator, next } from "./iterators.js";
export {
  fromKeys,
  fromList,
  groupsFromList,
  intersect,
  intersectWith,
  keys,
  merge,
  mergeWith,
  new,
  size,
  values,
} from "./whole.js";
