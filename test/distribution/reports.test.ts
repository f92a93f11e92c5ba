// Failures that no caller waits for, the bound on atoms, and the diagnostics channels.
import { execFile } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { getEventListeners } from "node:events";
import { inspect, promisify } from "node:util";
import { atom, erl, tuple } from "beamterms";
import * as s from "beamterms/schema";
import { describe, expect, onTestFinished, test } from "vitest";
import { rejection } from "../support/errors.js";
import { root } from "../support/examples.js";
import { freePort } from "../support/ports.js";
import { AWKWARD_THROWS } from "../support/throws.js";
import { frameBody, MockPeer, mockPid, mockRef, prefixed, testNode, toName } from "./mock-peer.js";

const codesOf = ({ errors }) => errors.map(({ code }) => code);

async function pair(clientOptions = {}, serverOptions = {}) {
  const [client, server] = [await testNode(clientOptions), await testNode(serverOptions)];
  return { client, server, peer: await client.dial(server) };
}

test("with no listener a failure is a warning, and a flood of them is counted", async () => {
  const program = (listener) => `
    import { startNode } from "beamterms/distribution";
    const shared = { cookie: "c", epmd: false };
    const server = await startNode({ ...shared, name: "a@127.0.0.1", listen: {} });
    ${listener}
    server.serve("s", { cast(n) { throw new Error("cast " + n); } });
    const client = await startNode(shared);
    const remote = (await client.connect(server.name, server)).server("s");
    for (let n = 1; n <= 25; n++) remote.cast(n);
    await client.close();
    await server.close();`;
  const run = async (code) =>
    (
      await promisify(execFile)(process.execPath, ["--input-type=module", "-e", code], {
        cwd: root,
      })
    ).stderr;
  const printed = await run(program(""));
  expect(
    printed.match(/\[handler_failed\] .*cast in the server :s failed: cast \d+/g),
  ).toHaveLength(10);
  expect(printed).toMatch(/15 more failures .* cast 25/);
  expect(await run(program('server.on("error", () => {});'))).toBe("");
});

test.each(Object.keys(AWKWARD_THROWS))(
  "a handler that throws %s fails only its call",
  async (name) => {
    const { server, peer } = await pair();
    const fail = () => {
      throw AWKWARD_THROWS[name]();
    };
    server.expose("m", { fail, later: async () => fail() });
    server.serve("now", { call: fail });
    server.serve("later", { call: async () => fail() });
    const calls = [peer.call(":m.fail"), peer.call(":m.later")];
    calls.push(peer.server("now").call(1), peer.server("later").call(1));
    for (const error of await Promise.all(calls.map(rejection)))
      expect(error.code).toBe("beam_raised");
    expect([codesOf(server), server.downs]).toEqual([Array(4).fill("handler_failed"), []]);
  },
);

test("for await reports each message that it cannot read, and goes on", async () => {
  const node = await testNode();
  const inbox = node.mailbox({ name: "inbox", schema: s.integer });
  const peer = await MockPeer.dial(node);
  peer.write(prefixed(4, frameBody(toName("inbox")), [131, 109, 0]));
  for (let i = 0; i < 20_000; i++) peer.send(toName("inbox"), "no integer");
  peer.send(toName("inbox"), 7);
  for await (const message of inbox) {
    expect(message).toBe(7);
    break;
  }
  expect(codesOf(node)).toEqual(["truncated", ...Array(20_000).fill("schema_mismatch")]);
});

test("a cast to an exposed function that cannot run is reported", async () => {
  const node = await testNode({ maxBytes: 1000 });
  node.expose("m", { f() {} });
  const peer = await MockPeer.dial(node);
  const request = tuple(29, mockRef(1), mockPid, mockPid, erl`{erpc, execute_cast, 3}`, []);
  peer.send(request, erl`[m, missing, []]`);
  peer.send(request, [atom("m"), atom("f"), ["x".repeat(2000)]]);
  await expect
    .poll(() => node.errors)
    .toMatchObject([
      { message: expect.stringContaining(":m.missing failed: no such function") },
      { message: expect.stringContaining("maxBytes") },
    ]);
});

