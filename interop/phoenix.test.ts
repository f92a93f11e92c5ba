// The server's half of the channel serializer, on a real BEAM.
import { atom, decode, encode, ex, inspect, keyword, toBytes, tuple } from "beamterms";
import { etfSerializer } from "beamterms/phoenix";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { LongPoll, Socket } from "phoenix";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import WebSocket from "ws";
import { converse } from "../test/phoenix/conversation.js";
import { atomExt, bytes, nestedEtf, u32 } from "../test/support/bytes.js";
import { rejection } from "../test/support/errors.js";
import { fromBase64 } from "../test/support/json-lines.js";
import { skipElixir } from "./live.js";
import { startPhoenix } from "./phoenix/server.js";

const BINARY = "Beamterms.ETFSerializer";
const LONG_POLL = `${BINARY}.LongPoll`;

describe.skipIf(skipElixir)("the channel serializer", () => {
  let phoenix: Awaited<ReturnType<typeof startPhoenix>>;
  beforeAll(async () => {
    phoenix = await startPhoenix();
  });
  afterAll(() => phoenix.stop());

  const decodeThere = (frame, options = {}, module = BINARY) =>
    phoenix.beam.call(`${module}.decode!`, [
      frame,
      keyword({ opcode: atom("binary"), ...options }),
    ]);
  const frameOf = (payload) => encode(tuple("1", "2", "room", "event", payload));
  /** A frame whose payload is these bytes. */
  const around = (...payload) => bytes(frameOf([]).subarray(0, -1), ...payload);

  test("compiles with no warning", () => expect(phoenix.output()).toBe(""));

  test.each([
    [BINARY, "terms"],
    [BINARY, "plain"],
    [LONG_POLL, "terms"],
  ])("%s holds the recorded conversation with the client, in %s", async (module, payloads) => {
    // The recorded application had these atoms in its code.
    await phoenix.beam.eval("[:admin, :price, :shipped]");
    const server = {
      async take(frame, row) {
        expect(await decodeThere(frame, {}, module)).toEqual(fromBase64(row.etf));
      },
      async give(row) {
        const push = await phoenix.beam.call(`${module}.${row.callback}`, [fromBase64(row.etf)]);
        const [tag, opcode, data] = push.elements;
        expect([tag, opcode.name]).toEqual([
          ex`:socket_push`,
          module === BINARY ? "binary" : "text",
        ]);
        const frame = module === BINARY ? toBytes(data) : Buffer.from(data, "base64");
        expect(decode(frame)).toEqual(fromBase64(row.frame));
        return module === BINARY ? frame : data;
      },
    };
    await converse(server, payloads);
  });

  test("takes any data", () => {
    const types = ["integer", "float", "atom", "binary", "bitstring", "list", "tuple", "map"];
    const data = arbitraryTerm({ types, atoms: ["ok", "error", null, true] });
    const property = fc.asyncProperty(data, async (payload) => {
      const message = await decodeThere(frameOf(payload), { max_integer_bits: 1e6 });
      expect(encode(message.field("payload"), { deterministic: true })).toEqual(
        encode(payload, { deterministic: true }),
      );
    });
    return fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  const PID = bytes(88, atomExt("nonode@nohost"), u32(1), u32(0), u32(0));
  const PORT = bytes(89, atomExt("nonode@nohost"), u32(1), u32(0));
  const REFERENCE = bytes(90, 0, 3, atomExt("nonode@nohost"), u32(0), u32(1), u32(0), u32(0));
  const deep = (depth) => around(nestedEtf(depth, [104, 1], [97, 0]).subarray(1));
  const ALL = { structs: [atom("Elixir.Date")], pids: true, improper_lists: true };

  test.each([
    [frameOf(atom("an_atom_that_is_new_here")), "an atom that does not exist"],
    [frameOf(ex`%{"password" => &:erlang.halt/0}`), "a fun"],
    [frameOf(ex`%{[{&:erlang.halt/0}] => 1}`), "a fun"],
    [frameOf(ex`[1 | &:erlang.halt/0]`), "a fun"],
    [around(PORT), "a port"],
    [frameOf(ex`[%Range{first: 1, last: 2, step: 1}]`), "a struct"],
    [frameOf(ex`%{__struct__: Date, calendar: 1..2}`), "a struct"],
    [
      encode(ex`{"1", "2", "room", "event", ${"a".repeat(999)}}`, { compressed: true }),
      "compressed",
    ],
    [bytes(frameOf(1), 0), "bytes follow"],
    [frameOf("password").subarray(0, -1), "malformed"],
    [bytes(), "not {join_ref"],
    [encode(ex`["1", "2", "room", "event", 1]`), "not {join_ref"],
    [encode(ex`{"2", "room", "event", 1}`), "not {join_ref"],
    [encode(ex`{1, "2", "room", "event", 1}`), "a ref is neither"],
    [encode(ex`{"1", {:json, 1}, "room", "event", 1}`), "a ref is neither"],
    [encode(ex`{"1", "2", <<255>>, "event", 1}`), "topic or event"],
    [encode(ex`{"1", "2", "room", :ok, 1}`), "topic or event"],
    [frameOf("a".repeat(8_000_000)), "max_bytes"],
    [deep(129), "max_depth"],
    [frameOf(-(2n ** 8192n)), "max_integer_bits"],
  ])("refuses frame %#, whatever is allowed", async (frame, cause) => {
    for (const module of [BINARY, LONG_POLL]) {
      const { message } = await rejection(decodeThere(frame, ALL, module));
      expect(message).toContain("refused a frame");
      expect(message).toContain(cause);
      expect(message).not.toContain("password");
    }
  });

  test("makes no atom", async () => {
    await rejection(decodeThere(frameOf(atom("never_made"))));
    await expect(phoenix.beam.call("String.to_existing_atom", ["never_made"])).rejects.toThrow();
  });

  test("takes what is just within its limits", async () => {
    const longest = frameOf("a".repeat(8_000_000 - frameOf("").length));
    for (const frame of [longest, deep(128), frameOf(2n ** 8192n - 1n)]) {
      expect((await decodeThere(frame)).field("event")).toBe("event");
    }
  });

  test.each([
    [frameOf(ex`%{"on" => ~D[2025-03-14]}`), "a struct"],
    [around(PID), "a pid"],
    [around(REFERENCE), "a reference"],
    [frameOf(ex`{[1 | 2]}`), "an improper list"],
  ])("refuses frame %#, unless that is allowed", async (frame, cause) => {
    await expect(decodeThere(frame)).rejects.toThrow(cause);
    expect((await decodeThere(frame, ALL)).field("payload")).toEqual(decode(frame).elements[4]);
  });

  test.each([
    ex`%{password: "MARKER"}`,
    ex`%{"user" => [%{access_token: "MARKER"}]}`,
    ex`[password: "MARKER"]`,
    ex`{:ok, %{"password" => "MARKER"}}`,
    ex`%{%{"password" => "MARKER"} => 1}`,
    ex`%{:__struct__ => Date, "password" => "MARKER"}`,
  ])("refuses %s, which Phoenix would log, unless that is allowed", async (payload) => {
    await phoenix.beam.eval("[:password, :access_token]");
    const { message } = await rejection(decodeThere(frameOf(payload), ALL));
    expect(message).toContain("the log would show a secret");
    expect(message).not.toContain("MARKER");
    await decodeThere(frameOf(payload), { ...ALL, secret_keys: [] });
  });

  test("takes a secret that Phoenix hides, and what is no secret", async () => {
    await phoenix.beam.eval("[:password, :token, :token_type]");
    const hidden = ex`[%{ok: %{"password" => "a", "token" => {:password, "a"}}}]`;
    for (const payload of [hidden, ex`%{password: true, token_type: "a"}`]) {
      expect((await decodeThere(frameOf(payload))).field("payload")).toEqual(payload);
    }
  });

  describe("a struct that the server sends", () => {
    const user = (id, hash = "MARKER") =>
      ex`%Shop.User{id: ${id}, email: "a@b", hashed_password: ${hash}}`;
    const LISTED = ex`%Shop.User{id: 1, email: "a@b"}`;
    const UNLISTED = ex`%Shop.Card{number: "MARKER"}`;
    const address = ex`%{topic: "room", event: "event", status: :ok, ref: "2", join_ref: "1"}`;

    /** The payload that a client gets, by each of the three ways to send one. */
    const WAYS = [BINARY, LONG_POLL].flatMap((module) =>
      [
        ["encode!", "Message"],
        ["encode!", "Reply"],
        ["fastlane!", "Broadcast"],
      ].map(([callback, name]) => async (payload) => {
        const struct = address.put(atom("__struct__"), atom(`Elixir.Phoenix.Socket.${name}`));
        const given = struct.put(atom("payload"), payload);
        const data = (await phoenix.beam.call(`${module}.${callback}`, [given])).elements[2];
        const frame = decode(module === BINARY ? toBytes(data) : Buffer.from(data, "base64"));
        return name === "Reply" ? frame.elements[4].elements[1] : frame.elements[4];
      }),
    );
    const [send] = WAYS;

    test.each([
      (part) => part,
      (part) => ex`%{"a" => [1, {:ok, ${part}}]}`,
      (part) => ex`[1 | ${part}]`,
      (part) => ex`%{${part} => 1}`,
      (part) => ex`%MapSet{map: %{${part} => []}}`,
      (part) => ex`%Range{first: ${part}, last: 1, step: 1}`,
      (part) => ex`%Shop.User{id: ${part}}`,
    ])("has only its listed fields, or raises without showing any, in place %#", async (place) => {
      for (const way of WAYS) {
        expect(await way(place(user(1)))).toEqual(place(LISTED));
        const error = await rejection(way(place(UNLISTED)));
        expect(error.message).toContain("cannot send a %Shop.Card{}");
        // The kit's message begins with the call's arguments, and the BEAM's report follows.
        expect(error.message.slice(error.message.indexOf("** ("))).toMatch(/^\*\* (?!.*MARKER)/s);
        expect(inspect(error.reason, { structs: false })).not.toContain("MARKER");
      }
    });

    test("needs no listing if it is a calendar type, a decimal, a set or a range", async () => {
      const values = await phoenix.beam.eval(`[~D[2025-03-14], ~T[01:02:03], DateTime.utc_now(),
        NaiveDateTime.utc_now(), Duration.new!(day: 1), Date.range(~D[2025-03-14], ~D[2025-03-15]),
        %{__struct__: Decimal, sign: 1, coef: 1, exp: 2}, MapSet.new([1]), 1..2,
        %{__struct__: "no module"}, self(), make_ref(), hd(Port.list()), &Enum.sum/1, <<1::1>>]`);
      expect(await send(values)).toEqual(values);
    });

    test("is not hidden in a fun", async () => {
      const capturing = (term) => phoenix.beam.call("StandIn.capture", [term]);
      const harmless = await capturing([1, LISTED]);
      expect(await send(harmless)).toEqual(harmless);
      await expect(send(await capturing(UNLISTED))).rejects.toThrow("%Shop.Card{}");
      await expect(send(await capturing(await capturing(user(1))))).rejects.toThrow("a fun that");
    });

    test.each([
      [ex`%MapSet{map: %{${user(1, "a")} => [], ${user(1, "b")} => []}}`, "differ only in"],
      [user(ex`%Ecto.Association.NotLoaded{}`), "preload it"],
      [ex`%{__struct__: nil}`, "cannot send a %nil{}"],
    ])("raises for %s", (payload, cause) => expect(send(payload)).rejects.toThrow(cause));

    test.each([
      ["[]", "with only: [...]"],
      ["except: [:host]", "with only: [...]"],
      ["only: [:host, :hots]", "has no fields [:hots]"],
    ])("is not listed by the options %s", async (options, cause) => {
      const code = `require Protocol; Protocol.derive(Beamterms.ETFEncoder, URI, ${options})`;
      await expect(phoenix.beam.eval(code)).rejects.toThrow(cause);
    });
  });

  test("refuses text over a WebSocket", async () => {
    await expect(decodeThere(frameOf(1), { opcode: atom("text") })).rejects.toThrow("it is text");
  });

  describe("in the example's endpoint", () => {
    const answerTo = (push) =>
      new Promise((resolve) => {
        for (const status of ["ok", "error", "timeout"]) {
          push.receive(status, (response) => resolve([status, response]));
        }
      });

    function channelOf(socket) {
      onTestFinished(() => socket.disconnect());
      socket.connect();
      return socket.channel("orders:7");
    }

    /** A WebSocket that a proxy refuses. */
    class Blocked {
      constructor() {
        setTimeout(() => this.onerror(new Error("blocked")));
      }
      close() {}
    }

    test.each([
      ["a WebSocket", () => new Socket(phoenix.url, { transport: WebSocket, ...etfSerializer() })],
      [
        "long polling, as a fallback",
        () => {
          const options = { transport: Blocked, longPollFallbackMs: 2500, ...etfSerializer() };
          return new Socket(phoenix.url, options);
        },
      ],
      [
        "long polling from the start",
        () => Object.assign(new Socket(phoenix.url, { transport: LongPoll }), etfSerializer()),
      ],
    ])("terms pass over %s", async (_, makeSocket) => {
      const channel = channelOf(makeSocket());
      const changes = [];
      channel.on("changed", (change) => changes.push(inspect(change)));
      channel.join();
      const [status, receipt] = await answerTo(channel.push("ship", { carrier: atom("ups") }));
      expect([status, inspect(receipt), changes]).toEqual([
        "ok",
        "%{id: 9007199254740993, postage: 5.0}",
        ["%{eta: ~D[2028-03-01], status: {:shipped, :ups}}"],
      ]);
    });

    test("a client that has dropped the serializer is told so when it joins", async () => {
      const socket = new Socket(phoenix.url, { transport: LongPoll, ...etfSerializer() });
      expect(await answerTo(channelOf(socket).join())).toEqual([
        "error",
        { reason: expect.stringContaining("starts with long polling") },
      ]);
    });

    test.each([[WebSocket], [LongPoll]])("a JSON client still joins (%#)", async (transport) => {
      const channel = channelOf(new Socket(phoenix.url, { transport }));
      expect(await answerTo(channel.join())).toEqual(["ok", {}]);
    });
  });
});
