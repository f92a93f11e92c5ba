// Each probe runs in a process of its own, with a capped heap.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { scaled } from "./scale.js";

async function probe(heapMegabytes: number, name: string, ...args) {
  const file = fileURLToPath(new URL(`probes/${name}.js`, import.meta.url));
  const flags = ["--expose-gc", `--max-old-space-size=${heapMegabytes}`];
  const { stdout } = await promisify(execFile)(process.execPath, [
    ...flags,
    file,
    ...args.map(String),
  ]);
  return JSON.parse(stdout);
}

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
    expect(await probe(heap, "limits", name)).toEqual(["read", code]);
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

test("ten million distinct atoms and map shapes leave the heap flat", async () => {
  const count = scaled(10_000_000);
  const { read, growth } = await probe(256, "soak", "atomsAndShapes", count);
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
