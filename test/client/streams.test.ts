// A stream's frames, the ways in which it ends, and its renewal.
import { getEventListeners } from "node:events";
import { encode, ex, tuple } from "beamterms";
import { GatewayError } from "beamterms/client";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { clientOf, damagedCopies, framesOf, LIKELY_BYTES, never, openResponse } from "./mock.js";

const HEARTBEAT_MS = 15_000;
const open = (time = 0) => ["open", time, HEARTBEAT_MS];
const message = (time, text) => ["message", time, text];

let controller: AbortController;

beforeEach(() => {
  vi.useFakeTimers();
  controller = new AbortController();
});

// However a stream has ended, it leaves no timer and no listener.
afterEach(() => {
  const left = [vi.getTimerCount(), getEventListeners(controller.signal, "abort")];
  vi.useRealTimers();
  expect(left).toEqual([0, []]);
});

/** A stream whose requests get these responses in turn. */
function streamOf(responses, options = {}) {
  const fetch = vi.fn(async () => responses.shift() ?? new Response());
  const api = clientOf({ kind: "stream", fetch, signal: controller.signal, ...options });
  return Object.assign(api.run(), { fetch });
}

/** Runs a loop over a stream, and gives its messages and the error that ended it. */
async function drain(stream, onMessage = () => {}) {
  const messages = [];
  try {
    for await (const one of stream) await onMessage(messages.push(one));
  } catch (error) {
    return { messages, error };
  }
  throw new Error("the stream ended without an error");
}

/** A response that has these frames, and whose connection is then lost. */
const whole = (...frames) => new Response(framesOf(...frames));

const LOST = { name: "GatewayError", code: "network" };

describe("frames", () => {
  const frames = [open(), message(1, "one"), ["heartbeat", 2], message(2 ** 41, "twö")];
  const bytes = framesOf(...frames);

  function inChunks(chunks) {
    const { response, source } = openResponse(...chunks);
    source.close();
    return drain(streamOf([response]));
  }

  test("may be split at any byte, or at every byte", async () => {
    const halves = Array.from(bytes, (_, at) => [bytes.slice(0, at), bytes.slice(at)]);
    for (const chunks of [...halves, Array.from(bytes, (byte) => Uint8Array.of(byte))]) {
      expect(await inChunks(chunks)).toMatchObject({ messages: ["one", "twö"], error: LOST });
    }
  });

  test("that are cut give the messages that came whole, and then an error", async () => {
    const first = framesOf(...frames.slice(0, 2)).length;
    for (const at of bytes.keys()) {
      const messages = at < first ? [] : ["one"];
      expect(await inChunks([bytes.slice(0, at)])).toMatchObject({ messages, error: LOST });
    }
  });

  test("that are damaged give only messages of their type, and a GatewayError", async () => {
    const odd = [
      framesOf(["open", 0, 2n ** 64n]),
      framesOf(open(), ["failure", 0, ex`{[{"toString", 1}]}`]),
      framesOf(open(), message(0, 1)),
    ];
    for (const body of [...damagedCopies(bytes, LIKELY_BYTES), ...odd]) {
      const { messages, error } = await inChunks([body]);
      expect(error).toBeInstanceOf(GatewayError);
      expect(messages.filter((one) => typeof one !== "string")).toEqual([]);
    }
  });

  test("must start with the one that opens", async () => {
    const responses = [whole(["heartbeat", 0, 1], message(0, "a"))];
    expect(await drain(streamOf(responses))).toMatchObject({ messages: [], error: LOST });
  });
});

