// Two of our nodes, and one alone. interop/node-*.test.ts hold both ends to the BEAM.
import { setTimeout } from "node:timers/promises";
import { inspect as show } from "node:util";
import { ArgumentError, atom, EncodeError, erl, tuple } from "beamterms";
import { startNode } from "beamterms/distribution";
import { describe, expect, test } from "vitest";
import { rejection, thrown } from "../support/errors.js";
import { COOKIE, testNode } from "./mock-peer.js";

async function pair(serverOptions = {}) {
  const [client, server] = [await testNode(), await testNode(serverOptions)];
  return { client, server, peer: await client.dial(server) };
}

/** A promise that stays pending until `open` is called. */
function gate() {
  let open = () => {};
  return Object.assign(new Promise((resolve) => (open = resolve)), { open: () => open() });
}

describe("startNode", () => {
  const PEM = "-----BEGIN CERTIFICATE-----";

  test.each([
    [{ cookie: undefined }, "cookie must be a string"],
    [{ cookie: "\n" }, "cookie must be a string"],
    [{ maxNewAtoms: -1 }, "maxNewAtoms"],
    [{ cookie: COOKIE.repeat(20) }, "at most 255"],
    [{ name: ':"shop@host"' }, "no colon or quotes"],
    [{ name: "a@b@c" }, "a node's name"],
    [{ listen: { host: "" } }, "listen.host"],
    [{ listen: { port: 65_536 } }, "listen.port"],
    [{ epmd: { port: 0 } }, "epmd.port"],
    [{ tickSeconds: 0 }, "tickSeconds"],
    [{ connectTimeout: -1 }, "connectTimeout"],
    [{ maxUnsentBytes: "1" }, "maxUnsentBytes"],
    [{ maxDepth: -1 }, "maxDepth"],
    [{ tls: {} }, "tls.ca"],
    [{ tls: { ca: "ca.pem" } }, "not its name"],
    [{ tls: { ca: PEM, cert: PEM } }, "both cert and key"],
    [{ tls: { ca: PEM }, listen: {} }, "both cert and key"],
    [{ tls: { ca: PEM, cert: "cert.pem", key: "key.pem" } }, "belong together"],
  ])("refuses %j", async (options, cause) => {
    const error = await rejection(startNode({ cookie: COOKIE, epmd: false, ...options }));
    expect(error).toBeInstanceOf(ArgumentError);
    expect(error.message).toContain(cause);
    expect(error.message).not.toContain(COOKIE);
  });

  test("shows no cookie that was given in place of the options, or when it is logged", async () => {
    expect(show(await rejection(startNode(COOKIE)))).not.toContain(COOKIE);
    const { client, peer } = await pair();
    const logged = show([client, peer, peer.server("a"), client.mailbox()], {
      depth: null,
      showHidden: true,
    });
    expect(logged).not.toMatch(/oatmeal|6f 61 74/);
  });

  test("takes a cookie as it is read from a file", async () => {
    const { peer } = await pair({ cookie: `\ufeff${COOKIE}\r\n` });
    expect(peer.name).toMatch(/^js\d+@/);
  });

  test("listens only if told to", async () => {
    await using node = await startNode({ cookie: COOKIE });
    expect(node.port).toBeUndefined();
  });

  test("names a port that is taken, and one that is needed", async () => {
    const node = await testNode();
    expect((await rejection(testNode({ listen: { port: node.port } }))).code).toBe("listen_failed");
    expect((await rejection(node.connect("other"))).message).toContain("needs the option port");
  });
});

test("two nodes that dial each other at once get one connection", async () => {
  const nodes = [await testNode(), await testNode()];
  const ups = [];
  for (const node of nodes) {
    node.on("nodeup", () => ups.push(node.name)).expose("m", { name: () => node.name });
  }
  const peers = await Promise.all([nodes[0].dial(nodes[1]), nodes[1].dial(nodes[0])]);
  const names = nodes.map(({ name }) => name);
  expect(await Promise.all(peers.reverse().map((peer) => peer.call(":m.name")))).toEqual(names);
  expect(ups.sort()).toEqual(names.sort());
  expect(nodes.flatMap(({ errors, downs }) => [...errors, ...downs])).toEqual([]);
});

