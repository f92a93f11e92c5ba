export type { Term } from "../terms/term.js";
export { date, dateTime, naiveDateTime, time } from "./calendar.js";
export { list, map, mapSet, tuple } from "./collections.js";
export { codec, lazy, nullable, union } from "./combinators.js";
export { decimal } from "./decimal.js";
export { type Issue, SchemaError } from "./error.js";
export { optional } from "./fields.js";
export { keyword } from "./keyword.js";
export {
  atom,
  bigint,
  boolean,
  bytes,
  charlist,
  float,
  integer,
  literal,
  string,
  term,
} from "./leaves.js";
export { object, struct } from "./maps.js";
export type { Infer, Optional, Schema } from "./schema.js";
export { result, tagged } from "./tagged.js";
export { KEPT, type Kept } from "./unknown-fields.js";