describe("a stream", () => {
  test("subscribes only when its loop starts, and closes when that is left", async () => {
    const { response, cancel } = openResponse(framesOf(open(), message(0, "a")));
    const stream = streamOf([response]);
    await vi.advanceTimersByTimeAsync(1);
    expect(stream.fetch).not.toHaveBeenCalled();
    for await (const _ of stream) break;
    expect(cancel).toHaveBeenCalledOnce();
    expect(stream.fetch.mock.calls[0][1].signal.aborted).toBe(true);
  });

  test("throws the server's refusal, and does not call onOpen", async () => {
    const refusal = new Response(encode(tuple("unauthorized", "no", [])), { status: 403 });
    const onOpen = vi.fn();
    const { error } = await drain(streamOf([refusal], { onOpen }));
    expect(error).toMatchObject({ code: "unauthorized", status: 403 });
    expect(onOpen).not.toHaveBeenCalled();
  });

  test("throws the server's failure, after the messages before it", async () => {
    const response = whole(open(), message(0, "a"), ["failure", 0, "too far behind"]);
    expect(await drain(streamOf([response]))).toMatchObject({
      messages: ["a"],
      error: { code: "server_error", message: "run: too far behind" },
    });
  });

  test("throws when its connection fails", async () => {
    const { response, source } = openResponse(framesOf(open(), message(0, "a")));
    const cause = new TypeError("terminated");
    const { error } = await drain(streamOf([response]), () => source.error(cause));
    expect(error).toMatchObject({ ...LOST, cause });
  });

  test("holds its messages until onOpen has finished, so loaded rows overwrite no change", async () => {
    const seen = [];
    const onOpen = () => vi.advanceTimersByTimeAsync(1).then(() => seen.push("rows"));
    await drain(streamOf([whole(open(), message(0, "a"))], { onOpen }), () => seen.push("change"));
    expect(seen).toEqual(["rows", "change"]);
  });

  test("throws what onOpen rejects with, and closes", async () => {
    const { response, cancel } = openResponse(framesOf(open()));
    const onOpen = () => Promise.reject("no rows");
    expect((await drain(streamOf([response], { onOpen }))).error).toBe("no rows");
    expect(cancel).toHaveBeenCalledOnce();
  });
});

describe("an abort", () => {
  test("ends a loop that waits", async () => {
    const { response, cancel } = openResponse(framesOf(open()));
    const ended = drain(streamOf([response]));
    await vi.advanceTimersByTimeAsync(1);
    controller.abort("enough");
    expect((await ended).error).toBe("enough");
    expect(cancel).toHaveBeenCalledOnce();
  });

  test("holds back the messages that have already come", async () => {
    const stream = streamOf([whole(open(), message(0, "a"), message(0, "b"))]);
    const ended = await drain(stream, () => controller.abort("enough"));
    expect(ended).toEqual({ messages: ["a"], error: "enough" });
  });
});

describe("silence", () => {
  test.each([
    ["a response", never],
    ["the first frame", () => openResponse().response],
  ])("before %s is a timeout", async (_, respond) => {
    const ended = drain(streamOf([respond()], { timeout: 50 }));
    await vi.advanceTimersByTimeAsync(50);
    expect((await ended).error).toMatchObject({ code: "timeout" });
  });

  test("loses an open stream once three heartbeats and a second have passed", async () => {
    const { response, source, cancel } = openResponse(framesOf(open()));
    const ended = drain(streamOf([response], { timeout: 50 }));
    for (let beats = 0; beats < 3; beats++) {
      await vi.advanceTimersByTimeAsync(3 * HEARTBEAT_MS + 999);
      expect(cancel).not.toHaveBeenCalled();
      source.enqueue(framesOf(["heartbeat", 0]));
    }
    await vi.advanceTimersByTimeAsync(3 * HEARTBEAT_MS + 1000);
    expect(await ended).toMatchObject({ messages: [], error: LOST });
  });

  test("does not count while the loop or onOpen is busy", async () => {
    const chunks = [open(), message(0, "a"), message(0, "b")].map((frame) => framesOf(frame));
    const { response, source } = openResponse(...chunks);
    source.close();
    const busy = () => vi.advanceTimersByTimeAsync(100 * HEARTBEAT_MS);
    expect((await drain(streamOf([response], { onOpen: busy }), busy)).messages).toEqual([
      "a",
      "b",
    ]);
  });
});

