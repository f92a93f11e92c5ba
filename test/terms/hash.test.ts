import {
  ArgumentError,
  atom,
  compareTerms,
  decode,
  float,
  improperList,
  phash,
  phash2,
  TermMap,
  tuple,
} from "beamterms";
import { describe, expect, test } from "vitest";
import { fromBase64, readJsonLines } from "../support/json-lines.js";

const FULL = 2 ** 32;
const withCode = (code) => expect.objectContaining({ code });

test.each(readJsonLines("etf/reports.jsonl").filter((row) => row.outcome === "ok"))(
  "phash2 of the report $name",
  (row) => expect(phash2(fromBase64(row.etf))).toBe(row.phash2),
);

// Recorded from `RedBlackTree.compare_terms/2` of red_black_tree (MIT).
test("compareTerms and both hashes follow red_black_tree's trace", () => {
  const rows = readJsonLines("traces/compare_terms.jsonl");
  expect(rows).toHaveLength(300);
  for (const row of rows) {
    const terms = [fromBase64(row.a), fromBase64(row.b)];
    expect({
      ...row,
      result: compareTerms(...terms),
      phash2: terms.map((term) => phash2(term, FULL)),
      phash: terms.map((term) => phash(term, FULL)),
    }).toEqual(row);
  }
});

const DEPTH = 100_000;
function nest(wrap) {
  let term = [];
  for (let i = 0; i < DEPTH; i++) term = wrap(term);
  return term;
}

// The expected values are OTP 28's.
test.each([
  ["tuples 100,000 deep", () => nest((term) => tuple(term)), 2783337598, 3683452482],
  ["lists 100,000 deep", () => nest((term) => [term]), 4276146740, 2744812066],
  [
    "improper lists 100,000 deep",
    () => nest((term) => improperList([term], 1)),
    287816089,
    1141354594,
  ],
  ["maps 100,000 deep", () => nest((term) => TermMap.from([[1, term]])), 2192045550, 2460486162],
  ["the largest integer", () => 2n ** 4194240n - 1n, 167851485, 1494909817],
  ["a megabyte of text", () => "é".repeat(500_000), 1601767903, 1933573249],
])("hashes %s", (_, make, second, first) => {
  const term = make();
  expect([phash2(term, FULL), phash(term, FULL)]).toEqual([second, first]);
});

describe.each([phash2, phash])("%o", (hash) => {
  test.each([
    [0, -0],
    [7, 7n],
    [-(2 ** 27) - 1, -(2n ** 27n) - 1n],
    [2 ** 53 - 1, 2n ** 53n - 1n],
    [float(1.5), 1.5],
    [float(2 ** 60), 2 ** 60],
    ["é😀", new TextEncoder().encode("é😀")],
    [
      [0, 255, 256],
      [-0, 255n, 256n],
    ],
  ])("takes %o and %o for one term", (a, b) => {
    expect(hash(b, FULL)).toBe(hash(a, FULL));
  });

  test.each([0, -1, 1.5, FULL + 1, Number.NaN, "8", null])("refuses the range %o", (range) => {
    expect(() => hash(1, range)).toThrow(ArgumentError);
  });

  test.each([[undefined], [Infinity], ["\ud800"], [[1, undefined]], [TermMap.from([[1, {}]])]])(
    "refuses %o",
    (value) => expect(() => hash(value, FULL)).toThrow(withCode("not_a_term")),
  );

  test("refuses a list that contains itself", () => {
    const list = [];
    list.push(list);
    expect(() => hash(list, FULL)).toThrow(withCode("too_deep"));
  });

  test("refuses a native record of two fields", () => {
    const name = (letter) => [119, 1, letter.charCodeAt(0)];
    const bytes = [131, 67, 0, 0, 0, 2, 1, ...[..."mrab"].flatMap(name), 106, 106];
    expect(() => hash([decode(Uint8Array.from(bytes))], FULL)).toThrow(withCode("unstable_hash"));
  });
});

test("compareTerms ties two spellings of a term, and refuses what is no term", () => {
  expect(compareTerms(tuple(1, atom("a")), tuple(1n, atom("a")))).toBe(0);
  const object = {};
  expect(() => compareTerms(object, object)).toThrow(withCode("not_a_term"));
});
