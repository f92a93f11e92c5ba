// agree, record and replay of beamterms/testing, and the Elixir recorder.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { atom, Float, float, tuple } from "beamterms";
import {
  agree,
  arbitraryTerm,
  arbitraryText,
  MismatchError,
  record,
  replay,
  startBeam,
} from "beamterms/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { beamterms } from "../test/support/command.js";
import { rejection } from "../test/support/errors.js";
import { scratchFolder } from "../test/support/folders.js";
import { liveBeam, skipElixir } from "./live.js";

const inScratch = scratchFolder();

test.each([
  {
    fault: "loses 1.0",
    call: ":lists.reverse",
    inputs: fc.tuple(fc.array(arbitraryTerm())),
    port: (list) => list.map((item) => (item instanceof Float ? item.value : item)).reverse(),
    minimal: [[float(1)]],
  },
  {
    fault: "sorts strings by UTF-16",
    call: ":lists.sort",
    inputs: fc.tuple(fc.array(arbitraryText())),
    port: (list) => list.toSorted(),
    minimal: [expect.toSatisfy((list) => list.toSorted().join() === "\u{10000},\ue000")],
  },
  {
    fault: "returns where the BEAM raises",
    call: ":erlang.hd",
    inputs: fc.tuple(fc.array(fc.integer())),
    port: (list) => list[0] ?? null,
    minimal: [[]],
  },
])(
  "a port that $fault is caught live, shrunk, and caught in replay",
  async ({ call, inputs, port, minimal }) => {
    const options = { beam: await liveBeam(), call, inputs, runs: 500, seed: 1 };
    const live = await rejection(agree(port, options));
    expect(live).toBeInstanceOf(MismatchError);
    expect(live.args).toEqual(minimal);
    await record(inScratch("wrong.jsonl"), options);
    expect(await rejection(replay(inScratch("wrong.jsonl"), port))).toBeInstanceOf(MismatchError);
  },
);

test("generated inputs that all raise fail, unless an option says what to expect", async () => {
  const file = inScratch("raises.jsonl");
  const calls = { beam: await liveBeam(), call: ":erlang.hd", inputs: fc.tuple(fc.nat()), runs: 5 };
  const throws = () => {
    throw new TypeError("always");
  };
  const shown = /all 5 case.*:erlang\.hd\(\d+\) raised :badarg.*allowAllRaised/s;
  await expect(agree(throws, calls)).rejects.toThrow(shown);
  await expect(record(file, calls)).rejects.toThrow(shown);
  expect(existsSync(file)).toBe(false);

  const all = { cases: 5, raised: 5, outcomes: { "raises :badarg": 5 } };
  for (const [options, summary] of [
    [{ inputs: [[1], [2], [3], [4], [5]] }, all],
    [{ errors: { badarg: TypeError, badarith: Error } }, { ...all, unusedErrors: ["badarith"] }],
    [{ allowAllRaised: true }, all],
  ]) {
    expect(await agree(throws, { ...calls, ...options })).toStrictEqual(summary);
    expect(await record(file, { ...calls, ...options })).toStrictEqual(summary);
    expect(await replay(file, throws, options)).toStrictEqual(summary);
  }
  await expect(replay(file, throws)).rejects.toThrow(shown);
});

test("the same seed writes the same bytes, from any VM", async () => {
  const options = { call: ":lists.reverse", inputs: fc.tuple(fc.array(arbitraryTerm())), seed: 5 };
  await using other = await startBeam({ runtime: "erlang" });
  await record(inScratch("a.jsonl"), { ...options, beam: await liveBeam() });
  await record(inScratch("b.jsonl"), { ...options, beam: other });
  expect(readFileSync(inScratch("a.jsonl"), "utf8")).toBe(
    readFileSync(inScratch("b.jsonl"), "utf8"),
  );
});

test("a recording that fails leaves the file as it was", async () => {
  await using beam = await startBeam({ runtime: "erlang", timeout: 500 });
  const file = inScratch("kept", "sleep.jsonl");
  await record(file, { beam, call: ":timer.sleep", inputs: [[0]] });
  const before = readFileSync(file, "utf8");
  const error = await rejection(
    record(file, { beam, call: ":timer.sleep", inputs: [[1], [atom("infinity")]] }),
  );
  expect([error.code, readFileSync(file, "utf8"), readdirSync(inScratch("kept"))]).toEqual([
    "beam_timeout",
    before,
    ["sleep.jsonl"],
  ]);
});

test("the commands record a function, and replay it on a BEAM", async () => {
  const [file, erlang] = [inScratch("command.jsonl"), ["--runtime", "erlang"]];
  expect(
    (await beamterms(["record", ":erlang.max", "-o", file, ...erlang], "[1, 2.5]\r\n\r\n[:a, 3]"))
      .status,
  ).toBe(0);
  expect((await beamterms(["replay", file, "--beam", ...erlang])).out).toBe(
    "2 cases agree with :erlang.max\n",
  );
  expect(
    (await beamterms(["replay", file, "--beam", "--call", ":erlang.min", ...erlang])).status,
  ).toBe(1);
});

test.skipIf(skipElixir)("a fixture written by the Elixir recorder replays", async () => {
  const recorder = fileURLToPath(new URL("../priv/beamterms_fixture.exs", import.meta.url));
  const file = inScratch("from elixir", "pair.jsonl");
  await using beam = await startBeam({ require: [recorder] });
  await beam.eval(
    String.raw`
      inputs = [[[1.0, "é\"\\\n"]], [[%{b: <<255>>, a: 2 ** 70}]], [[String.duplicate("😀", 99)]], [:no_list]]
      Beamterms.Fixture.record(file, &List.to_tuple/1, inputs, seed: 3)`,
    { file },
  );
  const toTuple = (list) => tuple(...list.values());
  expect(await replay(file, toTuple, { errors: { ArgumentError: TypeError } })).toMatchObject({
    cases: 4,
    raised: 1,
  });
  await expect(replay(file, (list) => list)).rejects.toThrow("mismatch on :erlang.list_to_tuple");
});
