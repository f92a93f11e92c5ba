import { createReadStream } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { encode, ex } from "beamterms";
import { readDiskLog } from "beamterms/files";
import { describe, expect, test } from "vitest";
import { bytes, u32 } from "../support/bytes.js";
import { root } from "../support/examples.js";
import { CLOSED, inPieces, itemOf, logOf, OPEN, readLog } from "./logs.js";

/** A term of exactly this many bytes. */
const ofSize = (size) => "x".repeat(size - 6);
const LARGE = ofSize(65_528);
/** Where the second item starts, after the term 1. */
const SECOND = 19;

test("reads a log that Elixir wrote", async () => {
  expect(await readLog(createReadStream(join(root, "examples/data/events.log")))).toEqual({
    terms: ex`[placed: %{order: 1, total: 29.0}, placed: %{order: 2, total: 4.5},
      cancelled: %{order: 1, reason: "too late"}]`,
  });
});

test.each([1, 7, 4096, 65_536, 5_000_000])(
  "reads items of each layout, in chunks of %i",
  async (size) => {
    const terms = [1, ofSize(65_527), LARGE, [], ...(size > 7 ? [ofSize(3_000_000), 2] : [])];
    expect(await readLog(inPieces(logOf(terms), size))).toEqual({ terms });
  },
);

test("takes bytes, an ArrayBuffer and a web stream, and the options of decode", async () => {
  const log = new Uint8Array(logOf(["a"]));
  for (const source of [log, log.buffer, new Blob([log]).stream()]) {
    expect(await readLog(source, { binaries: "bytes" })).toEqual({ terms: [bytes("a")] });
  }
  expect((await readLog("events.log")).error.name).toBe("ArgumentError");
  expect((await readLog(log, { maxBytes: -1 })).error.name).toBe("ArgumentError");
});

test("an item with the older mark has no MD5", async () => {
  const old = Buffer.concat([CLOSED, bytes(u32(65_528), 12, 33, 44, 55), encode(LARGE)]);
  expect(await readLog(old)).toEqual({ terms: [LARGE] });
});

test("a term does not change when later chunks arrive", async () => {
  const terms = Array.from({ length: 300 }, (_, i) => new Uint8Array(99).fill(128 + (i % 99)));
  expect(await readLog(inPieces(logOf(terms), 150))).toEqual({ terms });
});

test("reads only as far as it is asked, and closes the source", async () => {
  const events = [];
  function* source() {
    try {
      yield CLOSED;
      for (;;) yield itemOf(encode(events.push("read")));
    } finally {
      events.push("closed");
    }
  }
  for await (const term of readDiskLog(source())) if (term === 2) break;
  expect(events).toEqual(["read", "read", "closed"]);
});

test("each large item's MD5 is checked, though it has the size of the one before", async () => {
  const log = logOf([LARGE, LARGE]);
  expect(await readLog(inPieces(log, 1000))).toEqual({ terms: [LARGE, LARGE] });
  const second = logOf([LARGE]).length;
  log[second + 8] ^= 1;
  expect(await readLog(inPieces(log, 1000))).toMatchObject({
    terms: [LARGE],
    error: { code: "bad_log", offset: second },
  });
});

describe("a log that ends inside its second item", () => {
  const cuts = (header) =>
    [[2, 3], LARGE].flatMap((second) => {
      const log = logOf([1, second], header);
      const ends = Array.from({ length: 40 }, (_, i) => SECOND + 1 + i);
      return [...ends, log.length - 1]
        .filter((end) => end < log.length)
        .map((end) => log.subarray(0, end));
    });

  test("is an error if it was closed", async () => {
    for (const log of cuts(CLOSED)) {
      expect(await readLog(log)).toMatchObject({
        terms: [1],
        error: { name: "DecodeError", code: "truncated", offset: SECOND },
      });
    }
  });

  test("ends there if it was not", async () => {
    for (const log of cuts(OPEN)) expect(await readLog(log)).toEqual({ terms: [1] });
  });
});