test("a call leaves no listener on its signal, and many at once share one", async () => {
  const { server, peer } = await pair();
  server.expose("m", { f: () => 1 });
  const { signal } = new AbortController();
  const calls = Array.from({ length: 20 }, () => peer.call(":m.f", [], { signal }));
  expect(getEventListeners(signal, "abort")).toHaveLength(1);
  await Promise.all(calls);
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

describe("the atoms that a node makes from strings", () => {
  const remote = (schema) => s.remote(":m.f", [schema], s.term);

  test.each([
    ["an argument", s.atom(), (name) => name],
    ["a field", s.object({ a: s.nullable(s.atom()) }), (name) => ({ a: name })],
    ["a record's key", s.record(s.atom(), s.integer), (name) => ({ [name]: 1 })],
    ["a union's member", s.list(s.union(s.integer, s.atom())), (name) => [1, name, name]],
  ])("are bounded as %s, and those that it has made still go", async (_, schema, valueFor) => {
    const { server, peer } = await pair({ maxNewAtoms: 2 });
    const calls = [];
    server.expose("m", { f: (term) => calls.push(term) });
    const call = (name) => remote(schema)(peer, valueFor(name));
    for (const name of ["a", "b", "a"]) await call(name);
    // The second try meets the writer's memory of the atom before.
    for (const error of [await rejection(call("secret")), await rejection(call("secret"))]) {
      expect(error).toMatchObject({
        code: "too_many_atoms",
        message: expect.stringMatching(/maxNewAtoms$/),
      });
      expect(error.message).not.toContain("secret");
    }
    expect([await call("b"), calls.length]).toEqual([4, 4]);
  });

  test("are 10,000 by default, and a call that is refused uses up none", async () => {
    const { server, peer } = await pair();
    server.expose("m", { f: (list) => list.length });
    const call = (count) =>
      remote(s.list(s.atom()))(
        peer,
        Array.from({ length: count }, (_, i) => `${count}_${i}`),
      );
    expect((await rejection(call(10_001))).code).toBe("too_many_atoms");
    expect(await call(10_000)).toBe(10_000);
  });

  test("count a typed function's results, and the names of processes", async () => {
    const { server, peer } = await pair({}, { maxNewAtoms: 1 });
    const toAtom = s.remote(":m.to_atom", [s.string], s.atom());
    server.implement("m", { toAtom }, { toAtom: (text) => text });
    expect(await toAtom(peer, "one")).toBe("one");
    expect((await rejection(toAtom(peer, "two"))).message).toContain("maxNewAtoms");
    const sending = server.mailbox().send({ name: "two", node: server.name }, 1);
    expect((await rejection(sending)).code).toBe("too_many_atoms");
  });
});

test("the diagnostics channels tell of calls and connections, with no argument or result", async () => {
  const seen = [];
  for (const name of ["call:start", "call:end", "connection"]) {
    const listener = (message) => seen.push([name, { ...message }]);
    subscribe(`beamterms:${name}`, listener);
    onTestFinished(() => void unsubscribe(`beamterms:${name}`, listener));
  }
  const { client, server, peer } = await pair();
  server.expose("m", { f: (text) => text });
  await peer.call(":m.f", ["secret"]);
  await rejection(peer.server("nobody").call("secret"));
  await rejection(client.connect("gone@127.0.0.1", { port: await freePort() }));
  await client.close();
  const [node, duration] = [server.name, expect.any(Number)];
  const [toFunction, toServer] = [
    { kind: "function", name: ":m.f", peer: node },
    { kind: "server", name: "nobody", peer: node },
  ];
  expect(seen.filter(([, message]) => message.node !== client.name)).toEqual([
    ["connection", { node, state: "up" }],
    ["call:start", toFunction],
    ["call:end", { ...toFunction, node, duration }],
    ["call:start", toServer],
    ["call:end", { ...toServer, node, duration, code: "beam_raised" }],
    ["connection", { node: "gone@127.0.0.1", state: "failed", code: "unreachable" }],
    ["connection", { node, state: "down", code: "no_connection" }],
  ]);
  expect(inspect(seen, { depth: null, showHidden: true })).not.toContain("secret");
});
