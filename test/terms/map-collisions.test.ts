import { decode, encode, TermMap } from "beamterms";
import fc from "fast-check";
import { expect, test, vi } from "vitest";

// The real hash is seeded at random, so no test can know keys that collide under it.
const weak = vi.hoisted(() => ({ hash: (_key) => 0 }));
vi.mock("../../src/terms/map/key-hash.js", async (original) => ({
  ...(await original()),
  keyHash: (key) => weak.hash(Number(key)),
}));

const KEY_COUNT = 70;
const KEYS = Array.from({ length: KEY_COUNT }, (_, key) => key);

test.each([
  ["are all the same", () => 7],
  ["fall into five chains", (key) => key % 5],
  ["differ only in their top two bits", (key) => key << 30],
  ["each differ in one bit", (key) => -1 ^ (1 << (key % 32))],
])("a large map stays right when its keys' hashes %s", (_, hash) => {
  weak.hash = vi.fn(hash);
  const step = fc.tuple(
    fc.noBias(fc.nat(KEY_COUNT - 1)),
    fc.boolean(),
    fc.constantFrom(Number, BigInt),
  );
  const property = fc.property(fc.array(step, { maxLength: 80, size: "max" }), (steps) => {
    const start = KEYS.slice(0, 45).map((key) => [key, -1]);
    const versions = [[decode(encode(TermMap.from(start))), new Map(start)]];
    steps.forEach(([key, adds, spell], value) => {
      const [map, before] = versions.at(-1);
      const model = new Map(before);
      if (adds) model.set(key, value);
      else model.delete(key);
      versions.push([adds ? map.put(spell(key), value) : map.delete(spell(key)), model]);
    });
    for (const [map, model] of versions) {
      expect(map.size).toBe(model.size);
      expect(KEYS.map((key) => map.fetch(key)).join()).toBe(
        KEYS.map((key) => model.get(key)).join(),
      );
      expect(map.keys().join()).toBe(KEYS.filter((key) => model.has(key)).join());
    }
  });
  fc.assert(property, { seed: 5, numRuns: 25 });
  expect(weak.hash).toHaveBeenCalled();
});
