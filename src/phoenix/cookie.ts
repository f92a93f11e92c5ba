import { ArgumentError } from "../base/errors.js";
import { fittingCookie } from "./cookie-size.js";
import type { SignOptions, VerifyOptions } from "./envelope.js";
import type { TokenResult } from "./result.js";
import { phoenixToken } from "./token.js";

/** Which cookie to read and write, and its secret. */
export interface PlugCookieOptions {
  /** The endpoint's `secret_key_base`, of at least 20 bytes. It must never reach a browser. */
  readonly secretKeyBase: string | Uint8Array;
  /**
   * The cookie's name. The key is derived from the name, so a value is invalid under another name.
   */
  readonly name: string;
  /** `true` for Plug's `encrypt: true`. By default the cookie is signed, as by `sign: true`. */
  readonly encrypted?: boolean | undefined;
}

/** A signed or encrypted cookie. Both methods work with the cookie's value, not a whole header. */
export interface PlugCookie {
  /** Verifies a cookie and returns its data. A bad value never makes this method throw. */
  read(value: string | null | undefined, options?: VerifyOptions): TokenResult;
  /**
   * Returns a value for the cookie. Throws `EncodeError` if the cookie, with its name and Plug's
   * default attributes, would exceed Plug's limit of 4,096 bytes. Other attributes are not counted.
   */
  write(data: unknown, options?: SignOptions): string;
}

/**
 * Reads and writes a cookie of `Plug.Conn.put_resp_cookie` with `sign: true` or `encrypt: true`.
 *
 * @example
 * const theme = plugCookie({ secretKeyBase: "twenty bytes or more", name: "theme" });
 * theme.read(theme.write(atom("dark"), { maxAge: 3600 })); // => { ok: true, value: atom("dark") }
 * theme.read(undefined); // => { ok: false, error: "missing" }
 */
export function plugCookie(options: PlugCookieOptions): PlugCookie {
  const { secretKeyBase, name, encrypted = false } = options ?? {};
  if (typeof name !== "string" || name === "") {
    throw new ArgumentError("name is missing; it must be the cookie's name, as a string");
  }
  if (typeof encrypted !== "boolean") throw new ArgumentError("encrypted must be true or false");
  const tokens = phoenixToken({ secretKeyBase, salt: `${name}_cookie` });
  const write = encrypted ? tokens.encrypt : tokens.sign;
  return {
    read: encrypted ? tokens.decrypt : tokens.verify,
    write: (data, given) => fittingCookie(name, write(data, given), given?.maxAge),
  };
}
