import { maskCsrfToken, verifyCsrfToken } from "beamterms/phoenix";
import { afterEach, expect, test, vi } from "vitest";
import { bytes } from "../support/bytes.js";
import { keyOf, rowNamed, SECRET, signed } from "./model.js";

const { sessionToken, token: masked } = rowNamed("masked token");
const RANDOM = "r".repeat(24);
const boundTo = (host, bits = 256) => signed(bytes(RANDOM, host), keyOf(sessionToken), bits);
const isValid = (token, options) =>
  verifyCsrfToken(sessionToken, token, { secretKeyBase: SECRET, ...options });

afterEach(() => vi.restoreAllMocks());

test("each masking is new, and with Plug's random bytes it is Plug's token", () => {
  expect(maskCsrfToken(sessionToken)).not.toBe(maskCsrfToken(sessionToken));
  vi.spyOn(crypto, "getRandomValues").mockImplementation((random) => {
    random.set(Buffer.from(masked.slice(32), "base64url"));
    return random;
  });
  expect(maskCsrfToken(sessionToken)).toBe(masked);
});

test("a masked token needs no options, and belongs to one session", () => {
  expect(verifyCsrfToken(sessionToken, masked)).toBe(true);
  expect(verifyCsrfToken(bytes(sessionToken), masked)).toBe(true);
  expect(verifyCsrfToken(`x${sessionToken.slice(1)}`, masked)).toBe(false);
  expect(verifyCsrfToken(sessionToken, undefined)).toBe(false);
});

test.each([undefined, null, "", 7, `${sessionToken}x`])("a session with %j has no token", (own) => {
  for (const token of [masked, "", "A".repeat(56)]) expect(verifyCsrfToken(own, token)).toBe(false);
  expect(() => maskCsrfToken(own)).toThrow("has 24 characters");
});

test.each([
  ["a.test", { host: "a.test" }, true],
  ["a.test", { host: "b.test" }, false],
  ["a.test", { host: "b.test", allowHosts: ["c.test", "a.test"] }, true],
  ["x.a.test", { allowHosts: ["a.test"] }, false],
  ["x.a.test", { allowHosts: [".a.test"] }, true],
  ["xa.test", { allowHosts: [".a.test"] }, false],
  ["a.test", { allowHosts: [".a.test"] }, false],
  ["x.a.test", { host: ".a.test" }, false],
  ["", {}, false],
  [[255], { host: "\ufffd" }, false],
])("a token for %j under %j is valid: %s", (host, options, expected) => {
  expect(isValid(boundTo(host), options)).toBe(expected);
});

test("a host-bound token is HS256, has its random part, and is within the limit of size", () => {
  const options = { host: "a.test", allowHosts: ["", ".test"] };
  expect(isValid(boundTo("a.test", 384), options)).toBe(false);
  expect(isValid(signed(bytes("short"), keyOf(sessionToken)), options)).toBe(false);
  expect(isValid(boundTo(`${"a".repeat(800_000)}.test`), options)).toBe(false);
  expect(verifyCsrfToken(sessionToken, boundTo("a.test"))).toBe(false);
});

test.each([
  [{ host: "a.test" }, "secretKeyBase is missing"],
  [{ allowHosts: ["a.test"] }, "secretKeyBase is missing"],
  [{ secretKeyBase: "short" }, "at least 20 bytes"],
  [{ secretKeyBase: SECRET, host: 1 }, "host must be a string"],
  [{ secretKeyBase: SECRET, allowHosts: "a.test" }, "allowHosts must be an array"],
  [{ secretKeyBase: SECRET, allowHosts: [/a/] }, "allowHosts must be an array"],
])("%o throws, whatever the token", (options, cause) => {
  expect(() => verifyCsrfToken(sessionToken, masked, options)).toThrow(cause);
});