test("a node's own processes send, monitor and link, and that is no nodeup", async () => {
  const node = await testNode();
  const ups = [];
  node.on("nodeup", (name) => ups.push(name));
  const [a, b] = [node.mailbox(), node.mailbox({ name: "b" })];
  await a.send("b", 1);
  expect(await b.receive()).toBe(1);
  const ref = a.monitor(b.pid);
  b.close(atom("done"));
  expect(await a.receive()).toEqual(erl`{'DOWN', ${ref}, process, ${b.pid}, noproc}`);
  await node.close();
  expect([ups, node.downs]).toEqual([[], []]);
});

test("a listener that is removed hears no more", async () => {
  const [node, first, second] = [await testNode(), await testNode(), await testNode()];
  const ups = [];
  const listener = (name) => ups.push(name);
  node.on("nodeup", listener);
  await node.dial(first);
  node.off("nodeup", listener);
  await node.dial(second);
  expect(ups).toEqual([first.name]);
});

describe("a mailbox", () => {
  test("is read by for await, and gives what was waiting even after it is closed", async () => {
    const { server, peer } = await pair();
    const [inbox, last] = [server.mailbox({ name: "inbox" }), server.mailbox({ name: "last" })];
    for (const message of [1, null, false]) peer.server("inbox").send(message);
    peer.server("last").send(0);
    await last.receive();
    inbox.close();
    const received = [];
    for await (const message of inbox) received.push(message);
    expect(received).toEqual([1, null, false]);
    expect((await rejection(inbox.receive())).code).toBe("mailbox_closed");
    expect((await rejection(inbox.send(last.pid, 1))).code).toBe("mailbox_closed");
    expect(server.mailbox({ name: "inbox" }).pid).not.toEqual(inbox.pid);
  });

  test("serves its readers in their order, but for one that has given up", async () => {
    const inbox = (await testNode()).mailbox();
    const impatient = new AbortController();
    const readers = [inbox.receive(), rejection(inbox.receive(impatient)), inbox.receive()];
    await inbox.send(inbox.pid, 1);
    await readers[0];
    impatient.abort("gone");
    readers.push(inbox.receive());
    for (const message of [2, 3]) inbox.send(inbox.pid, message);
    expect(await Promise.all(readers)).toEqual([1, "gone", 2, 3]);
  });

  test("loses no message to a receive that has timed out or been aborted", async () => {
    const node = await testNode();
    const inbox = node.mailbox();
    expect((await rejection(inbox.receive({ timeout: 1 }))).kind).toBe("timeout");
    expect((await rejection(inbox.receive({ signal: AbortSignal.timeout(1) }))).name).toBe(
      "TimeoutError",
    );
    expect(await rejection(inbox.receive({ signal: AbortSignal.abort("no") }))).toBe("no");
    await inbox.send(inbox.pid, 1);
    expect(await inbox.receive()).toBe(1);
  });

  test.each([
    [{ maxWaiting: 2 }, "maxWaiting"],
    [{ maxWaitingBytes: 6 }, "maxWaitingBytes"],
  ])("that passes %j tells its reader, its monitors and the node", async (limits, option) => {
    const { client, server } = await pair();
    const [full, sender] = [server.mailbox(limits), client.mailbox()];
    sender.monitor(full.pid);
    for (const message of [1, 2, 3]) sender.send(full.pid, message);
    expect((await sender.receive()).elements[4]).toBe(atom("mailbox_full"));
    expect([await full.receive(), await full.receive()]).toEqual([1, 2]);
    const error = await rejection(full[Symbol.asyncIterator]().next());
    expect(error).toMatchObject({
      code: "mailbox_full",
      message: expect.stringMatching(`${option}$`),
    });
    expect(server.errors).toEqual([error]);
  });
});

