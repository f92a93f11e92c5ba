import { ArgumentError } from "../../base/errors.js";
import { MAX_ATOM_CHARACTERS } from "../../terms/atom.js";

/**
 * The bytes that a BEAM may have made of a cookie's text, the likeliest first. It drops a line end
 * from a cookie's file, but keeps one in `RELEASE_COOKIE`. It takes text that is not ASCII as Latin-1
 * under a UTF-8 locale, and as its UTF-8 bytes under any other. Most cookies have one spelling.
 */
export function cookieSpellings(cookie: string): Buffer[] {
  const given = typeof cookie === "string" ? cookie.replace(/^\ufeff/, "") : "";
  const trimmed = given.replace(/[ \r\n]+$/, "");
  if (trimmed === "") throw new ArgumentError("cookie must be a string that is not empty");
  if (trimmed.length > MAX_ATOM_CHARACTERS) {
    throw new ArgumentError(`cookie must be at most ${MAX_ATOM_CHARACTERS} characters`);
  }
  const encodings: BufferEncoding[] = [];
  if (!/[^\0-\xff]/.test(given)) encodings.push("latin1");
  if (/[^\0-\x7f]/.test(given)) encodings.push("utf8");
  const texts = [...new Set([trimmed, given.replace(/\r?\n$/, ""), given])];
  return texts.flatMap((text) => encodings.map((encoding) => Buffer.from(text, encoding)));
}
