import { Readable } from "node:stream";
import { decodeStream, encode, StreamDecoder } from "beamterms";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bytes, u32 } from "../support/bytes.js";
import { drained, thrown } from "../support/errors.js";

const drain = (source, options) => drained(decodeStream(source, options));

function cut(whole, sizes) {
  const chunks = [];
  for (let at = 0; at < whole.length; at += chunks.at(-1).length) {
    chunks.push(whole.subarray(at, at + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

test.each([undefined, 1, 2, 4])(
  "with packet %s, any chunks give the same terms",
  async (packet) => {
    const message = fc.tuple(arbitraryTerm(), fc.boolean());
    const sizes = fc.oneof(
      fc.constant([1]),
      fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 }),
    );
    const property = fc.asyncProperty(fc.array(message), sizes, async (all, chunkSizes) => {
      const sent = all.filter(([term]) => packet !== 1 || encode(term).length < 256);
      const whole = Buffer.concat(
        sent.map(([term, compressed]) => encode(term, { packet, compressed })),
      );
      expect(await drain(cut(whole, chunkSizes), { packet })).toEqual({
        terms: sent.map(([t]) => t),
      });
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  },
);

const CHUNKS = cut(bytes(encode(null), encode("two")), [4]);

test.each([
  ["a Node stream", () => Readable.from(CHUNKS)],
  ["a web stream", () => Readable.toWeb(Readable.from(CHUNKS))],
  ["an array", () => CHUNKS],
  [
    "an async generator",
    async function* () {
      yield* CHUNKS;
    },
  ],
])("reads %s", async (_, source) => {
  expect(await drain(source())).toEqual({ terms: [null, "two"] });
});

test("reads only as terms are asked for, and closes the source when the loop is left", async () => {
  const source = { read: 0, closed: false };
  function* endless() {
    try {
      for (;;) yield encode(source.read++);
    } finally {
      source.closed = true;
    }
  }
  for await (const term of decodeStream(endless())) if (term === 2) break;
  expect(source).toEqual({ read: 3, closed: true });
});

test.each([undefined, 4])(
  "with packet %s, a cut stream gives the earlier terms, then an error",
  async (packet) => {
    const whole = bytes(encode(1, { packet }), encode("second", { packet }));
    for (let length = encode(1, { packet }).length + 1; length < whole.length; length++) {
      const { terms, error } = await drain([whole.subarray(0, length)], { packet });
      expect([terms, error.code, error.offset]).toEqual([[1], "truncated", length]);
    }
  },
);

test.each([
  [{ packet: 4 }, bytes(u32(2 ** 31))],
  [{}, bytes(131, 109, u32(2 ** 31))],
  [{}, bytes(131, 108, u32(2 ** 31))],
  [{}, bytes(131, 80, u32(2 ** 31))],
])("an oversized message is refused from its header (%o)", (options, header) => {
  expect(thrown(() => [...new StreamDecoder(options).push(header)]).code).toBe("too_large");
});

test("skips empty frames, counts offsets from the start, and goes on after a bad frame", () => {
  const decoder = new StreamDecoder({ packet: 1 });
  expect([...decoder.push(bytes(0, 3, 131, 97, 1, 0))]).toEqual([1]);
  expect(thrown(() => [...decoder.push(bytes(2, 131, 200))])).toMatchObject({ offset: 8 });
  expect([...decoder.push(bytes(3, 131, 97, 2))]).toEqual([2]);
});

describe.each([undefined, 4])("with packet %s, one chunk of compressed terms", (packet) => {
  const options = { packet, maxMemory: 2_000_000 };
  const chunkOf = (term, count) =>
    Buffer.concat(Array(count).fill(encode(term, { packet, compressed: true })));
  const bombs = [
    ["lists", Array(20_000).fill([])],
    ["binaries", new Uint8Array(1_000_000).fill(255)],
  ];

  test.each(bombs)("that are huge %s comes from several pushes, with none lost", (_, term) => {
    const decoder = new StreamDecoder(options);
    const batches = [[]];
    for (let chunk = chunkOf(term, 10); batches.length < 20; chunk = bytes()) {
      try {
        for (const { length } of decoder.push(chunk)) batches.at(-1).push(length);
        break;
      } catch (error) {
        expect(error).toMatchObject({ name: "DecodeError", code: "too_much_memory" });
        expect(error.message).toMatch(/push again.*maxMemory/);
        batches.push([]);
      }
    }
    decoder.end();
    expect(batches.flat()).toEqual(Array(10).fill(term.length));
    expect(Math.max(...batches.map((batch) => batch.length))).toBeLessThanOrEqual(3);
  });

  test("is no limit to decodeStream, which holds one at a time", async () => {
    const { terms, error } = await drain([chunkOf(bombs[0][1], 10)], options);
    expect([terms.length, error]).toEqual([10, undefined]);
  });

  test("that are ordinary comes from one push, however many they are", () => {
    const rows = Array.from({ length: 1000 }, (_, id) => ({ id, name: `user ${id}` }));
    expect([...new StreamDecoder(options).push(chunkOf(rows, 100))]).toHaveLength(100);
  });

  test("goes on after one that passes maxMemory by itself", () => {
    const decoder = new StreamDecoder(options);
    const chunk = bytes(chunkOf(Array(1_000_000).fill([]), 1), encode(1, { packet }));
    expect(thrown(() => [...decoder.push(chunk)]).code).toBe("too_much_memory");
    expect([...decoder.push(bytes())]).toEqual([1]);
  });
});
