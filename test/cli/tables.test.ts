// The command on tables. test/files/read-table.test.ts has what `readTable` reads and refuses.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { compareStrict, decodeStream, encode, ex } from "beamterms";
import { expect, test } from "vitest";
import { dumpHeader, logOf } from "../files/logs.js";
import { recordedSamples } from "../files/tables.js";
import { beamterms } from "../support/command.js";
import { root } from "../support/examples.js";
import { scratchFolder } from "../support/folders.js";

const inScratch = scratchFolder();
const SAMPLES = recordedSamples(29, inScratch());
const trouble = (words) => ({ status: 2, err: expect.stringContaining(words) });

/** The results for a file by its path, gzipped, and on standard input. */
async function everyWay(content, ...flags) {
  writeFileSync(inScratch("plain"), content);
  writeFileSync(inScratch("packed"), gzipSync(content));
  return [
    await beamterms(["decode", inScratch("plain"), ...flags]),
    await beamterms(["decode", inScratch("packed"), ...flags]),
    await beamterms(["decode", ...flags], content),
  ];
}

test("decode prints a line for each row that the BEAM read, and encode --all writes it", async () => {
  for (const { folder, tables } of SAMPLES) {
    for (const { file, rows } of tables) {
      const { status, out } = await beamterms(["decode", join(folder, file)]);
      expect([status, out.split("\n").length - 1]).toEqual([0, rows.length]);
      const written = [];
      const { bytes } = await beamterms(["encode", "--all", join(folder, file)]);
      for await (const row of decodeStream([bytes])) written.push(row);
      expect(written.sort(compareStrict)).toEqual(rows.toSorted(compareStrict));
    }
  }
});

test("a DETS file reads from a path, from a pipe and gzipped", async () => {
  for (const result of await everyWay(readFileSync(join(root, "examples/data/stock.dets")))) {
    expect(result.out.split("\n").sort()).toEqual(["", '{"pot", 3}', '{"tea", 98}']);
  }
});

const DUMP = [dumpHeader(2), ex`{1, %{name: "a"}}`, ex`{2, %{name: "b"}}`];

test("--select finds its part in each row of an ETS dump, which has no header", async () => {
  for (const result of await everyWay(logOf(DUMP), "--select", "$[1].name")) {
    expect(result).toMatchObject({ status: 0, out: '"a"\n"b"\n', err: "" });
  }
});

test("an ETS dump that is cut between two rows is refused, and --as-log prints what it has", async () => {
  const cut = logOf(DUMP.slice(0, -1));
  for (const result of await everyWay(cut)) {
    expect(result).toMatchObject(trouble("1 row of 2"));
    expect(result.err).toContain("use decode --as-log");
  }
  for (const result of await everyWay(cut, "--as-log")) {
    expect(result).toMatchObject({
      status: 0,
      out: expect.stringMatching(/^\{\{:name.*\n\{1, .*\n$/),
    });
  }
});

test("a Mnesia table without its directory is refused, and none of its old rows is printed", async () => {
  const header = ex`{:log_header, :dcd_log, ~c"1.0", ~c"4.26", :a@h, {0, 0, 0}}`;
  for (const result of await everyWay(logOf([header, ex`{:t, 1, :old}`]))) {
    expect(result).toMatchObject({ ...trouble("whole Mnesia directory"), out: "" });
  }
});

test("a new Mnesia table, which has not even a header, is not passed off as empty", async () => {
  writeFileSync(inScratch("t.DCD.gz"), gzipSync(logOf([])));
  expect(await beamterms(["decode", inScratch("t.DCD.gz")])).toMatchObject(trouble("whole Mnesia"));
  expect((await beamterms(["decode"], logOf([]))).err).toContain("if it is a Mnesia table");
});

test("the rows of a table together may inflate only so far", async () => {
  const row = ex`{1, ${"x".repeat(1_000_000)}}`;
  writeFileSync(
    inScratch("bomb"),
    logOf([dumpHeader(9), ...Array(9).fill(row)], undefined, { compressed: true }),
  );
  const decode = (...flags) =>
    beamterms(["decode", inScratch("bomb"), "--select", "$[0]", ...flags]);
  expect(await decode()).toMatchObject(trouble("--max-ratio"));
  expect((await decode("--max-ratio", "9999")).status).toBe(0);
});

test("frames with a length of three bytes, gzipped as Cachex saves them", async () => {
  const entry = ex`{:entry, "key", "value", 1767225600123, nil}`;
  const frame = Buffer.concat([Uint8Array.of(0, 0, encode(entry).length), encode(entry)]);
  expect(Buffer.from(encode(entry, { packet: 3 }))).toEqual(frame);
  const dump = gzipSync(Buffer.concat([frame, frame]));
  expect(await beamterms(["decode"], dump)).toMatchObject(
    trouble("3-byte length prefix; see --packet"),
  );
  expect((await beamterms(["decode", "--packet", "3", "--select", "$[1]"], dump)).out).toBe(
    '"key"\n"key"\n',
  );
});
