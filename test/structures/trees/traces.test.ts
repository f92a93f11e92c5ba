// Scenarios recorded from each upstream library. test/traces/README.md gives their format.
import { readFileSync } from "node:fs";
import {
  ArgumentError,
  AvlTree,
  atom,
  BalancedTree,
  compare,
  compareStrict,
  compareTerms,
  externalFun,
  GbTree,
  isInteger,
  KeyError,
  POP,
  parse,
  RbTree,
  RedBlackTree,
  ShallowTree,
  tuple,
} from "beamterms";
import { matchers } from "beamterms/testing";
import { describe, expect, test } from "vitest";
import { fromBase64, readJsonLines } from "../../support/json-lines.js";

expect.extend(matchers);

const CALLBACKS = {
  wrap: (value) => [value, [value]],
  pop: () => POP,
  bad: () => atom("oops"),
  pair: (a, b) => tuple(a, b),
  identity: (value) => (value === undefined ? atom("none") : tuple(atom("some"), value)),
  integer_value: (_, value) => isInteger(value),
  collect: (list, key, value) => [tuple(key, value), ...list],
};

const camelCase = (name) =>
  name.replace(/_(.)/g, (_, c) => c.toUpperCase()).replace("!", "OrThrow");
const pair = (entry) => (entry === undefined ? null : tuple(...entry));
const pairs = (entries) => Array.from(entries, pair);
const ok = (value) => tuple(atom("ok"), value);
const fetched = (tree, key) => (tree.has(key) ? ok(tree.fetch(key)) : atom("error"));
const gleamResult = (value) => (value === undefined ? tuple(atom("error"), null) : ok(value));
const FUN = externalFun("m", "f", 2);

/** An operation's result, with the tree that follows it. */
class Step {
  constructor(result, tree) {
    Object.assign(this, { result, tree });
  }
}
const taking =
  (name) =>
  (tree, ...args) =>
    new Step(...tree[name](...args));

const comparatorOf = (name, order) =>
  ({
    desc: (a, b) => order(b, a),
    first_element: (a, b) => order(a.elements[0], b.elements[0]),
  })[name];

const COMMON = {
  size: (tree) => tree.size,
  to_list: (tree) => pairs(tree.toList()),
  "has_key?": (tree, key) => tree.has(key),
  "member?": (tree, key) => tree.has(key),
  into: (tree, items) => tree.putMany(items),
  fetch: fetched,
  pop: taking("pop"),
  get_and_update: taking("getAndUpdate"),
};

/** rbtree lists an entry whose value is nil as its bare key. */
const bare = (entries) => entries.map(([key, value]) => (value === null ? key : tuple(key, value)));
const gleamPop = (name) => (tree) => {
  const [entry, rest = tree] = tree[name]() ?? [];
  return new Step(gleamResult(entry && pair(entry)), rest);
};
const gleamEntry = (name) => (tree, key) => {
  const entry = tree[name](key);
  return gleamResult(entry && pair(entry));
};
const inserted = (entries) => GbTree.from().putMany(entries);

