// Handshakes that are cut, cookies' spellings, and the names of nodes that were given none.
import { atom, encode, erl, toBytes, tuple } from "beamterms";
import { describe, expect, test } from "vitest";
import { rejection } from "../support/errors.js";
import { freePort } from "../support/ports.js";
import { tunnelTo } from "../support/tunnel.js";
import { COOKIE, MOCK, MockPeer, says, testNode } from "./mock-peer.js";

const unnamed = () => testNode({ name: undefined, listen: undefined });

describe.each([
  ["a name", testNode],
  ["no name", unnamed],
])("to a node with %s", (_, start) => {
  const failureAt = async (port) => rejection((await start()).connect(MOCK, { port }));

  test("a tunnel whose node is down is a fault that may pass", async () => {
    const { port } = await tunnelTo(await freePort());
    expect(await failureAt(port)).toMatchObject({ code: "handshake_cut", retryable: true });
  });

  test("so is a cut before the challenge", async () => {
    const port = await MockPeer.listen(async (peer) => {
      await peer.read(2);
      peer.socket.end(says.status("ok"));
    });
    expect(await failureAt(port)).toMatchObject({ code: "handshake_cut", retryable: true });
  });

  test("a cut in place of the ack is a wrong cookie only if it comes again", async () => {
    let cuts = 1;
    const port = await MockPeer.listen(async (peer) => {
      const challenge = await peer.greet();
      if (cuts-- > 0) peer.socket.end();
      else peer.write(says.ack(challenge));
    });
    expect((await (await start()).connect(MOCK, { port })).name).toBe(MOCK);
    cuts = 2;
    expect(await failureAt(port)).toMatchObject({ code: "wrong_cookie", retryable: false });
  });
});

test("a dialler's own mistake will not pass, whatever its code", async () => {
  const node = await testNode({ listen: undefined });
  const errors = await Promise.all([node.connect("other"), node.connect(node.name)].map(rejection));
  expect(errors).toMatchObject([
    { code: "no_epmd", retryable: false },
    { code: "name_taken", retryable: false },
  ]);
  const absent = await rejection(node.connect(MOCK, { port: await freePort() }));
  expect(absent).toMatchObject({ code: "unreachable", retryable: true });
});

describe.each([
  ["a line feed that the peer has dropped", `${COOKIE}\n`, COOKIE],
  ["a line feed that the peer has kept", `${COOKIE}\n`, `${COOKIE}\n`],
  ["a last space", `${COOKIE} `, `${COOKIE} `],
  ["Latin-1", "crème", Buffer.from("crème", "latin1")],
  ["UTF-8", "crème", Buffer.from("crème")],
  ["UTF-8 and a line feed", "🍪\n", Buffer.from("🍪\n")],
])("a cookie with %s", (_, cookie, peers) => {
  test("is proved when we dial, and at the first try the next time", async () => {
    const tries = [];
    const port = await MockPeer.listen(async (peer) => {
      const challenge = await peer.greet();
      tries.push(peer);
      if (peer.hasProved(peers)) peer.write(says.ack(challenge, peers));
      else peer.socket.end();
    });
    const node = await testNode({ cookie });
    await node.connect(MOCK, { port });
    tries.splice(0).at(-1).socket.destroy();
    await expect.poll(() => node.downs.length).toBe(1);
    await node.connect(MOCK);
    expect(tries).toHaveLength(1);
  });

  test("is proved when we are dialled", async () => {
    const peer = await MockPeer.dial(await testNode({ cookie }), { cookie: peers });
    expect(peer.socket.destroyed).toBe(false);
  });
});

describe("nodes with no name", () => {
  test("take fewer than 100 names between them, on no real host", async () => {
    const names = new Set();
    for (let i = 0; i < 500; i++) names.add((await unnamed()).name);
    expect(names.size).toBeLessThan(100);
    expect([...names].filter((name) => !name.endsWith("@127.0.0.1"))).toEqual([]);
  });

  /** 100 clients of one server, so that most are known to it by another name than their own. */
  async function crowd() {
    const server = await testNode();
    const clients = await Promise.all(Array.from({ length: 100 }, unnamed));
    const peers = await Promise.all(clients.map((client) => client.dial(server)));
    return { server, clients, peers };
  }

  test("all connect at once, and each is reached by its own pid and its own name", async () => {
    const { server, clients, peers } = await crowd();
    const sender = server.mailbox();
    const seen = new Set();
    async function greet(pid, node, i) {
      seen.add(pid.node);
      await Promise.all([sender.send(pid, i), sender.send({ name: "inbox", node }, -i)]);
    }
    server.expose("m", { greet });
    const inboxes = clients.map((client) => client.mailbox({ name: "inbox" }));
    await Promise.all(
      peers.map((peer, i) => peer.call(":m.greet", [inboxes[i].pid, atom(clients[i].name), i + 1])),
    );
    for (const [i, inbox] of inboxes.entries()) {
      expect([await inbox.receive(), await inbox.receive()]).toEqual([i + 1, -i - 1]);
    }
    expect([seen.size, server.downs, server.errors]).toEqual([100, [], []]);
  });

  test("get back exactly what they sent, and neither a binary nor a longer atom is rewritten", async () => {
    const { server, clients, peers } = await crowd();
    server.expose("m", {
      echo: (term) => term,
      text: ({ name }) => name,
      hex: (bytes) => Buffer.from(toBytes(bytes)).toString("hex"),
    });
    const names = clients.map(({ name }) => atom(name));
    for (const [i, peer] of peers.entries()) {
      const { pid } = clients[i].mailbox();
      const term = tuple(names, erl`#{${pid} => ${atom(`x${pid.node}`)}}`, "x".repeat(70_000), pid);
      expect(await peer.call(":m.echo", [term])).toEqual(term);
      expect(await peer.call(":m.text", [atom(`x${pid.node}`)])).toBe(`x${pid.node}`);
      const bytes = Buffer.from(encode(pid));
      expect(await peer.call(":m.hex", [bytes])).toBe(bytes.toString("hex"));
    }
  });

  test("insist on their former name for a while, and never evict its holder", async () => {
    const statuses = ["ok", "nok", "alive", "ok"];
    const [names, replies] = [new Set(), []];
    const port = await MockPeer.listen(async (peer) => {
      names.add(`${(await peer.read(2)).subarray(15)}`);
      const status = statuses.shift();
      peer.write(says.status(status));
      if (status === "alive") replies.push(`${await peer.read(2)}`);
      if (status !== "ok") return;
      peer.write(says.challenge());
      peer.socket.end(says.ack((await peer.read(2)).readUInt32BE(1)));
    });
    const client = await unnamed();
    for (const downs of [1, 2]) {
      await client.connect(MOCK, { port });
      await expect.poll(() => client.downs.length).toBe(downs);
    }
    expect([[...names], replies]).toEqual([[client.name], ["sfalse"]]);
  });

  test("keep their pids across a reconnect", async () => {
    const server = await testNode();
    const [client, tunnel] = [await unnamed(), await tunnelTo(server.port)];
    const peer = await client.connect(server.name, tunnel);
    const [inbox, sender] = [client.mailbox(), server.mailbox({ name: "sender" })];
    server.expose("m", { ok: () => 1 });
    await peer.server("sender").send(inbox.pid);
    const pid = await sender.receive();
    tunnel.cut();
    await expect.poll(() => client.downs.length + server.downs.length).toBe(2);
    await peer.call(":m.ok");
    await sender.send(pid, "again");
    expect(await inbox.receive()).toBe("again");
  });
});
