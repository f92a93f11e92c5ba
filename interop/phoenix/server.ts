// Serves the endpoint of examples/channels on 127.0.0.1, over WebSocket and long polling. Frames go
// through priv/etf_serializer.ex on a real BEAM, and stand_in.ex plays Phoenix.
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { atom, toBytes, toText } from "beamterms";
import { startBeam } from "beamterms/testing";
import { WebSocketServer } from "ws";
import { root } from "../../test/support/examples.js";

const SOURCES = [
  "interop/phoenix/stand_in.ex",
  "priv/etf_serializer.ex",
  "examples/channels/shop_web.ex",
];
const ENDPOINT = atom("Elixir.ShopWeb.Endpoint");

export async function startPhoenix() {
  let output = "";
  const beam = await startBeam({
    require: SOURCES.map((file) => join(root, file)),
    timeout: 60_000,
    onOutput: (printed) => {
      output += printed;
    },
  });
  const queryOf = (request) => new URL(request.url, "http://127.0.0.1").searchParams;
  const negotiate = (transport, request) =>
    beam.call("StandIn.negotiate", [ENDPOINT, atom(transport), queryOf(request).get("vsn")]);

  /** Text frames as strings, and binary ones as bytes. */
  async function answer(serializer, frame) {
    const opcode = atom(typeof frame === "string" ? "text" : "binary");
    const frames = await beam.call("StandIn.answer", [ENDPOINT, serializer, frame, opcode]);
    return frames.map(({ elements: [kind, data] }) =>
      kind === atom("text") ? toText(data) : toBytes(data),
    );
  }

  // A session of long polling is the frames that wait for it, and a way to wake its poll.
  const sessions = [];
  async function longPoll(request) {
    const token = queryOf(request).get("token");
    const session = sessions[token];
    if (session === undefined) {
      const serializer = await negotiate("longpoll", request);
      return { status: 410, token: String(sessions.push({ serializer, waiting: [] }) - 1) };
    }
    if (request.method === "POST") {
      for (const line of (await text(request)).split("\n")) {
        const frame = line.startsWith("[") ? line : Buffer.from(line, "base64");
        session.waiting.push(...(await answer(session.serializer, frame)));
      }
      session.wake?.();
      return { status: 200 };
    }
    while (session.waiting.length === 0) await new Promise((wake) => (session.wake = wake));
    const messages = session.waiting.splice(0);
    // Phoenix fails on bytes too, when it puts them in JSON.
    const isText = messages.every((message) => typeof message === "string");
    return isText ? { status: 200, token, messages } : { status: 500 };
  }

  const server = createServer(async (request, response) => {
    response.end(JSON.stringify(await longPoll(request)));
  });
  const sockets = new WebSocketServer({ server }).on("connection", (socket, request) => {
    const serializer = negotiate("websocket", request);
    socket.on("message", async (data, isBinary) => {
      try {
        const frames = await answer(await serializer, isBinary ? data : String(data));
        for (const frame of frames) socket.send(frame);
      } catch {
        socket.close(1011);
      }
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    beam,
    url: `ws://127.0.0.1:${server.address().port}/socket`,
    /** What the compiler and the VM have printed. */
    output: () => output,
    async stop() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
      await beam.stop();
    },
  };
}
