// Calls everything that the collections and the builders offer with arguments of the wrong kinds.
import * as beamterms from "beamterms";
import * as Enum from "beamterms/enum";
import * as Kernel from "beamterms/kernel";
import { describe, expect, test } from "vitest";
import { thrown } from "../support/errors.js";

const { Access, ArgumentError, atom, BeamTermsError, Keyword, keyword } = beamterms;
const A = atom("a");

const PAIRS = [
  [1, 2],
  [3, 4],
];
const ITEMS = {
  TermMap: PAIRS,
  MapSet: [1, 3],
  Queue: [1, 3],
  AvlTree: [1, 3],
  BalancedTree: PAIRS,
  GbSet: [1, 3],
  GbTree: PAIRS,
  RbTree: PAIRS,
  RedBlackTree: PAIRS,
  ShallowTree: PAIRS,
  SplayTree: PAIRS,
};
const make = (name, items = ITEMS[name]) => Reflect.get(beamterms, name).from(items, { limit: 9 });

const WRONG = [undefined, null, 1, "a", {}, Object.create(null), Symbol("a"), [undefined], () => 1];

/** The methods that are no API, since the declarations leave them out. */
const INTERNAL = new Set(
  `constructor ordered unordered store discard itemAt withRoot withNodes itemOrNone outermostItem
  neighbourItem checkedPeer foldToward select bySize popEnd deleteEnd firstEqual edit`.split(/\s+/),
);

function methodsOf(object) {
  const names = new Set();
  const roots = [Object.prototype, Function.prototype];
  for (let owner = object; !roots.includes(owner); owner = Object.getPrototypeOf(owner)) {
    for (const name of Object.getOwnPropertyNames(owner)) names.add(name);
  }
  if (object instanceof beamterms.AvlTree) names.delete("add");
  return [...names].filter((name) => !INTERNAL.has(name) && typeof object[name] === "function");
}

/** The calls that threw an error which is not ours. `fitting` gets a call past its first checks. */
function rawErrors(object, names, fitting) {
  const values = [...WRONG, ...fitting];
  const faults = new Map();
  // Most of the calls throw, and a stack trace is most of what that costs.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  for (const name of names) {
    for (const first of values) {
      for (const second of values) {
        for (const rest of [[], [null, null], [() => 1, {}]]) {
          try {
            object[name](first, second, ...rest)?.next?.();
          } catch (error) {
            if (!(error instanceof BeamTermsError)) faults.set(name, String(error));
          }
        }
      }
    }
  }
  Error.stackTraceLimit = stackTraceLimit;
  return [...faults];
}

describe("no wrong argument gives a raw error", () => {
  test.each(Object.keys(ITEMS))("in %s", (name) => {
    const [Class, full] = [Reflect.get(beamterms, name), make(name)];
    expect(methodsOf(full)).toContain("toList");
    expect(rawErrors(Class, methodsOf(Class), [ITEMS[name], [full], { limit: 1 }])).toEqual([]);
    for (const collection of [full, make(name, [])]) {
      expect(rawErrors(collection, methodsOf(collection), [full, 5])).toEqual([]);
    }
  });

  test("in Keyword and Access", () => {
    const fitting = [A, [A], keyword({ a: 1 }), make("GbTree"), make("TermMap")];
    expect(rawErrors(Keyword, methodsOf(Keyword), fitting)).toEqual([]);
    expect(rawErrors(Access, methodsOf(Access), fitting)).toEqual([]);
  });

  test("in Range, Proplists, Enum and Kernel", () => {
    const { Proplists, Range } = beamterms;
    const range = Range.from(1, 3);
    const fitting = [A, [A], [1, 2], keyword({ a: 1 }), range, make("TermMap"), 1.5, -1, 2n ** 64n];
    for (const object of [Range, range, Proplists]) {
      expect(rawErrors(object, methodsOf(object), fitting)).toEqual([]);
    }
    expect(rawErrors(Enum, Object.keys(Enum), fitting)).toEqual([]);
    expect(rawErrors(Kernel, Object.keys(Kernel), fitting)).toEqual([]);
  });

  test("in the builders, order, hashes and paths", () => {
    const names = `atom atomName bitstring charlist externalFun float improperList keyword pid port
      reference struct tuple toBytes toText typeOf compare compareStrict compareTerms equal
      strictEqual phash phash2 getIn putIn updateIn popIn getAndUpdateIn`.split(/\s+/);
    const fitting = [
      [A],
      [Access.all()],
      [() => null],
      keyword({ a: 1 }),
      new Uint8Array(1),
      { node: "n" },
    ];
    expect(rawErrors(beamterms, names, fitting)).toEqual([]);
  });
});

/** Each method that takes a callback, and the arguments before it. `other` is an empty peer. */
const BEFORE_CALLBACK = (other) => ({
  combine: [other],
  each: [],
  filter: [],
  filtermap: [],
  fold: [0],
  foldRight: [0],
  getAndUpdate: [1],
  getAndUpdateOrThrow: [1],
  map: [],
  mapValues: [],
  reduce: [0],
  reduceNodes: [0],
  reject: [],
  splitWith: [],
  upsert: [1],
  // This one's `merge` takes none.
  ...(other instanceof beamterms.GbTree ? {} : { merge: [other] }),
});

test.each(Object.keys(ITEMS).filter((name) => name !== "AvlTree"))(
  "an empty %s refuses a callback that is no function",
  (name) => {
    const empty = make(name, []);
    const calls = Object.entries(BEFORE_CALLBACK(empty)).filter(([method]) => method in empty);
    expect(calls).not.toEqual([]);
    for (const [method, before] of calls) {
      const error = thrown(() => empty[method](...before, 7));
      expect(error, method).toBeInstanceOf(ArgumentError);
      const named = `${name}.${method}: expected a function as the callback, got 7`;
      const isNamed = name === "Queue" || /filter|reject|splitWith/.test(method);
      expect(error.message, method).toBe(isNamed ? named : "expected a function, got 7");
    }
  },
);

test.each(["GbSet", "AvlTree", "MapSet"])(
  "%s.from refuses text, and an array with a hole",
  (name) => {
    expect(() => make(name, "abc")).toThrow(
      'expected an array or other iterable of elements, got "abc"',
    );
    expect(() => make(name, Object.assign([1], { 2: 3 }))).toThrow(ArgumentError);
  },
);
