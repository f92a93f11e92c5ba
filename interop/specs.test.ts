// agree, record and replay with a remote as the option call.
import { readFileSync } from "node:fs";
import { ArgumentError, float } from "beamterms";
import * as s from "beamterms/schema";
import { agree, MismatchError, record, replay, unordered } from "beamterms/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { rejection } from "../test/support/errors.js";
import { scratchFolder } from "../test/support/folders.js";
import { liveBeam } from "./live.js";

const inScratch = scratchFolder();
const beam = await liveBeam();
const options = { beam, seed: 1 };

const Floats = s.list(s.float);
const reverse = s.remote(":lists.reverse", [Floats], Floats);

test("the function takes and gives the schemas' values", async () => {
  const lengths = new Set();
  const port = (list) => {
    expect(list.every((x) => typeof x === "number")).toBe(true);
    lengths.add(list.length);
    return list.toReversed();
  };
  expect(await agree(port, { ...options, call: reverse })).toMatchObject({
    cases: 1000,
    raised: 0,
  });
  expect([...lengths]).toEqual(expect.arrayContaining([0, 1, 5]));
});

test("a mismatch is shrunk within the schemas, and shown as terms", async () => {
  const error = await rejection(agree((list) => list, { ...options, call: reverse }));
  expect(error.args[0].map(Number).sort()).toEqual([0, 1]);
  expect(error.message).toMatch(/actual: {3}returned \[\d\.0, \d\.0\]/);
});

test("a result that its schema refuses is compared if it is a term, and is otherwise a mismatch", async () => {
  await agree((list) => list.map((x) => float(x)).reverse(), { ...options, call: reverse });
  const error = await rejection(agree(() => [{}], { ...options, call: reverse }));
  expect(error).toBeInstanceOf(MismatchError);
  expect(error.message).toContain(
    "the result does not fit its schema: $[0]: expected a finite number",
  );
});

test("each arity is drawn", async () => {
  const arities = new Set();
  const port = (...lists) =>
    arities.add(lists.length) && [...lists[0].toReversed(), ...(lists[1] ?? [])];
  await agree(port, { ...options, call: reverse.overload([Floats, Floats], Floats) });
  expect([...arities].sort()).toEqual([1, 2]);
});

test("equal gets terms, and unordered takes any order but not other counts", async () => {
  await agree((list) => list, { ...options, call: reverse, equal: unordered });
  const distinct = agree((list) => [...new Set(list)], {
    ...options,
    call: reverse,
    equal: unordered,
  });
  expect(await rejection(distinct)).toBeInstanceOf(MismatchError);
});

test("inputs and generators give the schemas' values in place of drawn ones", async () => {
  const seen = new Set();
  const port = (list) => seen.add(String(list)) && list.toReversed();
  await agree(port, { ...options, call: reverse, inputs: [[[1, 2]]] });
  await agree(port, { ...options, call: reverse, inputs: fc.constant([[3]]) });
  await agree(port, { ...options, call: reverse, generators: [[Floats, fc.constant([4])]] });
  expect([...seen]).toEqual(["1,2", "3", "4"]);
});

test.each([
  [{ inputs: [[["a"]]] }, "argument 1 of :lists.reverse/1 does not fit"],
  [{ inputs: [[]] }, ":lists.reverse takes 1 argument(s), not 0"],
  [{ inputs: [7] }, "expected an array of arguments"],
  [{ args: s.tuple(Floats) }, "the option args or a remote as call, but not both"],
  [{ call: () => 1 }, "call must be a function's name or a remote"],
])("%j is refused", async (more, text) => {
  const error = await rejection(agree(() => [], { ...options, call: reverse, ...more }));
  expect(error.message).toContain(text);
});

test("a recording is of version 1, and replays with the remote or without", async () => {
  const file = inScratch("reverse.jsonl");
  await record(file, { beam, call: reverse, runs: 20 });
  const [header] = readFileSync(file, "utf8").split("\n");
  expect(JSON.parse(header)).toMatchObject({
    format: "beamterms-fixture",
    version: 1,
    call: ":lists.reverse",
  });
  const port = (list) => list.toReversed();
  const sameFunction = s.remote("lists:reverse", [Floats], Floats);
  for (const options of [{}, { call: reverse }, { call: sameFunction }]) {
    expect(await replay(file, port, options)).toMatchObject({ cases: 20, raised: 0 });
  }
  const error = await rejection(
    replay(file, port, { call: s.remote(":lists.sort", [Floats], Floats) }),
  );
  expect([error.constructor, error.message]).toEqual([
    ArgumentError,
    `${file} holds calls of :lists.reverse, and not of :lists.sort`,
  ]);
});
