// A node against a mock peer.
import { setTimeout } from "node:timers/promises";
import { atom, encode, erl, Pid, tuple } from "beamterms";
import { describe, expect, test } from "vitest";
import { rejection } from "../support/errors.js";
import { freePort } from "../support/ports.js";
import { fuzzAcceptors, fuzzDiallers, fuzzFrames } from "./fuzz.js";
import {
  frameBody,
  MOCK,
  MockPeer,
  mockPid,
  mockRef,
  prefixed,
  says,
  testNode,
  toName,
} from "./mock-peer.js";

const codesOf = ({ errors }) => errors.map(({ code }) => code);
const expectEmpty = (inbox) =>
  expect(inbox.receive({ timeout: 0 })).rejects.toMatchObject({ kind: "timeout" });
const hello = prefixed(4, frameBody(toName("inbox"), 1));

describe("a dialler", () => {
  test.each([
    ["a wrong digest", (challenge) => says.reply(challenge, "guess"), "wrong_cookie"],
    ["a short digest", () => prefixed(2, "r", "1234"), "bad_handshake"],
    ["no digest", () => "", "bad_handshake"],
  ])("with %s gets no proof, and its frames are not read", async (_, reply, code) => {
    const node = await testNode();
    const inbox = node.mailbox({ name: "inbox" });
    const peer = await MockPeer.open(node);
    peer.write(reply(await peer.introduce()), hello);
    expect(await peer.read(2)).toBeUndefined();
    expect(codesOf(node)).toEqual([code]);
    await expectEmpty(inbox);
  });

  test("gets a new challenge each time", async () => {
    const node = await testNode();
    const challenges = new Set();
    for (let i = 0; i < 20; i++) challenges.add(await (await MockPeer.open(node)).introduce());
    expect(challenges.size).toBe(20);
  });

  test.each([
    ["lacks a flag", () => says.name(MOCK, "0000000000070f94"), "snot_allowed", "not_allowed"],
    ["has our name", (node) => says.name(node.name), "snot_allowed", "name_taken"],
    [
      "has control characters in its name",
      () => says.name("a\x1b[2J@b"),
      "undefined",
      "bad_handshake",
    ],
    ["announces a long message", () => [4, 1], "undefined", "bad_handshake"],
  ])("that %s is refused", async (_, message, status, code) => {
    const node = await testNode();
    const peer = await MockPeer.open(node);
    peer.write(message(node));
    expect(`${await peer.read(2)}`).toBe(status);
    await peer.closed;
    expect(codesOf(node)).toEqual([code]);
  });

  test("that stalls is dropped, and a health check is no error", async () => {
    const node = await testNode({ connectTimeout: 50 });
    await (await MockPeer.open(node)).closed;
    expect(node.errors).toEqual([]);
  });

  test("gets in past a crowd of idle sockets, of which the oldest are dropped", async () => {
    const node = await testNode({ connectTimeout: 600_000 });
    const idle = [];
    for (let i = 0; i < 299; i++) idle.push(await MockPeer.open(node));
    await MockPeer.dial(node);
    await expect.poll(() => idle.findIndex(({ socket }) => !socket.destroyed)).toBe(300 - 256);
  });

  test("replaces the holder of its name only once it has proved the cookie", async () => {
    const node = await testNode();
    const holder = await MockPeer.dial(node);
    const impostor = await MockPeer.open(node);
    impostor.write(says.reply(await impostor.introduce(), "guess"));
    await impostor.closed;
    expect(node.downs).toEqual([]);
    await MockPeer.dial(node);
    await holder.closed;
    expect(node.downs).toHaveLength(1);
  });
});

