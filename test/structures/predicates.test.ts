// One rule for predicates: any result but a boolean is refused. The functions that take one are
// found by what they do, so a new one is held to the rule without being listed.
import * as beamterms from "beamterms";
import { describe, expect, test } from "vitest";
import { thrown } from "../support/errors.js";

const { Access, atom, GbSet, GbTree, getAndUpdateIn, getIn, keyword, popIn, Queue } = beamterms;
const { Keyword, Proplists, ShallowTree, updateIn } = beamterms;

const PAIRS = [
  [1, 2],
  [3, 4],
];

function methodsOf(object) {
  const names = new Set();
  for (let owner = object; owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const name of Object.getOwnPropertyNames(owner)) names.add(name);
  }
  // `select` is private to `GbSet`.
  return [...names].filter((name) => name !== "select" && typeof object[name] === "function");
}

/** Each collection's functions by name, as calls that take a callback and give a printable result. */
function* calls() {
  for (const [owner, Class] of Object.entries(beamterms)) {
    if (typeof Class !== "function" || !("from" in Class) || owner === "Range") continue;
    const collection = Class.from(PAIRS, { limit: 9 });
    for (const name of methodsOf(collection)) {
      yield [`${owner}.${name}`, (callback) => collection[name](callback)];
    }
  }
  for (const [owner, functions] of Object.entries({ Keyword, Proplists })) {
    for (const [name, call] of Object.entries(functions)) {
      yield [`${owner}.${name}`, (callback) => call(keyword({ a: 1 }), callback)];
    }
  }
  for (const [name, call] of Object.entries(Access)) {
    yield [`Access.${name}`, (callback) => getIn([1], [call(callback)])];
  }
}

/** The items that a call gives, with every boolean alike, or `undefined` if it throws. */
function resultFor(call, answer) {
  try {
    const result = call(() => answer);
    const hideBooleans = (_, value) => (typeof value === "boolean" ? 0 : value);
    return typeof result === "boolean" ? result : JSON.stringify(result, hideBooleans);
  } catch {
    return undefined;
  }
}

/** A callback is a predicate if its answer decides something, and is not merely stored. */
const WITH_PREDICATES = [...calls()].filter(
  ([, call]) => resultFor(call, true) !== resultFor(call, false),
);

test("the search finds the functions that take a predicate", () => {
  expect(WITH_PREDICATES.map(([name]) => name)).toEqual(
    expect.arrayContaining(
      `TermMap.filter TermMap.reject TermMap.splitWith MapSet.filter MapSet.reject MapSet.splitWith
      Keyword.filter Keyword.reject Keyword.splitWith GbSet.filter GbSet.filtermap GbTree.filter
      ShallowTree.filter Access.filter Access.find Queue.filter Queue.filtermap Queue.some
      Queue.every Queue.deleteWith Queue.deleteWithR`.split(/\s+/),
    ),
  );
});

test.each(WITH_PREDICATES)("%s takes only a boolean, and says so", (name, call) => {
  for (const answer of [0, 1, "", null, undefined, atom("ok"), Promise.resolve(false)]) {
    const { code, message } = thrown(() => call(() => answer));
    expect(code).toBe("bad_argument");
    expect(message).toMatch(new RegExp(`^${name}: the \\w+'s result must be a boolean`));
  }
});

test.each(WITH_PREDICATES)("%s passes its predicate no index", (name, call) => {
  const counts = new Set();
  call((...args) => counts.add(args.length) === null);
  expect([...counts]).toEqual([/^(TermMap|Keyword|\w+Tree)\./.test(name) ? 2 : 1]);
});

test.each([[[true]], [[true, 1, 2]], [[false, 1]]])(
  "a filtermap refuses the answer %j",
  (answer) => {
    const heap = ShallowTree.from(PAIRS, { limit: 9 });
    expect(() => Queue.from([1]).filtermap(() => answer)).toThrow(/^Queue.filtermap: /);
    expect(() => GbSet.from([1]).filtermap(() => answer)).toThrow(/^GbSet.filtermap: /);
    expect(() => heap.filter(() => answer)).toThrow(/^ShallowTree.filter: /);
  },
);

test("an accessor or a container that gives no pair is refused, at any depth", () => {
  const later = async () => [1, 2];
  const container = { fetch: later, getAndUpdate: later, pop: later };
  for (const call of [
    () => getAndUpdateIn([1], [later], () => [1, 2]),
    () => updateIn([1], [() => [1]], () => 1),
    () => popIn([1], [later]),
    () => popIn([[1]], [Access.all(), () => beamterms.POP]),
    () => Access.getAndUpdate(container, 1, () => [1, 2]),
    () => Access.pop(container, 1),
  ]) {
    expect(thrown(call).code).toBe("bad_update");
  }
});

describe("a comparator", () => {
  const TREES = "AvlTree BalancedTree GbSet GbTree RbTree RedBlackTree SplayTree".split(" ");
  const descending = (a, b) => atom(a > b ? "lt" : a < b ? "gt" : "eq");

  test.each(TREES)("of %s can give :lt, :eq and :gt", (name) => {
    const items = /AvlTree|GbSet/.test(name) ? [2, 3, 1] : [2, 3, 1].map((key) => [key, 0]);
    const tree = Reflect.get(beamterms, name).from(items, { comparator: descending });
    expect([...tree].map((item) => item[0] ?? item)).toEqual([3, 2, 1]);
    expect([tree.has(1), tree.has(4)]).toEqual([true, false]);
  });

  test.each([atom("less"), "lt", true, Promise.resolve(0)])("cannot give %o", (answer) => {
    expect(thrown(() => GbTree.from(PAIRS, { comparator: () => answer })).code).toBe(
      "bad_comparator",
    );
  });
});
