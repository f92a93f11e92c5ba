export * from "./convert/index.js";
export * from "./etf/index.js";
export * from "./structures/index.js";
export * from "./structures/trees/index.js";
export * from "./terms/hash/index.js";
export * from "./terms/index.js";
export * from "./text/index.js";
