import { inspect as log } from "node:util";
import { decode, encode, ex, externalFun, improperList, port, TermMap, tuple } from "beamterms";
import { phoenixToken, plugCookie, plugSession, verifyLiveViewToken } from "beamterms/phoenix";
import { describe, expect, test } from "vitest";
import { atomExt, bytes, etf, u32 } from "../support/bytes.js";
import { thrown } from "../support/errors.js";
import { INVALID, keyOf, payloadOf, rowNamed, SECRET, signed } from "./model.js";

const options = { secretKeyBase: SECRET, salt: "s" };
const tokens = phoenixToken(options);
const key = keyOf("s");
const verdict = (result) => result.error ?? "ok";
const AT_ZERO = { signedAt: new Date(0), maxAge: 60 };

describe("keys", () => {
  test.each([
    ["sha", "sha1", 1],
    ["sha224", "sha224", 29],
    ["sha256", "sha256", 65],
    ["sha384", "sha384", 48],
    ["sha512", "sha512", 200],
  ])("from %s sign as Node's PBKDF2 and HMAC do", (keyDigest, hash, size) => {
    const secret = "ünïcode counts in bytes";
    const given = { secretKeyBase: secret, salt: "sält", keyIterations: 3, keyLength: size };
    expect(phoenixToken({ ...given, keyDigest }).sign(1, AT_ZERO)).toBe(
      signed(encode(ex`{1, 0, 60}`), keyOf("sält", { secret, rounds: 3, size, hash })),
    );
  });

  test("can come from raw bytes", () => {
    const [secret, salt] = [Buffer.alloc(20, 255), Buffer.of(254)];
    expect(phoenixToken({ secretKeyBase: secret, salt }).sign(1, AT_ZERO)).toBe(
      signed(encode(ex`{1, 0, 60}`), keyOf(salt, { secret })),
    );
  });

  test.each([16, 24, 31, 64])("of %i bytes do not encrypt, and read no XCP", (keyLength) => {
    const other = phoenixToken({ ...options, keyLength });
    expect(() => other.encrypt(1)).toThrow(`needs a keyLength of 32, not ${keyLength}`);
    expect(other.decrypt(tokens.encrypt(1))).toEqual(INVALID);
  });

  test("do not show when an object is logged", () => {
    const session = plugSession({ secretKeyBase: SECRET, signingSalt: "s", encryptionSalt: "e" });
    for (const object of [tokens, session, plugCookie({ secretKeyBase: SECRET, name: "c" })]) {
      const shown = log(object, { showHidden: true, depth: null, getters: true });
      expect(shown).not.toMatch(/made-up|Uint8Array|Buffer|\d\d/);
      expect(JSON.stringify(object)).toBe("{}");
    }
  });
});

describe("bad configuration throws at once, without the secret", () => {
  const short = SECRET.slice(0, 19);
  const session = { secretKeyBase: SECRET, signingSalt: "s" };
  const rotating = (entry) => ({ ...session, rotatingOptions: [session, entry] });
  const liveView = (given) => verifyLiveViewToken(null, given);

  test.each([
    [phoenixToken, undefined, "secretKeyBase is missing"],
    [phoenixToken, SECRET, "secretKeyBase is missing"],
    [phoenixToken, { ...options, secretKeyBase: short }, "at least 20 bytes, and has 19"],
    [phoenixToken, { ...options, secretKeyBase: [SECRET] }, "secretKeyBase must be a string"],
    [phoenixToken, { secretKeyBase: SECRET }, "salt is missing"],
    [phoenixToken, { ...options, keyDigest: SECRET }, "keyDigest must be one of sha, sha224"],
    [phoenixToken, { ...options, keyDigest: "toString" }, "keyDigest must be"],
    [phoenixToken, { ...options, keyIterations: 0 }, "keyIterations must be an integer"],
    [phoenixToken, { ...options, keyLength: 1.5 }, "keyLength must be an integer"],
    [plugSession, undefined, "secretKeyBase is missing"],
    [plugSession, { ...session, secretKeyBase: SECRET.slice(0, 63) }, "at least 64 bytes"],
    [plugSession, { secretKeyBase: SECRET, encryptionSalt: "e" }, "signingSalt is missing"],
    [plugSession, { ...session, encryptionSalt: "e", keyLength: 64 }, "keyLength must be 32"],
    [plugSession, { ...session, serializer: "Jason" }, "serializer must be one of"],
    [plugSession, { ...session, rotatingOptions: session }, "rotatingOptions must be an array"],
    [plugSession, rotating({ signingSalt: "s" }), "rotatingOptions[1].secretKeyBase is missing"],
    [plugSession, rotating({ secretKeyBase: SECRET }), "rotatingOptions[1].signingSalt is missing"],
    [plugCookie, undefined, "name is missing"],
    [plugCookie, { secretKeyBase: SECRET, name: "" }, "name is missing"],
    [plugCookie, { secretKeyBase: short, name: "c" }, "at least 20 bytes"],
    [plugCookie, { secretKeyBase: SECRET, name: "c", encrypted: "false" }, "true or false"],
    [liveView, { secretKeyBase: short, signingSalt: "s" }, "at least 20 bytes"],
    [liveView, { secretKeyBase: SECRET }, "signingSalt is missing"],
  ])("case %#", (make, given, cause) => {
    const error = thrown(() => make(given));
    expect(error).toMatchObject({ name: "ArgumentError", message: expect.stringContaining(cause) });
    expect(log(error)).not.toContain("made-up");
  });

  test.each([
    [{ maxAge: "60" }, "maxAge"],
    [{ maxAge: Number.NaN }, "maxAge"],
    [{ maxAge: null }, "maxAge"],
    [{ maxAge: Number.MAX_VALUE }, "maxAge"],
    [{ now: 1_767_225_600 }, "now must be a valid Date"],
    [{ now: new Date("never") }, "now must be a valid Date"],
    [{ clockTolerance: -1 }, "clockTolerance"],
    [{ clockTolerance: Number.POSITIVE_INFINITY }, "clockTolerance"],
  ])("%o, even with no token", (given, cause) => {
    expect(() => tokens.verify(undefined, given)).toThrow(cause);
  });

  test("a signing time in seconds, as Elixir takes it", () => {
    expect(() => tokens.sign(1, { signedAt: 1_767_225_600 })).toThrow("signedAt must be a valid");
  });
});

