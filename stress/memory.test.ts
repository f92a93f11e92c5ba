import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder } from "../test/support/folders.js";
import { countFor } from "./hostile/sizes.js";
import { KINDS } from "./hostile/terms.js";
import { compressed } from "./hostile/wire.js";
import { probe } from "./probe.js";
import { isSlice, scaled } from "./scale.js";

const LARGE_HEAP = 4096;

const scratch = scratchFolder();

test.each([
  ["maxBytes", "too_large", 64],
  ["inflated", "too_large", 64],
  ["maxElements", "too_many_elements", 256],
  ["maxDepth", "too_deep", 64],
  ["maxAtoms", "too_many_atoms", 768],
  ["integer", "bad_integer", 64],
])(
  "%s is read at its default limit, and gives %s just past it, in a heap of %i MB",
  async (name, code, heap) => {
    expect(await probe(LARGE_HEAP, "limits", name)).toEqual(["read", code]);
    // In the small heap the term takes more than the share that a call gets by default.
    expect(await probe(heap, "limits", name, "Infinity")).toEqual(["read", code]);
  },
);

test.each([
  [LARGE_HEAP, "read"],
  [512, "too_much_memory"],
])("19 million empty lists, in a heap of %i MB: %s", async (heap, outcome) => {
  expect(await probe(heap, "limits", "emptyLists")).toEqual([outcome, outcome]);
});

/** These keep little or nothing in the heap, so there is no size to compare. */
const UNMEASURED =
  /^one (raw|text)|huge integers|around text|miss the cache|^deep (tuples|MapSets)|collide/;
const measured = Object.keys(KINDS).filter((name) => !UNMEASURED.test(name));

test.each(measured.filter((_, i) => !isSlice || i % 6 === 0))(
  "what is accounted for %s covers the real heap, and in decode is at most twice that",
  async (name) => {
    const kind = KINDS[name];
    // Atoms that a cache still holds count for nothing, so there must be many more than those.
    const count =
      name === "distinct atoms" ? 100_000 : Math.min(countFor(kind, 4e6), kind.most / 20);
    writeFileSync(scratch("term"), compressed(kind.make(Math.ceil(count))));
    const verdicts = await probe(2048, "estimates", scratch("term"));
    expect(verdicts.decode).toBe("close");
    expect(Object.keys(verdicts).filter((job) => verdicts[job] === "low")).toEqual([]);
  },
);

test("false lengths and compression bombs are refused in little memory", async () => {
  const { codes, growth } = await probe(64, "soak", "hostile");
  expect(codes).toEqual([
    "bad_compression",
    "bad_compression",
    "too_large",
    "truncated",
    "truncated",
    "truncated",
  ]);
  expect(growth).toBeLessThan(30);
});

test.each([
  ["distinct atoms and map shapes", "atomsAndShapes"],
  ["shapes of plain objects and schemas' values", "directShapes"],
])("ten million %s leave the heap flat", async (_, job) => {
  const count = scaled(10_000_000);
  const { read, growth } = await probe(256, "soak", job, count);
  expect(read).toBe(count);
  expect(growth).toBeLessThan(15);
});

test("a small string kept from a large message does not keep the message alive", async () => {
  const { held, last } = await probe(128, "soak", "keptParts", 100);
  expect(last).toBe("a value of some length 99");
  // The messages come to 200 MB. The encoder keeps its buffer.
  expect(held).toBeLessThan(10);
});

test("1 GB passes through a stream in under 200 MB", async () => {
  const { read, peak } = await probe(128, "soak", "stream", 1000);
  expect(read).toBe(1000);
  expect(peak).toBeLessThan(200);
});