describe("an acceptor", () => {
  test("with a wrong digest is refused, and its frames are not read", async () => {
    const node = await testNode();
    const inbox = node.mailbox({ name: "inbox" });
    const port = await MockPeer.listen(async (peer) =>
      peer.write(says.ack(await peer.greet(), "guess"), hello),
    );
    expect(await rejection(node.connect(MOCK, { port }))).toMatchObject({
      code: "wrong_cookie",
      node: MOCK,
    });
    await expectEmpty(inbox);
  });

  test("may send a frame in the packet of its ack, and need send nothing else", async () => {
    const node = await testNode({ tickSeconds: 3600 });
    const inbox = node.mailbox({ name: "inbox" });
    const port = await MockPeer.listen(async (peer) =>
      peer.write(says.ack(await peer.greet()), hello),
    );
    await node.connect(MOCK, { port });
    expect(await inbox.receive()).toBe(1);
  });

  test("that is silent, absent or too old is named", async () => {
    const node = await testNode({ connectTimeout: 300 });
    const codeAt = async (port) => (await rejection(node.connect(MOCK, { port }))).code;
    expect(await codeAt(await MockPeer.listen(() => {}))).toBe("connect_timeout");
    expect(await codeAt(await freePort())).toBe("unreachable");
    const old = (peer) => peer.write(says.status("ok"), says.challenge(MOCK, "0000000000070f94"));
    expect(await codeAt(await MockPeer.listen(old))).toBe("not_allowed");
  });
});

describe("a connected peer", () => {
  test("has its ticks echoed, and its frames read however they are cut", async () => {
    const node = await testNode();
    const inbox = node.mailbox({ name: "inbox" });
    const peer = await MockPeer.dial(node);
    for (const byte of [0, 0, 0, 0, ...hello]) await setTimeout(1, peer.write([byte]));
    expect(await peer.read(4)).toHaveLength(0);
    expect(await inbox.receive()).toBe(1);
  });

  test.each([
    ["an unknown operation", frameBody(tuple(99))],
    ["a distribution header", [131, 68, 0]],
    ["a send with no payload", frameBody(toName("inbox"))],
    [
      "a monitor from a third node",
      frameBody(tuple(19, new Pid("a@b", 1, 0, 7), atom("inbox"), mockRef(1))),
    ],
  ])("is dropped for %s, and what came before is kept", async (_, body) => {
    const node = await testNode();
    const inbox = node.mailbox({ name: "inbox" });
    const peer = await MockPeer.dial(node);
    peer.write(hello, prefixed(4, body), hello);
    await peer.closed;
    expect(node.downs[0].message).toContain("broke the protocol");
    expect(await inbox.receive()).toBe(1);
    await expectEmpty(inbox);
  });

  test("may send a damaged or oversized message, which fails alone", async () => {
    const node = await testNode({ maxBytes: 100 });
    const inbox = node.mailbox({ name: "inbox" });
    const peer = await MockPeer.dial(node);
    peer.write(prefixed(4, frameBody(toName("inbox")), encode("cut short").subarray(0, 9)));
    peer.send(toName("inbox"), "a".repeat(1_000_000));
    peer.send(toName("inbox"), 3);
    expect((await rejection(inbox.receive())).code).toBe("truncated");
    expect((await rejection(inbox.receive())).message).toContain("1000006 bytes");
    expect(await inbox.receive()).toBe(3);
  });

  test("that does not read makes sends wait, and then refuses them", async () => {
    const node = await testNode({ maxUnsentBytes: 1_000_000 });
    const [inbox, peer] = [node.mailbox(), await MockPeer.dial(node)];
    peer.socket.pause();
    let isSent = false;
    const large = inbox.send(mockPid, "a".repeat(50_000_000)).then(() => (isSent = true));
    await setTimeout(100);
    expect(isSent).toBe(false);
    expect((await rejection(inbox.send(mockPid, 1))).code).toBe("send_queue_full");
    peer.socket.removeAllListeners("data").resume();
    await large;
    await inbox.send(mockPid, 2);
    peer.socket.destroy();
    await expect.poll(() => codesOf(node)).toEqual(["undelivered"]);
  });

  test("that asks for replies and reads none is dropped", async () => {
    const node = await testNode({ maxUnsentBytes: 1_000_000 });
    node.serve("large", { call: () => "a".repeat(1_000_000) });
    const peer = await MockPeer.dial(node);
    peer.socket.pause();
    for (let i = 0; i < 100; i++)
      peer.send(toName("large"), erl`{'$gen_call', {${mockPid}, tag}, 1}`);
    await expect.poll(() => node.downs[0]?.message, { timeout: 20_000 }).toContain("does not read");
  });
});

describe("fuzzing gives only our errors, and the node goes on", () => {
  const options = { seed: 15, numRuns: 400 };
  test("from diallers", () => fuzzDiallers(options));
  test("from acceptors", () => fuzzAcceptors(options));
  test("in frames", () => fuzzFrames(options));
});
