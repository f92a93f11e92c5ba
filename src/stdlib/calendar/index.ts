export * as Date from "./date/index.js";
export * as DateTime from "./date-time/index.js";
export * as NaiveDateTime from "./naive-date-time/index.js";
export * as Time from "./time/index.js";