describe("age", () => {
  const at = (envelope, now, given = {}) =>
    verdict(tokens.verify(signed(encode(envelope), key), { now: new Date(now), ...given }));

  // These follow the source of Plug.Crypto at c326c3c, where a raise counts as invalid.
  test.each([
    [ex`{1, 1000, 1.5}`, 2500, "ok"],
    [ex`{1, 1000, 1.5}`, 2501, "expired"],
    [ex`{1, 1000, 0.0019}`, 1002, "expired"],
    [ex`{1, 1000.0, 2.0}`, 3000, "ok"],
    [ex`{1, 1000, 60}`, 1000, "ok"],
    [ex`{1, 1000, 0}`, 999, "expired"],
    [ex`{1, 1000, :infinity}`, 999, "ok"],
    [ex`{1, 1000, 100000000000000000000}`, 1e15, "ok"],
    [ex`{1, :then, :infinity}`, 0, "ok"],
    [ex`{1, :then, 60}`, 0, "invalid"],
    [ex`{1, nil, 60}`, 0, "invalid"],
    [ex`{1, 0, nil}`, 0, "invalid"],
    [ex`{1, 0, "60"}`, 0, "invalid"],
    [ex`{1}`, 0, "invalid"],
    [ex`{1, 0, 60, 0}`, 0, "invalid"],
    [ex`[1, 0, 60]`, 0, "invalid"],
    [ex`%{data: nil, signed: 0, more: 1}`, 86_400_000, "ok"],
    [ex`%{signed: 0}`, 0, "invalid"],
    [ex`%{data: 1}`, 0, "invalid"],
  ])("%s at %i is %s", (envelope, now, outcome) => {
    expect(at(envelope, now)).toBe(outcome);
  });

  test.each([
    ["sign", tokens.sign, tokens.verify],
    ["encrypt", tokens.encrypt, tokens.decrypt],
    ...[false, true].map((encrypted) => {
      const { write, read } = plugCookie({ secretKeyBase: SECRET, name: "c", encrypted });
      return [`a cookie with encrypted: ${encrypted}`, write, read];
    }),
  ])("the signer's clock may be 60 s ahead, and the expiry stays: %s", (_, write, read) => {
    const token = write(1, { signedAt: new Date(0), maxAge: 10 });
    const verdicts = [-60_001, -60_000, -50, 10_000, 10_001].map((now) =>
      verdict(read(token, { now: new Date(now) })),
    );
    expect(verdicts).toEqual(["invalid", "ok", "ok", "ok", "expired"]);
  });

  test("the same holds for the older layouts, and a clockTolerance of 0 is Plug's rule", () => {
    for (const envelope of [ex`{1, 1000, 60}`, ex`{1, 1000}`, ex`%{data: 1, signed: 1000}`]) {
      expect([at(envelope, -59_001), at(envelope, -59_000)]).toEqual(["invalid", "ok"]);
      expect(at(envelope, 999, { clockTolerance: 0 })).toBe("invalid");
    }
  });

  test("the reader's max age wins, shorter or longer", () => {
    expect(at(ex`{1, 0, :infinity}`, 1001, { maxAge: 1 })).toBe("expired");
    expect(at(ex`{1, 0, 1}`, 5000, { maxAge: 5 })).toBe("ok");
  });

  test("clockTolerance widens both ends, but revives no max age of zero", () => {
    const tolerant = (now, maxAge) => at(ex`{1, 10000, 1}`, now, { clockTolerance: 2, maxAge });
    expect([7999, 8000, 13_000, 13_001].map((now) => tolerant(now))).toEqual([
      "invalid",
      "ok",
      "ok",
      "expired",
    ]);
    expect(tolerant(10_000, 0)).toBe("expired");
  });

  test("by default a token is signed now, for a day, and judged now", () => {
    const before = Date.now();
    const [, signedAt, maxAge] = decode(payloadOf(tokens.sign(1))).elements;
    expect([signedAt >= before, signedAt <= Date.now(), maxAge]).toEqual([true, true, 86_400]);
    expect(tokens.verify(tokens.sign(1))).toEqual({ ok: true, value: 1 });
    expect(verdict(tokens.verify(tokens.sign(1, AT_ZERO)))).toBe("expired");
  });
});

