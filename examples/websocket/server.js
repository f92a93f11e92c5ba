// Serves the page, and sends it an order that Elixir wrote: node examples/websocket/server.js
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { decode, inspect } from "beamterms";
import { buildSync } from "esbuild";
import { WebSocketServer } from "ws";

const here = (file) => fileURLToPath(new URL(file, import.meta.url));
const bundle = buildSync({
  entryPoints: [here("page.js")],
  bundle: true,
  format: "esm",
  write: false,
  logLevel: "error",
});

const server = createServer((request, response) => {
  const isScript = request.url === "/page.js";
  response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
  response.setHeader("content-security-policy", "script-src 'self'");
  response.end(isScript ? bundle.outputFiles[0].contents : readFileSync(here("index.html")));
});

new WebSocketServer({ server }).on("connection", (socket) => {
  socket.on("message", (data) => console.log(inspect(decode(data))));
  socket.send(readFileSync(here("../data/order.etf")));
});

server.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
