export * as lists from "./lists/index.js";
export * as maps from "./maps/index.js";
