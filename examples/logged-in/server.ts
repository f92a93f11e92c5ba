// Greets whoever is logged in: SECRET_KEY_BASE=… npx tsx server.ts
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { userFinder } from "./current-user.js";

const findUser = userFinder(process.env.SECRET_KEY_BASE!);

const server = createServer(async (request, response) => {
  const user = await findUser(request.headers.cookie);
  response.writeHead(user ? 200 : 401).end(user ? `Hello, ${user.email}` : "Please log in");
});

server.listen(0, "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
