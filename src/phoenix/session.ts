import { ArgumentError, EncodeError } from "../base/errors.js";
import { encode } from "../etf/encode.js";
import { oneOf } from "../terms/arguments.js";
import { atomName } from "../terms/atom.js";
import { isAtom, isBinary, isMap } from "../terms/guards.js";
import { typeOf } from "../terms/kind.js";
import type { TermMap } from "../terms/map/term-map.js";
import { keyStep } from "../terms/paths.js";
import type { Term } from "../terms/term.js";
import { fittingCookie } from "./cookie-size.js";
import { DECRYPTING_KEY_BYTES, Encryptor } from "./crypto/encryptor.js";
import {
  binaryOption,
  deriveKey,
  type KeyOptions,
  MIN_SESSION_SECRET_BYTES,
  secretOption,
} from "./crypto/keys.js";
import type { Seal } from "./crypto/seal.js";
import { Verifier } from "./crypto/verifier.js";
import { parseJson, writeJson } from "./json.js";
import { parseEtf, readableTerm, readToken } from "./payload.js";
import { refused, type TokenResult } from "./result.js";

/** The secret and the salts of a session cookie, either current or in `rotatingOptions`. */
export interface SessionKeyOptions extends KeyOptions {
  /** The endpoint's `secret_key_base`, of at least 64 bytes. It must never reach a browser. */
  readonly secretKeyBase: string | Uint8Array;
  /** `signing_salt`, from the endpoint's `@session_options`. */
  readonly signingSalt: string | Uint8Array;
  /**
   * `encryption_salt`, if `@session_options` has it. The cookie is then encrypted, and a cookie
   * that is only signed is invalid.
   */
  readonly encryptionSalt?: string | Uint8Array | undefined;
}

/** The session's secret, salts and format. Each must match the Phoenix application's setting. */
export interface PlugSessionOptions extends SessionKeyOptions {
  /**
   * `"json"` if the session has a serializer such as `Jason`. The default is `"etf"`. Either way,
   * `read` returns terms. With `"json"`, writing a value that JSON cannot hold, such as a tuple,
   * throws. A decimal is written as Jason writes it: as text with no exponent, of at most 6,178
   * digits.
   */
  readonly serializer?: "etf" | "json" | undefined;
  /**
   * Earlier keys, which `read` tries in order after the current keys. As in Plug, an entry inherits
   * nothing, so give each entry its own secret, salts and key options.
   */
  readonly rotatingOptions?: readonly SessionKeyOptions[] | undefined;
}

/** A session cookie. Both methods work with the cookie's value, not a whole header. */
export interface PlugSession {
  /**
   * Returns the session's map. The error is never `"expired"`, because the cookie holds no time.
   */
  read(cookieValue: string | null | undefined): TokenResult<TermMap>;
  /**
   * Returns a value for the cookie, from a map or a plain object. Atom keys become strings, as in
   * `put_session`, and any other key that is not a string throws. Throws `EncodeError` if the
   * cookie would exceed Plug's limit of 4,096 bytes. That check cannot count the cookie's real
   * name, or attributes other than Plug's defaults.
   */
  write(data: unknown): string;
}

const SERIALIZERS = ["etf", "json"] as const;
/** The name of the session's cookie is not known here, so the least that it could take counts. */
const SHORTEST_NAME = "k";

/**
 * Reads and writes a Phoenix application's session cookie, as `Plug.Session` does with
 * `store: :cookie`. Deriving the keys is slow, so keep the returned object. Throws `ArgumentError`
 * for a short secret or a missing salt.
 *
 * @example
 * const session = plugSession({ secretKeyBase: "0123456789abcdef".repeat(4), signingSalt: "Xa1k" });
 * const read = session.read(session.write({ user_id: 7 }));
 * read.ok && read.value.get("user_id"); // => 7
 */
export function plugSession(options: PlugSessionOptions): PlugSession {
  const current = sealOf(options, "");
  const { rotatingOptions = [] } = options;
  if (!Array.isArray(rotatingOptions)) throw new ArgumentError("rotatingOptions must be an array");
  const seals = [
    current,
    ...rotatingOptions.map((old, i) => sealOf(old, `rotatingOptions[${i}].`)),
  ];
  const isJson = oneOf("serializer", options.serializer, SERIALIZERS) === "json";
  return {
    read(cookieValue) {
      const read = readToken(cookieValue, seals, isJson ? parseJson : parseEtf);
      if (!read.ok) return read;
      return isMap(read.value) ? { ok: true, value: read.value } : refused("invalid");
    },
    write(data) {
      const session = sessionOf(readableTerm(data));
      const payload = isJson ? writeJson(session) : encode(session);
      return fittingCookie(SHORTEST_NAME, current.close(payload));
    },
  };
}

/** `place` goes before an option's name in errors. */
function sealOf(options: SessionKeyOptions, place: string): Seal {
  const name = `${place}secretKeyBase`;
  const secret = secretOption(options?.secretKeyBase, MIN_SESSION_SECRET_BYTES, name);
  const keyFrom = (salt: "signingSalt" | "encryptionSalt"): Uint8Array =>
    deriveKey(secret, binaryOption(options[salt], place + salt), options);
  const signingKey = keyFrom("signingSalt");
  if (options.encryptionSalt === undefined || options.encryptionSalt === null) {
    return new Verifier(signingKey);
  }
  if (!DECRYPTING_KEY_BYTES.includes(signingKey.length)) {
    const lengths = "32, or for older cookies 16 or 24";
    throw new ArgumentError(`with an encryptionSalt, ${place}keyLength must be ${lengths}`);
  }
  return new Encryptor(keyFrom("encryptionSalt"), signingKey);
}

/** `get_session` looks for a binary, and so would never find a value under another kind of key. */
function sessionOf(data: Term): TermMap {
  if (!isMap(data)) {
    throw new ArgumentError(`a session is a map or a plain object, not of type ${typeOf(data)}`);
  }
  return data.fold(data, (session, key, value) => {
    if (isBinary(key)) return session;
    if (!isAtom(key)) {
      const reason = "a session's key must be a string or an atom";
      throw new EncodeError("unsupported_term", reason, [keyStep(key)]);
    }
    const name = atomName(key);
    if (!data.has(name)) return session.delete(key).put(name, value);
    throw new EncodeError("key_collision", "the key is there as an atom and as a string", [name]);
  });
}
