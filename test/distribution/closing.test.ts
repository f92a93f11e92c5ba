// What `close` waits for. interop/node-losses.test.ts has a BEAM that stalls.
import { setTimeout } from "node:timers/promises";
import { atom, tuple } from "beamterms";
import { expect, test } from "vitest";
import { rejection } from "../support/errors.js";
import { freePort } from "../support/ports.js";
import { FEW_FLAGS, MockPeer, mockPid, testNode } from "./mock-peer.js";

/** Answers the next probe as a BEAM does, and gives the messages that came before it. */
async function answerProbe(peer) {
  const messages = [];
  for (;;) {
    const [{ elements: control }, message] = await peer.receive();
    const [operation, from, name, ref] = control;
    if (operation === 19) return peer.send(tuple(28, name, from, ref), atom("noproc")) ?? messages;
    messages.push(message);
  }
}

test("casts that were not awaited resolve, and arrive", async () => {
  const [client, server] = [await testNode(), await testNode()];
  const seen = [];
  server.serve("s", { cast: ([number]) => seen.push(number) });
  const remote = (await client.dial(server)).server("s");
  const numbers = Array.from({ length: 3000 }, (_, i) => i);
  const casts = numbers.map((number) => remote.cast([number, "x".repeat(10_000)]));
  await client.close();
  expect(seen).toEqual(numbers);
  await Promise.all(casts);
});

test("a message that waits for its connection to be made is delivered, or told of", async () => {
  const server = await testNode();
  const inbox = server.mailbox();
  async function sendAndClose(port) {
    const client = await testNode();
    const dialling = client.connect(server.name, { port });
    const sending = client.mailbox().send(inbox.pid, port);
    return (await Promise.allSettled([client.close(), sending, dialling])).slice(0, 2);
  }
  expect(await sendAndClose(server.port)).toMatchObject(Array(2).fill({ status: "fulfilled" }));
  expect(await inbox.receive()).toBe(server.port);
  expect(await sendAndClose(await freePort())).toMatchObject([
    { reason: { code: "undelivered", message: expect.stringContaining("ECONNREFUSED") } },
    { reason: { code: "unreachable" } },
  ]);
});

test("it rejects with what the peer has not confirmed, and only once", async () => {
  const node = await testNode();
  const [inbox, peer] = [node.mailbox(), await MockPeer.dial(node)];
  await inbox.send(mockPid, "first");
  expect(await answerProbe(peer)).toEqual(["first"]);
  for (const message of ["ab", "cd"]) await inbox.send(mockPid, message);
  expect(await rejection(node.close({ timeout: 200 }))).toMatchObject({
    code: "undelivered",
    message: expect.stringMatching(/^the last 2 messages \(16 bytes\) to mock@.* after 200 ms/),
  });
  await peer.closed;
  await node.close();
  expect(node.errors).toEqual([]);
});

test("a peer that hangs up without a receipt has not been heard from", async () => {
  const node = await testNode();
  const peer = await MockPeer.dial(node);
  await node.mailbox().send(mockPid, 1);
  const closing = rejection(node.close());
  await peer.receive();
  peer.socket.end();
  expect((await closing).message).toMatch(/^the last message .* hung up/);
});

test("a send that still waits for room rejects with the same loss", async () => {
  const node = await testNode();
  (await MockPeer.dial(node)).socket.pause();
  const unsent = rejection(node.mailbox().send(mockPid, "a".repeat(50_000_000)));
  const errors = await Promise.all([rejection(node.close({ timeout: 50 })), unsent]);
  expect(errors.map(({ code }) => code)).toEqual(["undelivered", "undelivered"]);
});

test("with no message at stake, a peer that keeps its end open does not make it fail", async () => {
  const node = await testNode();
  (await MockPeer.dial(node)).socket.pause();
  const waiting = rejection((await node.connect(mockPid.node)).server("s").call("a".repeat(5e7)));
  await node.close();
  expect((await waiting).code).toBe("no_connection");
});

test("a peer with no monitors confirms by hanging up after us", async () => {
  async function closeWith(prepare) {
    const node = await testNode();
    const peer = await MockPeer.dial(node, { flags: FEW_FLAGS });
    prepare(peer.socket);
    await node.mailbox().send(mockPid, 1);
    return node.close({ timeout: 500 }).catch(({ code }) => code);
  }
  expect(await closeWith(() => {})).toBeUndefined();
  expect(await closeWith((socket) => Object.assign(socket, { allowHalfOpen: true }))).toBe(
    "undelivered",
  );
});

test("two nodes that close on each other's messages both say so at once", async () => {
  const nodes = [await testNode(), await testNode()];
  await nodes[0].dial(nodes[1]);
  await Promise.all([0, 1].map((i) => nodes[i].mailbox().send(nodes[1 - i].mailbox().pid, i)));
  const closings = nodes.map((node) => rejection(node.close({ timeout: 600_000 })));
  expect(await Promise.all(closings)).toMatchObject(Array(2).fill({ code: "undelivered" }));
});

test("two nodes that close together lose nothing that was handled", async () => {
  const [a, b] = [await testNode(), await testNode()];
  const inbox = b.mailbox({ name: "inbox" });
  const remote = (await a.dial(b)).server("inbox");
  for (const message of [1, 2]) {
    await remote.send(message);
    expect(await inbox.receive()).toBe(message);
  }
  await Promise.all([b.close(), a.close()]);
  await setTimeout(10);
  expect([a.errors, b.errors]).toEqual([[], []]);
});
