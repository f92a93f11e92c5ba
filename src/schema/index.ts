/**
 * Schemas, which check a term and convert it to a typed JavaScript value, and back. A schema's
 * description names the term that it reads, and then the value that it gives. The examples use `s`
 * for this entry, so a bare `atom` or `tuple` is that of `beamterms`.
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
