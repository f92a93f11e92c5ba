// A caller of the user's own, with only `call`. interop/caller.test.ts has one with a BEAM behind it.
import { existsSync, readFileSync } from "node:fs";
import { atom } from "beamterms";
import * as s from "beamterms/schema";
import { agree, BeamError, MismatchError, record, replay } from "beamterms/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { rejection } from "../support/errors.js";
import { scratchFolder } from "../support/folders.js";

const inScratch = scratchFolder();
const BADARITH = atom("badarith");
const call = ":erlang.div";
const inputs = [
  [7, 2],
  [1, 0],
];

function div(a, b) {
  if (b === 0) throw new RangeError("division by zero");
  return Math.trunc(a / b) + 0;
}

const divider = {
  async call(name, [a, b]) {
    if (name !== call) throw new Error(`${name} is not served`);
    if (b === 0) throw new BeamError("beam_raised", "error", BADARITH, "bad arithmetic");
    return Number(BigInt(a) / BigInt(b));
  },
};
const rejecting = (error) => ({ call: () => Promise.reject(error) });

test("one caller serves a remote, agree and record", async () => {
  const Small = s.integerIn({ min: -99, max: 99 });
  const remote = s.remote(call, [Small, Small], Small);
  expect(await remote(divider, -7, 2)).toBe(-3);
  expect(await agree(div, { beam: divider, call: remote, seed: 1 })).toMatchObject({ cases: 1000 });
  const file = inScratch("remote.jsonl");
  const { notes: _, ...summary } = await record(file, { beam: divider, call: remote });
  expect(await replay(file, div, { call: remote })).toEqual(summary);
});

test("a fixture has the outcomes, and a header of version 1 with no versions", async () => {
  const file = inScratch("div.jsonl");
  expect(await record(file, { beam: divider, call, inputs })).toMatchObject({
    cases: 2,
    raised: 1,
  });
  const lines = readFileSync(file, "utf8").trimEnd().split("\n");
  expect(lines.map((line) => JSON.parse(line))).toEqual([
    { format: "beamterms-fixture", version: 1, call, cases: 2 },
    { note: "(7, 2) -> 3", args: "g2sAAgcC", return: "g2ED" },
    { note: "(1, 0) -> error :badarith", args: "g2sAAgEA", error: "g3cIYmFkYXJpdGg=" },
  ]);
});

test("a mismatch is shrunk", async () => {
  const wrong = (a, b) => (a >= 10 ? -1 : div(a, b));
  const drawn = fc.tuple(fc.nat(), fc.constant(1));
  const error = await rejection(agree(wrong, { beam: divider, call, inputs: drawn, seed: 1 }));
  expect(error).toMatchObject({ name: "MismatchError", args: [10, 1], theirs: { value: 10 } });
});

test("a caller that fails during shrinking does not hide the mismatch", async () => {
  let calls = 0;
  const beam = { call: async () => (calls++ === 0 ? 1 : Promise.reject(new Error("offline"))) };
  const drawn = fc.tuple(fc.noBias(fc.nat()));
  const error = await rejection(agree(() => 2, { beam, call, inputs: drawn, seed: 1 }));
  expect([error instanceof MismatchError, calls]).toEqual([true, 2]);
});

test.each(["error", "throw", "exit"])("a BeamError of the kind %s is an outcome", async (kind) => {
  const beam = rejecting(new BeamError("own_code", kind, BADARITH, "failed"));
  const error = await rejection(agree(() => 1, { beam, call, inputs }));
  expect(error.theirs).toEqual({ kind, value: BADARITH });
});

test.each([
  ["beam_timeout", "timeout"],
  ["no_connection", "down"],
  ["undefined_function", "error"],
  ["unreadable_arguments", "error"],
  ["beam_killed", "exit"],
])("a BeamError with the code %s is no outcome", async (code, kind) => {
  const error = new BeamError(code, kind, BADARITH, "failed");
  const file = inScratch("never.jsonl");
  expect(await rejection(record(file, { beam: rejecting(error), call, inputs }))).toBe(error);
  expect(existsSync(file)).toBe(false);
});

test.each([
  [new TypeError("fetch failed"), "TypeError: fetch failed"],
  ["offline", '"offline"'],
])("a rejection with %s does not agree with a function that throws", async (cause, shown) => {
  const error = await rejection(agree(div, { beam: rejecting(cause), call, inputs: [[1, 0]] }));
  expect(error).toMatchObject({ name: "BeamError", code: "caller_failed", kind: "down", cause });
  expect(error.message).toContain(`the caller failed in :erlang.div(1, 0), with ${shown}`);
});

test.each([[undefined], [{ a: 1 }], [[1, undefined]]])(
  "the answer %j is refused",
  async (answer) => {
    const error = await rejection(agree(div, { beam: { call: async () => answer }, call, inputs }));
    expect(error).toMatchObject({ name: "ArgumentError", code: "not_a_term" });
    expect(error.message).toContain("the caller answered :erlang.div(7, 2) with");
  },
);

test("a caller that changes its arguments does not change those of the function", async () => {
  const beam = { call: async (_, [list]) => list.pop() };
  const options = { beam, call: ":lists.last", inputs: [[[1, 2]]] };
  expect(await agree((list) => list.at(-1), options)).toMatchObject({ cases: 1, raised: 0 });
});

test("a proxy that has a function for every name is used by its call", async () => {
  const beam = new Proxy({}, { get: () => divider.call });
  expect(await agree(div, { beam, call, inputs })).toMatchObject({ cases: 2, raised: 1 });
});

test.each([
  [{ beam: undefined }, "beam must be a Beam, a Peer or another object with call(name, args)"],
  [{ beam: divider.call }, "beam must be"],
  [{ beam: Promise.resolve(divider) }, "beam must be"],
  [{ call: "div/2" }, "expected a function such as"],
])("%o is refused", async (wrong, message) => {
  await expect(agree(div, { beam: divider, call, inputs, ...wrong })).rejects.toThrow(message);
});
