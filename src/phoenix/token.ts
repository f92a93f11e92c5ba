import { Encryptor } from "./crypto/encryptor.js";
import {
  binaryOption,
  deriveKey,
  type KeyOptions,
  MIN_TOKEN_SECRET_BYTES,
  secretOption,
} from "./crypto/keys.js";
import { Verifier } from "./crypto/verifier.js";
import { readEnvelope, type SignOptions, type VerifyOptions, writeEnvelope } from "./envelope.js";
import type { TokenResult } from "./result.js";

/** The inputs from which the tokens' key is derived. Each must match the Phoenix application's. */
export interface PhoenixTokenOptions extends KeyOptions {
  /** The endpoint's `secret_key_base`, of at least 20 bytes. It must never reach a browser. */
  readonly secretKeyBase: string | Uint8Array;
  /** The second argument of `Phoenix.Token.sign` or `encrypt`, such as `"user auth"`. */
  readonly salt: string | Uint8Array;
}

/**
 * `Phoenix.Token` for one secret and one salt. `data` is a term, or any value that `fromJS` takes.
 */
export interface PhoenixToken {
  /** Returns a token that anyone can read, but that nobody can change without the secret. */
  sign(data: unknown, options?: SignOptions): string;
  /** Verifies a signed token and returns its data. A bad token never makes this method throw. */
  verify(token: string | null | undefined, options?: VerifyOptions): TokenResult;
  /**
   * Returns a token that nobody can read or change without the secret. The key must be 32 bytes.
   */
  encrypt(data: unknown, options?: SignOptions): string;
  /** Decrypts a token and returns its data. A bad token never makes this method throw. */
  decrypt(token: string | null | undefined, options?: VerifyOptions): TokenResult;
}

/**
 * Reads and writes the signed or encrypted tokens of `Phoenix.Token`, which carry data for a
 * limited time. Deriving the key is slow, so keep the returned object. Throws `ArgumentError` for a
 * short secret or a missing salt.
 *
 * @example
 * const tokens = phoenixToken({ secretKeyBase: "twenty bytes or more", salt: "user auth" });
 * tokens.verify(tokens.sign(42, { maxAge: 600 })); // => { ok: true, value: 42 }
 * tokens.verify("SFMyNTY.forged.token"); // => { ok: false, error: "invalid" }
 */
export function phoenixToken(options: PhoenixTokenOptions): PhoenixToken {
  const secret = secretOption(options?.secretKeyBase, MIN_TOKEN_SECRET_BYTES);
  const key = deriveKey(secret, binaryOption(options.salt, "salt"), options);
  // The key stays in these functions' closure, where logging the object cannot show it.
  const [verifier, encryptor] = [new Verifier(key), new Encryptor(key)];
  return {
    sign: (data, given) => writeEnvelope(data, verifier, given),
    verify: (token, given) => readEnvelope(token, verifier, given),
    encrypt: (data, given) => writeEnvelope(data, encryptor, given),
    decrypt: (token, given) => readEnvelope(token, encryptor, given),
  };
}
