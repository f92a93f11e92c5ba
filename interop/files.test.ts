// Files that the BEAM on PATH writes, and what it reads from them.
import { createReadStream, readFileSync, writeFileSync } from "node:fs";
import { atom, decode, encode, ex, parseAll, tuple } from "beamterms";
import { beamChunks } from "beamterms/files";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readLog } from "../test/files/logs.js";
import { beamterms } from "../test/support/command.js";
import { scratchFolder } from "../test/support/folders.js";
import { CONSULTED } from "../test/text/consulted.js";
import { liveBeam } from "./live.js";

const inScratch = scratchFolder();
const judge = async (name, ...args) => (await liveBeam()).call(`:file_judge.${name}`, args);
const ours = (file) => readLog(createReadStream(file));

/** A binary takes six bytes more as a term. Items have an MD5 from 65,528 bytes on. */
const AROUND_64_KB = [65_527, 65_528, 65_529, 65_536, 300_000].map((size) => "x".repeat(size - 6));
const TERMS = [
  ...AROUND_64_KB.flatMap((large, i) => [large, i]),
  ...fc.sample(arbitraryTerm(), { seed: 1, numRuns: 500 }),
];

async function expectAsBeamReads(file, reader = "read_log") {
  const { terms, error } = await ours(file);
  const [theirs] = (await judge(reader, file)).elements;
  expect(error).toBeUndefined();
  expect(terms).toEqual(theirs);
  return terms;
}

describe("a disk_log", () => {
  test.each([false, true])("that halts, with compressed terms: %s", async (compressed) => {
    const file = inScratch(`halt-${compressed}`);
    await judge("write_log", file, TERMS, compressed);
    expect(await expectAsBeamReads(file)).toHaveLength(TERMS.length);
  });

  test("with a byte after a term", async () => {
    const items = [encode(1), encode("a".repeat(99), { compressed: true })];
    await judge(
      "write_binaries",
      inScratch("padded"),
      items.map((item) => Uint8Array.of(...item, 10)),
    );
    expect(await expectAsBeamReads(inScratch("padded"))).toHaveLength(2);
  });

  test("that is empty", async () => {
    await judge("write_log", inScratch("empty"), [], false);
    expect(await expectAsBeamReads(inScratch("empty"))).toEqual([]);
  });

  test("that wraps, file by file", async () => {
    await judge("write_wrap_log", inScratch("wrap"), [...TERMS, ...TERMS]);
    for (const number of [1, 2, 3]) {
      const terms = await expectAsBeamReads(inScratch(`wrap.${number}`));
      expect(terms[0]).toEqual(ex`{:header, 1}`);
    }
    for (const end of ["idx", "siz"]) {
      expect((await beamterms(["decode", inScratch(`wrap.${end}`)])).err).toContain("wrap log");
    }
  });

  test.each([[[]], [["object_count", "md5sum"]]])("of an ETS table, with %j", async (extras) => {
    const rows = TERMS.map((term, i) => tuple(i, term));
    const file = inScratch(`table${extras.length}`);
    await judge("write_table", file, rows, extras.map(atom));
    const terms = await expectAsBeamReads(file);
    expect(terms).toHaveLength(1 + rows.length + Math.sign(extras.length));
  });

  test("that was not closed gives what OTP recovers, wherever it ends", async () => {
    await judge("write_unclosed_log", inScratch("open"), [1, "two", AROUND_64_KB[1], [4]]);
    const whole = readFileSync(inScratch("open"));
    const counts = new Set();
    for (let end = 8; end <= whole.length; end = end === 70 ? whole.length - 20 : end + 1) {
      writeFileSync(inScratch("cut"), whole.subarray(0, end));
      counts.add((await expectAsBeamReads(inScratch("cut"), "repair_log")).length);
    }
    expect([...counts]).toEqual([0, 1, 2, 3, 4]);
  });

  test("is an error wherever one changed byte of its framing makes OTP skip bytes", async () => {
    await judge("write_log", inScratch("sound"), [1, AROUND_64_KB[1], 3], false);
    const sound = readFileSync(inScratch("sound"));
    const LARGE_ITEM = 19;
    for (let at = LARGE_ITEM; at < LARGE_ITEM + 24; at++) {
      writeFileSync(inScratch("damaged"), sound.with(at, sound[at] ^ 1));
      const [[first], skipped] = (await judge("read_log", inScratch("damaged"))).elements;
      expect(skipped).toBeGreaterThan(0);
      expect(await ours(inScratch("damaged"))).toMatchObject({
        terms: [first],
        error: { code: "bad_log", offset: LARGE_ITEM },
      });
    }
  });
});

test.each(CONSULTED)("file:consult agrees on %s", async (_, file, terms) => {
  writeFileSync(inScratch("consulted"), file);
  expect(await judge("consult", inScratch("consulted"))).toEqual(terms ?? atom("error"));
  if (terms)
    expect(parseAll(readFileSync(inScratch("consulted")), { syntax: "erlang" })).toEqual(terms);
});

test("a module that was compiled with `compressed`", async () => {
  writeFileSync(inScratch("sample.erl"), '-module(sample).\n-note({1.0, <<"é"/utf8>>}).\n');
  await judge("compile_compressed", inScratch("sample.erl"));
  const file = readFileSync(inScratch("sample.beam"));
  const theirs = await judge("chunks", inScratch("sample.beam"));
  expect(file[0]).toBe(0x1f);
  expect([...beamChunks(file).keys()]).toEqual(theirs.map(([name]) => name));
  expect(decode(beamChunks(file).get("Attr"))).toContainEqual(ex`{:note, [{1.0, "é"}]}`);
});
