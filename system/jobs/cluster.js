// A node that dials a BEAM, and another that both of them dial.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { atom, tuple } from "beamterms";
import { startNode } from "beamterms/distribution";
import * as s from "beamterms/schema";

const tlsOf = (files) =>
  files &&
  Object.fromEntries(Object.entries(files).map(([key, file]) => [key, readFileSync(file)]));

/** The codes of the calls whose connection is cut, at a moment when there is much to send. */
async function cutUnderTraffic(shared, server) {
  const sockets = [];
  let isStalled = false;
  const tunnel = createServer((near) => {
    const far = connect(server.port, "127.0.0.1");
    sockets.push(near, far);
    for (const socket of [near, far]) socket.on("error", () => {});
    near.on("data", (chunk) => (isStalled ? near.pause() : far.write(chunk)));
    far.on("data", (chunk) => near.write(chunk));
  });
  await once(tunnel.listen(0, "127.0.0.1"), "listening");
  const client = await startNode(shared);
  try {
    const peer = await client.connect(server.name, { port: tunnel.address().port });
    // An earlier handshake may have found the client's name in use.
    const near = sockets.at(-2);
    isStalled = true;
    const calls = [1, 2].map(() =>
      peer.server("twice").call("x".repeat(20_000_000), { timeout: 10_000 }),
    );
    setTimeout(() => near.end(), 100);
    return await Promise.all(calls.map((call) => call.catch((error) => error.code)));
  } finally {
    await client.close();
    for (const socket of sockets) socket.destroy();
    tunnel.close();
  }
}

export async function clusterJob({ beam, clientFiles, serverFiles, ...options }) {
  const shared = { ...options, tls: tlsOf(clientFiles), timeout: 30_000 };
  const name = `job${process.pid}@127.0.0.1`;
  const client = await startNode(shared);
  const server = await startNode({ ...shared, tls: tlsOf(serverFiles), name, listen: {} });
  try {
    server.serve("twice", { call: (text) => text + text });
    const peer = await client.connect(beam);
    const twice = tuple(atom("twice"), atom(server.name));
    const long = await peer.call(":gen_server.call", [twice, "é".repeat(2_000_000)]);
    const direct = await client.connect(name);
    const short = await direct.server("twice").call("a");
    const Items = s.list(s.object({ id: s.integer }));
    const reverse = s.remote(":lists.reverse", [Items], Items);
    const typed = await reverse(peer.with({ timeout: 20_000 }), [{ id: 1 }, { id: 2 }]);
    const stranger = await startNode({ ...shared, cookie: "wrong" });
    const refusal = await stranger.connect(beam).catch((error) => error.code);
    await stranger.close();
    const found = await client.cluster({ dns: "localhost", name: beam.split("@")[0] });
    const rows = [];
    for await (const row of found.stream(":lists.seq", [1, 1200])) rows.push(row);
    return [long.length, short, typed, refusal, rows.length, await cutUnderTraffic(shared, server)];
  } finally {
    await Promise.all([client.close(), server.close()]);
  }
}
