// `encode` writes a plain object with no map in between, and learns its names as it goes.
import { atom, decode, encode, fromJS, TermMap, toJS } from "beamterms";
import fc from "fast-check";
import { expect, test } from "vitest";
import { atomExt, binaryExt, bytes, etf, mapExt } from "../support/bytes.js";
import { thrown } from "../support/errors.js";
import { outcomeOf, spellings } from "../support/outcomes.js";

const NAMES = ["b", "a", "é", "😀", "\uffff", "10", "9", "__proto__", "termType", "x".repeat(200)];

test("gives the bytes of fromJS's term, before and after its names are known", () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }), fc.string()),
      fc.array(tie("value"), { maxLength: 20 }),
      fc.dictionary(fc.constantFrom(...NAMES), fc.option(tie("value"), { nil: undefined })),
    ),
  }));
  const property = fc.property(
    value,
    spellings,
    fc.constantFrom("atom", "string"),
    (data, spelling, keys) => {
      const options = { ...spelling, keys };
      const expected = encode(fromJS(data, options), options);
      for (let i = 0; i < 6; i++) expect(encode(data, options)).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  ["string", binaryExt],
  ["atom", atomExt],
])("writes up to 32 %s keys in order, and more as they come", (keys, keyExt) => {
  for (const size of [32, 33]) {
    const names = Array.from({ length: size }, (_, i) => `k${99 - i}`);
    const object = Object.fromEntries(names.map((name) => [name, []]));
    const written = (order) => etf(mapExt(order.map((name) => [keyExt(name), bytes(106)])));
    for (let i = 0; i < 40; i++) {
      expect(encode(object, { keys })).toEqual(written(size === 32 ? names.toSorted() : names));
      expect(encode(object, { keys, deterministic: true })).toEqual(written(names.toSorted()));
    }
  }
});

test("gives the same errors before and after its names are known", () => {
  const circle = { name: "a", inner: {} };
  circle.inner.outer = circle;
  const large = Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`k${i}`, i]));
  for (const [value, keys, code, path] of [
    [{ second: 1, first: [0, Number.NaN] }, "string", "not_a_term", ["first", 1]],
    [{ fine: 1, "\ud800": 1 }, "string", "not_a_term", ["\ud800"]],
    [{ ...large, ["x".repeat(256)]: 1 }, "atom", "bad_atom", ["x".repeat(256)]],
    [{ ...large, last: Symbol() }, "atom", "not_a_term", ["last"]],
    [circle, "string", "cycle", ["inner", "outer"]],
    [[structuredClone(atom("a"))], "string", "foreign_term", [0]],
    [Object.create(Object.create({})), "string", "not_a_term", []],
  ]) {
    for (let i = 0; i < 5; i++) {
      expect(thrown(() => encode(value, { keys }))).toMatchObject({ code, path });
    }
  }
});

test("reads each property once, even if its getter encodes", () => {
  let reads = 0;
  const object = {
    z: 1,
    get y() {
      reads++;
      return encode({ z: 2, y: 3 }).length;
    },
  };
  for (let i = 0; i < 5; i++) expect(toJS(decode(encode(object)))).toEqual({ y: 22, z: 1 });
  expect(reads).toBe(5);
});

test("goes on after a pause with the values that it had collected", () => {
  const nested = (wrap) => Array.from({ length: 300 }).reduce((inner, _, i) => wrap(inner, i), 0);
  const objects = nested((inner, i) => ({ z: i, m: inner, a: -i }));
  const maps = nested((inner, i) => TermMap.from(Object.entries({ z: i, m: inner, a: -i })));
  expect(outcomeOf(() => encode(objects))).toEqual(outcomeOf(() => encode(maps)));
});

test("has room for the longest atoms wherever its buffer ends", () => {
  const long = (i) => atom(`${"😀".repeat(254)}${i}`);
  const map = TermMap.from([1, 2, 3].map((i) => [long(i), long(i)]));
  // Past 8 MiB the buffer is not kept, so the next call starts with a small one.
  for (let padding = 0; padding < 7000; padding += 500) {
    encode(new Uint8Array(9e6));
    const term = [new Uint8Array(padding).fill(255), ...Array(9).fill(map)];
    expect(decode(encode(term)).slice(1)).toEqual(term.slice(1));
  }
});
