// Stands in for a client of the application's database, such as `pool.query` of the package `pg`.
// It ignores the SQL, and knows one session.

export interface User {
  id: string;
  email: string;
}

const KNOWN_TOKEN = "Suz1QjSiYc0M2lAwMWH4dFORBcAkVWZCiZbQ1vdMP+M=";

export async function query(_sql: string, [token]: [Uint8Array]): Promise<{ rows: User[] }> {
  const isKnown = btoa(String.fromCharCode(...token)) === KNOWN_TOKEN;
  return { rows: isKnown ? [{ id: "7", email: "zoe@example.com" }] : [] };
}
