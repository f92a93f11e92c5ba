// Damaged handshakes and frames. The unit tests run a few of each, and the stress suite many.
import { atom, BeamTermsError, erl, ImproperList, tuple } from "beamterms";
import { ConnectError } from "beamterms/distribution";
import { arbitraryTerm } from "beamterms/testing";
import fc from "fast-check";
import { expect } from "vitest";
import { mutated } from "../../interop/mutations.js";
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

const damaged = (...messages) =>
  fc.oneof(
    { weight: 9, arbitrary: mutated(fc.constant(Buffer.concat(messages))) },
    { weight: 1, arbitrary: fc.uint8Array({ maxLength: 60 }) },
  );

/** A node with a server, and a check that a bystander's connection to it has gone on working. */
async function targetNode() {
  // A damaged pid can name any host. With no epmd and no fixed port, the node dials none of them.
  const [node, bystander] = [await testNode(), await testNode()];
  const server = node.serve("echo", { call: (request) => request, cast() {}, info() {} });
  node.expose("m", { f: (term) => term });
  const peer = await bystander.dial(node);
  async function expectUnharmed() {
    expect(await peer.server("echo").call(1)).toBe(1);
    expect(await peer.call(":m.f", [2])).toBe(2);
    expect(bystander.downs).toEqual([]);
    expect([...node.errors, ...node.downs].filter((it) => !(it instanceof BeamTermsError))).toEqual(
      [],
    );
  }
  return { node, server, expectUnharmed };
}

const codesOf = (errors) => [...new Set(errors.map(({ code }) => code))].sort();

/** A peer that does not know the cookie dials us. */
export async function fuzzDiallers(options) {
  const { node, expectUnharmed } = await targetNode();
  const ups = [];
  node.on("nodeup", (name) => ups.push(name));
  const hello = prefixed(4, frameBody(toName("echo"), 1));
  const property = fc.asyncProperty(damaged(says.name(), says.reply(0), hello), async (bytes) => {
    const peer = await MockPeer.open(node);
    peer.socket.end(bytes);
    await peer.closed;
  });
  await fc.assert(property, options);
  await expectUnharmed();
  expect(ups).toEqual([]);
  expect(codesOf(node.errors)).toEqual(expect.arrayContaining(["bad_handshake", "wrong_cookie"]));
}

/** We dial a peer, or an epmd, that does not know the cookie. */
export async function fuzzAcceptors(options) {
  let answer: Uint8Array;
  const port = await MockPeer.listen(({ socket }) => socket.once("data", () => socket.end(answer)));
  const node = await testNode({ listen: undefined, epmd: { port }, connectTimeout: 200 });
  const errors = [];
  const refuses = (route) => async (bytes) => {
    answer = bytes;
    const error = await node.connect(MOCK, route).catch((error) => error);
    expect(error).toBeInstanceOf(ConnectError);
    errors.push(error);
  };
  // An answer of success could send the node to any port, so the epmd's are all failures.
  const fromEpmd = fc
    .uint8Array({ maxLength: 4 })
    .filter(([tag, result]) => tag !== 119 || result !== 0);
  await fc.assert(fc.asyncProperty(fromEpmd, refuses({})), { ...options, numRuns: 50 });
  const handshake = damaged(says.status("ok"), says.challenge(), says.ack(0));
  await fc.assert(fc.asyncProperty(handshake, refuses({ port })), options);
  expect(codesOf(errors)).toEqual(
    expect.arrayContaining(["bad_handshake", "no_epmd", "wrong_cookie", "wrong_name"]),
  );
}

/** A peer that has proved the cookie sends damaged frames, and control messages with wrong parts. */
export async function fuzzFrames(options) {
  const { node, server, expectUnharmed } = await targetNode();
  const [from, to, ref] = [mockPid, server.pid, mockRef(1)];
  const call = (request) =>
    tuple(atom("$gen_call"), tuple(from, new ImproperList([atom("alias")], ref)), request);
  const valid = [
    [toName("echo"), call(1)],
    [toName("net_kernel"), call(erl`{is_auth, a}`)],
    [toName("rex"), erl`{${from}, {call, m, f, [1], user}}`],
    [toName("rex"), erl`{${from}, {sbcast, echo, 1}}`],
    [toName("rex"), call(erl`{block_call, m, f, [1], user}`)],
    [tuple(22, from, to), erl`{'$gen_cast', 1}`],
    [tuple(33, from, ref), 1],
    [tuple(1, from, to)],
    [tuple(35, 1, from, to)],
    [tuple(36, 1, from, to)],
    [tuple(19, from, to, ref)],
    [tuple(20, from, atom("echo"), ref)],
    [tuple(21, from, to, ref, 1)],
    [tuple(24, from, to), 1],
    [tuple(8, from, to, 1)],
    [
      erl`{29, ${ref}, ${from}, ${from}, {erpc, execute_call, 4}, [monitor, link]}`,
      erl`[1, m, f, [1]]`,
    ],
    [tuple(31, ref, to, 2, from)],
  ];
  const signal = fc.constantFrom(...valid);
  const part = fc.oneof(arbitraryTerm({ maxDepth: 2 }), fc.nat(40), fc.constantFrom(from, to, ref));
  const withWrongPart = fc
    .tuple(signal, fc.nat(6), part)
    .map(([[control, ...payload], place, part]) =>
      place < control.elements.length
        ? frameBody(tuple(...control.elements.with(place, part)), ...payload)
        : frameBody(control, part),
    );
  const body = fc.oneof(withWrongPart, mutated(signal.map((parts) => frameBody(...parts))));

  const seen = new Set();
  let peer = await MockPeer.dial(node);
  let probes = 1;
  const property = fc.asyncProperty(body, async (bytes) => {
    const probe = mockRef(++probes % 100_000);
    peer.write(prefixed(4, bytes), prefixed(4, frameBody(tuple(19, from, atom("nobody"), probe))));
    let answer = await peer.receive();
    while (answer && `${answer[0].elements[3]}` !== `${probe}`) answer = await peer.receive();
    seen.add(answer ? "went on" : "dropped");
    if (!answer) peer = await MockPeer.dial(node);
  });
  await fc.assert(property, options);
  await expectUnharmed();
  expect([...seen].sort()).toEqual(["dropped", "went on"]);
  // A fault of our own would show as the message of some other error.
  const expected = /no control message|no payload|a frame starts with|at (byte|offset) \d/;
  expect(node.downs.map(({ message }) => message).filter((text) => !expected.test(text))).toEqual(
    [],
  );
}
