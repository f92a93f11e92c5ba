export { type InspectOptions, inspect } from "./inspect.js";
export { erl, ex, type ParseOptions, parse } from "./parse.js";
