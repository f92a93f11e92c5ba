import { Access, GbTree, SplayTree } from "beamterms";
import { COLLECTIONS, filled, KEYS, workloads } from "../collections.js";
import { mapValues, race } from "../race.js";
import { ratio, table } from "../table.js";

const COUNT = 100_000;
const ROUNDS = 7;
const OPERATIONS = ["put", "get", "delete"];

/** What each of ours is measured against. */
const PEERS = {
  TermMap: "Immutable",
  GbTree: "functional-red-black-tree",
  RedBlackTree: "functional-red-black-tree",
  RbTree: "functional-red-black-tree",
  AvlTree: "functional-red-black-tree",
};

function onKeys(kind: string, keys) {
  const field = mapValues(COLLECTIONS, (collection) => workloads(collection, keys));
  if (kind.startsWith("ascending")) {
    // Each takes seconds, for the reasons that docs/performance.md gives.
    delete field.SplayTree.get;
    delete field.BalancedTree.put;
  }
  return race(field, ROUNDS, 1);
}

/** `Access.get` against `TermMap.get`, each in a loop of its own. */
function accessField() {
  return mapValues(KEYS, (make) => {
    const keys = make(COUNT);
    const map = filled(COLLECTIONS.TermMap, keys);
    return {
      ours: () => keys.reduce((sum, key) => sum + Access.get(map, key), 0),
      base: () => keys.reduce((sum, key) => sum + map.get(key), 0),
    };
  });
}

/** The workloads for which arcterex_data reports its time against gb_trees, on 10,000 keys. */
function splayField() {
  const [ascending, random] = [KEYS["ascending integers"](10_000), KEYS.integers(10_000)];
  const [splay, gb] = [COLLECTIONS.SplayTree, COLLECTIONS.GbTree].map((c) => filled(c, random));
  const pairs = random.map((key) => [key, 1]);
  const hot = ascending.map(() => random[0]);
  const accessAll = (keys) => keys.reduce((tree, key) => tree.access(key)[1], splay);
  const getAll = (tree, keys) => keys.reduce((sum, key) => sum + tree.get(key), 0);
  const mixed = (start, put, remove) =>
    random.reduce(
      (tree, key, i) =>
        i % 3 === 0 ? put(tree, -key) : i % 3 === 1 ? remove(tree, key) : tree.get(key) && tree,
      start,
    );
  return {
    "`SplayTree` to `GbTree`: `get` in key order (upstream: 1.04×)": {
      ours: () => getAll(splay, ascending),
      base: () => getAll(gb, ascending),
    },
    "`SplayTree` to `GbTree`: put, get and delete mixed (upstream: 1.21×)": {
      ours: () =>
        mixed(
          splay,
          (tree, key) => tree.put(key, 1),
          (tree, key) => tree.delete(key),
        ),
      base: () =>
        mixed(
          gb,
          (tree, key) => tree.enter(key, 1),
          (tree, key) => tree.deleteAny(key),
        ),
    },
    "`SplayTree` to `GbTree`: building by puts (upstream: 1.74×)": {
      ours: () => SplayTree.from().putMany(pairs),
      base: () => GbTree.from().putMany(pairs),
    },
    "`SplayTree`: `access` to `get`, of one hot key (upstream: 0.03×)": {
      ours: () => accessAll(hot),
      base: () => getAll(splay, hot),
    },
    "`SplayTree.access` to `GbTree.get`, in key order": {
      ours: () => accessAll(ascending),
      base: () => getAll(gb, ascending),
    },
  };
}

export default async function collectionsSection() {
  const times = {};
  for (const [kind, make] of Object.entries(KEYS)) times[kind] = await onKeys(kind, make(COUNT));
  const rowsOf = (names, cell) =>
    names.map((name) => [
      name,
      ...Object.values(times).map((t) => OPERATIONS.map((op) => cell(t, name, op)).join(" / ")),
    ]);
  const access = await race(accessField());
  const shares = {
    ...Object.fromEntries(
      Object.entries(access).map(([kind, row]) => [
        `\`Access.get\` to \`TermMap.get\`, ${kind}`,
        row,
      ]),
    ),
    ...(await race(splayField())),
  };
  const head = (title) => [title, ...Object.keys(KEYS)];
  const perOperation = (t, name, op) => Math.round(t[name][op] / COUNT) || "–";
  const against = (t, name, op) => ratio(t[PEERS[name]][op] / t[name][op]);
  return {
    collections: [
      table(head("ns to put / get / delete"), rowsOf(Object.keys(COLLECTIONS), perOperation)),
      table(head("speed against its peer"), rowsOf(Object.keys(PEERS), against)),
      table(
        ["time of one to the other", ""],
        Object.entries(shares).map(([name, { ours, base }]) => [name, ratio(ours / base)]),
      ),
    ],
  };
}
