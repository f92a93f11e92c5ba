// What a call sends, and how it ends: its URL, headers, overloads, time limit and signal.
import { getEventListeners } from "node:events";
import { inspect } from "node:util";
import { ArgumentError, decode, encode, tuple } from "beamterms";
import { connect } from "beamterms/client";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { rejection, thrown } from "../support/errors.js";
import { answering, clientOf, never, openResponse, partsOf, readText } from "./mock.js";

/** The URL and the options that `fetch` gets from a client with these options. */
async function requestOf(options, derive = (api) => api) {
  const fetch = answering();
  await derive(clientOf({ fetch, ...options })).run();
  return fetch.mock.calls[0];
}

describe("a request", () => {
  test("is a POST of the gateway's type, which follows no redirect", async () => {
    expect((await requestOf({}))[1]).toMatchObject({
      method: "POST",
      redirect: "manual",
      headers: { "content-type": "application/x-erlang-binary" },
    });
  });

  test("holds the digests, and the signature with just the types that it leads to", async () => {
    const Tree = ["row", ["kids", ["list", "Tree"], "optional"], ["n", ["range", null, 2n ** 64n]]];
    const fetch = answering();
    await clientOf({ fetch, result: "Tree", types: { Tree, Unused: "float" } }).run();
    const [ofArguments, ofResult, signature] = partsOf(fetch.mock.calls[0][1]);
    expect([ofArguments, ofResult]).toEqual(["of arguments", "of result"]);
    expect(decode(signature)).toEqual(["call", "Tree", [["Tree", Tree]]]);
  });

  test("goes to whatever is the global fetch when it is made", async ({ onTestFinished }) => {
    const api = clientOf({});
    vi.stubGlobal("fetch", answering());
    onTestFinished(() => vi.unstubAllGlobals());
    expect(await api.run()).toBe("done");
  });

  test("is not sent again after a failure", async () => {
    const cause = new TypeError("fetch failed");
    const fetch = vi.fn(() => Promise.reject(cause));
    const error = await rejection(clientOf({ fetch }).run());
    expect(error).toMatchObject({ name: "GatewayError", code: "network", status: 0, cause });
    expect(fetch).toHaveBeenCalledOnce();
  });

  test.each([
    ["/api", "/api/run"],
    ["/api//", "/api/run"],
    ["/", "/run"],
    ["https://shop.test", "https://shop.test/run"],
    [new URL("https://shop.test"), "https://shop.test/run"],
    ["/api/?next=/", "/api/run?next=/"],
    ["/api#top", "/api/run#top"],
  ])("for the url %s goes to %s", async (url, target) => {
    expect((await requestOf({ url }))[0]).toBe(target);
  });

  test("has its function's name as one part of the path", async () => {
    const [key, fetch] = ["a/$&?#é/0", answering()];
    const functions = { [key]: { kind: "call", digests: ["", ""], result: "string" } };
    await connect({ types: {}, functions }, { a: { [key]: readText } })({ url: "/api", fetch }).a();
    expect(fetch.mock.calls[0][0]).toBe("/api/a%2F%24%26%3F%23%C3%A9");
  });
});

describe("headers", () => {
  const headersOf = async (headers, derive) => (await requestOf({ headers }, derive))[1].headers;

  test("add up, the later of a name counts, and none replaces the type", async () => {
    const more = async () => ({ "X-B": "2", "Content-Type": "text/plain" });
    expect(
      await headersOf({ "X-A": "1", "x-b": "1" }, (api) => api.with({ headers: more })),
    ).toEqual({
      "x-a": "1",
      "x-b": "2",
      "content-type": "application/x-erlang-binary",
    });
  });

  test("of `with` do not reach the client that it came from", async () => {
    const original = (api) => api.with({ headers: { a: "1" } }) && api;
    expect(await headersOf(undefined, original)).not.toHaveProperty("a");
  });

  test("come from their function anew for each request", async () => {
    let count = 0;
    const fetch = answering();
    const api = clientOf({ fetch, headers: () => ({ n: String(++count) }) });
    await Promise.all([api.run(), api.run()]);
    expect(fetch.mock.calls.map(([, { headers }]) => headers.n)).toEqual(["1", "2"]);
  });

  test("are not lost if they are a Headers", async () => {
    expect(await headersOf(new Headers({ a: "1" }))).toHaveProperty("a", "1");
  });

  test("that are not valid are refused, and not shown", async () => {
    const error = await rejection(headersOf({ authorization: "s3cret\nmore" }));
    expect(error).toBeInstanceOf(ArgumentError);
    expect(inspect(error)).not.toContain("s3cret");
  });

  test("whose function fails give its own error", async () => {
    await expect(headersOf(() => Promise.reject("no token"))).rejects.toBe("no token");
  });
});

