/**
 * Schemas, which check a term and convert it to a typed JavaScript value, and back. A schema
 * *reads* when it converts a term to a value, and *writes* when it converts a value to a term.
 *
 * Each description below names the term first, and then the JavaScript value. A `shape` is an
 * object of schemas by field name. The examples import this entry as `s`, so a bare `atom` or
 * `tuple` comes from `beamterms`.
 *
 * ```ts
 * import * as s from "beamterms/schema";
 * ```
 *
 * @packageDocumentation
 */

export type { CostLimits } from "../base/budget.js";
export type { Term } from "../terms/term.js";
export { type Anything, anything } from "./anything.js";
export { type AttrsOptions, attrs } from "./attrs.js";
export {
  list,
  type MapOptions,
  type MapSetOptions,
  map,
  mapSet,
  record,
  tuple,
} from "./collections.js";
export {
  association,
  type CodecOptions,
  codec,
  lazy,
  type NullableOptions,
  nullable,
  redacted,
  union,
  variant,
} from "./combinators.js";
export { compile } from "./compile/compile.js";
export type { UnknownFields } from "./description.js";
export { changeset, column, create, json } from "./ecto.js";
export { type Issue, SchemaError } from "./error.js";
export { type Extended, extend } from "./extend.js";
export type { Changeset } from "./leaf/changeset.js";
export type { Json } from "./leaf/json.js";
export type { ZonedDateTime } from "./leaf/zoned.js";
export {
  atom,
  bigint,
  boolean,
  bytes,
  charlist,
  date,
  dateTime,
  decimal,
  float,
  type IntegerBounds,
  integer,
  integerIn,
  literal,
  naiveDateTime,
  number,
  type PrecisionOptions,
  pid,
  reference,
  string,
  term,
  time,
  type UuidOptions,
  uuid,
  zonedDateTime,
} from "./leaves.js";
export { isLoaded, type NotLoaded } from "./not-loaded.js";
export {
  type KeywordOptions,
  keyword,
  type ObjectOptions,
  object,
  optional,
  type RowOptions,
  result,
  type StructOptions,
  struct,
  tagged,
} from "./objects.js";
export { params } from "./params.js";
export { type Match, match } from "./pattern/match.js";
export { pattern } from "./pattern/pattern.js";
export { type Redacted, redact } from "./redacted.js";
export { type Caller, type Remote, remote } from "./remote.js";
export type { Infer, Optional, Schema } from "./schema.js";
export { type SizedOptions, sized } from "./sized.js";
export { type Subscription, subscription, type WithOptions } from "./subscription.js";
export { type JsonOf, toJSON } from "./to-json.js";
export { KEPT, type Kept } from "./unknown-fields.js";
