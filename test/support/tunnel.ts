import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/**
 * Forwards a port of 127.0.0.1 to another, for the length of the test. As a real tunnel does, it
 * accepts a socket before it knows that the other end is up. `cut` ends its connections.
 */
export async function tunnelTo(port: number) {
  const sockets = new Set();
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ port, host: "127.0.0.1", noDelay: true });
    const end = () => [near, far].map((socket) => sockets.delete(socket) && socket.destroy());
    for (const socket of [near, far]) sockets.add(socket.on("error", end).on("close", end));
    near.pipe(far).pipe(near);
  }).listen(0, "127.0.0.1");
  const cut = () => [...sockets].map((socket) => socket.destroy());
  onTestFinished(() => void [cut(), server.close()]);
  await once(server, "listening");
  return { port: server.address().port, cut };
}
