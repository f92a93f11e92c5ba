import { decode, encode, ex, tuple } from "beamterms";
import { etfSerializer } from "beamterms/phoenix";
import { Presence } from "phoenix";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { thrown } from "../support/errors.js";
import { converse, openSocket, RECORDED_SERVER } from "./conversation.js";

test.each(["terms", "plain"])("the client holds the recorded conversation, in %s", (payloads) =>
  converse(RECORDED_SERVER, payloads),
);

const broadcast = (event, payload) => encode(tuple(null, null, "room", event, payload));

/** A socket in a room, and what the room's handler of "event" has been given. */
function inRoom(options, socketOptions) {
  const open = openSocket({ ...etfSerializer(options), ...socketOptions });
  const channel = open.socket.channel("room");
  const heard = [];
  channel.on("event", (payload) => heard.push(payload));
  channel.join();
  const [joinRef] = decode(open.sent.pop()).elements;
  open.receive(encode(ex`{${joinRef}, ${joinRef}, "room", "phx_reply", {:ok, %{}}}`));
  return { ...open, channel, heard };
}

/** The list to which a push's answers are added. */
function answersTo(push) {
  const answers = [];
  for (const status of ["ok", "error", "timeout"]) {
    push.receive(status, (response) => answers.push([status, response]));
  }
  return answers;
}

test("the server is asked for the version 2.0.0-etf, and payloads are terms by default", () => {
  const { url, receive, heard } = inRoom();
  receive(broadcast("event", ex`{1.0}`));
  expect([url, heard]).toEqual(["ws://127.0.0.1/socket/websocket?vsn=2.0.0-etf", [ex`{1.0}`]]);
});

test("a frame is all of its buffer", () => {
  const { channel, sent } = inRoom();
  channel.push("event", {});
  expect(sent[0].buffer.byteLength).toBe(sent[0].length);
});

test("only an ArrayBuffer is {:binary, bytes}, and only as a whole payload", () => {
  const { channel, sent, receive, heard } = inRoom();
  channel.push("event", Uint8Array.of(255).buffer);
  channel.push("event", Uint8Array.of(255));
  expect(sent.map((frame) => decode(frame).elements[4])).toEqual([
    ex`{:binary, <<255>>}`,
    ex`<<255>>`,
  ]);
  const others = [ex`{:binary, 1}`, ex`[{:binary, "é"}]`, ex`{:binary, "é", 1}`];
  for (const payload of [ex`{:binary, "é"}`, ...others]) receive(broadcast("event", payload));
  expect(heard).toStrictEqual([Uint8Array.of(0xc3, 0xa9).buffer, ...others]);
});

test.each([[ex`:queued`], ["queued"]])("a reply's status %s is a string", (status) => {
  const { channel, sent, receive, heard } = inRoom();
  channel.push("event", {}).receive("queued", (response) => heard.push(response));
  const [joinRef, ref] = decode(sent[0]).elements;
  receive(encode(tuple(joinRef, ref, "room", "phx_reply", tuple(status, null))));
  expect(heard).toEqual([null]);
});

test("a push that is no term throws with its event and path, and sends nothing", () => {
  const { channel, sent } = inRoom();
  expect(thrown(() => channel.push("save", { at: [new URL("a:b")] }))).toMatchObject({
    name: "EncodeError",
    message: expect.stringContaining('cannot push "save"'),
    path: ["at", 0],
  });
  expect(sent).toEqual([]);
});

describe("what is no term, and is sent when the user could catch no error,", () => {
  const NO_TERM = { at: new URL("a:b") };
  const failed = (event) => [["error", { reason: expect.stringContaining(`push "${event}"`) }]];

  test("fails that push, and those behind it are sent", () => {
    const onError = vi.fn();
    const { socket, sent, receive } = openSocket(etfSerializer({ onError }));
    const channel = socket.channel("room");
    channel.join();
    const answers = answersTo(channel.push("first", NO_TERM));
    channel.push("second", {});
    const [joinRef] = decode(sent.pop()).elements;
    receive(encode(ex`{${joinRef}, ${joinRef}, "room", "phx_reply", {:ok, %{}}}`));
    expect(sent.map((frame) => decode(frame).elements[3])).toEqual(["second"]);
    expect(answers).toEqual(failed("first"));
    expect(onError.mock.calls).toMatchObject([[{ name: "EncodeError", path: ["at"] }]]);
  });

  test("fails that join, which is tried again", () => {
    const onError = vi.fn();
    const { socket, sent } = openSocket({ ...etfSerializer({ onError }), rejoinAfterMs: () => 1 });
    const params = [NO_TERM, NO_TERM, {}];
    expect(answersTo(socket.channel("room", () => params.shift()).join())).toEqual(
      failed("phx_join"),
    );
    vi.advanceTimersByTime(2);
    expect([onError.mock.calls.length, sent.length]).toEqual([2, 1]);
  });
});

test("nil reaches a handler and a logger, which stays if the handler throws", () => {
  const logged = [];
  const { channel, receive, heard } = inRoom({}, { logger: (...line) => logged.push(line) });
  channel.on("fail", () => {
    throw new Error("in a handler");
  });
  logged.length = 0;
  expect(() => receive(broadcast("fail", null))).toThrow("in a handler");
  receive(broadcast("event", null));
  expect(heard).toEqual([null]);
  expect(logged).toEqual([
    ["receive", " room fail", null],
    ["receive", " room event", null],
  ]);
});

test("plain payloads take the options of toJS", () => {
  const { receive, heard } = inRoom({ payloads: "plain", keywords: "object" });
  receive(broadcast("event", ex`[id: 9007199254740993]`));
  expect(heard).toEqual([{ id: 9_007_199_254_740_993n }]);
});

