// Plug.CSRFProtection. The session holds a token of 24 characters, and a request shows that it
// knows it in one of two forms:
//
//   masked       base64url of the token XOR a random mask, and then the mask
//   host-bound   24 random characters and a host, signed with a key whose salt is the token

import { equalBytes } from "@noble/ciphers/utils.js";
import { ArgumentError } from "../base/errors.js";
import { binaryBytes, decodeUtf8, encodeUtf8 } from "../base/utf8.js";
import { isBinary } from "../terms/guards.js";
import type { Term } from "../terms/term.js";
import { base64url } from "./base64.js";
import { HS256 } from "./crypto/headers.js";
import { deriveKey, MIN_TOKEN_SECRET_BYTES, randomBytes, secretOption } from "./crypto/keys.js";
import { Verifier } from "./crypto/verifier.js";
import { MAX_TOKEN_LENGTH } from "./payload.js";

/**
 * The options for tokens that are bound to a host, which `get_csrf_token_for` returns for a URL
 * that has a host. Without these options, such a token is rejected. As in Plug, each check of such
 * a token derives a key, which is slow.
 */
export interface CsrfOptions {
  /** The endpoint's `secret_key_base`. It must never reach a browser. */
  readonly secretKeyBase?: string | Uint8Array | undefined;
  /** The host that the request was sent to, without its port. */
  readonly host?: string | undefined;
  /** Other hosts that a token may be bound to. A host with a leading dot allows its subdomains. */
  readonly allowHosts?: readonly string[] | undefined;
}

/** The length of the session's token, of a mask, and of what precedes a signed host. */
const TOKEN_BYTES = 24;
/** A mask is this many random bytes in base64url. */
const RANDOM_BYTES = 18;
/** The length of `TOKEN_BYTES` in base64url. */
const MASKED_BYTES = 32;

/**
 * Masks the session's `"_csrf_token"`, for a form's field `_csrf_token` or the header
 * `x-csrf-token`. Each call returns a different string. Throws `ArgumentError` if the session has
 * no token.
 *
 * @example
 * const inSession = "5NsT2gGb-pssa9yw9gPXrENx";
 * verifyCsrfToken(inSession, maskCsrfToken(inSession)); // => true
 * verifyCsrfToken(inSession, inSession); // => false
 */
export function maskCsrfToken(sessionToken: Term | undefined): string {
  const secret = sessionBytes(sessionToken);
  if (secret === undefined) {
    throw new ArgumentError(
      `expected the session's "_csrf_token", which has ${TOKEN_BYTES} characters; ` +
        "a session gets one when Phoenix first renders a page with a token",
    );
  }
  const mask = base64url.encode(randomBytes(RANDOM_BYTES));
  return base64url.encode(xor(secret, encodeUtf8(mask))) + mask;
}

/**
 * Whether a request's `token` belongs to the session whose `"_csrf_token"` is `sessionToken`.
 * Returns `false` if either token is missing or malformed.
 */
export function verifyCsrfToken(
  sessionToken: Term | undefined,
  token: string | null | undefined,
  options?: CsrfOptions,
): boolean {
  const hosts = hostRules(options ?? {});
  const secret = sessionBytes(sessionToken);
  if (secret === undefined || typeof token !== "string") return false;
  if (token.length > MAX_TOKEN_LENGTH) return false;
  if (!token.startsWith(`${HS256}.`)) return isMaskOf(secret, encodeUtf8(token));
  if (hosts === undefined) return false;
  const message = new Verifier(deriveKey(hosts.secretKeyBase, secret)).open(token);
  if (message === undefined || message.length < TOKEN_BYTES) return false;
  const host = decodeUtf8(message.subarray(TOKEN_BYTES));
  return host !== undefined && hosts.allows(host);
}

function sessionBytes(sessionToken: unknown): Uint8Array | undefined {
  const bytes = isBinary(sessionToken) ? binaryBytes(sessionToken) : undefined;
  return bytes?.length === TOKEN_BYTES ? bytes : undefined;
}

function isMaskOf(secret: Uint8Array, token: Uint8Array): boolean {
  if (token.length !== MASKED_BYTES + TOKEN_BYTES) return false;
  const masked = base64url.decode(token.subarray(0, MASKED_BYTES));
  return masked !== undefined && equalBytes(masked, xor(secret, token.subarray(MASKED_BYTES)));
}

function xor(bytes: Uint8Array, mask: Uint8Array): Uint8Array {
  return Uint8Array.from(bytes, (byte, i) => byte ^ mask[i]!);
}

interface HostRules {
  readonly secretKeyBase: Uint8Array;
  allows(host: string): boolean;
}

/** `undefined` if the options allow no host-bound token. */
function hostRules({ secretKeyBase, host, allowHosts = [] }: CsrfOptions): HostRules | undefined {
  if (host !== undefined && typeof host !== "string") {
    throw new ArgumentError("host must be a string");
  }
  if (!Array.isArray(allowHosts) || allowHosts.some((allowed) => typeof allowed !== "string")) {
    throw new ArgumentError("allowHosts must be an array of strings");
  }
  if (secretKeyBase === undefined && host === undefined && allowHosts.length === 0) {
    return undefined;
  }
  return {
    secretKeyBase: secretOption(secretKeyBase, MIN_TOKEN_SECRET_BYTES),
    allows: (signed) =>
      signed === host ||
      allowHosts.some((each) => (each.startsWith(".") ? signed.endsWith(each) : signed === each)),
  };
}
