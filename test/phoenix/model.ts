// Plug's formats written with Node's own cryptography, to make tokens that we never would.
import { createCipheriv, createHmac, pbkdf2Sync } from "node:crypto";
import { readJsonLines } from "../support/json-lines.js";

export const ROWS = readJsonLines("phoenix/tokens.jsonl");
export const rowNamed = (name) => ROWS.find((row) => row.name === name);

export const SECRET = ROWS[0].secretKeyBase;
export const INVALID = { ok: false, error: "invalid" };

const text = (bytes) => Buffer.from(bytes).toString("base64url");

export const keyOf = (salt, { secret = SECRET, rounds = 1000, size = 32, hash = "sha256" } = {}) =>
  pbkdf2Sync(secret, salt, rounds, size, hash);

/** `payload` is bytes, or the text of its segment. */
export function signed(payload, key, bits = 256, header = `HS${bits}`) {
  const body = `${text(header)}.${typeof payload === "string" ? payload : text(payload)}`;
  return `${body}.${createHmac(`sha${bits}`, key).update(body).digest("base64url")}`;
}

export const payloadOf = (token) => Buffer.from(token.split(".")[1], "base64url");

function gcm(key, iv, associated, message) {
  const cipher = createCipheriv(`aes-${8 * key.length}-gcm`, key, iv).setAAD(
    Buffer.from(associated),
  );
  return [Buffer.concat([cipher.update(message), cipher.final()]), cipher.getAuthTag()];
}

/** As plug_crypto 1 encrypted. */
export function a128gcm(payload, key, { signingKey = "", contentBytes = 16, ivBytes = 12 } = {}) {
  const [contentKey, iv, keyIv] = [contentBytes, ivBytes, 12].map((size) => Buffer.alloc(size, 7));
  const wrapped = Buffer.concat([...gcm(key, keyIv, signingKey, contentKey), keyIv]);
  return ["A128GCM", wrapped, iv, ...gcm(contentKey, iv, "A128GCM", payload)].map(text).join(".");
}