describe("payloads", () => {
  const forever = (data) => ex`{${data}, 0, :infinity}`;
  const read = (payload) => tokens.verify(signed(payload, key));
  const FUN = externalFun("erlang", "halt", 0);
  const UID = new Array(16).fill(0);
  const NODE = [88, atomExt("a@b"), u32(1), u32(0), u32(1)];
  const body = bytes(0, UID, u32(0), u32(0), atomExt("m"), 97, 0, 97, 0, ...NODE);
  const refusedParts = [
    FUN,
    decode(etf(112, u32(4 + body.length), body)),
    port({ node: "a@b", id: 1, creation: 1 }),
    decode(etf(67, u32(0), 0, atomExt("m"), atomExt("r"))),
  ];
  const manyKeys = Array.from({ length: 40 }, (_, i) => [i, i]);

  test.each([
    ...refusedParts,
    TermMap.from([[tuple(FUN), 1]]),
    TermMap.from([...manyKeys, ["last", [[FUN]]]]),
    improperList([1], FUN),
  ])("with %s are invalid, and are not written", (data) => {
    expect(read(encode(forever(data)))).toEqual(INVALID);
    expect(thrown(() => tokens.sign(data))).toMatchObject({ code: "unsupported_term" });
  });

  test("may be compressed, or have bytes after them", () => {
    const value = "a".repeat(1000);
    const compressed = encode(forever(value), { compressed: true });
    expect(compressed[1]).toBe(80);
    expect(read(compressed)).toEqual({ ok: true, value });
    expect(read(bytes(encode(forever(value)), 1, 2))).toEqual({ ok: true, value });
  });

  test.each([[bytes()], [bytes("{}")], [etf(104, 3)], [etf(121, 0, 0, 0, 0, 97, 1)]])(
    "that are not ETF that we can read are invalid: %o",
    (payload) => expect(read(payload)).toEqual(INVALID),
  );

  test("are written from plain objects, with string keys", () => {
    expect(tokens.sign({ id: 1 }, AT_ZERO)).toBe(signed(encode(ex`{%{"id" => 1}, 0, 60}`), key));
    expect(thrown(() => tokens.sign({ id: [undefined] })).path).toEqual(["id", 0]);
  });

  test("are encrypted with a new nonce each time", () => {
    expect(tokens.encrypt(1, AT_ZERO).slice(0, 36)).not.toBe(
      tokens.encrypt(1, AT_ZERO).slice(0, 36),
    );
  });
});

describe("LiveView", () => {
  const given = { secretKeyBase: SECRET, signingSalt: "s", now: new Date(0) };
  const verify = (data, more) =>
    verifyLiveViewToken(signed(encode(ex`{${data}, 0, 86400}`), key), { ...given, ...more });

  test("needs {6, map}", () => {
    expect(verify(ex`{6, %{id: 1}}`)).toEqual({ ok: true, value: ex`%{id: 1}` });
    for (const data of [ex`{6.0, %{}}`, ex`{6, %{}, 1}`, ex`{6, 1}`, ex`[6, %{}]`, ex`%{}`]) {
      expect(verify(data)).toEqual(INVALID);
    }
  });

  test("tells a missing token, and takes clockTolerance", () => {
    expect(verdict(verifyLiveViewToken(undefined, given))).toBe("missing");
    expect(verify(ex`{6, %{}}`, { now: new Date(-60_000) }).ok).toBe(true);
    const early = { now: new Date(-60_001) };
    expect(verify(ex`{6, %{}}`, early)).toEqual(INVALID);
    expect(verify(ex`{6, %{}}`, { ...early, clockTolerance: 61 }).ok).toBe(true);
  });

  test("uses the key that it keeps for no other secret or salt", () => {
    const { token, salt, nowMs } = rowNamed("root session in a live_session");
    const secret = Buffer.from(SECRET);
    const isValid = (secretKeyBase, signingSalt) =>
      verifyLiveViewToken(token, { secretKeyBase, signingSalt, now: new Date(nowMs) }).ok;
    expect([isValid(secret, salt), isValid(secret, "other"), isValid(secret, salt)]).toEqual([
      true,
      false,
      true,
    ]);
    expect(isValid(secret.fill(65), salt)).toBe(false);
  });
});
