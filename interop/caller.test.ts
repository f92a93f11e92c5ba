// A caller of the user's own, with only `call`, in front of a real BEAM.
import { readFileSync } from "node:fs";
import * as s from "beamterms/schema";
import { agree, agreeOnServer, record, replayOnServer } from "beamterms/testing";
import { expect, test } from "vitest";
import { rejection } from "../test/support/errors.js";
import { scratchFolder } from "../test/support/folders.js";
import { newStack, stackOptions } from "../test/support/stack.js";
import { liveBeam, otpRelease } from "./live.js";

const inScratch = scratchFolder();
const beam = await liveBeam();
const own = { call: (name, args) => beam.call(name, args) };

const Small = s.integerIn({ min: -9, max: 9 });
const div = s.remote(":erlang.div", [Small, Small], Small);

/** The lines that `write` puts in a file, each parsed. */
async function linesOf(write) {
  const file = inScratch("recorded.jsonl");
  await write(file);
  const lines = readFileSync(file, "utf8").trimEnd().split("\n");
  return lines.map((line) => JSON.parse(line));
}

/** What is written through the caller is what is written through the `Beam`, but for the versions. */
async function expectSameFile(writeWith) {
  const [{ otp, ...header }, ...cases] = await linesOf((file) => writeWith(beam, file));
  expect(otp).toBe(otpRelease);
  expect(await linesOf((file) => writeWith(own, file))).toEqual([header, ...cases]);
}

test("it serves a remote and agree", async () => {
  expect(await div(own, -7, 2)).toBe(-3);
  const options = { beam: own, call: div, seed: 1, errors: { badarith: RangeError } };
  const summary = await agree((a, b) => Number(BigInt(a) / BigInt(b)), options);
  expect([summary.cases, summary.raised > 0]).toEqual([1000, true]);
  const floored = (a, b) => (b === 0 ? 1n / 0n : Math.floor(a / b) + 0);
  expect((await rejection(agree(floored, options))).name).toBe("MismatchError");
});

test.each([
  ["values and errors", { call: div }],
  ["a throw", { call: ":erlang.throw", inputs: [[1]] }],
  ["an exit", { call: ":erlang.exit", inputs: [[1]] }],
])("it records %s as a Beam does", (_, options) =>
  expectSameFile((beam, file) => record(file, { beam, ...options })),
);

test("a function that does not exist is no raise", async () => {
  const throws = () => 1n / 0n;
  const checking = agree(throws, { beam: own, call: ":lists.absent", inputs: [[1]] });
  expect((await rejection(checking)).code).toBe("undefined_function");
});

test("it checks and records a server as a Beam does", async () => {
  const options = { ...stackOptions(), runs: 10 };
  await expectSameFile((beam, record) => agreeOnServer(newStack, { beam, ...options, record }));
  const summary = await replayOnServer(inScratch("recorded.jsonl"), newStack, stackOptions());
  expect(summary.cases).toBe(10);
});

test("a command that hangs ends after 5 seconds", async () => {
  const commands = [{ call: ":stack_server.nap", inputs: [[60_000]], run: () => null }];
  const error = await rejection(
    agreeOnServer(newStack, { beam: own, ...stackOptions(), commands }),
  );
  expect(error.message).toContain("did not finish within 5000 ms");
});
