// Plug.Crypto.KeyGenerator: a key is PBKDF2 of the application's secret and a salt.
// No message here shows what it was given, since a misplaced argument may be the secret.

import { sha1 } from "@noble/hashes/legacy.js";
import { pbkdf2 } from "@noble/hashes/pbkdf2.js";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2.js";
import { ArgumentError } from "../../base/errors.js";
import { binaryBytes } from "../../base/utf8.js";
import { isBinary } from "../../terms/guards.js";

/** How a key is derived. A token does not record these options, so they must match Elixir's. */
export interface KeyOptions {
  /** The rounds of PBKDF2. The default is 1000. */
  readonly keyIterations?: number | undefined;
  /**
   * The key's size in bytes. The default is 32. Signing takes any size, but encrypting throws
   * unless the size is 32. Only AES-GCM tokens can be decrypted with a size of 16 or 24.
   */
  readonly keyLength?: number | undefined;
  /** The hash of PBKDF2. The default is `"sha256"`, and `"sha"` is SHA-1. */
  readonly keyDigest?: "sha" | "sha224" | "sha256" | "sha384" | "sha512" | undefined;
}

const DEFAULT_ITERATIONS = 1000;
const DEFAULT_KEY_BYTES = 32;
const DIGESTS = { sha: sha1, sha224, sha256, sha384, sha512 };

/** The shortest secrets that Phoenix.Token and Plug's cookie store take. */
export const MIN_TOKEN_SECRET_BYTES = 20;
export const MIN_SESSION_SECRET_BYTES = 64;

export function deriveKey(secret: Uint8Array, salt: Uint8Array, options?: KeyOptions): Uint8Array {
  const digest = options?.keyDigest ?? "sha256";
  if (!Object.hasOwn(DIGESTS, digest)) {
    throw new ArgumentError(`keyDigest must be one of ${Object.keys(DIGESTS).join(", ")}`);
  }
  return pbkdf2(DIGESTS[digest], secret, salt, {
    c: positiveInteger(options?.keyIterations ?? DEFAULT_ITERATIONS, "keyIterations"),
    dkLen: positiveInteger(options?.keyLength ?? DEFAULT_KEY_BYTES, "keyLength"),
  });
}

const MAX_COUNT = 0x7fff_ffff;

function positiveInteger(value: number, name: string): number {
  if (Number.isInteger(value) && value >= 1 && value <= MAX_COUNT) return value;
  throw new ArgumentError(`${name} must be an integer from 1 to ${MAX_COUNT}`);
}

/** The bytes of a secret, which must be at least `minBytes`. */
export function secretOption(
  secret: unknown,
  minBytes: number,
  name = "secretKeyBase",
): Uint8Array {
  const bytes = binaryOption(secret, name);
  if (bytes.length >= minBytes) return bytes;
  throw new ArgumentError(`${name} must have at least ${minBytes} bytes, and has ${bytes.length}`);
}

/** The bytes of an option that is required. A salt may be empty, as in Elixir. */
export function binaryOption(value: unknown, name: string): Uint8Array {
  if (isBinary(value)) return binaryBytes(value);
  if (value === undefined || value === null) throw new ArgumentError(`${name} is missing`);
  throw new ArgumentError(`${name} must be a string, not a value of type ${typeof value}`);
}

export function randomBytes(count: number): Uint8Array {
  return crypto.getRandomValues(new Uint8Array(count));
}
