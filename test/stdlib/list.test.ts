// What interop/checks/list.ts cannot ask the BEAM: JavaScript's own values, errors, and limits.
import { atom, charlist, improperList, KeyError, MapSet, struct, tuple } from "beamterms";
import * as List from "beamterms/list";
import { describe, expect, test } from "vitest";
import { thrown } from "../support/errors.js";

const [TEA, POT] = [{ sku: "tea" }, { sku: "pot" }];
const nestedAround = (core, depth, wrap) => Array.from({ length: depth }).reduce(wrap, core);

describe("JavaScript's own values", () => {
  test("can be elements where nothing compares them", () => {
    expect(List.flatten([[TEA], undefined, [[POT]]])).toEqual([TEA, undefined, POT]);
    expect(List.insertAt([TEA], 0, POT)).toEqual([POT, TEA]);
    expect(List.first([undefined], 1)).toBeUndefined();
    expect(List.popAt([undefined], 0, 1).elements).toEqual([undefined, []]);
    expect(List.keyfind([tuple("b", TEA), tuple("a", POT)], "a", 0)).toEqual(tuple("a", POT));
    expect(List.wrap(TEA)).toEqual([TEA]);
    expect(List.wrap(undefined)).toEqual([]);
  });

  test("a collection is compared as its term, and stays what it was", () => {
    const [one, two] = [MapSet.from([1]), MapSet.from([2])];
    expect(List.subtract([one, two], [one.toTerm()])[0]).toBe(two);
    expect(List.myersDifference([one], [one.toTerm()])[0].elements[1][0]).toBe(one);
  });

  test("an integer matches in either spelling", () => {
    expect(List.subtract([1, 2n], [1n, 2])).toEqual([]);
    expect(List.toInteger([49n, 48], 2n)).toBe(2);
    expect(List.isAsciiPrintable([97n])).toBe(true);
  });

  test("names stand for atoms, and a comparator for a sorter", () => {
    const list = [tuple(1, TEA), tuple(2, POT)];
    expect(List.keysort(list, 0, "desc")).toEqual(list.toReversed());
    expect(List.keysort(list, 1, (a, b) => a.sku.localeCompare(b.sku))).toEqual(list.toReversed());
    expect(List.isAsciiPrintable([97, 0], "infinity")).toBe(false);
    expect(List.myersDifference([1], [2], () => undefined)).toEqual([
      tuple(atom("del"), [1]),
      tuple(atom("ins"), [2]),
    ]);
  });
});

test.each([
  ["concat", (list) => List.concat([], list)],
  ["concat", (list) => List.concat(list, 1).elements],
  ["flatten", (list) => List.flatten([], list)],
  ["delete", (list) => List.delete(list, 9)],
  ["deleteAt", (list) => List.deleteAt(list, 9)],
  ["keydelete", (list) => List.keydelete(list, 9, 0)],
  ["keyreplace", (list) => List.keyreplace(list, 9, 0, tuple())],
  ["keysort", (list) => List.keysort(list, 0)],
  ["toTuple", (list) => List.toTuple(list).elements],
])("%s gives a new array even if nothing changes", (_, call) => {
  const list = Object.freeze([tuple(1)]);
  expect(call(list)).toEqual(list);
  expect(call(list)).not.toBe(list);
});

describe("refusals", () => {
  // biome-ignore format: one case to a line
  test.each([
    ["first", ["ab"], "bad_argument", 'the list must be a list (charlist(text) makes one), not "ab"'],
    ["last", [new Set([1])], "bad_argument", "the list must be a list"],
    ["last", [improperList([1], 2)], "bad_argument", "must be a proper list, but its tail is 2"],
    ["concat", [[1], undefined], "not_a_term", "the tail cannot be undefined"],
    ["delete", [[TEA], 1], "not_a_term", "an element cannot be compared"],
    ["delete", [[], TEA], "not_a_term", "the element to look for cannot be compared"],
    ["subtract", [[TEA], [1]], "not_a_term", "an element cannot be compared"],
    ["subtract", [[1], Array(1)], "not_a_term", "an element cannot be compared"],
    ["endsWith", [[1], Array(1)], "not_a_term", "an element cannot be compared"],
    ["myersDifference", [[], [TEA]], "not_a_term", "an element cannot be compared"],
    ["myersDifference", [[], [], 1], "bad_argument", "expected a function"],
    ["updateAt", [[], 0, 1], "bad_argument", "expected a function"],
    ["foldr", [[], 0, 1], "bad_argument", "expected a function"],
    ["keyfind", [[], TEA, 0], "not_a_term", "the key cannot be compared"],
    ["keyfind", [[tuple(TEA)], 1, 0], "not_a_term", "an element's key cannot be compared"],
    ["keysort", [[["a", 1]], 0], "bad_argument", "tuple(...array) makes a tuple of it"],
    ["keysort", [[tuple(1), tuple(2)], 1], "out_of_bounds", "{1} has nothing at that position"],
    ["keysort", [[tuple(1), tuple(2)], 0, () => true], "bad_comparator", "must be a number"],
    ["keystore", [[], "a", 0, ["a", 1]], "bad_argument", "tuple(...array) makes a tuple of it"],
    ["toString", [["\ud800"]], "bad_argument", "the list must be made of code points"],
    ["toString", [[Uint8Array.of(0xc3), "\ud800"]], "not_a_term", "a lone surrogate"],
    ["toInteger", [charlist("1x")], "bad_argument", "the list must be the text of an integer"],
    ["toAtom", [Array(256).fill(97)], "bad_atom", "at most 255 characters"],
  ])("%s of %j", (name, args, code, words) => {
    const error = thrown(() => Reflect.get(List, name)(...args));
    expect(error).toMatchObject({ name: "ArgumentError", code });
    expect(error.message).toMatch(new RegExp(`^List\\.${name}: `));
    expect(error.message).toContain(words);
  });

  test("a missing key is a KeyError, which shows no field of a struct", () => {
    const list = [tuple("a", struct("User", { hash: "s3cret" }))];
    const error = thrown(() => List.keyfindOrThrow(list, "b", 0));
    expect(error).toBeInstanceOf(KeyError);
    expect(error.key).toBe("b");
    expect(error.message).not.toContain("s3cret");
  });
});

describe("limits", () => {
  test("flatten takes any depth", () => {
    const deep = nestedAround([], 200_000, (inner, _, i) => [inner, i]);
    expect(List.flatten(deep)).toEqual(Array.from({ length: 200_000 }, (_, i) => i));
  });

  test("flatten refuses a list that holds itself", () => {
    const loop = [];
    loop.push(loop);
    expect(thrown(() => List.flatten(loop))).toMatchObject({
      code: "too_deep",
      message: expect.stringMatching(/^List\.flatten: /),
    });
  });

  const doubled = (times) => nestedAround([0], times, (inner) => [inner, inner]);
  test.each([
    ["duplicate", () => List.duplicate(0, 20_000_001)],
    ["flatten", () => List.flatten(doubled(50))],
    ["flatten, past 2^53", () => List.flatten(doubled(2000))],
    ["concat", () => List.concat([1], Array(20_000_000))],
    ["toTuple", () => List.toTuple(Array(2 ** 24))],
  ])("%s refuses a result that is too large", (_, call) => {
    expect(thrown(call).code).toBe("too_large");
  });
});