test.each(["terms", "plain"])("Presence takes any term, under any events, in %s", (payloads) => {
  const events = { state: "all", diff: "change" };
  const { channel, receive } = inRoom({ payloads, presenceEvents: Object.values(events) });
  const presence = new Presence(channel, { events });
  const meta = ex`%{phx_ref: "a", id: 9007199254740993, raw: <<255, 254>>, on: {~D[2025-03-14]}}`;
  receive(broadcast("all", ex`%{"__proto__" => %{metas: [${meta}]}}`));
  receive(broadcast("change", ex`%{joins: %{"b" => %{metas: [${meta}]}}, leaves: %{}}`));
  const plain = { phx_ref: "a", id: "9007199254740993", raw: "//4=", on: ["2025-03-14"] };
  expect(presence.list((key, { metas }) => [key, metas])).toEqual([
    ["__proto__", [plain]],
    ["b", [plain]],
  ]);
});

test("long polling's frames are base64", () => {
  const { receive, heard } = inRoom();
  receive(Buffer.from(broadcast("event", ex`<<255, 255, 254>>`)).toString("base64"));
  expect(heard).toEqual([ex`<<255, 255, 254>>`]);
});

describe("a frame that cannot be read", () => {
  const reply = (payload) => broadcast("phx_reply", payload);

  test.each([
    ['["1","1","room","event",{}]', "bad_frame", "the server sent JSON"],
    ["not base64!", "bad_frame", "expected a binary frame"],
    ["A".repeat(140), "too_large", "140 characters"],
    [broadcast("event", "a".repeat(100)), "too_large", "maxBytes"],
    [Uint8Array.of(2, 4, 5), "not_etf", "not External Term Format"],
    [encode(ex`[nil, nil, "room", "event", 1]`), "bad_frame", "expected a frame"],
    [encode(ex`{nil, nil, "room", "event"}`), "bad_frame", "expected a frame"],
    [encode(ex`{1, nil, "room", "event", 1}`), "bad_frame", "expected a frame"],
    [encode(ex`{nil, 1, "room", "event", 1}`), "bad_frame", "expected a frame"],
    [encode(ex`{nil, nil, :room, "event", 1}`), "bad_frame", "expected a frame"],
    [encode(ex`{nil, nil, "room", :event, 1}`), "bad_frame", "expected a frame"],
    [reply(ex`%{status: :ok}`), "bad_frame", "expected {status, response}"],
    [reply(ex`{1, 1}`), "bad_frame", "expected {status, response}"],
    [reply(ex`{:ok, 1, 1}`), "bad_frame", "expected {status, response}"],
    [broadcast("event", ex`%{:a => 1, "a" => 2}`), "key_collision", "would both become"],
  ])("case %#", (frame, code, cause) => {
    const options = { payloads: "plain", maxBytes: 100 };
    const expected = { code, message: expect.stringContaining(cause) };
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    inRoom(options).receive(frame);

    const errors = [];
    const { receive, heard } = inRoom({ ...options, onError: (error) => errors.push(error) });
    receive(frame);
    receive(broadcast("event", 1));
    expect([errors, heard]).toMatchObject([[expected], [1]]);
    expect(logged.mock.calls).toMatchObject([[expect.stringContaining("dropped"), expected]]);
  });

  const COLLIDING = ex`%{:a => 1, "a" => 2}`;

  test.each(["terms", "plain"])("leaves Presence working, in %s", (payloads) => {
    const errors = [];
    const { channel, receive } = inRoom({ payloads, onError: ({ code }) => errors.push(code) });
    const presence = new Presence(channel);
    const one = (key, data) => ex`%{${key} => %{metas: [%{phx_ref: "r", data: ${data}}]}}`;
    const diff = (joins) => broadcast("presence_diff", ex`%{joins: ${joins}, leaves: %{}}`);
    receive(broadcast("presence_state", one("a", COLLIDING)));
    receive(broadcast("presence_state", one("b", 1)));
    receive(diff(one("c", COLLIDING)));
    receive(diff(one("d", 1)));
    expect(presence.list((key) => key)).toEqual(["b", "d"]);
    expect(errors).toEqual(["key_collision", "key_collision"]);
  });

  test.each([
    [ex`{:ok, ${COLLIDING}}`, 0, { reason: expect.stringContaining("would both become") }],
    [ex`:ok`, 0, { reason: expect.stringContaining("expected {status, response}") }],
    // This frame is not decoded, so nothing says which push it answers.
    [ex`{:ok, ${"a".repeat(100)}}`, 10_000, {}],
  ])("ends the push that it answers with a timeout: %s", (payload, wait, response) => {
    const { channel, sent, receive } = inRoom({ payloads: "plain", maxBytes: 100, onError() {} });
    const answers = answersTo(channel.push("event", {}));
    const [joinRef, ref] = decode(sent[0]).elements;
    receive(encode(tuple(joinRef, ref, "room", "phx_reply", payload)));
    vi.advanceTimersByTime(wait);
    expect(answers).toEqual([["timeout", response]]);
    vi.advanceTimersByTime(10_000);
    expect(answers).toHaveLength(1);
  });
});

test.each([
  [{ payloads: "json" }, "payloads must be one of"],
  [{ presenceEvents: "presence_state" }, "presenceEvents must be an array"],
  [{ presenceEvents: [1] }, "presenceEvents must be an array"],
  [{ onError: true }, "expected a function as onError"],
  [{ maxBytes: -1 }, "maxBytes must be"],
  [{ keywords: "map" }, "keywords must be one of"],
])("%o throws at once", (options, cause) => {
  expect(() => etfSerializer(options)).toThrow(cause);
});
