/**
 * Elixir's `List`, with Elixir's results, and the operators `++` and `--` as `concat` and
 * `subtract`. A list is an array or an `ImproperList`, and an array is never taken for a tuple. No
 * function changes its arguments. `{a, b}` in a description is a `Tuple`.
 *
 * An index counts from 0, or from the end if it is negative. The `position` of a key in a tuple
 * counts from 0. Elements can be any values, but a function that compares elements needs terms.
 *
 * ```ts
 * import * as List from "beamterms/list";
 * ```
 *
 * @packageDocumentation
 */

export {
  concat,
  delete,
  duplicate,
  endsWith,
  first,
  flatten,
  foldl,
  foldr,
  isImproper,
  last,
  startsWith,
  subtract,
  wrap,
} from "./basics.js";
export {
  isAsciiPrintable,
  toAtom,
  toCharlist,
  toFloat,
  toInteger,
  toString,
  toTuple,
} from "./convert.js";
export type { Leaf } from "./core/build.js";
export type { Edited, ItemOf } from "./core/cells.js";
export type { PartIn, TupleIn } from "./core/keyed.js";
export { myersDifference } from "./difference.js";
export { deleteAt, insertAt, popAt, replaceAt, updateAt } from "./indexes.js";
export {
  keydelete,
  keyfind,
  keyfindOrThrow,
  keymember,
  keyreplace,
  keysort,
  keystore,
  keytake,
} from "./keys.js";
