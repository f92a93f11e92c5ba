export { AvlTree } from "./avl-tree.js";
export { BalancedTree } from "./balanced-tree.js";
export { GbSet } from "./gb-set.js";
export { GbTree } from "./gb-tree.js";
export { RbTree } from "./rb-tree.js";
export { RedBlackTree } from "./red-black-tree.js";
export { ShallowTree } from "./shallow-tree.js";
export { SplayTree } from "./splay-tree.js";
