// Every tree against a sorted array, with its invariant checked after each step.
import {
  AvlTree,
  BalancedTree,
  externalFun,
  GbTree,
  RbTree,
  RedBlackTree,
  ShallowTree,
  SplayTree,
} from "beamterms";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const RUNS = { seed: 1, numRuns: 60 };
const FUN = { fun: externalFun("m", "f", 2) };
const ascending = (a, b) => a - b;
const key = fc.noBias(fc.nat(60));
const steps = (step) => fc.array(step, { maxLength: 120, size: "max" });

const put = (model, k, value) => [...without(model, k), [k, value]].sort((a, b) => a[0] - b[0]);
const without = (model, k) => model.filter(([other]) => other !== k);

function check(condition, fault) {
  if (!condition) throw new Error(fault);
}

/** Returns the number of nodes, having checked the count that each keeps. */
function counted(node) {
  if (node === null) return 0;
  const count = counted(node.left) + counted(node.right) + 1;
  check(node.meta >> 1 === count, "a node's count is wrong");
  return count;
}

const isRed = (node) => node !== null && (node.meta & 1) === 1;

function blackHeight(node) {
  if (node === null) return 0;
  check(!isRed(node) || !(isRed(node.left) || isRed(node.right)), "a red node has a red child");
  const below = blackHeight(node.left);
  check(below === blackHeight(node.right), "black heights differ");
  return below + (isRed(node) ? 0 : 1);
}

function redBlack({ root }) {
  check(!isRed(root), "the root is red");
  blackHeight(root);
  counted(root);
}

function avlHeight(node) {
  if (node === null) return 0;
  const [left, right] = [avlHeight(node.left), avlHeight(node.right)];
  check(Math.abs(left - right) <= 1 && node.meta === 1 + Math.max(left, right), "out of balance");
  return node.meta;
}

/** Deletion never rebalances these, so their bound is in the most entries that they can have had. */
const withinHeight = (limit) => (tree) => check(2 ** (tree.height() - 1) <= limit(61), "too high");

describe.each([
  ["RedBlackTree", RedBlackTree, "insert", "delete", redBlack],
  ["RbTree", RbTree, "insert", "delete", redBlack],
  ["BalancedTree", BalancedTree, "put", "delete", withinHeight((n) => 2 * n)],
  ["GbTree", GbTree, "enter", "deleteAny", withinHeight((n) => n * n)],
  ["SplayTree", SplayTree, "put", "delete", (tree) => counted(tree.root)],
])("%s", (_, Tree, add, remove, invariant) => {
  test("follows the model, and leaves every earlier version as it was", () => {
    const step = fc.tuple(fc.constantFrom(add, add, add, remove, "pop", "access"), key);
    const property = fc.property(fc.array(key), steps(step), (start, actions) => {
      const first = start.reduce((model, k) => put(model, k, -1), []);
      const versions = [[Tree.from(start.map((k) => [k, -1])), first]];
      actions.forEach(([action, k], value) => {
        const [tree, model] = versions.at(-1);
        const present = model.find(([other]) => other === k)?.[1] ?? null;
        check(tree.get(k) === present, "a lookup is wrong");
        if (action === add) versions.push([tree[add](k, value), put(model, k, value)]);
        else if (action === remove) versions.push([tree[remove](k), without(model, k)]);
        else if (action in tree) {
          const [found, next] = tree[action](k);
          check(found === present, `${action} gave the wrong value`);
          versions.push([next, action === "pop" ? without(model, k) : model]);
        }
      });
      for (const [tree, model] of versions) {
        invariant(tree);
        check(tree.size === model.length && String([...tree]) === String(model), "wrong entries");
      }
      const [tree, model] = versions.at(-1);
      expect([...tree.iteratorFrom(30, "reversed")]).toEqual(
        model.filter(([k]) => k <= 30).reverse(),
      );
      if (Tree.fromTerm)
        expect([...Tree.fromTerm(tree.toTerm(FUN), { comparator: ascending })]).toEqual(model);
    });
    fc.assert(property, RUNS);
  });

  test("is left as it was by a comparator that throws, at whichever call", () => {
    let callsLeft = Number.POSITIVE_INFINITY;
    const comparator = (a, b) => {
      check(callsLeft-- > 0, "no more");
      return a - b;
    };
    const entries = Array.from({ length: 40 }, (_, k) => [k, k]);
    const tree = Tree.from(entries, { comparator });
    const drawing = tree.view();
    for (const calls of [0, 1, 2]) {
      for (const update of [() => tree[add](0.5, 0), () => tree[remove](0)]) {
        callsLeft = calls;
        expect(update).toThrow("no more");
      }
    }
    expect([tree.view(), [...tree]]).toEqual([drawing, entries]);
  });
});