test.each([{ url: undefined }, { url: 1 }, { timeout: 0 }, { timeout: NaN }, { timeout: "5" }])(
  "a client refuses the option %o",
  (options) => {
    const error = thrown(() => clientOf(options));
    expect(error).toBeInstanceOf(ArgumentError);
    expect(error.message).toContain(Object.keys(options)[0]);
  },
);

describe("of a function with the arities 1, 2 and 4", () => {
  const keys = [1, 2, 4].map((arity) => `f/${arity}`);
  const functions = Object.fromEntries(
    keys.map((key) => [key, { kind: "call", digests: [key, key], result: "string" }]),
  );
  const f = Object.fromEntries(keys.map((key) => [key, (input) => [key, input.string()]]));
  const fetch = answering();
  const api = connect({ types: {}, functions }, { f })({ url: "/api", fetch });

  test.each([
    [[1], [1]],
    [[1, undefined], [1]],
    [
      [1, 2],
      [1, 2],
    ],
    [
      [1, 2, 3, 4, 5],
      [1, 2, 3, 4],
    ],
  ])("%j sends %j, and has that arity's reader", async (args, sent) => {
    const key = `f/${sent.length}`;
    expect(await api.f(...args)).toEqual([key, "done"]);
    expect(partsOf(fetch.mock.lastCall[1])).toEqual([key, key, expect.anything(), sent]);
  });

  test.each([
    [[], 0],
    [[1, 2, 3], 3],
    [[undefined, 2], 0],
  ])("%j lacks the argument %d", async (args, position) => {
    await expect(api.f(...args)).rejects.toMatchObject({ code: "bad_argument", path: [position] });
  });
});

describe("with a clock", () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  // None of these heeds the signal that it may be given.
  const STALLS = {
    "its headers": () => ({ headers: never, fetch: answering() }),
    "a response": () => ({ fetch: never }),
    "the rest of a body": () => ({ fetch: async () => openResponse(Uint8Array.of(131)).response }),
  };

  /** Gives a function that says how a call has ended so far. */
  function watch(call) {
    let outcome = "waiting";
    call.then(
      () => (outcome = "answered"),
      (error) => (outcome = error),
    );
    return () => outcome;
  }

  test.each(Object.entries(STALLS))("a call waits 30 seconds for %s", async (_, options) => {
    const outcome = watch(clientOf(options()).run());
    await vi.advanceTimersByTimeAsync(29_999);
    expect(outcome()).toBe("waiting");
    await vi.advanceTimersByTimeAsync(1);
    expect(outcome()).toMatchObject({ name: "GatewayError", code: "timeout" });
  });

  test.each(Object.entries(STALLS))("a signal stops the wait for %s", async (_, options) => {
    const controller = new AbortController();
    const call = clientOf({ ...options(), signal: controller.signal }).run();
    await vi.advanceTimersByTimeAsync(1);
    controller.abort("enough");
    await expect(call).rejects.toBe("enough");
    expect(vi.getTimerCount()).toBe(0);
  });

  test("a timeout of `with` counts, and aborts the request", async () => {
    const fetch = vi.fn(never);
    const outcome = watch(clientOf({ fetch, timeout: 9 }).with({ timeout: 5 }).with({}).run());
    await vi.advanceTimersByTimeAsync(5);
    expect(outcome()).toMatchObject({ code: "timeout", status: 0 });
    expect(fetch.mock.calls[0][1].signal.aborted).toBe(true);
  });

  test.each([Infinity, 2 ** 31])("a timeout of %d does not end a call at once", async (timeout) => {
    const outcome = watch(clientOf({ fetch: never, timeout }).run());
    await vi.advanceTimersByTimeAsync(1e9);
    expect(outcome()).toBe("waiting");
  });

  test("nothing is sent under a signal that has aborted", async () => {
    const fetch = answering();
    await expect(clientOf({ fetch, signal: AbortSignal.abort("no") }).run()).rejects.toBe("no");
    expect(fetch).not.toHaveBeenCalled();
    expect(vi.getTimerCount()).toBe(0);
  });

  test.each([
    ["a result", { fetch: answering() }],
    ["a refusal", { fetch: answering(encode(tuple(null, "", [])), 500) }],
    ["damaged bytes", { fetch: answering("junk") }],
    ["a failed connection", { fetch: () => Promise.reject(new TypeError()) }],
    ["a bad argument", { arity: 1 }],
    ["failed headers", { headers: () => Promise.reject("no token") }],
  ])("%s leaves no timer and no listener", async (_, options) => {
    const { signal } = new AbortController();
    await Promise.allSettled([clientOf({ fetch: never, ...options, signal }).run()]);
    expect([vi.getTimerCount(), getEventListeners(signal, "abort")]).toEqual([0, []]);
  });
});
