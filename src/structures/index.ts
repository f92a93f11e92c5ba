export { Access } from "./access/access.js";
export type { Accessor } from "./access/accessors.js";
export type { Accessible } from "./access/containers.js";
export { getAndUpdateIn, getIn, popIn, putIn, updateIn } from "./access/nested.js";
export type { KeywordList } from "./keyword/entries.js";
export { Keyword } from "./keyword/keyword.js";
export { MapSet } from "./map-set.js";
