import { readFileSync, writeFileSync } from "node:fs";
import { ArgumentError } from "beamterms";
import { FixtureError, MismatchError, replay, replayOnServer } from "beamterms/testing";
import { expect, test } from "vitest";
import { rejection } from "../support/errors.js";
import { scratchFolder } from "../support/folders.js";
import { newStack, Stack, stackOptions } from "../support/stack.js";

// Stored data, in version 1 of the format: it must replay in every release, so never record it again.
const RECORDING = new URL("stack.server.v1.jsonl", import.meta.url);
const TEXT = readFileSync(RECORDING, "utf8");
const lines = TEXT.trimEnd().split("\n");
const inScratch = scratchFolder();
const { commands } = stackOptions();

function replayed(content, make = newStack, options = {}) {
  writeFileSync(inScratch("server.jsonl"), content);
  return replayOnServer(inScratch("server.jsonl"), make, { commands, ...options });
}

test.each([
  ["as it was written", TEXT],
  ["with a BOM, CRLF and blank lines", `\ufeff\n${TEXT}\n`.replaceAll("\n", "\r\n\r\n")],
  ["as UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["with fields of a later release", TEXT.replaceAll('{"', '{"new":1,"')],
])("a recording replays %s", async (_, content) => {
  expect(await replayed(content)).toMatchObject({ cases: 2, steps: 5, raised: 2 });
});

const last = lines.length;
const crash = 1 + lines.findIndex((line) => line.includes('"down"'));

test.each([
  ["empty", "", "fixture_empty", 1],
  ["of no steps", lines[0].replace(/"steps":\d+/, '"steps":0'), "fixture_empty", 1],
  ["cut after a line", lines.slice(0, -1).join("\n"), "fixture_truncated", last - 1],
  ["cut within a line", TEXT.slice(0, -9), "fixture_truncated", last],
  ["too long", `${TEXT}${lines.at(-1)}`, "fixture_malformed", last + 1],
  ["of a newer version", TEXT.replace('"version":1', '"version":2'), "fixture_version", 1],
  ["without its start", TEXT.replace('"start"', '"begin"'), "fixture_malformed", 1],
  ["without its first run", TEXT.replace('"run":1', '"run":2'), "fixture_malformed", 2],
  ["out of order", lines.with(2, lines.at(-1)).join("\n"), "fixture_malformed", 4],
  ["with a damaged reason", TEXT.replace('"down":"g', '"down":"h'), "fixture_malformed", crash],
  ["with a wrong nth", TEXT.replace('"run":1', '"run":1,"nth":0'), "fixture_malformed", 2],
])("a recording that is %s fails with its file and line", async (_, content, code, line) => {
  const error = await rejection(replayed(content));
  expect([error.constructor, error.code, error.line]).toEqual([FixtureError, code, line]);
  expect(error.message).toContain(`server.jsonl:${line}: `);
});

test("a recording that is missing, or cut at any byte, never passes", async () => {
  const missing = await rejection(replayOnServer(inScratch("none"), newStack, { commands }));
  expect(missing.code).toBe("fixture_missing");
  for (let length = 0; length < TEXT.trimEnd().length; length++) {
    expect(await rejection(replayed(TEXT.slice(0, length)))).toBeInstanceOf(FixtureError);
  }
});

test("each kind of file is refused by the other's reader, which names the right one", async () => {
  expect((await rejection(replay(RECORDING, () => 1))).message).toContain("is for replayOnServer");
  const pure = readFileSync(new URL("div.v1.jsonl", import.meta.url));
  expect((await rejection(replayed(pure))).message).toMatch(/is for replay$/);
});

test("a mismatch shows the run that differs soonest, and its line", async () => {
  const error = await rejection(
    replayed(TEXT, () => Object.assign(new Stack(), { pop: () => -1 })),
  );
  expect(error).toBeInstanceOf(MismatchError);
  expect(error.message).toContain(":stack_server.pop(server) # <- differs, and the server ends");
  expect(error.message).toContain(`server.jsonl:${last}, the shortest of 2 failing run(s) in 2`);
});

test("a recorded call that has no command is refused, with its line", async () => {
  const error = await rejection(replayed(TEXT, newStack, stackOptions("push sum")));
  expect([error.constructor, error.message]).toEqual([
    ArgumentError,
    expect.stringMatching(/server.jsonl:\d+: commands has no command for :stack_server.pop$/),
  ]);
});

test("the option errors applies to a crash", async () => {
  await replayed(TEXT, newStack, { errors: { badarg: RangeError } });
  const error = await rejection(replayed(TEXT, newStack, { errors: { badarg: TypeError } }));
  expect(error.message).toContain("asks for an instance of TypeError");
});