describe("a renewal", () => {
  const RENEW = ["renew", 5000];

  test("sends the same body with new headers, closes the old response, and is not an opening", async () => {
    const old = openResponse(framesOf(open(), RENEW, ["heartbeat", 9000]));
    const [onOpen, headers] = [vi.fn(), vi.fn(() => ({}))];
    const stream = streamOf([old.response, whole(open(5000), message(9000, "a"))], {
      onOpen,
      headers,
    });
    const { messages } = await drain(stream, () => expect(old.cancel).toHaveBeenCalledOnce());
    const [first, second] = stream.fetch.mock.calls.map(([, { body }]) => body);
    expect([messages, second]).toEqual([["a"], first]);
    expect([onOpen.mock.calls.length, headers.mock.calls.length]).toEqual([1, 2]);
  });

  test("that is refused ends the stream", async () => {
    const old = openResponse(framesOf(open(), RENEW, message(5001, "a")));
    const ended = await drain(streamOf([old.response, new Response("", { status: 401 })]));
    expect(ended).toMatchObject({ messages: [], error: { code: "unauthorized" } });
    expect(old.cancel).toHaveBeenCalledOnce();
  });

  test("that opens after the old response's end is an error, as messages may be missed", async () => {
    const responses = [whole(open(), RENEW, ["end", 6000]), whole(open(6001), message(6002, "a"))];
    const { messages, error } = await drain(streamOf(responses));
    expect([messages, error.code, error.message]).toEqual([
      [],
      "network",
      expect.stringContaining("too late"),
    ]);
  });

  test("closes both responses if the loop is left meanwhile", async () => {
    const both = [framesOf(open(), RENEW, message(5001, "a")), framesOf(open(5000))].map((bytes) =>
      openResponse(bytes),
    );
    for await (const _ of streamOf(both.map(({ response }) => response))) break;
    expect(both.map(({ cancel }) => cancel.mock.calls.length)).toEqual([1, 1]);
  });

  /**
   * The responses of a server that publishes each `[time, text]`. Each opens 30 ms after the last
   * has asked for it, halfway through that one's lifetime. Every second has its clock `skew` ahead.
   */
  function responsesFor(published, lifetime, skew) {
    const period = lifetime / 2 + 30;
    return Array.from({ length: published.at(-1)[0] / period + 2 }, (_, i) => {
      const [start, end] = [i * period, i * period + lifetime];
      const heard = published.filter(([time]) => time >= start && time < end);
      const frames = [
        open(start),
        ["renew", start + lifetime / 2],
        ...heard.map(([time, text]) => message(time, text)),
        ["end", end],
      ];
      const stamped = frames.map(([kind, time, payload]) => [kind, time + (i % 2) * skew, payload]);
      return whole(...stamped.sort((a, b) => a[1] - b[1]));
    });
  }

  const TEXTS = {
    distinct: (i) => String(i),
    equal: () => "ping",
    "partly equal": (i) => String((i * i) % 5),
  };

  test.each([
    ["distinct", 8000, 0],
    ["distinct", 8000, 999],
    ["distinct", 8000, -999],
    ["distinct", 400, 0],
    ["equal", 8000, 0],
    ["equal", 400, 0],
    ["partly equal", 8000, 3],
    ["partly equal", 1000, 0],
  ])(
    "gives %s messages once each, with a lifetime of %d ms and clocks %d ms apart",
    async (texts, lifetime, skew) => {
      const published = Array.from({ length: 300 }, (_, i) => [47 * i, TEXTS[texts](i)]);
      const { messages } = await drain(streamOf(responsesFor(published, lifetime, skew)));
      expect(messages).toEqual(published.map(([, text]) => text));
    },
  );
});
