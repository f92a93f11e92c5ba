import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { arbitraryBinary } from "beamterms/testing";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { OFF_HEAP_TEXT_FROM, platform, portablePlatform } from "../../src/base/platform.js";

const strictly = (bytes) => {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
};

const PLATFORMS = [
  ["Node's", platform],
  ["the portable", portablePlatform()],
];

test.each(PLATFORMS)("%s writeHex writes every byte, and none around them", (_, primitives) => {
  const bytes = Array.from({ length: 256 }, (_, byte) => byte);
  const hex = bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("");
  const room = primitives.view(new ArrayBuffer(258), 0, 258).fill(7);
  primitives.writeHex(room, 1, hex);
  expect([...room]).toEqual([7, ...bytes, 7]);
});

test.each(PLATFORMS)("%s primitives agree with the standard's strict decoder", (_, primitives) => {
  const viewOf = (bytes) => primitives.view(bytes.buffer, bytes.byteOffset, bytes.length);
  const property = fc.property(arbitraryBinary(), fc.constantFrom(1, 300), (binary, times) => {
    const bytes = Buffer.concat(Array(times).fill(Buffer.from(binary)));
    const text = strictly(bytes);
    expect(primitives.readUtf8(viewOf(bytes), 0, bytes.length)).toBe(text);
    if (text === undefined) return;
    const room = viewOf(Buffer.alloc(3 * text.length + 4));
    expect(Buffer.compare(room.subarray(1, 1 + primitives.writeUtf8(room, 1, text)), bytes)).toBe(
      0,
    );
    expect(primitives.writeUtf8(room, 1, `${text}\udc00`)).toBe(-1);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each(PLATFORMS)(
  "%s window keeps ASCII in place, and readAscii makes none up",
  (_, primitives) => {
    const view = primitives.view(
      Uint8Array.from({ length: 3000 }, (_, i) => 7 * i).buffer,
      0,
      3000,
    );
    for (const [start, length] of [
      [0, 2048],
      [1, 2048],
      [19, 5],
      [20, 0],
    ]) {
      const bytes = [...view.subarray(start, start + length)];
      const codes = [...primitives.readWindow(view, start, start + length)].map((c) =>
        c.charCodeAt(0),
      );
      expect(codes.map((code, i) => (bytes[i] < 128 ? code : bytes[i]))).toEqual(bytes);
    }
    const digits = primitives.view(Uint8Array.of(0x31, 0xb1).buffer, 0, 2);
    expect(primitives.readAscii(digits, 0, 2)).toMatch(/^1[^ -~]$/);
  },
);

const MIB = 2 ** 20;

describe("heapLimit", () => {
  afterEach(() => vi.unstubAllGlobals());

  /** The limit, in MiB, that a fresh copy of the module finds among these globals. */
  async function limitAmong(globals) {
    vi.resetModules();
    const { heapLimit } = await import("../../src/base/heap.js");
    for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
    const limit = heapLimit();
    vi.unstubAllGlobals();
    expect(heapLimit()).toBe(limit);
    return limit === undefined ? undefined : limit / MIB;
  }

  const reporting = (mib, rest = {}, worker = undefined) => ({
    process: {
      versions: { node: "24.0.0" },
      getBuiltinModule: () => ({
        getHeapStatistics: () => ({ heap_size_limit: mib * MIB }),
        resourceLimits: { maxOldGenerationSizeMb: worker },
      }),
      ...rest,
    },
  });
  const old = (mib) => `--max-old-space-size=${mib}`;
  const refuse = () => {
    throw new Error("not here");
  };

  // The totals are those that the runtimes report. system/runtimes.test.ts asks the real ones.
  test.each([
    ["Node with no flag", reporting(4288), 4096],
    ["a small machine", reporting(256), 224],
    ["a flag", reporting(256, { execArgv: [old(64)] }), 64],
    [
      "NODE_OPTIONS",
      reporting(256, { env: { NODE_OPTIONS: '-r x "--max_old_space_size=64"' } }),
      64,
    ],
    [
      "the last flag",
      reporting(704, { env: { NODE_OPTIONS: old(64) }, execArgv: [old(512)] }),
      512,
    ],
    ["a flag that V8 never got", reporting(4288, { env: { NODE_OPTIONS: old(9000) } }), 4096],
    [
      "a large young generation",
      reporting(4480, { execArgv: ["--max-semi-space-size=128"] }),
      4096,
    ],
    ["a worker", reporting(256, {}, 64), 64],
    ["a worker under a flag", reporting(704, { execArgv: [old(512)] }, 64), 512],
    ["Deno", reporting(608, { versions: { deno: "2.8.0" } }), 512],
    ["Deno on a small machine", reporting(80, { versions: { deno: "2.8.0" } }), 20],
    ["Bun", reporting(386, { versions: { bun: "1.3.11" } }), undefined],
    ["workerd", { ...reporting(0), navigator: { userAgent: "Cloudflare-Workers" } }, 128],
    ["a stub that reports zero", reporting(0), undefined],
    ["a stub that throws", { process: { getBuiltinModule: refuse } }, undefined],
    [
      "Chromium",
      { process: undefined, performance: { memory: { jsHeapSizeLimit: 4288 * MIB } } },
      4096,
    ],
    ["nothing", { process: undefined, performance: undefined }, undefined],
  ])("%s", async (_, globals, expected) => {
    expect(await limitAmong(globals)).toBe(expected);
  });
});

test("text from OFF_HEAP_TEXT_FROM takes no heap, and shorter text may", () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const heapOfEach = (character, size) => {
    const bytes = Buffer.alloc(size, character);
    collect();
    const before = process.memoryUsage().heapUsed;
    const texts = Array.from({ length: 8 }, () => platform.readUtf8(bytes, 0, size));
    collect();
    return (process.memoryUsage().heapUsed - before) / texts.length;
  };
  expect(heapOfEach("a", OFF_HEAP_TEXT_FROM)).toBeLessThan(MIB / 2);
  expect(heapOfEach("語", OFF_HEAP_TEXT_FROM)).toBeLessThan(MIB / 2);
  expect(heapOfEach("語", OFF_HEAP_TEXT_FROM - 3)).toBeGreaterThan(MIB);
});
