import { atom, decode, decodeJS, encode, ex, parse, TermMap, toJS, tuple } from "beamterms";
import { describe, expect, test } from "vitest";
import { atomExt, binaryExt, bytes, etf, mapExt, nestedEtf, u32 } from "../support/bytes.js";
import { decodeJSLaw } from "../support/direct-laws.js";
import { thrown } from "../support/errors.js";
import { outcomeOf, readsDirectly } from "../support/outcomes.js";

/** Checks against the path through terms, and gives the error's code if there is one. */
function codeOf(input, options?) {
  const expected = outcomeOf(() => toJS(decode(input, options), options));
  for (let i = 0; i < 4; i++) expect(outcomeOf(() => decodeJS(input, options))).toEqual(expected);
  return expected.error?.code;
}

test("gives what toJS gives, on generated terms, damage and limits", () => {
  const { values, direct } = decodeJSLaw(1, 3000);
  expect(values).toBeGreaterThan(0.4);
  expect(values).toBeLessThan(0.9);
  expect(direct).toBeGreaterThan(0.8);
});

test("reads ordinary data with no second attempt", () => {
  const item = ex`%{at: ~U[2024-02-29 13:45:00.120Z], sum: Decimal.new("1.50"), tags: MapSet.new([:a]), n: {1.0, ~c"a"}}`;
  const input = encode(Array(50).fill(item));
  expect(readsDirectly(() => decodeJS(input))).toBe(true);
  expect(decodeJS(input)[49]).toEqual({
    at: "2024-02-29T13:45:00.120Z",
    n: [1, [97]],
    sum: "1.50",
    tags: ["a"],
  });
});

test("reads long lists of maps, with a shortcut or without", () => {
  const many = (make) => encode(Array.from({ length: 300 }, (_, i) => make(i)));
  for (const make of [
    (i) => ({ i }),
    (i) => ({ [`k${i}`]: i }),
    (i) => parse(`Decimal.new("${i}.5")`),
  ]) {
    expect(codeOf(many(make))).toBeUndefined();
    expect(readsDirectly(() => decodeJS(many(make)))).toBe(true);
  }
});

test("it and toJS can be given to map", () => {
  expect([encode(1), encode(atom("a"))].map(decodeJS)).toEqual([1, "a"]);
  expect([[97], [98]].map(toJS)).toEqual([[97], [98]]);
});

describe.each([
  ["toJS", (term, options) => toJS(term, options)],
  ["decodeJS", (term, options) => decodeJS(encode(term), options)],
])("%s", (_, convert) => {
  // A charlist is text where Elixir's `List.ascii_printable?` is true, and so where `inspect` shows it.
  test.each([
    ['~c"a b~\\n\\a\\e"', "a b~\n\x07\x1b"],
    ["[]", []],
    ["[97, 127]", [97, 127]],
    ["[97, 6]", [97, 6]],
    ["[233]", [233]],
    ["[97.0]", [97]],
    ['%{a: [~c"b", {97}]}', { a: ["b", [97]] }],
    ["MapSet.new([97])", [97]],
  ])("with charlists as text makes of %s %j", (text, value) => {
    expect(convert(parse(text), { charlists: "text" })).toEqual(value);
  });

  test("takes a charlist too long for STRING_EXT", () => {
    expect(convert(Array(70_000).fill(97), { charlists: "text" })).toBe("a".repeat(70_000));
  });

  test.each([
    ["[b: 1, a: [nil: 2]]", '{"b":1,"a":{"nil":2}}'],
    ["[__proto__: 1]", '{"__proto__":1}'],
    ["[]", "[]"],
    ["[a: 1, a: 2]", '[["a",1],["a",2]]'],
    ['[{"a", 1}]', '[["a",1]]'],
    ["[{:a, 1}, :b]", '[["a",1],"b"]'],
    ["[{:a, 1, 2}]", '[["a",1,2]]'],
    ["MapSet.new([a: 1])", '[["a",1]]'],
  ])("with keywords as objects makes of %s %s", (text, json) => {
    expect(JSON.stringify(convert(parse(text), { keywords: "object" }))).toBe(json);
  });

  test("names a fault's place by the keyword's key", () => {
    const term = ex`[a: %{:b => 1, "b" => 2}]`;
    expect(thrown(() => convert(term, { keywords: "object" })).path).toEqual(["a"]);
  });

  test("refuses an option that it does not know", () => {
    expect(thrown(() => convert(1, { charlists: true })).message).toContain("charlists must be");
    expect(thrown(() => convert(1, { keywords: "map" })).message).toContain("keywords must be");
  });
});

