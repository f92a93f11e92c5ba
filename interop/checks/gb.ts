import { atom, compare, GbSet, GbTree, tuple } from "beamterms";
import fc from "fast-check";
import { fun, KEY, SUBJECT, sequenceCheck, VALUE } from "../sequences.js";

const camelCase = (name) => name.replace(/_(.)/g, (_, c) => c.toUpperCase());
const or = (none, value, shape = (found) => found) =>
  value === undefined ? atom(none) : shape(value);
const pair = (entry) => tuple(...entry);
const DIRECTION = fc.constantFrom(atom("ordered"), atom("reversed"));

/** OTP takes the tree last. */
const op = (name, args, ours = (tree, ...given) => tree[camelCase(name)](...given)) => [
  name,
  [...args, SUBJECT],
  ours,
];

/** Ascending runs make an insert land too deep, so that subtrees are rebuilt. */
const keys = fc.oneof(
  fc.array(KEY, { maxLength: 50, size: "max" }),
  fc.nat(40).map((length) => Array.from({ length }, (_, i) => i - length)),
);
const aTree = keys.map((all) =>
  all.reduce((tree, key) => tree.enter(key, 0), GbTree.from()).toTerm(),
);
const aSet = keys.map((all) => all.reduce((set, key) => set.add(key), GbSet.from()).toTerm());
const withSet = (name) => [name, [SUBJECT, aSet], (a, b) => a[camelCase(name)](GbSet.fromTerm(b))];

const trees = {
  module: "gb_trees",
  start: aTree,
  fromTerm: GbTree.fromTerm,
  reads: [
    ...["keys", "values", "is_empty"].map((name) => op(name, [])),
    op("size", [], (tree) => tree.size),
    op("to_list", [], (tree) => tree.toList().map(pair)),
    op("get", [KEY], (tree, key) => tree.fetchOrThrow(key)),
    op("lookup", [KEY], (tree, key) => or("none", tree.fetch(key), (v) => tuple(atom("value"), v))),
    op("is_defined", [KEY], (tree, key) => tree.has(key)),
    op("smallest", [], (tree) => pair(tree.smallest())),
    op("largest", [], (tree) => pair(tree.largest())),
    op("iterator", [], (tree) => [...tree].map(pair)),
    op("iterator_from", [KEY], (tree, key) => [...tree.iteratorFrom(key)].map(pair)),
  ],
  updates: [
    ...["insert", "insert", "enter", "enter", "update"].map((name) => op(name, [KEY, VALUE])),
    op("delete", [KEY]),
    op("delete_any", [KEY]),
    op("balance", []),
    op("map", [fun("pair")]),
  ],
  takes: [
    op("take", [KEY]),
    op("take_any", [KEY], (tree, key) => or("error", tree.takeAny(key))),
    op("take_smallest", []),
    op("take_largest", []),
  ],
};

const sets = {
  module: "gb_sets",
  start: aSet,
  fromTerm: GbSet.fromTerm,
  reads: [
    ...["to_list", "smallest", "largest", "is_empty"].map((name) => op(name, [])),
    op("size", [], (set) => set.size),
    op("is_member", [KEY], (set, key) => set.has(key)),
    op("fold", [fun("cons"), fc.constant([])], (set, step, initial) => set.fold(initial, step)),
    op("iterator_from", [KEY], (set, key) => [...set.iteratorFrom(key)]),
    op("is_set", [], (set) => GbSet.isSet(set.toTerm())),
    withSet("is_subset"),
    withSet("is_disjoint"),
  ],
  updates: [
    ...["add", "add", "insert", "delete", "delete_any"].map((name) => op(name, [KEY])),
    op("balance", []),
    op("filter", [fun("is_integer")]),
    ...["union", "union", "intersection", "difference"].map(withSet),
  ],
  takes: [op("take_smallest", []), op("take_largest", [])],
};

const directed = (item) => [
  ["iterator", [SUBJECT, DIRECTION], (tree, way) => [...tree.iterator(way.name)].map(item)],
  [
    "iterator_from",
    [KEY, SUBJECT, DIRECTION],
    (tree, key, way) => [...tree.iteratorFrom(key, way.name)].map(item),
  ],
];
const neighbours = (found) =>
  ["smaller", "larger"].map((name) =>
    op(name, [KEY], (tree, key) => or("none", tree[name](key), found)),
  );

export default [
  sequenceCheck({ ...trees, name: "gb-trees" }),
  sequenceCheck({ ...sets, name: "gb-sets" }),
  sequenceCheck({
    ...trees,
    name: "gb-trees-otp-27",
    minOtp: 27,
    reads: [...directed(pair), ...neighbours(pair)],
  }),
  sequenceCheck({
    ...sets,
    name: "gb-sets-otp-27",
    minOtp: 27,
    reads: [
      ...directed((element) => element),
      ...neighbours((element) => tuple(atom("found"), element)),
      withSet("is_equal"),
      op("map", [fun("wrap")]),
      op("filtermap", [fun("wrap_atoms")]),
    ],
  }),
  ...[
    ["gb-trees-from-list", ":gb_trees.from_list", fc.tuple(KEY, VALUE).map(pair), GbTree.from],
    [
      "gb-trees-from-orddict",
      ":gb_trees.from_orddict",
      fc.tuple(KEY, VALUE).map(pair),
      GbTree.fromOrddict,
    ],
    ["gb-sets-from-list", ":gb_sets.from_list", KEY, GbSet.from],
    ["gb-sets-from-ordset", ":gb_sets.from_ordset", KEY, GbSet.fromOrdset],
  ].map(([name, call, item, ours]) => ({
    name,
    call,
    ours,
    runtime: "erlang",
    inputs: fc
      .tuple(fc.array(item, { maxLength: 12 }), fc.boolean())
      .map(([list, sort]) => [sort ? list.toSorted(compare) : list]),
    runs: 3000,
    recorded: 40,
    minOtp: 29,
  })),
];
