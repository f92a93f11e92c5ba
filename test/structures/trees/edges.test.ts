import {
  AvlTree,
  atom,
  BalancedTree,
  decode,
  encode,
  ex,
  externalFun,
  float,
  GbSet,
  GbTree,
  getIn,
  LocalFun,
  putIn,
  RbTree,
  RedBlackTree,
  ShallowTree,
  SplayTree,
  struct,
} from "beamterms";
import { expect, test } from "vitest";
import { thrown } from "../../support/errors.js";

const ascendingPairs = (length) => Array.from({ length }, (_, key) => [key, key]);
const COMPARE_TERMS = externalFun("Elixir.RedBlackTree", "compare_terms", 2);
const redNode = (key, right) =>
  struct("RedBlackTree.Node", { color: atom("red"), depth: 1, key, value: key, left: null, right });
const redBlackTree = (root, size) =>
  struct("RedBlackTree", { root, size, comparator: COMPARE_TERMS });

test.each([
  [GbTree, ex`{2, {1, :v, nil, {0, :v, nil, nil}}}`, "out of order", "$.root.right"],
  [GbTree, ex`{2, {1, :v, nil, {1.0, :v, nil, nil}}}`, "out of order", "$.root.right"],
  [GbTree, ex`{3, {1, :v, nil, nil}}`, "there are 1 nodes", "$.size"],
  [GbTree, ex`{2, {1, :v, {0, nil, nil}, nil}}`, "expected {key, value", "$.root.left"],
  [GbTree, ex`[]`, "expected {size, root}", "$"],
  [GbSet, ex`{2, {1, {2, nil, nil}, nil}}`, "out of order", "$.root"],
  [RbTree, ex`{{:red, 1, 1, :v, nil, nil}, 1}`, "the root is red", "$.root"],
  [
    RbTree,
    ex`{{:black, 1, 1, :v, nil, {:black, 1, 2, :v, nil, nil}}, 2}`,
    "black heights",
    "$.root",
  ],
  [RedBlackTree, redBlackTree(redNode(2, redNode(1, null)), 2), "out of order", "$.root.right"],
  [RedBlackTree, redBlackTree(redNode(1, 7), 2), "expected %RedBlackTree.Node", "$.root.right"],
  [
    BalancedTree,
    ex`%BalancedTree{root: {0, nil}, comparator: 1}`,
    "a fun of arity 2",
    "$.comparator",
  ],
  [AvlTree, ex`%AVLTree{root: {1, 2, nil, nil}, size: 1, less: &:erlang.</2}`, "height", "$.root"],
  [ShallowTree, ex`{:t, 2, 5, {2, :v, 2, {1, :v, 1, [], []}, []}}`, "above its child's", "$.root"],
])("fromTerm of %o says where %s is malformed", (Tree, term, words, path) => {
  const error = thrown(() => Tree.fromTerm(term));
  expect(error.code).toBe("bad_tree");
  expect(error.message).toContain(words);
  expect(error.message).toContain(`(in ${path})`);
});

test("RbTree and BalancedTree recount, as upstream miscounts", () => {
  expect(RbTree.fromTerm(ex`{nil, -1}`).size).toBe(0);
  const fun = externalFun("m", "f", 2);
  const term = ex`%BalancedTree{root: {5, {1, :v, nil, nil}}, comparator: ${fun}}`;
  const tree = BalancedTree.fromTerm(term, { comparator: (a, b) => a - b });
  expect([tree.size, tree.toTerm().field("comparator")]).toEqual([1, fun]);
  expect(thrown(() => BalancedTree.fromTerm(term)).code).toBe("comparator_needed");
  expect(thrown(() => BalancedTree.from().toTerm()).code).toBe("fun_needed");
});

/** `BalancedTree.put(BalancedTree.new(), 1, :a)`, from the real library on OTP 28. */
const DEFAULT_BALANCED_TREE = decode(
  Buffer.from(
    "g3QAAAADdwRyb290aAJhAWgEYQF3AWF3A25pbHcDbmlsdwpfX3N0cnVjdF9fdxNFbGl4aXIuQmFsYW5jZWRUcmVldwpjb21wYXJhdG9ycAAAAFUCYJrsMg15Ry1LYojOfnWnDQAAAAEAAAAAdxNFbGl4aXIuQmFsYW5jZWRUcmVlYQFiAwTXYVh3DW5vbm9kZUBub2hvc3QAAAAAAAAAAAAAAAA=",
    "base64",
  ),
);

test("BalancedTree knows upstream's default comparator, which is a closure", () => {
  const tree = BalancedTree.fromTerm(DEFAULT_BALANCED_TREE);
  expect(tree.put(2, "b").keys()).toEqual([1, 2]);
  expect(tree.toTerm()).toEqual(DEFAULT_BALANCED_TREE);
});

