/**
 * Elixir's `Enum`: functions over lists, maps, sets, ranges and any other iterable, with Elixir's
 * results. None changes its arguments. A map's elements are `{key, value}` tuples, and `{a, b}` in
 * a description is a `Tuple`. A `test` must return a boolean, and anything else throws
 * `ArgumentError`.
 *
 * `count`, `sum`, `has` and `slice` work on a `Range` of any size without iterating it.
 *
 * ```ts
 * import * as Enum from "beamterms/enum";
 * ```
 *
 * @packageDocumentation
 */

export { chunkBy, chunkEvery, chunkWhile } from "./chunk.js";
export type { ElementOf, Enumerable } from "./enumerable.js";
export { dedup, dedupBy, frequencies, frequenciesBy, groupBy, uniq, uniqBy } from "./group.js";
export { into } from "./into.js";
export { join, mapJoin } from "./join.js";
export { max, maxBy, min, minBy, minMax, minMaxBy, sort, sortBy } from "./order.js";
export { random, shuffle, takeRandom } from "./random.js";
export { each, flatMapReduce, mapReduce, reduce, reduceWhile, scan } from "./reduce.js";
export {
  count,
  countUntil,
  every,
  find,
  findIndex,
  findValue,
  has,
  isEmpty,
  some,
} from "./search.js";
export {
  dropEvery,
  dropWhile,
  filter,
  reject,
  splitWhile,
  splitWith,
  takeWhile,
} from "./select.js";
export {
  at,
  drop,
  fetch,
  fetchOrThrow,
  reverseSlice,
  slice,
  slide,
  split,
  take,
  takeEvery,
} from "./slice.js";
export { product, productBy, sum, sumBy } from "./sum.js";
export {
  concat,
  flatMap,
  intersperse,
  map,
  mapEvery,
  mapIntersperse,
  reverse,
  toList,
  withIndex,
} from "./transform.js";
export { unzip, zip, zipReduce, zipWith } from "./zip.js";
