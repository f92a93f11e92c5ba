// A node that dials a BEAM, and another that both of them dial.
import { readFileSync } from "node:fs";
import { atom, tuple } from "beamterms";
import { startNode } from "beamterms/distribution";
import * as s from "beamterms/schema";

const tlsOf = (files) =>
  files &&
  Object.fromEntries(Object.entries(files).map(([key, file]) => [key, readFileSync(file)]));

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
    return [long.length, short, typed, refusal];
  } finally {
    await Promise.all([client.close(), server.close()]);
  }
}
