// Data that comes with the BEAM on PATH, read from where it is installed.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { decode, encode, parse, parseAll, phash2, strictEqual, toBytes } from "beamterms";
import { beamChunks } from "beamterms/files";
import { expect, test } from "vitest";
import { holdsTerm } from "../src/cli/input/beam-file.js";
import { liveBeam, skipElixir } from "./live.js";
import { thinned } from "./scale.js";

test("the .app files parse to what file:consult gives", async () => {
  const beam = await liveBeam(skipElixir ? "erlang" : "elixir");
  const apps = await beam.call(":text_judge.consult_apps");
  expect(apps.length).toBeGreaterThan(10);
  for (const [file, terms] of apps) {
    expect([parse(readFileSync(file, "utf8"), { syntax: "erlang" })], file).toEqual(terms);
    expect(parseAll(readFileSync(file), { syntax: "erlang" }), file).toEqual(terms);
  }
});

test("every chunk of every module is what beam_lib reads, and so is each term in one", async () => {
  const beam = await liveBeam(skipElixir ? "erlang" : "elixir");
  const files = await beam.call(":file_judge.beam_files");
  expect(files.length).toBeGreaterThan(500);
  for (const file of thinned(files)) {
    const theirs = beam.call(":file_judge.chunks", [file]);
    const ours = [...beamChunks(readFileSync(file))].map(([name, bytes]) => [
      name,
      createHash("md5").update(bytes).digest("hex"),
      holdsTerm(name, bytes) ? phash2(decode(bytes), 2 ** 32) : null,
    ]);
    expect(ours, file).toEqual(await theirs);
  }
});

test.skipIf(skipElixir)("the Dbgi and Docs chunks of Elixir's own modules round-trip", async () => {
  const beam = await liveBeam("elixir");
  let count = 0;
  for (const file of await beam.call("ElixirJudge.beam_files")) {
    for (const [stored, rewritten] of await beam.call("ElixirJudge.chunks", [file])) {
      const term = decode(toBytes(rewritten));
      expect(Buffer.compare(encode(term), toBytes(rewritten)), file).toBe(0);
      expect(strictEqual(decode(toBytes(stored)), term), file).toBe(true);
      count++;
    }
  }
  expect(count).toBeGreaterThan(500);
});
