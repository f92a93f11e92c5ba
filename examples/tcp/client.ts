// Reads a struct from server.exs and edits it: npx tsx examples/tcp/client.ts PORT
import { connect } from "node:net";
import { decodeStream } from "beamterms";
import * as s from "beamterms/schema";

const User = s.struct("MyApp.User", {
  name: s.string,
  role: s.atom("admin", "member"),
  inserted_at: s.dateTime(),
});
const Request = s.union(s.tagged("get"), s.tagged("put", { user: User }));
const Reply = s.result(User, s.atom());

const socket = connect(Number(process.argv[2]), "127.0.0.1");
const replies = decodeStream(socket, { packet: 4 });

async function call(request: s.Infer<typeof Request>): Promise<s.Infer<typeof User>> {
  socket.write(Request.encode(request, { packet: 4 }));
  const next = await replies.next();
  if (next.done) throw new Error("the server closed the connection");
  const reply = Reply.fromTerm(next.value);
  if (!reply.ok) throw new Error(reply.error);
  return reply.value;
}

const user = await call({ tag: "get" });
const saved = await call({ tag: "put", user: { ...user, role: "admin" } });
console.log(JSON.stringify(saved));
await replies.return();
