import { deepStrictEqual, notDeepStrictEqual } from "node:assert";
import {
  atom,
  bitstring,
  compareStrict,
  decode,
  encode,
  externalFun,
  float,
  improperList,
  pid,
  reference,
  strictEqual,
  TermMap,
  tuple,
} from "beamterms";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const bytes = (text) => new TextEncoder().encode(text);
const origin = { node: "a@b", creation: 1 };

/** Distinct keys in key order, each with its spellings. The first is the one `decode` gives. */
const KEYS = [
  [-(2n ** 64n)],
  [-(2 ** 40), -(2n ** 40n)],
  [0, -0, 0n],
  ...Array.from({ length: 30 }, (_, i) => [i + 1, BigInt(i + 1)]),
  [2 ** 31, 2n ** 31n],
  [2n ** 53n],
  [float(-0)],
  [float(0)],
  [float(1)],
  [float(1.5), 1.5],
  [float(2 ** 53), 2 ** 53],
  [atom("a")],
  [false],
  [null],
  [true],
  [reference({ ...origin, id: [1] }), reference({ ...origin, id: [1, 0] })],
  [externalFun("m", "f", 1), externalFun("m", "f", 1)],
  [pid({ ...origin, id: 1, serial: 0 }), pid({ ...origin, id: 1, serial: 0 })],
  [tuple(), tuple()],
  [tuple(1, [float(1.5)]), tuple(1n, [1.5])],
  [tuple(1, "a"), tuple(1n, bytes("a"))],
  [tuple(float(1), "a")],
  [TermMap.from([[1, "a"]]), TermMap.from([[1n, bytes("a")]])],
  [[], []],
  [improperList([1], 2), improperList([1n], 2n)],
  [
    [1, 2],
    [1n, 2n],
  ],
  ["", bytes("")],
  ["a", bytes("a"), Buffer.from("a")],
  ["nil"],
  [bitstring(Uint8Array.of(128), 1), bitstring(Uint8Array.of(255), 1)],
  ["\uffff", bytes("\uffff")],
  ["😀", bytes("😀")],
  [Uint8Array.of(255), Buffer.from([255])],
];

const SEED = 32;
const id = fc.noBias(fc.nat(KEYS.length - 1));
const spell = (id, spelling = 0) => KEYS[id][spelling % KEYS[id].length];

/** The model is a native `Map` from a key's place in `KEYS` to a number. */
const listOf = (model) =>
  [...model].sort(([a], [b]) => a - b).map(([id, value]) => [spell(id), value]);
const entriesOf = (model) => [...model].map(([id, value]) => [spell(id), value]);

/** Writes the entries in the order given, which the encoder would not. */
function wireMap(entries) {
  const parts = entries.flat().map((term) => encode(term).subarray(1));
  return decode(Buffer.concat([Uint8Array.of(131, 116, 0, 0, 0, entries.length), ...parts]));
}

const HISTORIES = {
  built: (entries) => TermMap.from(entries),
  decoded: wireMap,
  grown: (entries) => entries.reduce((map, [key, value]) => map.put(key, value), TermMap.from()),
  shrunk: (entries) => {
    const extra = Array.from({ length: 40 }, (_, i) => `extra ${i}`);
    return TermMap.fromKeys(extra, 0).merge(TermMap.from(entries)).drop(extra);
  },
};

const history = fc.constantFrom(...Object.keys(HISTORIES));
const models = fc
  .oneof(fc.nat(4), fc.integer({ min: 30, max: 35 }), fc.nat(KEYS.length))
  .chain((size) => fc.shuffledSubarray([...KEYS.keys()], { minLength: size, maxLength: size }))
  .map((ids) => new Map(ids.map((id, i) => [id, i])));

const where = (model, keep) => new Map([...model].filter(([id, value]) => keep(id, value)));
const spelled = fc.tuple(id, fc.nat(5));

/** Each step takes a map and its model, and gives the next of both. */
const change = (arbitraries, step) =>
  fc.tuple(...arbitraries).map((args) => (map, model) => step(map, model, ...args));
