export {
  abs,
  add,
  div,
  divide,
  floorDiv,
  mod,
  multiply,
  pow,
  rem,
  subtract,
} from "./arithmetic.js";
export { compareCalendar } from "./calendar.js";
export { max, min } from "./extremes.js";
export { ceil, floor, round, roundFloat, trunc } from "./rounding.js";
export { toString } from "./to-string.js";
