import { readFileSync, writeFileSync } from "node:fs";
import * as s from "beamterms/schema";
import { FixtureError, MismatchError, replay } from "beamterms/testing";
import { describe, expect, test } from "vitest";
import { rejection } from "../support/errors.js";
import { scratchFolder } from "../support/folders.js";

// Stored data, in version 1 of the format: it must replay in every release, so never record it again.
const FIXTURE = new URL("div.v1.jsonl", import.meta.url);
const TEXT = readFileSync(FIXTURE, "utf8");
const inScratch = scratchFolder();

function div(a, b) {
  if (b === 0) throw new RangeError("division by zero");
  return Math.trunc(a / b);
}

function saved(content) {
  writeFileSync(inScratch("fixture.jsonl"), content);
  return inScratch("fixture.jsonl");
}

test.each([
  ["as it was written", TEXT],
  ["with a BOM", `\ufeff${TEXT}`],
  ["with CRLF and blank lines", `\n${TEXT}\n`.replaceAll("\n", "\r\n\r\n")],
  ["as UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["without its last line end", TEXT.trimEnd()],
])("a fixture replays %s", async (_, content) => {
  expect(await replay(saved(content), div)).toMatchObject({ cases: 3, raised: 1 });
});

const lines = TEXT.split("\n");

test.each([
  ["empty", " \n", "fixture_empty", 1],
  ["of no cases", lines[0].replace('"cases":3', '"cases":0'), "fixture_empty", 1],
  ["cut after a line", lines.slice(0, 3).join("\n"), "fixture_truncated", 3],
  ["of a newer version", TEXT.replace('"version":1', '"version":2'), "fixture_version", 1],
  ["in a merge conflict", lines.toSpliced(2, 0, "<<<<<<< HEAD").join("\n"), "fixture_malformed", 3],
  ["with a damaged term", TEXT.replace("g2sAAgcC", "g2sAAwcC"), "fixture_malformed", 2],
])("a fixture that is %s fails with its file and line", async (_, content, code, line) => {
  const error = await rejection(replay(saved(content), div));
  expect([error.code, error.line]).toEqual([code, line]);
  expect(error.message).toContain(`fixture.jsonl:${line}: `);
});

test.each([
  [TEXT.replace(/\}\n$/, ",}\n"), "no trailing comma before }"],
  [TEXT.replace(/\n$/, ",\n"), "no trailing comma after a value"],
  [TEXT.replace(/\n$/, " // By Ada.\n"), "JSON has no comments"],
  [`// By Ada.\n${TEXT}`, "JSON has no comments"],
  [`[\n${TEXT}]`, "this is a JSON array"],
])("a fixture that was edited into bad JSON gets the cause: %#", async (content, words) => {
  const error = await rejection(replay(saved(content), div));
  expect([error.code, error.message]).toEqual([
    "fixture_malformed",
    expect.stringContaining(words),
  ]);
});

test("a fixture in UTF-16 with no mark is refused, with the cause", async () => {
  const error = await rejection(replay(saved(Buffer.from(TEXT, "utf16le")), div));
  expect(error.code).toBe("fixture_malformed");
  expect(error.message).toContain("UTF-16 with a byte order mark");
});

test("a fixture that is missing, or cut at any byte, never passes", async () => {
  expect((await rejection(replay(inScratch("none.jsonl"), div))).code).toBe("fixture_missing");
  const whole = Buffer.from(TEXT.trimEnd());
  for (let length = 0; length < whole.length; length++) {
    expect(await rejection(replay(saved(whole.subarray(0, length)), div))).toBeInstanceOf(
      FixtureError,
    );
  }
});

test("a mismatch gives the arguments, both outcomes and the line", async () => {
  const error = await rejection(replay(FIXTURE, async (a, b) => (a < 0 ? -4 : div(a, b))));
  expect(error).toBeInstanceOf(MismatchError);
  expect(error).toMatchObject({ args: [-7, 2], theirs: { value: -3 }, ours: { value: -4 } });
  expect(error.message).toContain("div.v1.jsonl:3");
});

test("the options args, equal and errors", async () => {
  await replay(FIXTURE, (a, b) => a / b, { args: s.tuple(s.bigint, s.bigint) });
  await replay(FIXTURE, (a, b) => String(div(a, b)), {
    equal: (ours, theirs) => ours === String(theirs),
  });
  await replay(FIXTURE, div, { errors: { ArithmeticError: RangeError } });
  await expect(replay(FIXTURE, div, { errors: { ArithmeticError: TypeError } })).rejects.toThrow(
    "TypeError",
  );
});

test("an asynchronous equal is awaited", async () => {
  await replay(FIXTURE, div, { equal: async (ours, theirs) => ours === theirs });
  await expect(replay(FIXTURE, div, { equal: async () => false })).rejects.toThrow("they differ");
});

test("the keys of errors that no case raised are in the result, which otherwise lacks the field", async () => {
  const errors = { ArithmeticError: RangeError };
  expect(await replay(FIXTURE, div, { errors })).toStrictEqual({
    cases: 3,
    raised: 1,
    outcomes: { integer: 2, "raises ArithmeticError": 1 },
  });
  expect(
    await replay(FIXTURE, div, { errors: { KeyError: Error, ...errors, badarg: Error } }),
  ).toMatchObject({
    cases: 3,
    raised: 1,
    unusedErrors: ["KeyError", "badarg"],
  });
});

describe("a fixture whose every case raises", () => {
  const withHeader = (fields) =>
    saved(`${JSON.stringify({ ...JSON.parse(lines[0]), cases: 1, ...fields })}\n${lines[3]}\n`);

  test.each([{}, { errors: {} }, { errors: { KeyError: RangeError } }, { allowAllRaised: false }])(
    "fails with %o if it was generated",
    async (options) => {
      const error = await rejection(replay(withHeader({ seed: 0 }), div, options));
      expect(error.name).toBe("ArgumentError");
      expect(error.message).toMatch(
        /Kernel\.div\(\d+, 0\) raised %ArithmeticError.*allowAllRaised/s,
      );
    },
  );

  test.each([
    [{}, {}],
    [{ seed: 0 }, { allowAllRaised: true }],
    [{ seed: 0 }, { errors: { ArithmeticError: RangeError } }],
  ])("passes with the header %o and %o", async (header, options) => {
    expect(await replay(withHeader(header), div, options)).toMatchObject({ cases: 1, raised: 1 });
  });
});
