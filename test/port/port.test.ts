// Node stands in for the port's owner here. interop/port.test.ts has a real Elixir Port.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { atom, decodeStream, encode, toJS, tuple } from "beamterms";
import { expect, test } from "vitest";
import { root } from "../support/examples.js";

const WORKER = fileURLToPath(new URL("worker.js", import.meta.url));

/** Sends the messages, closes the port, and gives all that came of it. */
async function session(args, messages, { packet = 4, stdio = true } = {}) {
  const child = spawn(process.execPath, args, {
    cwd: root,
    stdio: ["pipe", "pipe", "pipe", "pipe", "pipe"],
  });
  const [input, output] = stdio ? child.stdio : child.stdio.slice(3);
  const ended = Promise.all([once(child, "exit"), text(child.stderr)]);
  input.end(Buffer.concat(messages.map((m) => (Buffer.isBuffer(m) ? m : encode(m, { packet })))));
  const replies = [];
  for await (const reply of decodeStream(output, { packet })) replies.push(toJS(reply));
  const [[status], errors] = await ended;
  return { replies, status, errors };
}

const requests = (...all) =>
  all.map(([action, value = null], id) => tuple(id, tuple(atom(action), value)));
const serve = (messages, options = {}) =>
  session([WORKER, JSON.stringify(options)], messages, options);
const byId = (replies) => replies.toSorted((a, b) => a[0] - b[0]).map(([, result]) => result);

test.each([{}, { stdio: false }, { packet: 2 }])(
  "answers values and errors, with %o",
  async (options) => {
    const { replies, status } = await serve(
      requests(["echo", "é"], ["nothing"], ["throw", "no"], ["unsendable"]),
      options,
    );
    expect(status).toBe(0);
    expect(byId(replies)).toEqual([
      ["ok", "é"],
      ["ok", null],
      ["error", { name: "TypeError", message: "no", stack: expect.stringContaining("worker.js") }],
      ["error", expect.objectContaining({ name: "EncodeError" })],
    ]);
  },
);

test("sends other writes to standard output on to standard error", async () => {
  const { replies, errors } = await serve(requests(["log", "noise"]));
  expect([replies, errors]).toEqual([[[0, ["ok", true]]], "noise\nnoise"]);
});

test("at the end of input it aborts, waits for graceMs, flushes and exits", async () => {
  const large = "x".repeat(5_000_000);
  const { replies, status } = await serve(requests(["aborted"], ["hang"], ["echo", large]), {
    graceMs: 50,
  });
  expect([status, ...byId(replies).map(([, value]) => value.length)]).toEqual([
    0,
    "aborted".length,
    large.length,
  ]);
});

test("sees the end of input even when every handler hangs", async () => {
  const { status } = await serve(requests(["hang"], ["hang"], ["hang"]), {
    concurrency: 1,
    graceMs: 10,
  });
  expect(status).toBe(0);
});

test("handles no more requests at once than concurrency allows", async () => {
  const { replies } = await serve(requests(...Array(7).fill(["crowd"])), {
    concurrency: 3,
    graceMs: 30_000,
  });
  expect(Math.max(...byId(replies).map(([, seen]) => seen))).toBe(3);
  expect(replies).toHaveLength(7);
});

test("answers a message with no envelope, and a reply too long for its frame, with errors", async () => {
  const { replies } = await serve([atom("bare"), ...requests(["throw", "x".repeat(200)])], {
    packet: 1,
  });
  expect(replies.map(([id, [tag]]) => `${id} ${tag}`).sort()).toEqual(["0 error", "null error"]);
});

test("rejects on bytes that are no term, after answering what came before", async () => {
  const { replies, status, errors } = await serve([
    ...requests(["echo", 1]),
    Buffer.from([0, 0, 0, 1, 7]),
  ]);
  expect([replies, status]).toEqual([[[0, ["ok", 1]]], 1]);
  expect(errors).toContain("DecodeError");
});

test("openPort passes bare messages", async () => {
  const script = `
    import { openPort } from "beamterms/node";
    const port = openPort();
    for await (const message of port) await port.send([message, message]);`;
  const { replies, status } = await session(["--input-type=module", "-e", script], [null, "a"]);
  expect([status, ...replies]).toEqual([0, [null, null], ["a", "a"]]);
});
