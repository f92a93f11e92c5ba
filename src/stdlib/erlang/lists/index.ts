/**
 * Erlang's `lists`, with Erlang's results, its order of arguments and its positions from 1. A list
 * is an array or an `ImproperList`, and an array is never taken for a tuple. No function changes
 * its arguments. `{a, b}` in a description is a `Tuple`. A `test` must return a boolean.
 *
 * Callbacks get the same calls as in Erlang, in the same order. The exception is the ordering
 * function of a sort, which is called on other pairs of elements. A callback may return an array in
 * place of a tuple.
 *
 * ```ts
 * import * as lists from "beamterms/erlang/lists";
 * ```
 *
 * @packageDocumentation
 */

export type { Leaf } from "../../list/core/build.js";
export type { Edited, ItemOf } from "../../list/core/cells.js";
export type { PartIn, TupleIn } from "../../list/core/keyed.js";
export type { Kept } from "../replies.js";
export {
  delete,
  droplast,
  last,
  member,
  nth,
  nthtail,
  prefix,
  split,
  sublist,
  subtract,
  suffix,
} from "./access.js";
export {
  append,
  concat,
  duplicate,
  enumerate,
  flatlength,
  flatten,
  join,
  reverse,
  seq,
} from "./build.js";
export {
  all,
  any,
  dropwhile,
  filter,
  filtermap,
  flatmap,
  foldl,
  foldr,
  foreach,
  map,
  mapfoldl,
  mapfoldr,
  partition,
  search,
  splitwith,
  takewhile,
  uniq,
} from "./callbacks.js";
export {
  keydelete,
  keyfind,
  keymap,
  keymember,
  keymerge,
  keyreplace,
  keysearch,
  keysort,
  keystore,
  keytake,
  ukeymerge,
  ukeysort,
} from "./keys.js";
export { max, merge, merge3, min, sort, sum, umerge, umerge3, usort } from "./order.js";
export { unzip, unzip3, zip, zip3, zipwith, zipwith3 } from "./zip.js";
