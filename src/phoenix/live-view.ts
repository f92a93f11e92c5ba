import { equalBytes } from "@noble/ciphers/utils.js";
import { isMap, isTuple } from "../terms/guards.js";
import type { TermMap } from "../terms/map/term-map.js";
import { binaryOption, deriveKey, MIN_TOKEN_SECRET_BYTES, secretOption } from "./crypto/keys.js";
import { Verifier } from "./crypto/verifier.js";
import { readEnvelope, type VerifyOptions } from "./envelope.js";
import { refused, type TokenResult } from "./result.js";

/** The secrets that LiveView signs with, and the clock by which to judge a token. */
export interface LiveViewTokenOptions extends Omit<VerifyOptions, "maxAge"> {
  /** The endpoint's `secret_key_base`. It must never reach a browser. */
  readonly secretKeyBase: string | Uint8Array;
  /**
   * The endpoint's `live_view: [signing_salt: …]`, in `config/config.exs`. It is not the session's
   * salt.
   */
  readonly signingSalt: string | Uint8Array;
}

/** LiveView reads its tokens with a max age of two weeks, although they carry one of a day. */
const MAX_AGE = 1_209_600;
/** The data is `{version, map}`, and LiveView calls any other version outdated. */
const TOKEN_VERSION = 6;

/**
 * Verifies the token that Phoenix LiveView puts in a page's `data-phx-session` or
 * `data-phx-static`, and returns its map. The map's `session` holds only the values that the router
 * or `live_render` passed. A bad token never makes this function throw.
 *
 * As in LiveView 1.1 and 1.2, a token lasts two weeks. A token in another version of the format,
 * such as that of LiveView 1.0.0, is invalid.
 *
 * @example
 * const options = { secretKeyBase: "twenty bytes or more", signingSalt: "Hq8sLw2d" };
 * verifyLiveViewToken("", options); // => { ok: false, error: "invalid" }
 */
export function verifyLiveViewToken(
  token: string | null | undefined,
  options: LiveViewTokenOptions,
): TokenResult<TermMap> {
  const verifier = verifierFor(
    secretOption(options?.secretKeyBase, MIN_TOKEN_SECRET_BYTES),
    binaryOption(options.signingSalt, "signingSalt"),
  );
  const { now, clockTolerance } = options;
  const read = readEnvelope(token, verifier, { maxAge: MAX_AGE, now, clockTolerance });
  if (!read.ok) return read;
  const [version, value, ...more] = isTuple(read.value) ? read.value.elements : [];
  const isCurrent = version === TOKEN_VERSION && isMap(value) && more.length === 0;
  return isCurrent ? { ok: true, value } : refused("invalid");
}

/** The last key that was derived, since deriving takes a hundred times as long as verifying. */
let last: { secret: Uint8Array; salt: Uint8Array; verifier: Verifier } | undefined;

function verifierFor(secret: Uint8Array, salt: Uint8Array): Verifier {
  if (last === undefined || !equalBytes(last.secret, secret) || !equalBytes(last.salt, salt)) {
    const verifier = new Verifier(deriveKey(secret, salt));
    // Copies, because the caller may change its arrays.
    last = { secret: Uint8Array.from(secret), salt: Uint8Array.from(salt), verifier };
  }
  return last.verifier;
}
