// Where the docs say that Elixir 1.19 and 1.20 differ, each gives what they say.
import { inspect } from "beamterms";
import { expect, test } from "vitest";
import { since120 } from "./elixir-version.js";
import { liveBeam, skipElixir } from "./live.js";

const attempted = (code: string) => `try do ${code} rescue _ -> :raises end`;

test.skipIf(skipElixir).each([
  ["repeated keys dropped", "put_in([a: 1, a: 3], [:a], 9)", "[a: 9, a: 3]", "[a: 9]"],
  [
    "validate keeps order",
    "Keyword.validate!([a: 1, b: 2], [:a, :b])",
    "[b: 2, a: 1]",
    "[a: 1, b: 2]",
  ],
  ["float overflow", attempted('Float.parse(String.duplicate("9", 309))'), ":raises", ":error"],
  ["count of no patterns", attempted('String.count("a", [])'), ":raises", "0"],
  ["struct definitions", "Code.ensure_loaded?(BadStructError)", "true", "false"],
  ["struct definitions", "Map.has_key?(%ExUnit.Test{}, :description)", "false", "true"],
  ["struct definitions", "%Inspect.Opts{}.limit", "100", "200"],
] as const)("%s: %s", async (change, code, before, after) => {
  const beam = await liveBeam("elixir");
  expect(inspect(await beam.eval(code))).toBe(since120(change) ? after : before);
});