const entriesOf = (keys, value) => [...new Set(keys)].sort(ascending).map((k) => [k, value]);
const treeOf = (keys, value) => RbTree.from(keys.map((k) => [k, value]));
const keyList = fc.array(key, { maxLength: 50, size: "max" });

test("RbTree finds entries by position and by range", () => {
  const position = fc.integer({ min: -40, max: 40 });
  const bounds = fc.tuple(key, key, fc.boolean(), fc.boolean());
  const property = fc.property(
    keyList,
    position,
    position,
    bounds,
    (keys, i, j, [min, max, lo, hi]) => {
      const [tree, model] = [treeOf(keys, 0), entriesOf(keys, 0)];
      expect(tree.nth(i)).toEqual(model.at(i));
      expect(model.map(([k]) => tree.index(k))).toEqual([...model.keys()]);
      const [first, last] = [Math.abs(i), Math.abs(j)];
      const inRange = first <= last && last < model.length;
      expect(tree.range(first, last)).toEqual(inRange ? model.slice(first, last + 1) : undefined);
      for (let count = 1; count <= model.length; count++) {
        expect(tree.range(-count, 0)).toEqual(model.slice(-count));
      }
      expect(tree.range(-model.length - 1, 0)).toBeUndefined();
      expect(tree.filterRange(min, max, lo, hi)).toEqual(
        model.filter(([k]) => (lo ? k >= min : k > min) && (hi ? k <= max : k < max)),
      );
    },
  );
  fc.assert(property, { ...RUNS, numRuns: 300 });
});

test("RbTree's set operations, split, join and deletion at the ends keep it red-black", () => {
  const property = fc.property(keyList, keyList, key, (left, right, pivot) => {
    const [a, b] = [treeOf(left, "a"), treeOf(right, "b")];
    const [ours, theirs] = [entriesOf(left, "a"), entriesOf(right, "b")];
    const both = (value) =>
      theirs.reduce((all, [k]) => put(all, k, left.includes(k) ? value : "b"), ours);
    const [below, above] = a.split(pivot);
    for (const [tree, model] of [
      [a.union(b), both("b")],
      [a.merge(b, (_, x, y) => x + y), both("ab")],
      [a.intersection(b), theirs.filter(([k]) => left.includes(k))],
      [a.difference(b), ours.filter(([k]) => !right.includes(k))],
      [below, ours.filter(([k]) => k < pivot)],
      [above, ours.filter(([k]) => k > pivot)],
      [below.join(pivot, "j", above), put(ours, pivot, "j")],
      [a.deleteMin(), ours.slice(1)],
      [a.deleteMax(), ours.slice(0, -1)],
      [a, ours],
    ]) {
      redBlack(tree);
      expect([tree.size, String([...tree])]).toEqual([model.length, String(model)]);
    }
  });
  fc.assert(property, { ...RUNS, numRuns: 300 });
});

test("SplayTree finds positions and neighbours, and only access splays", () => {
  const property = fc.property(keyList, key, (keys, probe) => {
    const tree = SplayTree.from().putMany(keys.map((k) => [k, 0]));
    const sorted = entriesOf(keys, 0).map(([k]) => k);
    const drawing = tree.view();
    expect(tree.at(probe % 20)?.[0]).toBe(sorted[probe % 20]);
    expect(tree.predecessor(probe)).toBe(sorted.findLast((k) => k < probe));
    expect(tree.successor(probe)).toBe(sorted.find((k) => k > probe));
    if (tree.has(probe)) expect(tree.access(probe)[1].root.key).toBe(probe);
    expect(tree.view()).toBe(drawing);
  });
  fc.assert(property, RUNS);
});