/** Each library's constructor, and the operations that are not just our method of the same name. */
const LIBRARIES = {
  avl_tree: {
    create: ({ comparator }) =>
      AvlTree.from(
        [],
        /sc$/.test(comparator)
          ? { order: comparator }
          : { comparator: comparatorOf(comparator, compare) },
      ),
    to_list: (tree) => tree.toList(),
  },
  balanced_tree: {
    create: ({ comparator }, from) =>
      BalancedTree.from(from, { comparator: comparatorOf(comparator, compare) }),
    "empty?": (tree) => tree.isEmpty(),
    "get_and_update!": taking("getAndUpdateOrThrow"),
    min: (tree) => pair(tree.min()),
    max: (tree) => pair(tree.max()),
  },
  exometer_shallowtree: {
    create: ({ limit }) => ShallowTree.from([], { limit }),
    limit: (heap) => heap.limit,
    filter: (heap, test) => pairs(heap.filter(test)),
    take_min(heap) {
      const [key, value, rest] = heap.takeMin() ?? [];
      return rest ? new Step(tuple(key, value), rest) : atom("error");
    },
  },
  gleam_balanced_tree: {
    create: (_, from) => GbTree.from(from),
    insert: (tree, key, value) => tree.enter(key, value),
    delete: (tree, key) => tree.deleteAny(key),
    map_values: (tree, change) => tree.map(change),
    merge: (tree, entries) => tree.merge(inserted(entries)),
    combine: (tree, entries, resolve) => tree.combine(inserted(entries), resolve),
    has_key: (tree, key) => tree.has(key),
    get: (tree, key) => gleamResult(tree.fetch(key)),
    get_min: gleamEntry("getMin"),
    get_max: gleamEntry("getMax"),
    get_smaller: gleamEntry("smaller"),
    get_larger: gleamEntry("larger"),
    pop_min: gleamPop("popMin"),
    pop_max: gleamPop("popMax"),
    fold: (tree, step) => tree.fold([], step),
    fold_right: (tree, step) => tree.foldRight([], step),
    iterate: (tree) => pairs(tree.iterator()),
    iterate_right: (tree) => pairs(tree.iterator("reversed")),
  },
  rbtree: {
    create: ({ via }, from) => (via === "from_list" ? RbTree.fromKeys(from) : RbTree.from(from)),
    to_list: (tree) => bare(tree.toList()),
    set: (tree, key, value) => tree.insert(key, value),
    fetch: (tree, key) => tree.get(key),
    "null?": (tree) => tree.isEmpty(),
    nth: (tree, position) => pair(tree.nth(position)),
    minimum: (tree) => pair(tree.minimum()),
    maximum: (tree) => pair(tree.maximum()),
    range: (tree, first, last) => tree.range(first, last)?.map(pair) ?? null,
    filter_range: (tree, ...bounds) => bare(tree.filterRange(...bounds)),
    filter_range_by_value: (tree, ...bounds) => bare(tree.filterRangeByValue(...bounds)),
    reduce: (tree) => bare(tree.reduce([], (list, ...entry) => list.toSpliced(0, 0, entry))),
    to_string: (tree) => tree.dump(),
  },
  red_black_tree: {
    hasOwnShape: true,
    create: ({ comparator }, from) =>
      RedBlackTree.from(
        Array.from(from ?? [], (item) => (item?.elements?.length === 2 ? item : [item, item])),
        { comparator: comparatorOf(comparator, compareTerms) },
      ),
    put: (tree, key, value) => tree.insert(key, value),
    pop: (tree, key) => new Step(...tree.pop(key, atom("error"))),
    reduce_nodes: (tree, order, step) =>
      tree.reduceNodes([], (list, { key, value }) => step(list, key, value), camelCase(order.name)),
  },
};

function perform(library, tree, { op, args, fun }) {
  const given = [...args.map(fromBase64), ...(fun ? [CALLBACKS[fun]] : [])];
  const special = library[op] ?? COMMON[op];
  const outcome = special ? special(tree, ...given) : tree[camelCase(op)](...given);
  if (outcome instanceof Step) return outcome;
  return outcome instanceof tree.constructor
    ? new Step(undefined, outcome)
    : new Step(outcome, tree);
}

describe.each(Object.entries(LIBRARIES))("%s", (name, library) => {
  test.each(readJsonLines(`traces/${name}.jsonl`))("$name", ({ new: start, steps, final }) => {
    let tree = library.create(start, start.from && fromBase64(start.from));
    for (const step of steps) {
      if (step.raises) {
        const expected = step.raises === "KeyError" ? KeyError : ArgumentError;
        expect(() => perform(library, tree, step), step.op).toThrow(expected);
        continue;
      }
      const outcome = perform(library, tree, step);
      const arrange =
        step.shape && library.hasOwnShape ? (list) => list.toSorted(compareStrict) : (x) => x;
      expect(arrange(outcome.result), step.op).toEqual(
        step.result && arrange(fromBase64(step.result)),
      );
      tree = outcome.tree;
    }
    expect((library.to_list ?? COMMON.to_list)(tree)).toEqual(fromBase64(final.to_list));
    if ("size" in final) expect(tree.size).toBe(final.size);
    if (final.inspect) expect(String(tree)).toBe(final.inspect);
    if (final.term) {
      const arrived = tree.constructor.fromTerm(fromBase64(final.term));
      expect(arrived.toList()).toEqual(tree.toList());
    }
    if (library.hasOwnShape) return;
    if (final.term) expect(tree.toTerm()).toEqualTerm(fromBase64(final.term));
    if (final.root)
      expect(tree.toTerm({ fun: FUN }).field("root")).toEqualTerm(fromBase64(final.root));
  });
});

const drawings = readFileSync(new URL("../../traces/avl_tree_view.txt", import.meta.url), "utf8");

test.each([...drawings.matchAll(/^# (\w+) (.*)\n((?:.+\n?)+)/gm)].map((found) => found.slice(1)))(
  "AvlTree draws %s %s as upstream does",
  (order, elements, drawing) => {
    expect(AvlTree.from(parse(elements), { order }).view()).toBe(drawing.replace(/\n$/, ""));
  },
);
