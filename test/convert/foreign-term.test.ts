import { decode, encode, fromJS, TermMap, toJS, typeOf } from "beamterms";
import { toMsgpack } from "beamterms/msgpack";
import * as s from "beamterms/schema";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ALL_TYPES } from "../../interop/arbitraries.js";
import { atomExt, etf, u32 } from "../support/bytes.js";
import { thrown } from "../support/errors.js";

const pid = [88, atomExt("a@b"), u32(1), u32(2), u32(3)];
const terms = [
  ...fc.sample(arbitraryTerm({ types: ALL_TYPES }), { seed: 1, numRuns: 300 }),
  decode(etf(112, Array(29).fill(0), atomExt("m"), 97, 1, 97, 1, ...pid)),
  decode(etf(67, u32(0), 0, atomExt("m"), atomExt("r"))),
  TermMap.fromKeys(Array(40).keys(), 1),
].filter((term) => term?.termType !== undefined);

test("a clone of each class of term is refused", () => {
  expect(new Set(terms.map(typeOf)).size).toBe(12);
  for (const term of terms) {
    expect(thrown(() => encode([structuredClone(term)]))).toMatchObject({
      code: "foreign_term",
      path: [0],
    });
  }
});

test("a schema says what such a value is", () => {
  for (const term of terms) {
    expect(s.integer.validate(structuredClone(term)).issues[0].found).toContain("a second copy");
  }
  expect(s.integer.validate({ termType: "map" }).issues[0].found).toBe("a plain object");
});

test.each([
  { termType: "map" },
  { termType: "atom", label: "x" },
  { termType: "atom", name: "x", id: 1 },
  { termType: "pid", "creation id": 1, "node serial": 2 },
  { termType: "toString" },
])("the data %j is a map", (data) => {
  expect(toJS(decode(encode(data)))).toEqual(data);
  expect(toJS(fromJS(data))).toEqual(data);
  expect(toMsgpack(data)[0]).toBe(0x80 + Object.keys(data).length);
});