test("AvlTree keeps duplicates in the places asked for", () => {
  const comparator = (a, b) => a[0] - b[0];
  const action = fc.constantFrom("putLower", "putUpper", "putUpper", "deleteLower", "deleteUpper");
  const property = fc.property(steps(fc.tuple(action, fc.nat(12))), (actions) => {
    const versions = [[AvlTree.from([], { comparator }), []]];
    actions.forEach(([name, k], serial) => {
      const [tree, model] = versions.at(-1);
      const start = model.filter(([other]) => other < k).length;
      const end = model.filter(([other]) => other <= k).length;
      const equals = model.slice(start, end);
      expect([tree.getLower([k], 0), tree.getUpper([k], 0)]).toEqual([
        equals[0] ?? 0,
        equals.at(-1) ?? 0,
      ]);
      const element = [k, serial];
      const next = {
        putLower: () => model.toSpliced(start, 0, element),
        putUpper: () => model.toSpliced(end, 0, element),
        deleteLower: () => model.toSpliced(start, Math.min(equals.length, 1)),
        deleteUpper: () => (equals.length > 0 ? model.toSpliced(end - 1, 1) : model),
      }[name]();
      versions.push([tree[name](element), next]);
    });
    for (const [tree, model] of versions) {
      avlHeight(tree.root);
      check(
        tree.size === model.length && String(tree.toList()) === String(model),
        "wrong elements",
      );
    }
    const [tree, model] = versions.at(-1);
    expect(AvlTree.fromTerm(tree.toTerm(FUN), { comparator }).toList()).toEqual(model);
  });
  fc.assert(property, RUNS);
});

test("ShallowTree keeps the largest keys, as a heap", () => {
  const isHeap = (node, least) =>
    node === null ||
    (node.key >= least && isHeap(node.left, node.key) && isHeap(node.right, node.key));
  const property = fc.property(
    fc.integer({ min: 1, max: 20 }),
    steps(fc.option(key)),
    (limit, keys) => {
      const versions = [[ShallowTree.from([], { limit }), []]];
      for (const k of keys) {
        const [heap, model] = versions.at(-1);
        if (k !== null)
          versions.push([heap.insert(k, 0), [...model, k].sort(ascending).slice(-limit)]);
        else {
          expect(heap.takeMin()?.[0]).toBe(model[0]);
          versions.push([heap.takeMin()?.[2] ?? heap, model.slice(1)]);
        }
      }
      for (const [heap, model] of versions) {
        const held = heap
          .toList()
          .map(([k]) => k)
          .sort(ascending);
        check(
          isHeap(heap.root, 0) && heap.size === model.length && String(held) === String(model),
          "wrong heap",
        );
      }
      const [heap] = versions.at(-1);
      expect(ShallowTree.fromTerm(heap.toTerm()).toList()).toEqual(heap.toList());
    },
  );
  fc.assert(property, RUNS);
});

test.each([
  [RbTree, "insert", redBlack],
  [RedBlackTree, "insert", redBlack],
  [AvlTree, "put", (tree) => avlHeight(tree.root)],
])("%o keeps its invariant with thousands of keys", (Tree, add, invariant) => {
  const model = new Set();
  let tree = Tree.from();
  fc.sample(fc.noBias(fc.nat(2999)), { seed: 1, numRuns: 9000 }).forEach((k, step) => {
    const adds = step % 3 < (step < 5000 ? 2 : 1);
    const [before, sizeBefore] = [tree, model.size];
    tree = adds ? tree[add](k, step) : tree.delete(k);
    model[adds ? "add" : "delete"](k);
    invariant(tree);
    check(
      tree.size === model.size && before.size === sizeBefore && tree.has(k) === adds,
      "wrong contents",
    );
  });
  expect([...tree].map((item) => item[0] ?? item)).toEqual([...model].sort(ascending));
});
