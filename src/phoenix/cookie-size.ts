import { EncodeError } from "../base/errors.js";
import { encodeUtf8 } from "../base/utf8.js";

/** Plug raises when a `Set-Cookie` header's value is longer, and browsers may drop such a cookie. */
const MAX_COOKIE_BYTES = 4096;
/** Any date has this length. */
const EXPIRES = "Thu, 01 Jan 1970 00:00:00 GMT";

/** Returns `value`, or throws if Plug could not send it with its default attributes. */
export function fittingCookie(name: string, value: string, maxAge?: number): string {
  const expiry = Number.isFinite(maxAge) ? `; expires=${EXPIRES}; max-age=${maxAge}` : "";
  const size = encodeUtf8(`${name}=; path=/${expiry}; HttpOnly`).length + value.length;
  if (size <= MAX_COOKIE_BYTES) return value;
  throw new EncodeError(
    "too_large",
    `the cookie takes at least ${size} bytes with its name and attributes, and Plug's limit is ` +
      `${MAX_COOKIE_BYTES}; keep the data on the server, and its id in the cookie`,
  );
}
