// Plug.Crypto.MessageVerifier. A signed message is `header.payload.mac`, where the MAC is the HMAC
// of the text `header.payload`.

import { equalBytes } from "@noble/ciphers/utils.js";
import { hmac } from "@noble/hashes/hmac.js";
import { sha256, sha384, sha512 } from "@noble/hashes/sha2.js";
import { encodeUtf8 } from "../../base/utf8.js";
import { base64url } from "../base64.js";
import { HS256, HS384, HS512 } from "./headers.js";
import type { Seal } from "./seal.js";

const DOT = 0x2e;

export class Verifier implements Seal {
  readonly #key: Uint8Array;
  /** An HMAC that has taken in the key. Copying it spares each token two blocks of hashing. */
  readonly #hs256: ReturnType<typeof hmac.create>;

  constructor(key: Uint8Array) {
    this.#key = key;
    this.#hs256 = hmac.create(sha256, key);
  }

  close(payload: Uint8Array): string {
    const signed = `${HS256}.${base64url.encode(payload)}`;
    return `${signed}.${base64url.encode(this.#mac(HS256, encodeUtf8(signed))!)}`;
  }

  open(token: string): Uint8Array | undefined {
    const text = encodeUtf8(token);
    const payloadStart = text.indexOf(DOT) + 1;
    const payloadEnd = text.indexOf(DOT, payloadStart);
    if (payloadEnd === -1) return undefined;
    // A further segment is refused here, since a dot is no digit.
    const given = base64url.decode(text.subarray(payloadEnd + 1));
    const header = token.slice(0, token.indexOf("."));
    const expected = given && this.#mac(header, text.subarray(0, payloadEnd));
    // `equalBytes` takes the same time wherever the two differ.
    if (!expected || !equalBytes(expected, given)) return undefined;
    return base64url.decode(text.subarray(payloadStart, payloadEnd));
  }

  /** `undefined` if the header names no HMAC. */
  #mac(header: string, text: Uint8Array): Uint8Array | undefined {
    switch (header) {
      case HS256:
        return this.#hs256.clone().update(text).digest();
      case HS384:
        return hmac(sha384, this.#key, text);
      case HS512:
        return hmac(sha512, this.#key, text);
      default:
        return undefined;
    }
  }
}
