// Finds a token or a cookie of Phoenix in pasted text. The command has no keys, so it can show a
// signed one's payload, but never whether it is authentic.

import { BeamTermsError } from "../../base/errors.js";
import { decodeUtf8 } from "../../base/utf8.js";
import { A128GCM, HS256, HS384, HS512, XCP } from "../../phoenix/crypto/headers.js";
import type { Term } from "../../terms/term.js";
import type { CommonOptions } from "../options.js";

export const NOT_VERIFIED =
  "this is the payload of a signed token or cookie. It is not verified: anyone could have made it";

/** A header and the payload after it, which a terminal or a mail program may have wrapped. */
const SIGNED = `(?:${HS256}|${HS384}|${HS512})\\.([\\w\\s-]*)`;
/** The shortest has 54 characters after its header. Fewer will do, but not those of `XCP.bin`. */
const ENCRYPTED = `(?:${XCP}|${A128GCM})\\.[\\w-]{20}`;
const TOKEN = new RegExp(`${SIGNED}|${ENCRYPTED}`, "g");

/**
 * The payload of the one token in `text`, or `undefined` if it has none. Text around it is ignored,
 * so that a `Cookie` header, a URL or an HTML attribute can be pasted whole. Throws if there are
 * several tokens, or an encrypted one.
 */
export function signedPayloadIn(text: string): Uint8Array | undefined {
  const [first, second] = text.matchAll(TOKEN);
  if (first === undefined) return undefined;
  if (second !== undefined) {
    const message = "the input holds more than one token or cookie; give one at a time";
    throw new BeamTermsError("ambiguous", message);
  }
  const [, payload] = first;
  if (payload !== undefined) return Buffer.from(payload.replace(/\s+/g, ""), "base64url");
  throw new BeamTermsError(
    "key_needed",
    "this is an encrypted token or cookie, so a key is needed to read it; " +
      "beamterms/phoenix decrypts it, given the application's secret_key_base and salt",
  );
}

const OPENING_BRACE = 0x7b;

/** The map in a session that a JSON serializer wrote, or `undefined` for another payload. */
export async function jsonSession(
  payload: Uint8Array,
  options: CommonOptions,
): Promise<Term | undefined> {
  const text = payload[0] === OPENING_BRACE ? decodeUtf8(payload) : undefined;
  if (text === undefined) return undefined;
  const { readSessionJson } = await import("./json-lines.js");
  return readSessionJson(text, options);
}
