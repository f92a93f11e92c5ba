// The peers are installed beside this file, so only a module here can import them by name.
export { default as erlangJs } from "erlang_js";
export { default as erlpack } from "erlpack";
export { default as functionalTree } from "functional-red-black-tree";
export { List as ImmutableList, Map as ImmutableMap } from "immutable";
export { default as sortedBtree } from "sorted-btree";