describe("a server", () => {
  test.each([
    [undefined, 1],
    [3, 3],
  ])("with the concurrency %s runs %i at once, in order", async (concurrency, most) => {
    const { server, peer } = await pair();
    const [started, numbers] = [[], [1, 2, 3, 4, 5, 6, 7]];
    let [running, peak] = [0, 0];
    async function call(number) {
      started.push(number);
      peak = Math.max(peak, ++running);
      await setTimeout(20);
      running--;
      return number;
    }
    server.serve("s", { call, concurrency });
    expect(await Promise.all(numbers.map((n) => peer.server("s").call(n)))).toEqual(numbers);
    expect({ started, peak }).toEqual({ started: numbers, peak: most });
  });

  test("that is full refuses a call alone, and ends rather than lose a cast", async () => {
    const { server, peer } = await pair();
    let busy = gate();
    server.serve("s", { call: (n) => busy.then(() => n), cast() {}, maxWaiting: 1 });
    const remote = peer.server("s");
    const accepted = [remote.call(1), remote.call(2)];
    expect((await rejection(remote.call(3))).reason).toBe(atom("mailbox_full"));
    busy.open();
    expect(await Promise.all(accepted)).toEqual([1, 2]);

    busy = gate();
    const waiting = rejection(remote.call(1));
    for (const message of [2, 3]) remote.cast(message);
    expect((await waiting).reason).toBe(atom("mailbox_full"));
    expect(server.errors.map(({ code }) => code)).toEqual(["mailbox_full"]);
  });

  test("fails a call that passes a limit, or that it has no handler for, and goes on", async () => {
    const { server, peer } = await pair({ maxBytes: 1000 });
    server.serve("echo", { call: (request) => request });
    server.serve("deaf", { info() {} });
    const tooLarge = await rejection(peer.server("echo").call("a".repeat(100_000)));
    expect(tooLarge.message).toContain("maxBytes");
    expect((await rejection(peer.server("deaf").call(1))).message).toContain("no call handler");
    await peer.server("echo").cast(1);
    expect(await peer.server("echo").call(1)).toBe(1);
    expect(server.errors.at(-1).message).toContain("no cast handler");
  });

  test("aborts a running call's signal when it is closed", async () => {
    const { server, peer } = await pair();
    const signals = [];
    const worker = server.serve("s", { call: (_, { signal }) => signals.push(signal) && gate() });
    const failure = rejection(peer.server("s").call(1));
    await expect.poll(() => signals[0]?.aborted).toBe(false);
    worker.close(atom("bye"));
    expect([signals[0].aborted, (await failure).reason]).toEqual([true, atom("bye")]);
  });
});

test("past 100,000 running functions, another is refused", async () => {
  const { server, peer } = await pair();
  const busy = gate();
  server.expose("m", { wait: () => busy });
  const wait = () => peer.call(":m.wait", [], { timeout: Number.POSITIVE_INFINITY });
  const running = Array.from({ length: 100_000 }, wait);
  expect((await rejection(wait())).reason).toEqual(erl`{erpc, system_limit}`);
  busy.open();
  await Promise.all(running);
  expect(await wait()).toBe(null);
});

test("a wrong argument is refused before anything is sent", async () => {
  const { client, server, peer } = await pair();
  const inbox = client.mailbox({ name: "taken" });
  const mistakes = [
    () => client.mailbox({ name: "taken" }),
    () => client.mailbox({ maxWaiting: 0 }),
    () => client.serve("s", {}),
    () => client.serve("s", { call: 1 }),
    () => client.serve(1, { call() {} }),
    () => client.expose("m", { a: 1 }),
    () => client.on("up", () => {}),
    () => client.connect("a@b", { port: 0 }),
    () => peer.call("no function"),
    () => peer.call(":m.f", 1),
    () => peer.call(":m.f", [], { signal: {} }),
    () => peer.call(":m.f", [], { onOutput: 1 }),
    () => peer.server({ via: ["Registry"] }),
    () => peer.subscribe("PubSub", atom("topic")),
    () => peer.join("group", server.mailbox()),
    () => inbox.send(1, 1),
    () => inbox.link("name"),
    () => inbox.demonitor(1),
  ];
  for (const mistake of mistakes) {
    expect(await rejection((async () => mistake())()), `${mistake}`).toBeInstanceOf(ArgumentError);
  }
  const unencodable = await rejection(peer.server("s").call({ a: [Symbol()] }));
  expect(unencodable).toBeInstanceOf(EncodeError);
  expect(unencodable.message).toContain("$.a[0]");
  expect(thrown(() => inbox.close(tuple(Symbol())))).toBeInstanceOf(EncodeError);
  await inbox.send("taken", 1);
  expect(await inbox.receive()).toBe(1);
});

test("after close, what waits rejects and nothing new starts", async () => {
  const { client, server, peer } = await pair();
  server.serve("s", { call: gate });
  const waiting = rejection(peer.server("s").call(1));
  await Promise.all([client.close(), client.close()]);
  expect(await waiting).toMatchObject({ kind: "down", reason: atom("noconnection") });
  const late = [() => client.mailbox(), () => client.dial(server), () => peer.call(":m.f")];
  for (const use of [...late, () => peer.server("s").cast(1), () => client.expose("m", { gate })]) {
    expect((await rejection((async () => use())())).code).toBe("node_closed");
  }
});
