import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { decode, encode, ex } from "beamterms";
import { beamChunks } from "beamterms/files";
import { expect, test } from "vitest";
import { bytes, u32 } from "../support/bytes.js";
import { thrown } from "../support/errors.js";
import { root } from "../support/examples.js";
import { beamFileOf, logOf } from "./logs.js";

const CHUNKS = [0, 1, 2, 3, 4, 5].map((size) => [`Ch_${size}`, new Uint8Array(size).fill(size)]);
const FILE = beamFileOf(CHUNKS);

test("reads a module that Elixir compiled", () => {
  const chunks = beamChunks(readFileSync(join(root, "examples/data/Elixir.Greeter.beam")));
  expect(decode(chunks.get("Docs")).elements[4]).toEqual(ex`%{"en" => "Says hello."}`);
});

test.each([
  ["plain", FILE],
  ["gzipped", gzipSync(FILE)],
  ["an ArrayBuffer", new Uint8Array(FILE).buffer],
])("gives each chunk in order, without its padding: %s", (_, file) => {
  expect([...beamChunks(file)]).toEqual(CHUNKS);
});

test("a chunk is a copy, and the first of its name", () => {
  const file = beamFileOf([
    ["Attr", bytes(1)],
    ["Attr", bytes(2)],
  ]);
  const chunks = beamChunks(file);
  file.fill(0);
  expect([...chunks]).toEqual([["Attr", bytes(1)]]);
});

test("every cut is an error, gzipped or not", () => {
  for (const file of [FILE, gzipSync(FILE)]) {
    for (let end = 12; end < file.length; end++) {
      expect(thrown(() => beamChunks(file.subarray(0, end)))).toMatchObject({
        name: "DecodeError",
        code: "truncated",
        offset: end,
      });
    }
  }
});

const emptyChunks = (count) => beamFileOf(Array(count).fill(["Line", bytes()]));

test.each([
  ["nothing", bytes(), "truncated", 0],
  ["a term", encode(1), "not_beam_file", 0],
  ["a log", logOf([1]), "not_beam_file", 0],
  ["another kind of IFF", bytes("FOR1", u32(4), "AIFF"), "not_beam_file", 0],
  ["gzip twice", gzipSync(gzipSync(FILE)), "not_beam_file", 0],
  ["bytes after the end", bytes(FILE, "Attr", u32(0)), "bad_beam_file", FILE.length],
  ["half a chunk's header", bytes("FOR1", u32(8), "BEAMAttr"), "bad_beam_file", 12],
  [
    "a chunk that is too long",
    bytes("FOR1", u32(16), "BEAMAttr", u32(5), "four"),
    "bad_beam_file",
    12,
  ],
  ["too many chunks", emptyChunks(1001), "bad_beam_file", 8012],
  ["a wrong gzip checksum", gzipSync(FILE).with(-5, 0), "bad_compression", 0],
])("refuses %s", (_, file, code, offset) => {
  expect(thrown(() => beamChunks(file))).toMatchObject({ code, offset });
});

test("takes 1,000 chunks", () => expect(beamChunks(emptyChunks(1000)).size).toBe(1));

test("maxBytes bounds the file, also once inflated", () => {
  const file = beamFileOf([["Code", new Uint8Array(200_000)]]);
  for (const given of [file, gzipSync(file)]) {
    expect(beamChunks(given, { maxBytes: file.length }).size).toBe(1);
    expect(thrown(() => beamChunks(given, { maxBytes: file.length - 1 })).code).toBe("too_large");
  }
});
