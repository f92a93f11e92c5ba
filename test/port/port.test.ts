// Node stands in for the port's owner here. interop/port.test.ts has a real Elixir Port.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { atom, decodeStream, encode, toJS, tuple } from "beamterms";
import { describe, expect, onTestFinished, test } from "vitest";
import { bytes, u32 } from "../support/bytes.js";
import { root } from "../support/examples.js";
import { AWKWARD_THROWS } from "../support/throws.js";

const WORKER = fileURLToPath(new URL("worker.js", import.meta.url));

/** Starts a worker that lasts for the test at most. */
function open(args, { packet = 4, stdio = true } = {}) {
  const child = spawn(process.execPath, args, {
    cwd: root,
    stdio: ["pipe", "pipe", "pipe", "pipe", "pipe"],
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const [input, output] = stdio ? child.stdio : child.stdio.slice(3);
  // A worker may end before it has read everything.
  input.on("error", () => {});
  let errors = "";
  child.stderr.on("data", (chunk) => (errors += chunk));
  const terms = decodeStream(output, { packet });
  const frameOf = (message) => (Buffer.isBuffer(message) ? message : encode(message, { packet }));
  return {
    input,
    ended: once(child, "exit").then(([status, signal]) => status ?? signal),
    errors: () => errors,
    errorsEnded: once(child.stderr, "end"),
    send: (messages) => input.write(Buffer.concat(messages.map(frameOf))),
    /** The next `count` replies, or all that come. */
    async take(count = Number.POSITIVE_INFINITY) {
      const replies = [];
      while (replies.length < count) {
        const { done, value } = await terms.next();
        if (done) break;
        replies.push(toJS(value));
      }
      return replies;
    },
  };
}

/** Sends the messages, closes the port, and gives all that came of it. */
async function session(args, messages, options = {}) {
  const port = open(args, options);
  port.send(messages);
  port.input.end();
  const [replies, status] = await Promise.all([port.take(), port.ended, port.errorsEnded]);
  return { replies, status, errors: port.errors() };
}

const requests = (...all) => all.map(([action, value = null], id) => request(id, action, value));
const request = (id, action, value = null) => tuple(id, tuple(atom(action), value));
/** The long grace period keeps a slow machine from cutting a test short. */
const argsOf = (options, flags) => [
  ...flags,
  WORKER,
  JSON.stringify({ graceMs: 30_000, ...options }),
];
const start = (options = {}, flags = []) => open(argsOf(options, flags), options);
const serve = (messages, options = {}, flags = []) =>
  session(argsOf(options, flags), messages, options);
const compressed = (message) => Buffer.from(encode(message, { packet: 4, compressed: true }));
const framed = (...parts) => Buffer.from(bytes(u32(bytes(...parts).length), ...parts));
/** Each reply as its id, and "ok" or the error's code. */
const outcomes = (replies) =>
  replies.map(([id, [tag, value]]) => [id, tag === "ok" ? tag : value.code]);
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

test("whatever a handler throws fails only its request", async () => {
  const throws = Object.keys(AWKWARD_THROWS).map((name) => ["awkward", name]);
  const { replies, status } = await serve(requests(...throws, ["echo"]));
  expect([status, ...byId(replies).map(([tag]) => tag)]).toEqual([
    0,
    ...throws.map(() => "error"),
    "ok",
  ]);
});

test("each request has a signal of its own", async () => {
  const { replies } = await serve(requests(["listen"], ["listen"], ["listen"]));
  expect(byId(replies)).toEqual(Array(3).fill(["ok", 1]));
});

test("sends other writes to standard output on to standard error", async () => {
  const { replies, errors } = await serve(requests(["log", "noise"]));
  expect([replies, errors]).toEqual([[[0, ["ok", true]]], "noise\nnoise"]);
});

test("at the end of input it aborts, waits for graceMs, flushes and exits", async () => {
  const large = "x".repeat(5_000_000);
  const { replies, status } = await serve(requests(["aborted"], ["hang"], ["echo", large]), {
    graceMs: 1000,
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

describe("a frame that is refused", () => {
  const big = request(7, "echo", Array(3000).fill([atom("a"), atom("b")]));

  describe.each([
    ["as it is", (message) => message],
    ["compressed", compressed],
  ])("%s", (_, form) => {
    test.each([
      [{ maxBytes: 5000 }, "too_large"],
      [{ maxBytes: 40 }, "too_large"],
      [{ maxElements: 100 }, "too_many_elements"],
      [{ maxDepth: 3 }, "too_deep"],
      [{ maxAtoms: 2 }, "too_many_atoms"],
      [{ maxMemory: 10_000 }, "too_much_memory"],
    ])("under %o gets an error, and no other request is lost", async (limit, code) => {
      const inFlight = requests(...Array(5).fill(["crowd"]));
      const { replies, status } = await serve([...inFlight, form(big), request(8, "echo")], limit);
      expect(status).toBe(0);
      expect(outcomes(replies).sort()).toEqual([
        ...inFlight.map((_, id) => [id, "ok"]),
        [7, code],
        [8, "ok"],
      ]);
      expect(byId(replies)[5][1].message).toContain(Object.keys(limit)[0]);
    });
  });

  test("has its id in the reply where that can be read, and otherwise nil", async () => {
    const cases = [
      [framed(7), null, "not_etf"],
      [framed(131), null, "truncated"],
      [framed(131, 104, 2, 97, 1, 200), 1, "unknown_tag"],
      [framed(131, 105, u32(2), 97, 2), 2, "truncated"],
      [framed(131, 104, 2, 97, 3, 106, 106), 3, "trailing_bytes"],
      [framed(131, 104, 3, 97, 4, 106, 106), null, "bad_argument"],
      [framed(131, 104, 2, 200, 106), null, "unknown_tag"],
      [framed(131, 116, u32(1), 97, 5, 200), null, "unknown_tag"],
      [framed(131, 80, u32(9), 1, 2, 3), null, "bad_compression"],
      [framed(131, 80), null, "truncated"],
      [framed(new Uint8Array(20_000)), null, "too_large"],
      [request("i".repeat(4000), "echo", "x".repeat(20_000)), "i".repeat(4000), "too_large"],
      [request("i".repeat(5000), "echo", "x".repeat(20_000)), null, "too_large"],
    ];
    const frames = [...cases.map(([frame]) => frame), framed(), request(9, "echo")];
    const { replies } = await serve(frames, { maxBytes: 10_000 });
    expect(outcomes(replies)).toEqual([...cases.map(([, ...outcome]) => outcome), [9, "ok"]]);
  });

  test("is answered from its start if it is too long, and is never held", async () => {
    const [piece, pieces] = [Buffer.alloc(2 ** 20), 600];
    const port = start({ maxBytes: 1000 });
    port.send([Buffer.from(bytes(u32(5 + pieces * piece.length), 131, 104, 2, 97, 1)), piece]);
    expect(outcomes(await port.take(1))).toEqual([[1, "too_large"]]);
    for (let sent = 1; sent < pieces; sent++) port.input.write(piece);
    port.send([request(2, "peak")]);
    const [[id, [, peak]]] = await port.take(1);
    expect([id, peak < (pieces * piece.length) / 2]).toEqual([2, true]);
  });
});

test.each([
  ["has no length prefix", Buffer.from(encode(request(1, "echo"))), "no length prefix"],
  ["ends inside a frame", Buffer.from([0, 0, 0, 9, 131]), "ends 5 bytes into"],
])("rejects if the input %s, after answering what came before", async (_, rest, reason) => {
  const { replies, status, errors } = await serve([...requests(["echo", 1]), rest]);
  expect([replies, status]).toEqual([[[0, ["ok", 1]]], 1]);
  expect(errors).toContain(reason);
});

describe("requests that come faster than they are handled", () => {
  const size = encode(request(0, "crowd")).length;

  test.each([{ maxWaiting: 2 }, { maxWaitingBytes: 2 * size }])(
    "are refused past %o, and taken again later",
    async (limit) => {
      const port = start({ concurrency: 1, timeout: 500, ...limit });
      for (let round = 0; round < 2; round++) {
        port.send([request(0, "hang"), ...[1, 2, 3].map((id) => request(id, "crowd"))]);
        const replies = await port.take(4);
        expect(outcomes(replies)).toEqual([
          [3, "port_busy"],
          [0, "port_timeout"],
          [1, "ok"],
          [2, "ok"],
        ]);
        expect(replies[0][1][1].message).toMatch(new RegExp(`${Object.keys(limit)}$`));
      }
    },
  );

  test("are refused past 100,000 by default", async () => {
    const port = start();
    port.send(Array.from({ length: 100_101 }, (_, id) => request(id, "hang")));
    expect(outcomes(await port.take(1))).toEqual([[100_100, "port_busy"]]);
  });

  test.each([
    ["in the heap", Array(100_000).fill([])],
    ["outside it", new Uint8Array(4_000_000).fill(255)],
  ])("wait while the running ones take much memory %s", async (_, value) => {
    // Each takes 4 MB or more, and 15% of this heap is 10 MB.
    const frames = Array(30).fill(compressed(request(0, "crowd", value)));
    const { replies, status } = await serve(frames, {}, ["--max-old-space-size=64"]);
    expect([status, ...outcomes(replies)]).toEqual([0, ...Array(30).fill([0, "ok"])]);
    expect(Math.max(...byId(replies).map(([, seen]) => seen))).toBeLessThanOrEqual(3);
  });

  test.each([
    ["in the input", []],
    ["in the queue", [["crowd"]]],
  ])("let the event loop turn while they pile up %s", async (_, first) => {
    const { replies } = await serve(requests(...first, ...Array(9).fill(["compute"])), {
      concurrency: 1,
    });
    expect(byId(replies).filter(([, hasTurned]) => hasTurned === true).length).toBeGreaterThan(4);
  });

  test("wait while 64 MiB of replies are unread", async () => {
    const port = start({ concurrency: 1 });
    const handled = () => port.errors().split("handled").length - 1;
    port.send(requests(...Array(6).fill(["large", 24 * 2 ** 20])));
    await expect.poll(handled, { timeout: 20_000 }).toBeGreaterThanOrEqual(3);
    await sleep(300);
    expect(handled()).toBe(3);
    expect(await port.take(6)).toHaveLength(6);
  });

  test("are left unread while even the refusals pile up", async () => {
    const port = start();
    port.send([...Array(30_000).fill(framed(7)), request(0, "large", 1)]);
    await port.take(1);
    await sleep(2000);
    expect(port.errors()).toBe("");
    expect((await port.take(30_000)).at(-1)[0]).toBe(0);
  });
});

describe("timeout", () => {
  test("answers for handlers that hang, aborts their signals and frees their places", async () => {
    const port = start({ concurrency: 2, timeout: 100 });
    port.send(requests(["watch"], ["aborted"], ["reasons"]));
    const replies = await port.take(3);
    expect(outcomes(replies).sort()).toEqual([
      [0, "port_timeout"],
      [1, "port_timeout"],
      [2, "ok"],
    ]);
    expect(byId(replies)[2]).toEqual(["ok", ["port_timeout"]]);
    port.input.end();
    expect(await port.take()).toEqual([]);
  });

  test("leaves the signal to abort when the port closes", async () => {
    const { replies } = await serve(requests(["aborted"]), { timeout: 30_000 });
    expect(replies).toEqual([[0, ["ok", "aborted"]]]);
  });
});

describe.each([true, false])("with stdio: %s, the process ends although", (stdio) => {
  test("a handler computes without pause", async () => {
    const port = start({ stdio, graceMs: 10 });
    port.send(requests(["spin"], ["echo"]));
    await port.take(1);
    await sleep(100);
    // More than a pipe holds, so that the end is seen only by reading on.
    port.send([request(2, "echo", "x".repeat(2_000_000))]);
    port.input.end();
    expect(await port.ended).toBe("SIGKILL");
  });

  test("nobody reads its output", async () => {
    const port = start({ stdio, graceMs: 10 });
    port.send(requests(["large", 5_000_000]));
    port.input.end();
    expect(await port.ended).toBe(0);
  });
});

test("serves without the watchdog where threads are not allowed", async () => {
  const flag = process.allowedNodeEnvironmentFlags.has("--permission")
    ? "--permission"
    : "--experimental-permission";
  const { replies, status } = await serve(requests(["echo", 1], ["hang"]), { graceMs: 10 }, [
    flag,
    "--allow-fs-read=*",
  ]);
  expect([replies, status]).toEqual([[[0, ["ok", 1]]], 0]);
});

test("a handler can end the process while the port is open", async () => {
  const script = `(await import("beamterms/port")).servePort(() => process.exit(3))`;
  const port = open(["--input-type=module", "-e", script]);
  port.send(requests(["any"]));
  expect(await port.ended).toBe(3);
});

test("refuses stdio: false where a socket cannot adopt a descriptor, as on Deno 2.7", async () => {
  const script = `
    import { syncBuiltinESMExports } from "node:module";
    import net from "node:net";
    console.error("started");
    net.Socket = function () {
      throw Object.assign(new Error(), { code: "ERR_NOT_IMPLEMENTED" });
    };
    syncBuiltinESMExports();
    const { servePort } = await import("beamterms/port");
    await servePort(() => {}, { stdio: false }).catch((e) => console.error(e.code, e.message));`;
  const { errors } = await session(["--input-type=module", "-e", script], []);
  expect(errors).toMatch(/^unsupported_runtime .*use stdio: true/m);
});

test.each([
  { packet: 3 },
  { timeout: 0 },
  { timeout: 2 ** 31 },
  { maxWaiting: -1 },
  { maxWaitingBytes: 0.5 },
])("refuses the option %o", async (options) => {
  const { errors } = await serve([], options);
  expect(errors).toContain(`ArgumentError: ${Object.keys(options)} must be`);
});

test("openPort holds one message at a time, however many come in one chunk", async () => {
  const script = `
    import { openPort } from "beamterms/port";
    const port = openPort();
    for await (const message of port) await port.send(message.length);`;
  // Together they would take over 150 MB.
  const frames = Array(30).fill(compressed(Array(100_000).fill([])));
  const flags = ["--max-old-space-size=64", "--input-type=module"];
  const { replies, status } = await session([...flags, "-e", script], frames);
  expect([status, ...replies]).toEqual([0, ...Array(30).fill(100_000)]);
});

test("openPort passes bare messages", async () => {
  const script = `
    import { openPort } from "beamterms/port";
    const port = openPort();
    for await (const message of port) await port.send([message, message]);`;
  const { replies, status } = await session(["--input-type=module", "-e", script], [null, "a"]);
  expect([status, ...replies]).toEqual([0, [null, null], ["a", "a"]]);
});
