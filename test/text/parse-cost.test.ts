import { ParseError, parse } from "beamterms";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../src/base/budget.js";
import { canHoldBits } from "../../src/text/big-integers.js";
import { parseAll } from "../../src/text/parse-all.js";
import { TermMaker } from "../../src/text/term-maker.js";
import { thrown } from "../support/errors.js";

const nested = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);
const listOf = (item, count) => `[${`${item},`.repeat(count)}]`;

// Each figure is a little under what V8 takes for one such element, with its place in the list.
test.each([
  ["elixir", "1", 8],
  ["elixir", "[]", 40],
  ["elixir", "[1]", 60],
  ["elixir", "[1 | 2]", 100],
  ["elixir", "{1}", 100],
  ["elixir", "a: 1", 100],
  ["elixir", "%{1 => 2}", 200],
  ["elixir", "1.5", 60],
  ["elixir", "9999999999", 24],
  ["elixir", "99999999999999999999", 32],
  ["elixir", '"ab"', 32],
  ["elixir", "'abcdefgh'", 110],
  ["elixir", "~w(ab cd ef)", 140],
  ["elixir", "<<255>>", 200],
  ["elixir", "&A.b/1", 60],
  ["elixir", "..", 130],
  ["elixir", "1..2", 130],
  ["elixir", "~D[2024-02-29]", 140],
  ["elixir", "#Decimal<1>", 130],
  ["elixir", "Decimal.new(1)", 130],
  ["elixir", "%Macro.Env{}", 450],
  ["elixir", "MapSet.new([1, 2, 3, 4, 5, 6, 7, 8])", 600],
  ["elixir", 'Version.parse_requirement!("1.0.0 or 2.0.0")', 700],
  ["erlang", "[]", 40],
  ["erlang", "{1}", 100],
  ["erlang", "#{1 => 2}", 200],
  ["erlang", '"abcdefgh"', 110],
  ["erlang", "fun a:b/1", 60],
])("in %s, each %s counts towards maxMemory", (syntax, item, bytes) => {
  const text = listOf(item, 1000);
  const error = thrown(() => parse(text, { syntax, maxMemory: text.length + 1000 * bytes }));
  expect([error.name, error.code]).toEqual(["ParseError", "too_much_memory"]);
  expect(parse(text, { syntax, maxMemory: text.length + 4000 * bytes })).toHaveLength(1000);
});

test("the error for too much memory has the place, and names the option", () => {
  const error = thrown(() => parse(`[\n${"[],\n".repeat(1000)}]`, { maxMemory: 10_000 }));
  expect(error).toBeInstanceOf(ParseError);
  expect(error.message).toContain("exceeds the limit of 10000; raise it with maxMemory");
  expect(error.line).toBeGreaterThan(50);
  expect(error.line).toBeLessThan(500);
  expect(thrown(() => parse("1", { maxMemory: -1 })).name).toBe("ArgumentError");
});

const ONES = listOf(1, 1000);

test.each([
  ["the text", `"${"a".repeat(101_000)}"`],
  ["text beyond Latin-1, twice", `"${"€".repeat(51_000)}"`],
  ["the copy without CRs", `${"\r\n".repeat(40_000)}1`],
  ["a string of escapes", `"${"\\n".repeat(40_000)}"`],
  ["new atoms", `[${Array.from({ length: 300 }, (_, i) => `:parse_cost_${i}`)}]`],
  ["a sized segment", "<<0::480000>>"],
  ["each copy of a bitstring", nested("<<", "<<0::80000>>", "::binary>>", 10)],
  ["each copy of a list's tail", nested("[1 | (", ONES, ")]", 20)],
  ["each copy of a signed integer", `${"- ".repeat(50)}0x${"f".repeat(10_000)}`],
  ["a large map's index", `%{${Array.from({ length: 1500 }, (_, i) => `${i} => 0`)}}`],
])("%s counts towards maxMemory", (_, text) => {
  expect(thrown(() => parse(text, { maxMemory: 100_000 })).code).toBe("too_much_memory");
  expect(() => parse(text, { maxMemory: 1_000_000 })).not.toThrow();
});

test("all the terms of a file share one budget", () => {
  const options = { syntax: "erlang", maxMemory: 100_000 };
  expect(parseAll(`${ONES}.\n`.repeat(2), options)).toHaveLength(2);
  expect(thrown(() => parseAll(`${ONES}.\n`.repeat(20), options)).code).toBe("too_much_memory");
});

test.each([
  ["elixir", "9".repeat(3000)],
  ["elixir", `Decimal.new("${"9".repeat(3000)}")`],
  ["erlang", `36#${"z".repeat(3000)}`],
])("in %s, huge integers count towards maxDigits", (syntax, item) => {
  const error = thrown(() => parse(listOf(item, 2), { syntax, maxDigits: 5000 }));
  expect([error.name, error.code]).toEqual(["ParseError", "too_many_digits"]);
  expect(parse(listOf(item, 2), { syntax, maxDigits: 6000 })).toHaveLength(2);
});

test("hexadecimal digits take linear time, and do not count", () => {
  expect(parse(`0x${"f".repeat(5000)}`, { maxDigits: 0 })).toBe(2n ** 20_000n - 1n);
});

test("an integer of any length is read in any base", () => {
  const integers = fc.nat(12_000).chain((bits) => fc.bigInt(0n, 1n << BigInt(bits)));
  fc.assert(
    fc.property(integers, fc.integer({ min: 2, max: 36 }), (integer, base) => {
      const term = parse(`${base}#${integer.toString(base)}`, { syntax: "erlang" });
      return BigInt(term) === integer;
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("what no runtime can hold is refused before it is made", () => {
  expect([canHoldBits(2 ** 19), canHoldBits(2 ** 31)]).toEqual([true, false]);
  expect(thrown(() => parse("9".repeat(2_000_000))).code).toBe("too_large");
  const full = Object.assign([], { length: 100_000_000 });
  expect(() => new TermMaker(new Budget(undefined)).push(full, 1)).toThrow("100000000 elements");
});

test("text of many pieces is joined in order", () => {
  const lines = Array.from({ length: 5000 }, (_, i) => `${i}\n`);
  const text = lines.join("");
  expect(parse(JSON.stringify(text))).toBe(text);
  expect(parse(`"""\r\n ${lines.join(" ").replaceAll("\n", "\r\n")} """`)).toBe(text);
  const adjacent = lines.map((line) => JSON.stringify(line)).join(" ");
  expect(parse(`<<${adjacent}>>`, { syntax: "erlang" })).toBe(text);
});

test.each([`:a${"\u0301\u0323".repeat(50_000)}`, `:"${"\\x80".repeat(50_000)}"`])(
  "a huge name is refused for its length",
  (text) => {
    expect(thrown(() => parse(text)).message).toContain("at most 255 characters");
  },
);