test("refuses the keys of a large map that repeat, or that would have one name", () => {
  const pairs = Array.from({ length: 40 }, (_, i) => [binaryExt(`<<${100 + i}`), bytes(106)]);
  const withKeys = (...keys) => etf(mapExt([...pairs, ...keys.map((key) => [key, bytes(106)])]));
  expect(codeOf(withKeys())).toBeUndefined();
  expect(codeOf(withKeys(binaryExt("<<139")))).toBe("duplicate_key");
  expect(codeOf(withKeys(atomExt("<<139")))).toBe("key_collision");
  expect(codeOf(withKeys(binaryExt("<<255>>"), binaryExt([255])))).toBe("key_collision");
});

test("goes 1,024 deep, as toJS does", () => {
  const nested = (depth) => nestedEtf(depth, [104, 1], [97, 1]);
  expect(JSON.stringify(decodeJS(nested(1024)))).toBe(`${"[".repeat(1024)}1${"]".repeat(1024)}`);
  expect(thrown(() => decodeJS(nested(1025))).code).toBe("too_deep");
});

test("maxMemory refuses just what it refuses by way of terms", () => {
  const large = TermMap.from(Array.from({ length: 300 }, (_, i) => [i * 7, `value ${i}`]));
  const small = ex`%{a: [], b: {1.5, ~D[2024-02-29]}, c: %{}, d: "é"}`;
  for (const term of [large, Array(300).fill(small), Array(3000).fill(0.5)]) {
    const input = encode(term);
    for (let i = 0; i < 20; i++) toJS(decode(input));
    const codes = new Set();
    for (let maxMemory = 10_000; maxMemory < 2e6; maxMemory = Math.ceil(maxMemory * 1.2)) {
      codes.add(codeOf(input, { maxMemory }));
    }
    expect(codes).toEqual(new Set(["too_much_memory", undefined]));
  }
});

test("counts the atoms that it made before starting again", () => {
  const atoms = (prefix) =>
    etf(
      108,
      u32(1000),
      ...Array.from({ length: 1000 }, (_, i) => atomExt(`${prefix}${1000 + i}`)),
      106,
    );
  const limit = { maxMemory: 350_000 };
  expect(thrown(() => decode(atoms("unseen_a"), limit)).code).toBe("too_much_memory");
  expect(thrown(() => decodeJS(atoms("unseen_b"), limit)).code).toBe("too_much_memory");
});

test("does not try a large input that would probably pass maxMemory", () => {
  const input = encode(Array(500_000).fill(1000));
  const isTried = (maxMemory) => readsDirectly(() => decodeJS(input, { maxMemory }));
  expect([isTried(2e7), isTried(2e8)]).toEqual([false, true]);
});

test("reads text correctly after backing up past it", () => {
  const texts = Array.from({ length: 200 }, (_, i) => `a string of some length ${i}`);
  expect(codeOf(encode(tuple(parse(`[${texts.map((t) => `"${t}"`)} | :tail]`))))).toBeUndefined();
});

test("backs up only so far, and then starts again", () => {
  const improper = (depth) =>
    nestedEtf(depth, [108, 0, 0, 0, 1], [...binaryExt("a".repeat(99))], [97, 1]);
  expect(readsDirectly(() => decodeJS(improper(1)))).toBe(true);
  expect(readsDirectly(() => decodeJS(improper(3)))).toBe(false);
  expect(codeOf(improper(3))).toBeUndefined();
});

test("does not take other bytes for those of a DateTime that it has learnt", () => {
  const term = ex`~U[2024-02-29 13:45:00.123456Z]`;
  const usual = encode(term);
  // Zero as a long big integer, whose bytes equal as a float those of one that is not zero.
  const [before, after] = Buffer.from(usual).toString("latin1").split("utc_offseta\0");
  const padded = bytes(
    Buffer.from(`${before}utc_offset`, "latin1"),
    111,
    u32(20),
    Array(21).fill(0),
    Buffer.from(after, "latin1"),
  );
  for (const input of [usual, padded]) {
    for (let at = 1; at < input.length; at++) {
      decodeJS(input);
      const changed = input.with(at, input[at] ^ 0x80);
      expect(outcomeOf(() => decodeJS(changed))).toEqual(outcomeOf(() => toJS(decode(changed))));
    }
  }
});