describe.each([
  ["closed", CLOSED],
  ["not closed", OPEN],
])("damage in a log that was %s", (_, header) => {
  const changed = (second, at, value) => {
    const log = logOf([1, second, 3], header);
    return log.with(SECOND + at, value(log[SECOND + at]));
  };
  test.each([
    ["the mark", changed(2, 4, () => 0), "bad_log", SECOND],
    ["a smaller size", changed(2, 3, () => 2), "bad_log", SECOND],
    ["a size that takes in the next item", changed(2, 3, () => 14), "bad_log", SECOND],
    ["a size past the end", changed(2, 3, () => 200), "bad_log", SECOND],
    ["a size that would need an MD5", changed("x".repeat(9), 1, () => 1), "bad_log", SECOND],
    ["a large item's size", changed(LARGE, 0, () => 1), "bad_log", SECOND],
    ["its MD5", changed(LARGE, 23, (byte) => byte ^ 1), "bad_log", SECOND],
    ["the version byte", changed(2, 8, () => 1), "bad_log", SECOND],
    ["a tag", changed(2, 9, () => 1), "unknown_tag", SECOND + 9],
    [
      "a tag, in a last item that is cut",
      changed([2000], 9, () => 1).subarray(0, SECOND + 12),
      "unknown_tag",
      SECOND + 9,
    ],
  ])("%s", async (_, log, code, offset) => {
    for (const source of [log, inPieces(log, 5)]) {
      expect(await readLog(source)).toMatchObject({ terms: [1], error: { code, offset } });
    }
  });
});

test("zeros may end a log that was not closed, and nothing may follow them", async () => {
  const zeros = new Uint8Array(100);
  const read = (...parts) => readLog(inPieces(Buffer.concat(parts), 9));
  const damaged = { terms: [1], error: { code: "bad_log", offset: SECOND } };
  expect(await read(logOf([1], OPEN), zeros)).toEqual({ terms: [1] });
  const torn = logOf([1, [["a"], "b".repeat(200)]], OPEN).subarray(0, SECOND + 14);
  expect(await read(torn, zeros)).toEqual({ terms: [1] });
  expect(await read(logOf([1], CLOSED), zeros)).toMatchObject(damaged);
  expect(await read(logOf([1], OPEN), zeros, bytes(1))).toMatchObject(damaged);
  expect(await readLog([logOf([1], OPEN), zeros, itemOf(encode(2))])).toMatchObject(damaged);
});

test.each([
  [bytes(), "truncated", "empty"],
  [CLOSED.subarray(0, 7), "truncated", "header"],
  [encode(1), "not_disk_log", "1, 2, 3, 4"],
  [gzipSync(logOf([1])), "not_disk_log", "gzip"],
  [bytes(1, 2, 3, 4, 5, 6, 7, 8), "bad_log", "neither open nor closed"],
])("refuses a file that starts wrongly: %#", async (file, code, words) => {
  const { error } = await readLog(file);
  expect([error.code, error.message]).toEqual([code, expect.stringContaining(words)]);
});

test("limits are for each term, and an item's size is refused before its bytes come", async () => {
  const log = logOf([1, [1000, 2], [1000, 2], [1000, 2, 3]]);
  expect(await readLog(log, { maxElements: 2 })).toMatchObject({
    terms: { length: 3 },
    error: { code: "too_many_elements" },
  });
  const head = logOf([1, LARGE], OPEN).subarray(0, SECOND + 24);
  expect(await readLog(head, { maxBytes: 65_528 })).toEqual({ terms: [1] });
  expect((await readLog(head, { maxBytes: 65_527 })).error).toMatchObject({
    code: "too_large",
    offset: SECOND,
  });
});

test("an item may have bytes after its term, as OTP allows", async () => {
  const padded = itemOf(Buffer.concat([encode(2), bytes(10)]));
  const log = Buffer.concat([logOf([1]), padded, itemOf(encode(3))]);
  expect(await readLog(log)).toEqual({ terms: [1, 2, 3] });
});
