export type { CostLimits } from "../base/budget.js";
export type { Term } from "../terms/term.js";
export { list, map, mapSet, tuple } from "./collections.js";
export { codec, lazy, nullable, union, variant } from "./combinators.js";
export { type Issue, SchemaError } from "./error.js";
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
  integer,
  literal,
  naiveDateTime,
  number,
  string,
  term,
  time,
} from "./leaves.js";
export { keyword, object, optional, result, struct, tagged } from "./objects.js";
export type { Infer, Optional, Schema } from "./schema.js";
export { KEPT, type Kept } from "./unknown-fields.js";
