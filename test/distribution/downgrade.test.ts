// A peer that offers only the mandatory flags. system/jinterface.test.ts has a real one.
import { atom, erl, tuple } from "beamterms";
import { expect, test } from "vitest";
import { rejection } from "../support/errors.js";
import { FEW_FLAGS, MOCK, MockPeer, mockPid, mockRef, says, testNode } from "./mock-peer.js";

async function plainPeer(options = {}) {
  const node = await testNode(options);
  return { node, mock: await MockPeer.dial(node, { flags: FEW_FLAGS }) };
}

test("gets a call with no monitor, even one that was sent before it was dialled", async () => {
  const node = await testNode();
  const server = (await node.dial(await testNode())).server(mockPid);
  const port = await MockPeer.listen(async (mock) => {
    mock.write(says.ack(await mock.greet(FEW_FLAGS)));
    const [control, message] = await mock.receive();
    const [pid, tag] = message.elements[1].elements;
    mock.send(tuple(2, atom(""), pid), tuple(tag, control.elements[0]));
  });
  const dialling = node.connect(MOCK, { port });
  // 2 is the operation that sends to a pid.
  expect(await server.call(1)).toBe(2);
  await dialling;
});

test("gets an exit with its reason inside, and the old unlink", async () => {
  const { node, mock } = await plainPeer();
  const inbox = node.mailbox();
  inbox.link(mockPid);
  inbox.unlink(mockPid);
  const received = [await mock.receive(), await mock.receive()];
  mock.send(tuple(1, mockPid, inbox.pid));
  mock.send(tuple(2, atom(""), inbox.pid), "linked");
  await inbox.receive();
  inbox.close(erl`{shutdown, [1]}`);
  expect([...received, await mock.receive()]).toEqual([
    [tuple(1, inbox.pid, mockPid)],
    [tuple(4, inbox.pid, mockPid)],
    [tuple(3, inbox.pid, mockPid, erl`{shutdown, [1]}`)],
  ]);
});

test("may unlink in the old way, and is sent no acknowledgement and nothing for an alias", async () => {
  const { node, mock } = await plainPeer();
  const [inbox, last] = [node.mailbox(), node.mailbox()];
  for (const operation of [1, 4]) mock.send(tuple(operation, mockPid, inbox.pid));
  mock.send(tuple(2, atom(""), inbox.pid), "unlinked");
  await inbox.receive();
  await inbox.send(mockRef(1), "to an alias");
  inbox.close();
  await last.send(mockPid, "last");
  expect((await mock.receive())[1]).toBe("last");
});

test("cannot spawn, so a call of a function fails and the connection stays", async () => {
  const { node } = await plainPeer();
  const peer = await node.connect(MOCK);
  expect((await rejection(peer.call(":m.f"))).reason).toEqual(erl`{erpc, notsup}`);
  expect((await rejection(peer.subscribe("P", "t"))).message).toContain("is it a BEAM?");
  expect(node.downs).toEqual([]);
});

test("is sent only ticks when it is quiet", async () => {
  const { node, mock } = await plainPeer({ tickSeconds: 1 });
  expect(await mock.receive()).toBeUndefined();
  await expect.poll(() => node.downs[0]?.message).toContain("silent for 1 s");
});
