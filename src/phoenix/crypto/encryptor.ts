// Plug.Crypto.MessageEncryptor. It writes the first of these forms, and reads both:
//
//   XCP.<nonce, tag, ciphertext>                       XChaCha20-Poly1305
//   QTEyOEdDTQ.<wrapped key>.<iv>.<ciphertext>.<tag>   AES-GCM, under a key of the message's own

import { gcm } from "@noble/ciphers/aes.js";
import { xchacha20poly1305 } from "@noble/ciphers/chacha.js";
import { concatBytes } from "@noble/ciphers/utils.js";
import { ArgumentError } from "../../base/errors.js";
import { attempt } from "../../base/host.js";
import { encodeUtf8 } from "../../base/utf8.js";
import { base64url } from "../base64.js";
import { A128GCM, XCP } from "./headers.js";
import { randomBytes } from "./keys.js";
import type { Seal } from "./seal.js";

const XCP_KEY_BYTES = 32;
const NONCE_BYTES = 24;
const IV_BYTES = 12;
const TAG_BYTES = 16;
/** The associated data of both forms. XCP kept the older one's name. */
const ASSOCIATED_DATA = /* @__PURE__ */ encodeUtf8("A128GCM");

/** The lengths of key under which one form or the other can be read. */
export const DECRYPTING_KEY_BYTES: readonly number[] = [16, 24, 32];

export class Encryptor implements Seal {
  readonly #key: Uint8Array;
  readonly #signingKey: Uint8Array | undefined;

  /** Only sessions have a `signingKey`. It is the associated data of A128GCM's wrapped key. */
  constructor(key: Uint8Array, signingKey?: Uint8Array) {
    this.#key = key;
    this.#signingKey = signingKey;
  }

  close(payload: Uint8Array): string {
    const { length } = this.#key;
    if (length !== XCP_KEY_BYTES) {
      throw new ArgumentError(`encrypting needs a keyLength of ${XCP_KEY_BYTES}, not ${length}`);
    }
    const nonce = randomBytes(NONCE_BYTES);
    const sealed = xchacha20poly1305(this.#key, nonce, ASSOCIATED_DATA).encrypt(payload);
    // noble has the tag after the ciphertext, and Plug before it.
    const body = concatBytes(nonce, sealed.subarray(-TAG_BYTES), sealed.subarray(0, -TAG_BYTES));
    return `${XCP}.${base64url.encode(body)}`;
  }

  open(token: string): Uint8Array | undefined {
    // One segment more than the longer form has is enough to refuse the rest.
    const [header, ...texts] = token.split(".", 6);
    const isXcp = header === XCP && texts.length === 1;
    if (!isXcp && !(header === A128GCM && texts.length === 4)) return undefined;
    const segments = texts.map((text) => base64url.decode(text));
    if (!segments.every((segment) => segment !== undefined)) return undefined;
    // noble throws when a tag is wrong, and when a key or a nonce has a length that it cannot use.
    return attempt(() => (isXcp ? this.#openXcp(segments[0]!) : this.#openGcm(segments)));
  }

  #openXcp(body: Uint8Array): Uint8Array {
    const nonce = body.subarray(0, NONCE_BYTES);
    const tag = body.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES);
    const sealed = concatBytes(body.subarray(NONCE_BYTES + TAG_BYTES), tag);
    return xchacha20poly1305(this.#key, nonce, ASSOCIATED_DATA).decrypt(sealed);
  }

  #openGcm([wrapped, iv, ciphertext, tag]: readonly Uint8Array[]): Uint8Array | undefined {
    // Without this, bytes could move between the ciphertext and the tag, which are joined below.
    if (iv!.length !== IV_BYTES || tag!.length !== TAG_BYTES) return undefined;
    // The wrapped key is its ciphertext, its tag and its own IV.
    const unwrapper = gcm(this.#key, wrapped!.subarray(-IV_BYTES), this.#signingKey);
    const contentKey = unwrapper.decrypt(wrapped!.subarray(0, -IV_BYTES));
    return gcm(contentKey, iv!, ASSOCIATED_DATA).decrypt(concatBytes(ciphertext!, tag!));
  }
}
