import { encode, ex, float, tuple } from "beamterms";
import { plugCookie, plugSession } from "beamterms/phoenix";
import { describe, expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { thrown } from "../support/errors.js";
import { a128gcm, INVALID, keyOf, payloadOf, SECRET, signed } from "./model.js";

const options = { secretKeyBase: SECRET, signingSalt: "s" };
const session = plugSession(options);
const encrypted = plugSession({ ...options, encryptionSalt: "e" });
const key = keyOf("s");
const USER = ex`%{"id" => 7}`;

test("a session reads only its own mode", () => {
  expect(session.read(encrypted.write(USER))).toEqual(INVALID);
  expect(encrypted.read(signed(encode(USER), key))).toEqual(INVALID);
  expect(encrypted.read(signed(encode(USER), keyOf("e")))).toEqual(INVALID);
});

test("A128GCM binds a session to its signing key too", () => {
  const cookie = (signingKey) => a128gcm(encode(USER), keyOf("e"), { signingKey });
  expect(encrypted.read(cookie(key))).toEqual({ ok: true, value: USER });
  expect(encrypted.read(cookie(""))).toEqual(INVALID);
});

test("a session is a map, so a token with the same salt is not one", () => {
  expect(session.read(signed(encode(ex`{%{}, 0, :infinity}`), key))).toEqual(INVALID);
  expect(() => session.write([1])).toThrow("a session is a map or a plain object");
});

test("rotation reads under old keys, with the current serializer, and writes under the new", () => {
  const old = { ...options, signingSalt: "old", keyIterations: 2 };
  const rotated = plugSession({ ...options, serializer: "json", rotatingOptions: [old] });
  const cookie = signed(bytes('{"id":7}'), keyOf("old", { rounds: 2 }));
  expect(rotated.read(cookie)).toEqual({ ok: true, value: USER });
  expect(rotated.write(USER)).toBe(signed(bytes('{"id":7}'), key));
  expect(rotated.read(rotated.write(USER)).ok).toBe(true);
});

test("keys become binaries, as in put_session", () => {
  expect(session.write(ex`%{id: %{a: 1}, nil: 2}`)).toBe(
    signed(encode(ex`%{"id" => %{a: 1}, "nil" => 2}`), key),
  );
  expect(thrown(() => session.write(ex`%{1 => 1}`))).toMatchObject({
    code: "unsupported_term",
    path: [1],
  });
  expect(thrown(() => session.write(ex`%{:a => 1, "a" => 2}`)).code).toBe("key_collision");
  expect(thrown(() => session.write({ a: ex`&Enum.sum/1` })).code).toBe("unsupported_term");
});

describe("under the JSON serializer", () => {
  const json = plugSession({ ...options, serializer: "json" });
  const read = (...parts) => json.read(signed(bytes(...parts), key));

  const decimal = (coef, exp, sign = 1) => ex`%Decimal{sign: ${sign}, coef: ${coef}, exp: ${exp}}`;

  // Each text is what Jason 1.4.5 wrote, with Decimal 3.1.1.
  test.each([
    [decimal(1, 2), '"100"'],
    [decimal(0, 2), '"000"'],
    [decimal(1, -7), '"0.0000001"'],
    [decimal(150, -2, -1), '"-1.50"'],
    [decimal(0, -2, -1), '"-0.00"'],
    [decimal(ex`:NaN`, 0), '"NaN"'],
    [decimal(ex`:inf`, 0, -1), '"-Infinity"'],
    [ex`%{${decimal(1, 2)} => 1}`, '{"1E+2":1}'],
    [ex`%{~D[2020-01-01] => 1}`, '{"2020-01-01":1}'],
  ])("%s is written as Jason writes it", (a, text) => {
    expect(String(payloadOf(json.write({ a })))).toBe(`{"a":${text}}`);
  });

  test.each([6177, -6177])("a decimal's exponent %i is too large only for the cookie", (exp) => {
    expect(thrown(() => json.write({ a: decimal(1, exp) })).path).toEqual([]);
  });

  test("numbers are exact, a repeated key keeps its first value, and __proto__ is a key", () => {
    expect(read('{"a":1.0,"b":9007199254740993,"a":2,"__proto__":null}').value).toEqual(
      ex`%{"a" => 1.0, "b" => 9007199254740993, "__proto__" => nil}`,
    );
    expect(String(payloadOf(json.write({ a: float(1), b: 2n ** 53n + 1n, c: bytes("é") })))).toBe(
      '{"a":1.0,"b":9007199254740993,"c":"é"}',
    );
  });

  test.each([["[]"], ["null"], ["{"], [""], [[123, 255, 125]], [encode(USER)], ["[".repeat(5000)]])(
    "payload %# is invalid",
    (payload) => expect(read(payload)).toEqual(INVALID),
  );

  test.each([
    [[tuple(1)], "unsupported_term", ["a", 0]],
    [Uint8Array.of(255), "unsupported_term", ["a"]],
    [new Set(), "unsupported_term", ["a"]],
    [ex`%Shop.User{}`, "unsupported_term", ["a"]],
    [ex`%{{1} => 1}`, "unsupported_term", ["a"]],
    [ex`%{(1..2) => 1}`, "unsupported_term", ["a"]],
    [ex`%Decimal{sign: 1, coef: -1, exp: 0}`, "unsupported_term", ["a"]],
    ...[6178, -6178, 1e9, -1e15].map((exp) => [[decimal(1, exp)], "too_large", ["a", 0]]),
    [ex`%{:b => 1, "b" => 2}`, "key_collision", ["a", "b"]],
  ])("%s is not written", (a, code, path) => {
    expect(thrown(() => json.write({ a }))).toMatchObject({ name: "EncodeError", code, path });
  });

  test("nesting that could not be read is not written", () => {
    const nested = (depth) => (depth === 0 ? 1 : [nested(depth - 1)]);
    expect(json.read(json.write({ a: nested(1023) })).ok).toBe(true);
    expect(thrown(() => json.write({ a: nested(1024) })).code).toBe("too_deep");
  });
});

describe("a cookie that is too large for Plug is not written", () => {
  const cookie = plugCookie({ secretKeyBase: SECRET, name: "prefs" });
  const EXPIRY = "; expires=Sat, 17 Apr 2010 14:00:00 GMT; max-age=3600";

  test.each([
    ["k=; path=/; HttpOnly", (text) => session.write({ text })],
    ["k=; path=/; HttpOnly", (text) => encrypted.write({ text })],
    ["prefs=; path=/; HttpOnly", (text) => cookie.write(text)],
    [`prefs=; path=/${EXPIRY}; HttpOnly`, (text) => cookie.write(text, { maxAge: 3600 })],
  ])("%s", (header, write) => {
    let longest = "";
    const error = thrown(() => {
      for (let size = 2900; size < 3100; size++) longest = write("a".repeat(size));
    });
    expect(error).toMatchObject({ name: "EncodeError", code: "too_large" });
    // Base64 skips every fourth length.
    expect([4095, 4096]).toContain(header.length + longest.length);
  });
});

test("a cookie is written in its mode, and reads only that", () => {
  const [plain, secret] = [false, true].map((encrypted) =>
    plugCookie({ secretKeyBase: SECRET, name: "c", encrypted }),
  );
  expect(secret.write(1)).toMatch(/^XCP\./);
  expect(secret.read(secret.write(1))).toEqual({ ok: true, value: 1 });
  expect([plain.read(secret.write(1)), secret.read(plain.write(1))]).toEqual([INVALID, INVALID]);
});
