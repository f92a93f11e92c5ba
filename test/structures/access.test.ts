// Results are judged by Elixir in interop/checks/collections.ts. These are the JavaScript side.
import {
  Access,
  ArgumentError,
  atom,
  BadMapError,
  decode,
  encode,
  getAndUpdateIn,
  getIn,
  keyword,
  MapSet,
  POP,
  popIn,
  putIn,
  struct,
  TermMap,
  tuple,
  updateIn,
} from "beamterms";
import { describe, expect, test } from "vitest";

const [a, b, STRUCT] = [atom("a"), atom("b"), atom("__struct__")];
const map = (fields) => TermMap.from(keyword(fields));
const withCode = (code) => expect.objectContaining({ code });

test("nil holds nothing, and cannot be changed", () => {
  expect([Access.get(null, a), Access.get(null, a, 5), Access.fetch(null, a)]).toEqual([
    null,
    5,
    undefined,
  ]);
  expect(getIn(map({ a: null }), [a, Access.keyOrThrow(b)])).toBe(null);
  expect(() => putIn(map({}), [a, b], 1)).toThrow(/cannot change the key :b of nil/);
  expect(() => popIn(null, [a])).toThrow(ArgumentError);
  expect(popIn(map({ a: null }), [a, b])).toEqual([null, map({})]);
});

describe("a struct", () => {
  const wide = TermMap.fromKeys(
    Array.from({ length: 40 }, (_, i) => i),
    0,
  ).put(a, 1);
  const user = atom("Elixir.User");

  test.each([
    ["small", struct("User", { a: 1 })],
    ["large and built", TermMap.from([...wide, [STRUCT, user]])],
    ["large and decoded", decode(encode(wide.put(STRUCT, user)))],
    ["large and changed", wide.put(STRUCT, user).put(b, 1).delete(0)],
    ["large, built and then changed", TermMap.from([...wide, [STRUCT, user]]).put(b, 1)],
  ])("refuses bracket access when %s, until it is a plain map again", (_, value) => {
    for (const call of [
      () => Access.get(value, a),
      () => getIn(value, [a]),
      () => putIn(value, [a], 2),
      () => popIn(value, [a]),
    ]) {
      expect(call).toThrow(
        'a User struct has no bracket access; use field("a"), or Access.key(atom("a"))',
      );
    }
    expect(putIn(value, [Access.key(a)], 2).field("a")).toBe(2);
    expect(Access.get(value.delete(STRUCT), a)).toBe(1);
    expect(Access.get(value.put(STRUCT, "no atom"), a)).toBe(1);
  });
});

/** A container that is neither a map nor a list. */
class Env {
  constructor(vars) {
    this.vars = vars;
  }
  fetch(name) {
    return this.vars[name];
  }
  getAndUpdate(name, updater) {
    const result = updater(this.vars[name] ?? null);
    return result === POP
      ? this.pop(name)
      : [result[0], new Env({ ...this.vars, [name]: result[1] })];
  }
  pop(name) {
    const { [name]: value = null, ...rest } = this.vars;
    return [value, new Env(rest)];
  }
}

test("any class with fetch, getAndUpdate and pop can be on a path", () => {
  const data = map({ a: new Env({ ports: [80, 443] }) });
  expect(getIn(data, [a, "ports", Access.at(-1)])).toBe(443);
  expect(getIn(data, [a, "hosts", Access.at(-1)])).toBe(null);
  expect(updateIn(data, [a, "ports", Access.all()], (n) => n + 1)).toEqual(
    map({ a: new Env({ ports: [81, 444] }) }),
  );
  expect(popIn(data, [a, "ports"])).toEqual([[80, 443], map({ a: new Env({}) })]);
  expect(data).toEqual(map({ a: new Env({ ports: [80, 443] }) }));
});

test("a function on a path is an accessor", () => {
  const asNumber = (operation, text, next) => {
    if (operation === "get") return next(Number(text));
    const [got, value] = next(Number(text));
    return [got, String(value)];
  };
  expect(getIn(map({ a: "41" }), [a, asNumber])).toBe(41);
  expect(getAndUpdateIn(map({ a: "41" }), [a, asNumber], (n) => [n, n + 1])).toEqual([
    41,
    map({ a: "42" }),
  ]);
});

test.each([
  ["all", Access.all()],
  ["at", Access.at(0)],
  ["filter", Access.filter(() => true)],
  ["find", Access.find(() => true)],
  ["slice", Access.slice(0, -1)],
  ["values", Access.values()],
  ["a key", a],
])("a change through %s leaves the data intact, and cannot store undefined", (_, step) => {
  const data = Object.freeze(keyword({ a: 1 }));
  expect(putIn(data, [step], 2)).not.toEqual(data);
  expect(popIn(data, [step])[1]).toEqual([]);
  expect(() => putIn(data, [step], undefined)).toThrow(withCode("not_a_term"));
  expect(data).toEqual(keyword({ a: 1 }));
});

test("a path can have 1,000 steps, and says so past that", () => {
  const kinds = [
    [(inner) => map({ a: inner }), a],
    [(inner) => keyword({ a: inner }), a],
    [(inner) => [inner], Access.all()],
    [(inner) => map({ a: inner }), Access.values()],
    [(inner) => map({ a: inner }), Access.keyOrThrow(a)],
  ];
  for (const [wrap, step] of kinds) {
    const path = new Array(1000).fill(step);
    const data = path.reduce(wrap, 1);
    expect([getIn(putIn(data, path, 2), path)].flat(1000)).toEqual([2]);
    expect([popIn(data, path)[0]].flat(1000)).toEqual([1]);
    expect(() => getIn(data, [...path, step])).toThrow(withCode("too_deep"));
  }
});

test.each([
  [() => Access.get([1], 0), /use Access.at\(0\)/],
  [() => Access.get([], 1.5), /must be an atom or its name/],
  [() => Access.get(new Map([["a", 1]]), "a"), /no map or keyword list/],
  [() => Access.get(undefined, a), /no map or keyword list/],
  [() => Access.get(MapSet.from(), a), /no map or keyword list/],
  [() => Access.at(1.5), /index must be an integer/],
  [() => Access.elem(-1), /at least 0/],
  [() => Access.slice(3, 1, -1), /step must be an integer of at least 1/],
  [() => Access.filter(5), /expected a function/],
  [() => getIn([], []), /one or more keys/],
  [() => getIn([], "a.b"), /one or more keys/],
  [() => getIn([1], [Access.atOrThrow(1)]), /index 1 is out of range for \[1\]/],
  [() => getIn(tuple(), [Access.all()]), /Access.all expected a list, got \{\}/],
  [() => popIn(tuple(1), [Access.elem(0)]), /cannot pop/],
  [() => updateIn([1], [Access.all()], () => POP), /use popIn/],
  [() => updateIn([1], [Access.all()], 5), /expected a function/],
  [() => getAndUpdateIn([1], [Access.all()], () => 5), /must return/],
])("mistake %# is an ArgumentError that says what is wrong", (call, message) => {
  expect(call).toThrow(ArgumentError);
  expect(call).toThrow(message);
});

test("Access.key needs a map", () => {
  expect(() => getIn(keyword({ a: 1 }), [Access.key(a)])).toThrow(BadMapError);
});