test.each([
  [BalancedTree, [[1, "a"]], (tree) => tree.put(2, "b").keys()],
  [RedBlackTree, [[1, "a"]], (tree) => tree.insert(2, "b").keys()],
  [AvlTree, [1], (tree) => tree.put(2).toList()],
])("%o does not guess the order of an application's closure", (Tree, items, keysWithTwo) => {
  const fun = new LocalFun({ ...DEFAULT_BALANCED_TREE.field("comparator"), module: "shop" }, []);
  const term = Tree.from(items).toTerm({ fun });
  expect(thrown(() => Tree.fromTerm(term)).code).toBe("comparator_needed");
  const descending = Tree.fromTerm(term, { comparator: (a, b) => b - a });
  expect(keysWithTwo(descending)).toEqual([2, 1]);
  expect(descending.toTerm()).toEqual(term);
});

test("RedBlackTree balances upstream's chain, 100,000 deep, and writes colours that it can use", () => {
  const chain = ascendingPairs(100_000).reduceRight((right, [key]) => redNode(key, right), null);
  const tree = RedBlackTree.fromTerm(
    decode(encode(redBlackTree(chain, 100_000)), { maxDepth: 100_001 }),
  );
  expect([tree.size, tree.height(), tree.get(99_999)]).toEqual([100_000, 17, 99_999]);
  const colours = String(RedBlackTree.from(ascendingPairs(7)).toTerm()).match(
    /color: :\w+, depth: \d/g,
  );
  expect(new Set(colours)).toEqual(
    new Set(["color: :black, depth: 1", "color: :red, depth: 2", "color: :red, depth: 3"]),
  );
});

test("SplayTree takes a million ascending keys", () => {
  const chain = SplayTree.from().putMany(ascendingPairs(1_000_000));
  expect([chain.height(), chain.get(0), chain.at(1)]).toEqual([1_000_000, 0, [1, 1]]);
  const [value, splayed] = chain.access(0);
  expect([value, splayed.delete(1).size, splayed.height() < 500_010]).toEqual([0, 999_999, true]);
  expect(thrown(() => splayed.insert(0, 0)).code).toBe("key_exists");
});

test("ShallowTree takes the descending runs that give it a long right spine", () => {
  const RUNS = 300;
  const keys = Array.from({ length: RUNS }, (_, run) =>
    Array.from({ length: RUNS - run }, (_, i) => [(run + 1) * RUNS - i, 0]),
  ).flat();
  const heap = ShallowTree.from(keys, { limit: keys.length });
  let spine = 0;
  for (let node = heap.root; node !== null; node = node.right) spine++;
  expect([spine, heap.takeMin()[0]]).toEqual([RUNS, 1]);
});

test("ShallowTree walks a heap 100,000 deep", () => {
  const heap = ShallowTree.from(ascendingPairs(100_000).reverse(), { limit: 100_000 });
  expect(ShallowTree.fromTerm(heap.toTerm()).height()).toBe(100_000);
});

test.each([RedBlackTree, RbTree, BalancedTree, GbTree, SplayTree])(
  "%o works with Access",
  (Tree) => {
    const data = Tree.from([["a", ex`%{b: 1}`]]);
    expect(getIn(putIn(data, ["a", atom("b")], 2), ["a", atom("b")])).toBe(2);
    expect(getIn(data, ["a", atom("b")])).toBe(1);
  },
);

test("only RedBlackTree holds 1 and 1.0 apart", () => {
  const sizes = [RedBlackTree, RbTree, BalancedTree, GbTree, SplayTree].map(
    (Tree) =>
      Tree.from([
        [1, 0],
        [float(1), 0],
      ]).size,
  );
  expect(sizes).toEqual([2, 1, 1, 1, 1]);
});

test.each([RedBlackTree, GbTree, SplayTree])(
  "%o builds from sorted input in linear time",
  (Tree) => {
    let calls = 0;
    const comparator = (a, b) => ++calls && a - b;
    expect(Tree.from(ascendingPairs(10_000), { comparator }).height()).toBe(14);
    expect(calls).toBe(9999);
  },
);

test("a comparator is read by sign, and NaN throws", () => {
  const byLength = GbSet.from([{ length: 30 }, { length: 1 }], {
    comparator: (a, b) => a.length - b.length,
  });
  expect(byLength.smallest()).toEqual({ length: 1 });
  expect(thrown(() => byLength.add({})).code).toBe("bad_comparator");
});

test("each prints as upstream's inspect means to", () => {
  const entries = [[atom("a"), 1]];
  expect(
    [RedBlackTree, BalancedTree, SplayTree, RbTree].map((Tree) => String(Tree.from(entries))),
  ).toEqual([
    "#RedBlackTree<[a: 1]>",
    "#BalancedTree<[a: 1]>",
    "#SplayTree<[a: 1]>",
    "{{:black, 1, :a, 1, nil, nil}, 1}",
  ]);
});
