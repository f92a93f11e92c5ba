// Reads the rows of test/phoenix/tokens.jsonl, with nothing of Node, so that every runtime can.
import { decode, strictEqual } from "beamterms";
import {
  maskCsrfToken,
  phoenixToken,
  plugCookie,
  plugSession,
  verifyCsrfToken,
  verifyLiveViewToken,
} from "beamterms/phoenix";

const seconds = (maxAge) => (maxAge === "infinity" ? Number.POSITIVE_INFINITY : maxAge);

export const dataOf = (row) => decode(Uint8Array.from(atob(row.data), (c) => c.charCodeAt(0)));

/** `read` and `write` as the row's own reader and writer were set up. */
export function configured(row) {
  const { secretKeyBase, salt, options, writeOptions } = row;
  const now = new Date(row.nowMs);
  const reading = { maxAge: seconds(options.maxAge), now };
  const writing = { maxAge: seconds(writeOptions.maxAge), signedAt: new Date(row.signedAtMs) };
  const timed = (read, write) => ({
    read: (token) => read(token, reading),
    write: (data) => write(data, writing),
  });
  switch (row.kind) {
    case "token":
    case "encrypted-token": {
      const tokens = phoenixToken({ secretKeyBase, salt, ...options });
      if (row.kind === "token") return timed(tokens.verify, tokens.sign);
      return timed(tokens.decrypt, tokens.encrypt);
    }
    case "cookie": {
      const cookie = plugCookie({ secretKeyBase, name: row.cookieName, ...options });
      return timed(cookie.read, cookie.write);
    }
    case "session": {
      const { signingSalt, encryptionSalt } = row;
      return plugSession({ secretKeyBase, signingSalt, encryptionSalt, ...options });
    }
    case "live-view":
      return {
        read: (token) => verifyLiveViewToken(token, { secretKeyBase, signingSalt: salt, now }),
      };
    case "csrf": {
      const isValid = (token) =>
        verifyCsrfToken(row.sessionToken, token, { secretKeyBase, ...options });
      return { read: (token) => (isValid(token) ? { ok: true } : { ok: false, error: "invalid" }) };
    }
  }
}

function agrees(row) {
  const { read, write } = configured(row);
  const result = read(row.token);
  if (!result.ok || row.data === null) return (result.error ?? "ok") === row.outcome;
  if (row.outcome !== "ok" || !strictEqual(result.value, dataOf(row))) return false;
  if (write === undefined || (row.options.keyLength ?? 32) < 32) return true;
  const written = write(result.value);
  if (row.sameBytes && written !== row.token) return false;
  return strictEqual(read(written).value, result.value);
}

/** How many rows agree, the names of the others, and whether a new CSRF token is accepted. */
export function phoenixJob(rows) {
  const wrong = rows.filter((row) => !agrees(row)).map((row) => row.name);
  const { sessionToken } = rows.find((row) => row.kind === "csrf");
  const isAccepted = verifyCsrfToken(sessionToken, maskCsrfToken(sessionToken));
  return [rows.length - wrong.length, wrong, isAccepted];
}