const put = change([spelled, fc.nat(99)], (map, model, key, value) => [
  map.put(spell(...key), value),
  new Map(model).set(key[0], value),
]);
const remove = change([spelled], (map, model, key) => [
  map.delete(spell(...key)),
  where(model, (id) => id !== key[0]),
]);
const bulk = fc.oneof(
  change([fc.array(spelled)], (map, model, keys) => [
    map.drop(keys.map((key) => spell(...key))),
    where(model, (id) => !keys.some((key) => key[0] === id)),
  ]),
  change([models], (map, model, other) => [
    map.take([...other.keys()].map((id) => spell(id, 1))),
    where(model, (id) => other.has(id)),
  ]),
  change([], (map, model) => [
    map.filter((_, n) => n % 9 !== 0),
    where(model, (_, n) => n % 9 !== 0),
  ]),
  change([], (map, model) => [
    map.mapValues((_, n) => n + 1),
    new Map([...model].map(([id, n]) => [id, n + 1])),
  ]),
  change([models, history], (map, model, other, how) => [
    map.combine(HISTORIES[how](entriesOf(other)), (a, b) => a - b),
    new Map([
      ...model,
      ...[...other].map(([id, n]) => [id, model.has(id) ? model.get(id) - n : n]),
    ]),
  ]),
  change([models, history], (map, model, other, how) => [
    map.intersect(HISTORIES[how](entriesOf(other)), (_, a, b) => a - b),
    new Map([...where(model, (id) => other.has(id))].map(([id, n]) => [id, n - other.get(id)])),
  ]),
);

function expectContents(map, model) {
  deepStrictEqual(map.size, model.size);
  deepStrictEqual(
    KEYS.map((spellings) => spellings.map((key) => map.fetch(key))),
    KEYS.map((spellings, id) => spellings.map(() => model.get(id))),
  );
  const asTerm = (pairs) => pairs.map((pair) => tuple(...pair));
  expect(strictEqual(asTerm([...map]), asTerm(listOf(model)))).toBe(true);
}

test("the model's keys are in key order", () => {
  for (let id = 1; id < KEYS.length; id++) expect(compareStrict(spell(id - 1), spell(id))).toBe(-1);
});

describe.each(Object.keys(HISTORIES))("a map that was %s", (how) => {
  test("follows the model under every spelling, and leaves each earlier version intact", () => {
    const steps = fc.array(fc.oneof(put, put, remove, remove, bulk), {
      maxLength: 20,
      size: "max",
    });
    const property = fc.property(models, steps, (model, steps) => {
      const versions = [[HISTORIES[how](entriesOf(model)), model]];
      for (const step of steps) versions.push(step(...versions.at(-1)));
      for (const [map, model] of versions) expectContents(map, model);
    });
    fc.assert(property, { seed: SEED, numRuns: 60 });
  });

  test("passes toEqual and deepStrictEqual against an equal map of any history", () => {
    const property = fc.property(models, history, (model, other) => {
      const map = HISTORIES[how](entriesOf(model));
      const twin = HISTORIES[other](entriesOf(model).reverse());
      twin.has("fills the caches");
      encode(twin);
      expect(map).toEqual(twin);
      expect(map).toStrictEqual(twin);
      deepStrictEqual(map, twin);
    });
    fc.assert(property, { seed: SEED, numRuns: 60 });
  });

  test("fails them against a map that differs in one key or value", () => {
    const property = fc.property(models, history, id, (model, other, id) => {
      const map = HISTORIES[how](entriesOf(new Map(model).set(id, 1)));
      const rest = entriesOf(where(model, (present) => present !== id));
      for (const odd of [[], [[spell(id), float(1)]], [["another key", 1]]]) {
        const different = HISTORIES[other]([...rest, ...odd]);
        expect(map).not.toEqual(different);
        notDeepStrictEqual(map, different);
      }
    });
    fc.assert(property, { seed: SEED, numRuns: 40 });
  });
});

test("thousands of keys go in and come out again", () => {
  const keys = Array.from({ length: 6000 }, (_, i) => [i, `key ${i}`, tuple(i, "x")][i % 3]);
  const full = keys.reduce((map, key, i) => map.put(key, i), TermMap.from());
  const half = full.drop(keys.filter((_, i) => i % 2 === 1));
  expect(keys.map((key) => full.get(key))).toEqual(keys.map((_, i) => i));
  expect(keys.map((key) => half.get(key))).toEqual(keys.map((_, i) => (i % 2 === 1 ? null : i)));
  expect(half.size).toBe(3000);
  // Branches that deletes have emptied must be gone, or equal maps would differ in their nodes.
  deepStrictEqual(half, TermMap.from(half.toList()));
  expect(half.drop(keys)).toEqual(TermMap.from());
});
