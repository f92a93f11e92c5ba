// What makes a check fail although the results are equal, and what its summary says. The BEAM's part
// is played by plain functions.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { atom, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { agree, BeamError, record, replay, replayOnServer } from "beamterms/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rejection } from "../support/errors.js";
import { scratchFolder } from "../support/folders.js";
import { newStack, stackOptions } from "../support/stack.js";

const inScratch = scratchFolder();
const beamOf = (fn) => ({ call: async (_, args) => fn(...args) });
const raise = (reason) => {
  throw new BeamError("beam_raised", "error", atom(reason), reason);
};
const naturals = { call: "A.f", inputs: fc.tuple(fc.nat()), seed: 1 };

describe("a port that changes an argument", () => {
  const Row = s.object({ tags: s.list(s.integer), by: s.map(s.string, s.integer), raw: s.bytes });
  const call = s.remote("A.f", [s.integer, s.list(Row)], s.integer);
  const check = (change) =>
    agree(
      (n, rows) => {
        for (const row of rows) change(row);
        return n;
      },
      { beam: beamOf((n) => n), call, seed: 1, runs: 100 },
    );

  test.each([
    ["sorts a list in it", ({ tags }) => tags.sort()],
    ["adds a property", (row) => Object.assign(row, { seen: true })],
    ["empties a Map", ({ by }) => by.clear()],
    ["writes to bytes", ({ raw }) => raw.fill(7)],
  ])("fails if it %s", async (_, change) => {
    expect((await rejection(check(change))).message).toContain("changed its argument 2");
  });

  test("passes if it changes a copy", async () => {
    expect(await check((row) => structuredClone(row).tags.sort())).toMatchObject({ cases: 100 });
  });

  test("fails on a list inside a term too", async () => {
    const options = { beam: beamOf(() => 1), call: "A.f", inputs: [[tuple([2, 1])]] };
    const error = await rejection(agree(({ elements }) => elements[0].sort()[0], options));
    expect([error.name, error.args]).toEqual(["MismatchError", [tuple([2, 1])]]);
  });
});

describe("a ReferenceError where the BEAM raises", () => {
  const options = { beam: beamOf(() => raise("badarg")), call: "A.f", inputs: [[1]] };
  const misspelt = () => {
    throw new ReferenceError("RangeEror is not defined");
  };

  test.each([{}, { errors: { badarith: ReferenceError } }])("fails with %o", async (more) => {
    const error = await rejection(agree(misspelt, { ...options, ...more }));
    expect(error.message).toMatch(/mismatch on A\.f\(1\).*RangeEror.*a mistake in the code/s);
  });

  test("passes if errors asks for it", async () => {
    const errors = { badarg: ReferenceError };
    expect(await agree(misspelt, { ...options, errors })).toMatchObject({ raised: 1 });
  });
});

describe("fc.pre", () => {
  const options = { beam: beamOf((n) => n), call: "A.f", inputs: [[1], [2], [3]] };
  const only = (wanted) => (n) => fc.pre(wanted(n)) ?? n;

  test("skips a case, which the summary counts apart", async () => {
    expect(
      await agree(
        only((n) => n !== 2),
        options,
      ),
    ).toMatchObject({ cases: 2, skipped: 1 });
  });

  test("cannot skip them all", async () => {
    const error = await rejection(
      agree(
        only(() => false),
        options,
      ),
    );
    expect(error.message).toBe("all 3 case(s) were skipped, so this tests nothing");
  });

  test("nor nearly all that were generated", async () => {
    let calls = 0;
    const error = await rejection(
      agree(
        only(() => calls++ < 5),
        { ...options, ...naturals },
      ),
    );
    expect(error.message).toContain("995 case(s) were skipped, and only 5 compared");
  });

  test("keeps shrinking among the cases that it lets through", async () => {
    const wrong = (n) => only(() => n >= 10)(n) + 1;
    const error = await rejection(agree(wrong, { ...options, ...naturals }));
    expect(error.args).toEqual([10]);
  });

  test("ends a server's run, whose later steps the port could not follow", async () => {
    const make = () => Object.assign(newStack(), { sum: () => fc.pre(false) });
    const file = new URL("stack.server.v1.jsonl", import.meta.url);
    expect(await replayOnServer(file, make, stackOptions())).toMatchObject({
      steps: 2,
      skipped: 3,
    });
  });
});

