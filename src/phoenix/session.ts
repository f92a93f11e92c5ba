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

/** The secret and the salts of a session's cookie: the present ones, or one of `rotatingOptions`. */
export interface SessionKeyOptions extends KeyOptions {
  /** The endpoint's `secret_key_base`, of at least 64 bytes. It must never reach a browser. */
  readonly secretKeyBase: string | Uint8Array;
  /** `signing_salt`, from the endpoint's `@session_options`. */
  readonly signingSalt: string | Uint8Array;
  /**
   * `encryption_salt`, if `@session_options` has one. The cookie is then encrypted, and not only
   * signed.
   */
  readonly encryptionSalt?: string | Uint8Array | undefined;
}

/** The session's secret, salts and format. Each must be as it is in the Phoenix application. */
export interface PlugSessionOptions extends SessionKeyOptions {
  /** `"json"` if the endpoint has a serializer such as `Jason`. The default is `"etf"`. */
  readonly serializer?: "etf" | "json" | undefined;
  /** Earlier keys, which `read` tries in order after the current ones. An entry inherits nothing. */
  readonly rotatingOptions?: readonly SessionKeyOptions[] | undefined;
}

/** A session cookie. Both methods deal in its value, and not in a whole header. */
export interface PlugSession {
  /** The session's map. It is never `"expired"`, as the cookie has no time in it. */
  read(cookieValue: string | null | undefined): TokenResult<TermMap>;
  /**
   * A value for the cookie, from a map or a plain object. Atom keys become strings, as in
   * `put_session`. Throws `EncodeError` if it is too large for Plug.
   */
  write(data: unknown): string;
}

const SERIALIZERS = ["etf", "json"] as const;
/** The name of the session's cookie is not known here, so the least that it could take counts. */
const SHORTEST_NAME = "k";

/**
 * Reads and writes a Phoenix application's session cookie, that of `Plug.Session` with
 * `store: :cookie`. It derives its keys at once, so keep the object. Throws `ArgumentError` for a
 * short secret or a missing salt.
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
