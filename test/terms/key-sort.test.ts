import {
  atom,
  bitstring,
  compare,
  compareStrict,
  decode,
  encode,
  externalFun,
  float,
  improperList,
  LocalFun,
  pid,
  TermMap,
  tuple,
} from "beamterms";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { sortedPositions } from "../../src/terms/map/entries.js";
import { EMPTY_MAP } from "../../src/terms/map/term-map.js";
import { EMPTY_TUPLE } from "../../src/terms/tuple.js";
import { thrown } from "../support/errors.js";

const utf8 = (text) => new TextEncoder().encode(text);
const few = (item) => fc.array(item, { maxLength: 2 });

const text = fc.string({ unit: fc.constantFrom("\0", "a", "é", "\uffff", "😀"), maxLength: 4 });
const tail = fc.uint8Array({ maxLength: 2 });

/** Binaries that start with `prefix`, in both spellings. */
const binaryAfter = (prefix) =>
  fc.oneof(
    text.map((end) => prefix + end),
    text.map((end) => utf8(prefix + end)),
    fc.tuple(text, fc.nat(3)).map(([end, cut]) => utf8(prefix + end).slice(0, -cut)),
    tail.map((end) => Uint8Array.from([...utf8(prefix), ...end])),
  );

test("binaries compare as their bytes do, wherever they first differ", () => {
  const prefix = fc
    .tuple(text, fc.constantFrom(1, 3, 70, 300, 9000), text)
    .map(([unit, count, end]) => unit.repeat(count) + end);
  const pair = prefix.chain((start) => fc.tuple(binaryAfter(start), binaryAfter(start), text));
  const property = fc.property(pair, ([first, second, padding]) => {
    const [a, b] = [first, second].map((binary) =>
      typeof binary === "string" ? binary + padding.repeat(100) : binary,
    );
    expect(compare(a, b)).toBe(Buffer.compare(Buffer.from(a), Buffer.from(b)));
    expect(compare(first, second)).toBe(Buffer.compare(Buffer.from(first), Buffer.from(second)));
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

test("text compares with a bitstring bit by bit", () => {
  const bits = (count, ...bytes) => bitstring(Uint8Array.from(bytes), count);
  expect(compare("b", bits(7, 98))).toBe(1);
  expect(compare("b", bits(9, 98, 0))).toBe(-1);
  expect(compare(bits(7, 98), "b\0")).toBe(-1);
});

test("comparing huge text with a small term reads only the start of it", () => {
  const huge = "€".repeat(100_000);
  const encoded = vi.spyOn(TextEncoder.prototype, "encode");
  const checked = vi.spyOn(String.prototype, "isWellFormed");
  const others = ["€a", Uint8Array.of(0xe2, 0), 1, [], improperList([1], 2)];
  const orders = others.map((other) => compare([huge], [other]));
  const read = [...encoded.mock.calls.flat(), ...checked.mock.contexts].join("").length;
  vi.restoreAllMocks();
  expect(orders).toEqual([1, 1, 1, 1, 1]);
  expect(read).toBeLessThan(5000);
});

test("a lone surrogate is refused wherever a comparison reaches it", () => {
  const bad = `${"€".repeat(5000)}\ud800`;
  for (const other of [bad, `${"€".repeat(5000)}a`, utf8(bad)]) {
    expect(thrown(() => compare(bad, other)).code).toBe("not_a_term");
    expect(thrown(() => compare(other, bad)).code).toBe("not_a_term");
  }
  expect(compare(`a${"😀".repeat(5000)}`, 1)).toBe(1);
});

const owner = pid({ node: "n", id: 1, serial: 0, creation: 0 });
const closure = (arity, freeVars) =>
  new LocalFun(
    { arity, uniq: new Uint8Array(16), index: 0, module: "m", oldIndex: 0, oldUniq: 0, pid: owner },
    freeVars,
  );

const number = fc.oneof(
  fc.constantFrom(0, -0, float(0), float(-0), 0.5, float(0.5), 5e-324, -5e-324, 1e308, -1e308),
  fc.integer({ min: -3, max: 3 }).map((step) => Number.MAX_SAFE_INTEGER - 3 + step),
  fc
    .tuple(
      fc.constantFrom(0n, 2n ** 40n, 2n ** 53n, 2n ** 200n, 2n ** 1023n, 2n ** 2000n),
      fc.bigInt(-3n, 3n),
    )
    .chain(([base, step]) => fc.constantFrom(base + step, -base - step)),
);

// Few values in few arrangements, so that keys have much in common and often repeat.
const { alike } = fc.letrec((tie) => ({
  leaf: fc.constantFrom(0, 1, 1n, float(1), null, atom("a"), "", "a", utf8("a"), owner),
  part: fc.oneof({ maxDepth: 2 }, tie("leaf"), tie("alike")),
  alike: fc.oneof(
    few(tie("part")),
    few(tie("part")).map((parts) => tuple(...parts)),
    few(fc.tuple(tie("leaf"), tie("part"))).map((pairs) => TermMap.from(pairs)),
    fc.tuple(few(tie("leaf")), tie("leaf")).map(([parts, end]) => improperList([0, ...parts], end)),
    fc.tuple(fc.nat(1), few(tie("leaf"))).map(([arity, parts]) => closure(arity, parts)),
    fc.nat(1).map((arity) => externalFun("m", "f", arity)),
  ),
}));

// These differ on either side of 315 bytes, which is the most that the sort reads at once.
const longText = fc
  .tuple(fc.constantFrom("", "a", "aa"), text, text)
  .map(([start, middle, end]) => start + "😀".repeat(78) + middle + "é".repeat(200) + end);

const bits = fc
  .tuple(
    fc.array(fc.constantFrom(0, 128), { minLength: 6, maxLength: 6 }),
    fc.integer({ min: 36, max: 44 }),
  )
  .map(([bytes, count]) => bitstring(Uint8Array.from(bytes), count));

test.each([
  ["any terms", arbitraryTerm({ maxDepth: 2 })],
  ["numbers", number],
  ["long text", longText],
  [
    "binaries",
    fc.oneof(binaryAfter("abcd"), binaryAfter("é😀€"), binaryAfter("€".repeat(104)), text),
  ],
  [
    "bitstrings",
    fc.oneof(
      bits,
      fc.nat(7).map((count) => "\0".repeat(count)),
    ),
  ],
  [
    "atoms",
    fc.oneof(
      text.map((end) => atom(`ni${end}`)),
      fc.constantFrom(null, true, false),
    ),
  ],
  ["containers that are alike", alike],
  ["pairs", fc.tuple(fc.constantFrom([], [[0]], [tuple("a")], "abcde", 2n ** 70n), number)],
])("many keys sort as compareStrict sorts them, and stably: %s", (_, key) => {
  for (const [seed, count] of [5, 32, 33, 200, 3000].entries()) {
    const keys = fc.sample(key, { seed, numRuns: count });
    const expected = [...keys.keys()].sort((a, b) => compareStrict(keys[a], keys[b]));
    expect(sortedPositions(keys)).toEqual(expected);
  }
});

test("keys 12,000 deep sort without the call stack", () => {
  const nest = (core) => Array.from({ length: 12_000 }).reduce((inner) => [inner], core);
  const cores = Array.from({ length: 33 }, (_, i) => (7 * i) % 33);
  const map = decode(encode(TermMap.from(cores.map((core) => [nest(core), core]))));
  expect(map.values()).toEqual([...cores.keys()]);
});

test("of equal keys that hold maps with container keys, the last value stays", () => {
  const key = (number) => [TermMap.from([[[], number]])];
  const entries = Array.from({ length: 40 }, (_, i) => [key(39 - i), "old"]);
  const map = TermMap.from([...entries, [key(5n), "new"]]);
  expect([map.size, map.get(key(5)), map.get(key(6))]).toEqual([40, "new", "old"]);
  expect(map.keys().map(([inner]) => inner.get([]))).toEqual([...entries.keys()]);
  expect(decode(encode(map)).equal(map)).toBe(true);
});

test("the shared empty map and tuple cannot be changed", () => {
  expect([EMPTY_MAP, EMPTY_TUPLE]).toEqual([TermMap.from(), tuple()]);
  expect(() => EMPTY_TUPLE.elements.push(1)).toThrow(TypeError);
  expect(() => Object.assign(EMPTY_TUPLE, { elements: [1] })).toThrow(TypeError);
  expect(() => Object.assign(EMPTY_MAP, { note: 1 })).toThrow(TypeError);
  EMPTY_MAP.keys().push(1);
  expect([EMPTY_MAP.put(1, 2).size, EMPTY_MAP.size]).toEqual([1, 0]);
  expect(encode([EMPTY_MAP, EMPTY_MAP])).toEqual(encode([TermMap.from(), TermMap.from()]));
});