describe("generated cases that all have one result", () => {
  const beam = beamOf(() => atom("error"));
  const refusing = () => atom("error");
  const remote = (result, args = [s.string]) => ({ beam, call: s.remote("A.f", args, result) });

  test.each([
    ["no spec", { beam, ...naturals }],
    ["a spec that allows others", remote(s.union(s.integer, s.atom("error")))],
  ])("are refused with %s, unless they are allowed", async (_, options) => {
    const error = await rejection(agree(refusing, options));
    expect(error.name).toBe("ArgumentError");
    expect(error.message).toMatch(/all 1000 .* the same result.*returned :error.*allowConstant/s);
    expect(await agree(refusing, { ...options, allowConstant: true })).toMatchObject({
      cases: 1000,
    });
  });

  test.each([
    ["the spec allows no other", remote(s.atom("error"))],
    ["there is only one input", remote(s.atom(), [])],
    ["the inputs were written by hand", { beam, call: "A.f", inputs: [[1], [2]] }],
  ])("pass if %s", async (_, options) => {
    expect(await agree(refusing, options)).toMatchObject({ raised: 0 });
  });

  test("are not recorded or replayed either", async () => {
    const file = inScratch("constant.jsonl");
    await expect(record(file, { beam, ...naturals })).rejects.toThrow("the same result");
    expect(existsSync(file)).toBe(false);
    await record(file, { beam, ...naturals, allowConstant: true });
    await expect(replay(file, refusing)).rejects.toThrow("the same result");
    expect(await replay(file, refusing, { allowConstant: true })).toMatchObject({ cases: 100 });
  });

  test("are refused in a server's recording too", async () => {
    const text = readFileSync(new URL("stack.server.v1.jsonl", import.meta.url), "utf8");
    const [header, push] = text.split("\n");
    const file = inScratch("pushes.jsonl");
    writeFileSync(file, [header.replace('"steps":5', '"steps":2'), push, push].join("\n"));
    await expect(replayOnServer(file, newStack, stackOptions())).rejects.toThrow("the same result");
    const allowed = { ...stackOptions(), allowConstant: true };
    expect(await replayOnServer(file, newStack, allowed)).toMatchObject({ steps: 2 });
  });
});

test("outcomes counts each branch of the spec, with those that no case reached", async () => {
  const Reason = s.union(s.atom("low", "high"), s.tuple(s.atom("odd"), s.integer));
  const call = s.remote(
    "A.f",
    [s.integer],
    s.nullable(s.union(s.result(s.integer, Reason), s.string)),
  );
  const answers = [
    null,
    tuple(atom("ok"), 1),
    tuple(atom("ok"), 2),
    tuple(atom("error"), atom("low")),
  ];
  const answer = (i) => (i in answers ? answers[i] : raise("badarg"));
  const inputs = [0, 1, 2, 3, 4].map((i) => [i]);
  const { outcomes } = await agree(answer, { beam: beamOf(answer), call, inputs });
  expect(outcomes).toEqual({
    nil: 1,
    "{:ok, _}": 2,
    "{:error, :low}": 1,
    "{:error, :high}": 0,
    "{:error, {:odd, _}}": 0,
    "a string": 0,
    "raises :badarg": 1,
  });
});

describe("record", () => {
  const rarely = (n) => (n % 20 === 0 ? tuple(atom("ok"), n) : atom("error"));
  const options = { ...naturals, inputs: fc.noBias(naturals.inputs), beam: beamOf(rarely) };

  test("keeps the 100 of 1,000 cases whose results differ most", async () => {
    const drawn = await agree(rarely, options);
    const kept = await record(inScratch("rare.jsonl"), options);
    const found = drawn.outcomes["{:ok, _}"];
    expect(found).toBeGreaterThan(30);
    expect(kept.outcomes).toEqual({ "{:ok, _}": found, ":error": 100 - found });
  });

  test("keeps a share for a branch that has only one result", async () => {
    const beam = beamOf((n) => (n % 20 === 0 ? atom("error") : n));
    const { outcomes } = await record(inScratch("share.jsonl"), { ...options, beam });
    expect(outcomes).toEqual({ integer: 90, ":error": 10 });
  });

  test("keeps as many as the option runs says", async () => {
    expect(await record(inScratch("all.jsonl"), { ...options, runs: 300 })).toMatchObject({
      cases: 300,
    });
  });
});

test("a caller of the user's own is asked for nothing else, and the summary says so", async () => {
  const names = new Set();
  const beam = { call: async (name, [n]) => names.add(name) && n };
  const { notes } = await agree((n) => n, { beam, call: s.remote("A.f", [s.integer], s.integer) });
  expect([[...names], notes]).toEqual([["A.f"], [expect.stringContaining("the spec alone")]]);
});
