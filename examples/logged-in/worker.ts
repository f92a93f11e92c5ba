// Greets whoever is logged in, from a Cloudflare Worker.
import { userFinder } from "./current-user.js";

let findUser: ReturnType<typeof userFinder> | undefined;

export default {
  async fetch(request: Request, env: { SECRET_KEY_BASE: string }): Promise<Response> {
    findUser ??= userFinder(env.SECRET_KEY_BASE);
    const user = await findUser(request.headers.get("cookie"));
    if (user === undefined) return new Response("Please log in", { status: 401 });
    return new Response(`Hello, ${user.email}`);
  },
};
