// Data that comes with the BEAM on PATH, read from where it is installed.
import { readFileSync } from "node:fs";
import { decode, encode, parse, strictEqual, toBytes } from "beamterms";
import { expect, test } from "vitest";
import { liveBeam, skipElixir } from "./live.js";

test("OTP's .app files parse to what file:consult gives", async () => {
  const apps = await (await liveBeam()).call(":text_judge.consult_apps");
  expect(apps.length).toBeGreaterThan(10);
  for (const [file, terms] of apps) {
    expect([parse(readFileSync(file, "utf8"), { syntax: "erlang" })], file).toEqual(terms);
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
