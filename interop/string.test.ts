// What the checks of String cannot show by themselves.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { atom } from "beamterms";
import * as Text from "beamterms/string";
import { agree } from "beamterms/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { thrown } from "../test/support/errors.js";
import { read, root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { CALLS } from "./checks/string.js";
import { unchecked } from "./coverage.js";
import { liveBeam, skipElixir } from "./live.js";
import { scaled } from "./scale.js";

const inScratch = scratchFolder();

describe.skipIf(skipElixir)("String", () => {
  test("each arity of each function has a check", async () => {
    const calls = CALLS.map(([name, ...rest]) => [name.replace("StringJudge", "String"), ...rest]);
    // The first has a check of its own, `string-regexp`. The second needs the VM.
    expect(await unchecked("String", calls)).toEqual(["match?/2", "to_existing_atom/1"]);
  });

  test("the tables are what their script writes", () => {
    execFileSync("elixir", [join(root, "interop/string-tables.exs"), inScratch()]);
    const files = readdirSync(inScratch());
    expect(files).toHaveLength(3);
    for (const file of files) {
      // Its first line names the release that wrote it, and 1.20 writes the same data.
      const written = readFileSync(inScratch(file), "utf8").replace(
        /Elixir 1\.20\.\d+/,
        "Elixir 1.19.5",
      );
      expect(read(`src/stdlib/string/unicode/${file}`)).toBe(written);
    }
  });

  test("a list of patterns finds the same in a text of many blocks", async () => {
    const text = (minLength, maxLength) =>
      fc.string({ unit: fc.constantFrom("a", "a", "b"), minLength, maxLength, size: "max" });
    const inputs = text(3000, 5000).chain((subject) => {
      const part = fc.tuple(fc.nat(2999), fc.integer({ min: 1, max: 1500 }));
      const long = part.map(([start, length]) => subject.slice(start, start + length));
      const words = fc.array(fc.oneof(text(2, 9), long), { minLength: 2, maxLength: 5 });
      return fc.tuple(fc.constant(subject), words);
    });
    const beam = await liveBeam("elixir");
    await agree(Text.split, { beam, call: "String.split", inputs, runs: scaled(100), seed: 1 });
  });

  test("integers end where the BEAM's do", async () => {
    const beam = await liveBeam("elixir");
    const code = "try do is_integer(String.to_integer(text, 16)) rescue e -> e.__struct__ end";
    const [largest, tooLarge] = ["f".repeat(1_048_560), `1${"0".repeat(1_048_560)}`];
    expect(await beam.eval(code, { text: largest })).toBe(true);
    expect(await beam.eval(code, { text: tooLarge })).toBe(atom("Elixir.SystemLimitError"));
    expect(Text.toInteger(largest, 16) === 2n ** 4_194_240n - 1n).toBe(true);
    expect(thrown(() => Text.toInteger(tooLarge, 16)).code).toBe("too_large");
  });

  test("where Elixir returns an error tuple for a string, we throw", async () => {
    const beam = await liveBeam("elixir");
    const theirs = await beam.eval('String.replace("a", "", <<255>>)');
    expect(theirs).toMatchObject({ elements: [atom("error"), "", expect.anything()] });
    expect(thrown(() => Text.replace("a", "", Uint8Array.of(255))).code).toBe("bad_argument");
  });
});
