// Who is logged in to an application made by `mix phx.gen.auth Accounts User users`.
import { isBinary, toBytes } from "beamterms";
import { plugCookie, plugSession } from "beamterms/phoenix";
import { query, type User } from "./database.js";

// From lib/demo_web/endpoint.ex and lib/demo_web/user_auth.ex.
const SESSION_COOKIE = "_demo_key";
const SIGNING_SALT = "Xk3vT9qe";
const REMEMBER_ME_COOKIE = "_demo_web_user_remember_me";

const USER_BY_TOKEN = `
  SELECT users.id, users.email
  FROM users_tokens JOIN users ON users.id = users_tokens.user_id
  WHERE token = $1 AND context = 'session'
    AND users_tokens.inserted_at > (now() AT TIME ZONE 'utc') - interval '14 days'`;

export function userFinder(secretKeyBase: string) {
  const session = plugSession({ secretKeyBase, signingSalt: SIGNING_SALT });
  const rememberMe = plugCookie({ secretKeyBase, name: REMEMBER_ME_COOKIE });

  return async (cookies: string | null | undefined): Promise<User | undefined> => {
    const current = session.read(cookieIn(cookies, SESSION_COOKIE));
    let token = current.ok ? current.value.get("user_token") : null;
    if (token === null) {
      const remembered = rememberMe.read(cookieIn(cookies, REMEMBER_ME_COOKIE));
      if (remembered.ok) token = remembered.value;
    }
    if (!isBinary(token)) return undefined;
    const { rows } = await query(USER_BY_TOKEN, [toBytes(token)]);
    return rows[0];
  };
}

/** As in Plug, the first cookie of that name wins, and nothing is unquoted or unescaped. */
function cookieIn(header: string | null | undefined, name: string): string | undefined {
  const cookies = (header ?? "").split(";").map((cookie) => cookie.trim());
  return cookies.find((cookie) => cookie.startsWith(`${name}=`))?.slice(name.length + 1);
}
