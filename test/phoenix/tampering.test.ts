import { encode, ex } from "beamterms";
import { phoenixToken } from "beamterms/phoenix";
import { afterEach, expect, test, vi } from "vitest";
import * as decoding from "../../src/etf/decode.js";
import { fuzzPayloads, fuzzTokens, isSpellingOf, VALID } from "./fuzz.js";
import { a128gcm, INVALID, keyOf, SECRET, signed } from "./model.js";

vi.mock("../../src/etf/decode.js", { spy: true });
afterEach(() => vi.clearAllMocks());

const ALPHABET = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"];

/** At a segment's end, where the spare bits are, every digit is tried. */
function* changesOf(token) {
  for (let at = 0; at < token.length; at++) {
    const isLast = (token[at + 1] ?? ".") === ".";
    const neighbour = ALPHABET[ALPHABET.indexOf(token[at]) ^ 1] ?? "A";
    const standard = { "-": "+", _: "/" }[token[at]] ?? ".";
    const wide = String.fromCharCode(token.charCodeAt(at) + 256);
    for (const other of isLast ? [...ALPHABET, "=", wide] : [neighbour, standard, wide]) {
      yield token.slice(0, at) + other + token.slice(at + 1);
    }
    yield token.slice(0, at);
    yield token.slice(at + 1);
  }
  for (const end of ["=", "==", "===", "\n", " ", ".", "A"]) yield token + end;
}

test.each(VALID)("$kind, $name: no change and no cut is accepted, but for spellings", (row) => {
  const misjudged = [...changesOf(row.token)].filter((text) => {
    const { ok, error } = row.read(text);
    return isSpellingOf(row.token, text) ? !ok : error !== "invalid";
  });
  expect(misjudged).toEqual([]);
});

test("fuzzed tokens give only results", () => fuzzTokens({ seed: 1, numRuns: 3000 }));
test("fuzzed payloads give only results", () => fuzzPayloads({ seed: 1, numRuns: 3000 }));

test.each([[[]], [["a"]], [{}], [7], [false], [Uint8Array.of(1)], [Symbol("token")]])(
  "%o in place of a token is invalid",
  (token) => {
    for (const { read } of VALID) expect(read(token)).toEqual(INVALID);
  },
);

const tokens = phoenixToken({ secretKeyBase: SECRET, salt: "s" });
const key = keyOf("s");
const FOREVER = encode(ex`{1, 0, :infinity}`);

test("nothing is decoded before it is authenticated", () => {
  expect(tokens.verify(signed(FOREVER, keyOf("other")))).toEqual(INVALID);
  expect(tokens.decrypt(a128gcm(FOREVER, keyOf("other")))).toEqual(INVALID);
  expect(decoding.decodeFirst).not.toHaveBeenCalled();
  expect(tokens.verify(signed(FOREVER, key)).value).toBe(1);
  expect(decoding.decodeFirst).toHaveBeenCalledOnce();
});

test("a header must name the HMAC that was used", () => {
  for (const header of ["HS384", "HS512", "none", "A128GCM", ""]) {
    expect(tokens.verify(signed(FOREVER, key, 256, header))).toEqual(INVALID);
  }
});

test("an authentic payload must still be base64url", () => {
  const payload = Buffer.from(FOREVER).toString("base64url");
  expect(tokens.verify(signed(payload, key)).ok).toBe(true);
  expect(tokens.verify(signed(` ${payload}`, key))).toEqual(INVALID);
});

test("A128GCM takes a content key of each size of AES, and only an IV of 12 bytes", () => {
  for (const contentBytes of [16, 24, 32]) {
    expect(tokens.decrypt(a128gcm(FOREVER, key, { contentBytes })).value).toBe(1);
  }
  expect(tokens.decrypt(a128gcm(FOREVER, key, { ivBytes: 16 }))).toEqual(INVALID);
});

test("in A128GCM, bytes cannot move from the tag to the ciphertext", () => {
  const parts = a128gcm(FOREVER, key).split(".");
  const sealed = Buffer.concat(parts.slice(3).map((part) => Buffer.from(part, "base64url")));
  const cutAt = (at) => [sealed.subarray(0, at), sealed.subarray(at)];
  const token = (at) =>
    [...parts.slice(0, 3), ...cutAt(at).map((part) => part.toString("base64url"))].join(".");
  expect(tokens.decrypt(token(-16)).ok).toBe(true);
  expect(tokens.decrypt(token(-15))).toEqual(INVALID);
});

test("an encrypted token takes no further segment", () => {
  for (const token of [tokens.encrypt(1), a128gcm(FOREVER, key)]) {
    expect(tokens.decrypt(`${token}.AAAA`)).toEqual(INVALID);
  }
});

test("a token has at most 1,048,576 characters, to read and to write", () => {
  const options = { signedAt: new Date(0), maxAge: Number.POSITIVE_INFINITY };
  const token = (size) => signed(encode(ex`{${"a".repeat(size)}, 0, :infinity}`), key);
  const longest = 786_373;
  expect([longest, longest + 1].map((size) => token(size).length)).toEqual([1_048_576, 1_048_578]);
  expect(tokens.verify(token(longest)).ok).toBe(true);
  expect(tokens.verify(token(longest + 1))).toEqual(INVALID);
  expect(tokens.sign("a".repeat(longest), options) === token(longest)).toBe(true);
  expect(() => tokens.sign("a".repeat(longest + 1), options)).toThrow(
    expect.objectContaining({ name: "EncodeError", code: "too_large" }),
  );
});
