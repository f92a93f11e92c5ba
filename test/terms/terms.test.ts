import { isDeepStrictEqual } from "node:util";
import * as beamterms from "beamterms";
import {
  atom,
  compare,
  compareStrict,
  decode,
  encode,
  ex,
  float,
  isTagged,
  strictEqual,
  struct,
  toBytes,
  toText,
  tuple,
  typeOf,
} from "beamterms";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { thrown } from "../support/errors.js";

test.each([
  [1, "integer", "isInteger isNumber"],
  [2n ** 64n, "integer", "isInteger isNumber"],
  [1.5, "float", "isFloat isNumber"],
  [2 ** 53, "float", "isFloat isNumber"],
  [float(1), "float", "isFloat isNumber"],
  [null, "atom", "isAtom"],
  [atom("a"), "atom", "isAtom"],
  ["a", "binary", "isBinary isBitstring"],
  [bytes(1), "binary", "isBinary isBitstring"],
  [ex`<<1::1>>`, "bitstring", "isBitstring"],
  [[], "list", "isList isProperList"],
  [ex`[1 | 2]`, "improperList", "isList"],
  [tuple(), "tuple", "isTuple"],
  [ex`%{}`, "map", "isMap"],
  [struct("A", {}), "map", "isMap isStruct"],
  [ex`&:m.f/0`, "externalFun", "isFunction"],
  [beamterms.pid({ node: "n", id: 1, serial: 0, creation: 0 }), "pid", "isPid"],
  [beamterms.port({ node: "n", id: 1, creation: 0 }), "port", "isPort"],
  [beamterms.reference({ node: "n", id: [1], creation: 0 }), "reference", "isReference"],
])("%o is of type %s, and passes only %s", (term, type, passed) => {
  const guards = Object.keys(beamterms).filter(
    (name) => /^is[A-Z]/.test(name) && name !== "isTerm",
  );
  expect(typeOf(term)).toBe(type);
  expect(guards.filter((name) => Reflect.get(beamterms, name)(term)).sort()).toEqual(
    passed.split(" "),
  );
});

test.each([undefined, Number.NaN, Number.POSITIVE_INFINITY, "\ud800", {}, Symbol("a")])(
  "%o is no term",
  (value) => {
    expect(beamterms.isTerm([value])).toBe(false);
    expect(thrown(() => compare([value], [1])).code).toBe("not_a_term");
  },
);

test("atoms are one object however they are made", () => {
  expect(decode(bytes(131, 100, 0, 1, "a"))).toBe(atom("a"));
  expect([atom("nil"), atom("true"), String(atom("Foo"))]).toEqual([null, true, "Foo"]);
  expect(atom("😀".repeat(255)).name).toHaveLength(510);
  expect(thrown(() => atom("a".repeat(256))).code).toBe("bad_atom");
});

test("isTagged looks at the tag and the arity", () => {
  const reply = tuple(atom("ok"), 1);
  expect([isTagged(reply, "ok"), isTagged(reply, "ok", 3), isTagged(tuple("ok"), "ok")]).toEqual([
    true,
    false,
    false,
  ]);
});

test("JSON.stringify gives a float's number and an atom's name, and drops nothing of the rest", () => {
  expect(JSON.stringify([float(2), atom("a")])).toBe('[2,"a"]');
  const large = beamterms.TermMap.from(Array.from({ length: 40 }, (_, i) => [i, `value ${i}`]));
  expect(JSON.stringify(tuple(ex`%{a: "small"}`, large))).toMatch(/"small".*"value 39"/);
});

test("deepStrictEqual passes exactly the terms that are strictly equal", () => {
  const small = arbitraryTerm({ maxDepth: 1, atoms: ["a", "b"] });
  const property = fc.property(
    small,
    small,
    (a, b) =>
      isDeepStrictEqual(a, decode(encode(a))) && isDeepStrictEqual(a, b) === strictEqual(a, b),
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([compare, compareStrict])("%o is a total order", (order) => {
  const term = arbitraryTerm({ maxDepth: 2 });
  const property = fc.property(fc.array(term, { maxLength: 12 }), (terms) => {
    const sorted = terms.toSorted(order);
    return sorted.every((a, i) =>
      sorted.slice(i).every((b) => order(a, b) <= 0 && order(b, a) + order(a, b) === 0),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("toBytes and toText take iodata 100,000 deep, and name what does not belong", () => {
  const deep = Array.from({ length: 100_000 }).reduce((inner) => [inner], ex`[104 | "i"]`);
  expect([toBytes(deep), toText(deep)]).toEqual([bytes("hi"), "hi"]);
  expect(() => toBytes([256])).toThrow("256 is not valid as iodata");
  expect(() => toText([bytes(255)])).toThrow("<<255>> is not valid as chardata");
});

test("atom keys sort by code point, wherever they first differ", () => {
  const letters = ["", "\0", "a", "\x7f", "é", "\uffff", "😀"];
  const names = letters.flatMap((a) => letters.flatMap((b) => [a + b, `abc${a}${b}`]));
  const sorted = [...new Set(names)].sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
  const map = beamterms.TermMap.fromKeys(names.map((name) => atom(name)).reverse(), 0);
  expect(map.keys().map(String)).toEqual(sorted);
});

test("toBytes and toText agree with Node on pieces of every size and spelling", () => {
  const text = fc
    .tuple(fc.string({ unit: "binary", maxLength: 3 }), fc.constantFrom(1, 20, 2000))
    .map(([unit, count]) => unit.repeat(count));
  const property = fc.property(fc.array(fc.tuple(text, fc.boolean())), (pieces) => {
    const whole = pieces.map(([piece]) => piece).join("");
    const binaries = pieces.map(([piece, asBytes]) => (asBytes ? Buffer.from(piece) : piece));
    const charlists = pieces.map(([piece, asList]) => (asList ? beamterms.charlist(piece) : piece));
    expect(Buffer.from(whole).equals(toBytes(binaries))).toBe(true);
    expect([toText(binaries), toText(charlists)]).toEqual([whole, whole]);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(() => toBytes(ex`[1 | 2]`)).toThrow("2 is not valid as the tail of iodata");
  expect(thrown(() => toText(["\ud800"])).code).toBe("not_a_term");
});

test("toText keeps to maxMemory, at two bytes a character if any needs two", () => {
  const piece = "a".repeat(1000);
  expect(toText([piece, piece], { maxMemory: 2500 })).toHaveLength(2000);
  for (const chardata of [[piece, piece, 0x20ac], Array(3000).fill(97), new Uint8Array(3000)]) {
    expect(thrown(() => toText(chardata, { maxMemory: 2500 })).code).toBe("too_much_memory");
  }
  expect([[97], [98]].map(toText)).toEqual(["a", "b"]);
});

test("toText refuses more text than a string can hold", () => {
  const chardata = Array(3000).fill("€".repeat(1_000_000));
  expect(thrown(() => toText(chardata, { maxMemory: Infinity })).code).toBe("too_large");
});
