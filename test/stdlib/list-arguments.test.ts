// What `Enum`, `List` and `lists` do alike with JavaScript's arrays, and with results that are huge.
import { atom, Keyword, TermMap } from "beamterms";
import * as Enum from "beamterms/enum";
import { lists } from "beamterms/erlang";
import * as List from "beamterms/list";
import { expect, test } from "vitest";
import { thrown } from "../support/errors.js";

test.each([
  ["List.first", List.first],
  ["List.last", List.last],
  ["List.isAsciiPrintable", List.isAsciiPrintable],
  ["lists.append", lists.append],
  ["lists.reverse", lists.reverse],
  ["Enum.withIndex", Enum.withIndex],
])("%s does not take the index from an array's map for an argument", (name, call) => {
  expect(() => [[]].map(call)).toThrow(`write (list) => ${name}(list)`);
  expect(Enum.map([[]], call)).toEqual([call([])]);
});

test("a hole is read as undefined", () => {
  const hole = new Array(1);
  expect(Enum.withIndex(hole)[0].elements).toEqual([undefined, 0]);
  expect(Enum.withIndex(hole, (_, index) => index)).toEqual([0]);
  expect(Enum.mapEvery(hole, 1, () => 7)).toEqual([7]);
  for (const collectable of ["", new Map(), TermMap.from()]) {
    expect(() => Enum.into(hole, collectable)).toThrow("Enum.into: an element for a");
  }
  expect(() => Keyword.values(hole)).toThrow("item 0 is undefined");
});

const ones = (length) => new Array(length).fill(1);
const longTexts = () => new Array(300).fill("x".repeat(2 ** 20));
// An array of holes takes no memory at this length, and the refusal comes before it is read.
const huge = () => new Array(2 ** 31);

test.each([
  ["Enum.concat", () => Enum.concat([1], huge())],
  ["Enum.flatMap", () => Enum.flatMap([1], huge)],
  ["Enum.flatMapReduce", () => Enum.flatMapReduce([1], 0, () => [huge(), 0])],
  ["Enum.intersperse", () => Enum.intersperse(huge(), 0)],
  ["lists.join", () => lists.join(0, huge())],
  ["lists.concat", () => lists.concat([atom("a"), huge()])],
  ["Enum.chunkEvery", () => Enum.chunkEvery(ones(10_000), 5000, 1)],
  ["Enum.join", () => Enum.join(longTexts())],
  ["Enum.join", () => Enum.join(ones(300), new Uint8Array(2 ** 20))],
  ["Enum.into", () => Enum.into(longTexts(), "")],
])("%s refuses a result that is too large", (name, call) => {
  expect(thrown(call)).toMatchObject({
    code: "too_large",
    message: expect.stringContaining(`${name}: `),
  });
});
