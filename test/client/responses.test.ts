// What a client makes of a response: the right value, or else a GatewayError.
import { atom, encode, ex, tuple } from "beamterms";
import { GatewayError } from "beamterms/client";
import { describe, expect, test } from "vitest";
import { rejection } from "../support/errors.js";
import {
  answering,
  clientOf,
  damagedCopies,
  LIKELY_BYTES,
  openResponse,
  readText,
} from "./mock.js";

const resultOf = (body, read = readText, status = 200) =>
  clientOf({ fetch: answering(body, status), read }).run();

const is = (type) => (value) => typeof value === type;
const isInteger = (value) =>
  Number.isSafeInteger(value) || (is("bigint")(value) && !Number.isSafeInteger(Number(value)));
const isText = (value) => is("string")(value) && value.isWellFormed();
const isListOf = (fits) => (list) => Array.isArray(list) && [...list].every(fits);
const isJson = (value) =>
  value === null || (is("object")(value) ? Object.values(value).every(isJson) : isScalar(value));
const isScalar = (value) =>
  is("boolean")(value) || isText(value) || isInteger(value) || Number.isFinite(value);

const DAY = /-?\d{4,}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])/.source;
const CLOCK = /([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,6})?/.source;
const isLike = (source) => (value) => new RegExp(`^${source}$`).test(value);
const UTC = { timeZone: "Etc/UTC", zoneAbbr: "UTC", utcOffset: 0, stdOffset: 0 };
const isZoned = ({ iso, utcOffset }) => isText(iso) && Number.isSafeInteger(utcOffset);

/** A reader or a method's name, a term, the value that it must give, and the test of its type. */
// biome-ignore format: one case to a line
const CASES = [
  ["boolean", 0, false, is("boolean")],
  ["boolean", 1, true, is("boolean")],
  ["integer", 255, 255, Number.isSafeInteger],
  ["integer", -1, -1, Number.isSafeInteger],
  ["integer", -(2 ** 40), -(2 ** 40), Number.isSafeInteger],
  ["integer", 2 ** 53 - 1, 2 ** 53 - 1, Number.isSafeInteger],
  ["anyInteger", -(2n ** 53n), -(2n ** 53n), isInteger],
  ["float", 1e308 + 0.5, 1e308, Number.isFinite],
  ["number", ex`2.0`, 2, (value) => isInteger(value) || Number.isFinite(value)],
  ["string", "\ufeffé", "\ufeffé", isText],
  ["string", "plain", "plain", isText],
  ["binary", ex`<<1, 255>>`, Uint8Array.of(1, 255), (value) => isText(value) || value instanceof Uint8Array],
  ["date", ex`<<-44::24, 3, 15, 0::56>>`, "-0044-03-15", isLike(DAY)],
  ["time", ex`<<0::24, 1, 1, 23, 59, 58, 12000::24, 3>>`, "23:59:58.012", isLike(CLOCK)],
  ["naiveDateTime", ex`<<2024::24, 2, 29, 13, 45, 7, 0::32>>`, "2024-02-29T13:45:07", isLike(`${DAY}T${CLOCK}`)],
  ["dateTime", ex`<<2024::24, 2, 29, 13, 45, 7, 250::24, 6>>`, "2024-02-29T13:45:07.000250Z", isLike(`${DAY}T${CLOCK}Z`)],
  ["dateTime", ex`<<12024::24, 1, 2, 3, 4, 5, 600000::24, 1>>`, "12024-01-02T03:04:05.6Z", isLike(`${DAY}T${CLOCK}Z`)],
  ["zonedDateTime", ex`<<2024::24, 1, 2, 3, 4, 5, 0::32>>`, { iso: "2024-01-02T03:04:05Z", ...UTC }, isZoned],
  ["zonedDateTime", ex`{"t", "Etc/UTC", "UTC", 0, 0, 3}`, { iso: "t", ...UTC, precision: 3 }, isZoned],
  ["changeset", ex`{0, [{"a", ["b"]}]}`, { valid: false, errors: { a: ["b"] } }, ({ valid, errors }) => is("boolean")(valid) && Object.values(errors).every(isListOf(isText))],
  ["json", ex`{[{"a", [nil, true, false, 1.5, [1, 2], {[]}]}]}`, { a: [null, true, false, 1.5, [1, 2], {}] }, isJson],
  [(input) => input.constant(null), null, null, (value) => value === null],
  [(input) => input.oneOf(["a", "b"]), 1, "b", isLike("[ab]")],
  [(input) => input.list(readText), ["a", ""], ["a", ""], isListOf(isText)],
  [(input) => input.list((inner) => inner.oneOf(["a", "b"])), [1, 0], ["b", "a"], isListOf(isLike("[ab]"))],
  [(input) => input.list((inner) => inner.never()), [], [], isListOf(() => false)],
  [(input) => [input.member(2), input.isAbsent() || input.never()][0], tuple(1, atom("undefined")), 1, isLike("[01]")],
].map(([read, term, value, fits]) => ({
  read: typeof read === "string" ? (input) => input[read]() : read,
  bytes: encode(term), value, fits,
}));

const isDamage = (error) => error instanceof GatewayError && error.code === "network";

describe.each(CASES)("the result $value", ({ read, bytes, value, fits }) => {
  test("is read", async () => {
    expect(await resultOf(bytes, read)).toStrictEqual(value);
  });

  test("is refused at each cut, and with a byte more", async () => {
    const cuts = Array.from(bytes, (_, length) => bytes.subarray(0, length));
    for (const body of [...cuts, Uint8Array.of(...bytes, 106)]) {
      expect(await rejection(resultOf(body, read))).toSatisfy(isDamage);
    }
  });

  test("with a damaged byte is refused, or is of its type", async () => {
    for (const body of damagedCopies(bytes, LIKELY_BYTES)) {
      expect(await resultOf(body, read).then(fits, isDamage), String(body)).toBe(true);
    }
  });
});

test.each([
  ["an unsafe integer", "integer", encode(2n ** 53n)],
  ["a boolean that is neither 0 nor 1", "boolean", encode(2)],
  [
    "a binary that claims four billion bytes",
    "string",
    Uint8Array.of(131, 109, 255, 255, 255, 255),
  ],
  ["an integer for a float", "float", encode(2 ** 50)],
  ["bytes that are not UTF-8", "string", encode(ex`<<97, 255>>`)],
  ["a day that does not exist", "date", encode(ex`<<2023::24, 2, 29, 0::56>>`)],
  ["a date with a byte more", "date", encode(ex`<<2023::24, 2, 28, 0::64>>`)],
  ["a row of another size", "changeset", Uint8Array.from(encode(ex`{1, []}`)).fill(3, 2, 3)],
  ["an improper list", "json", encode(ex`["a" | "b"]`)],
  ["another atom", "json", encode(atom("nul"))],
  ["a map", "json", encode({})],
  ["another version of the format", "integer", Uint8Array.of(130, 97, 1)],
  ["a list that claims four billion elements", "json", Uint8Array.of(131, 108, 255, 255, 255, 255)],
  [
    "lists past the stack's depth",
    "json",
    Uint8Array.from([131, ...Array(1e5).fill([108, 0, 0, 0, 1]).flat()]),
  ],
])("%s is refused", async (_, method, body) => {
  expect(await rejection(resultOf(body, (input) => input[method]()))).toSatisfy(isDamage);
});

test.each(["integer", "boolean", "float", "string", "dateTime"])(
  "%sOrNull takes nil and no other atom, and its twin takes neither",
  async (name) => {
    const read = (method, term) => resultOf(encode(term), (input) => input[method]());
    expect(await read(`${name}OrNull`, null)).toBeNull();
    expect(await rejection(read(`${name}OrNull`, atom("nul")))).toSatisfy(isDamage);
    expect(await rejection(read(name, null))).toSatisfy(isDamage);
  },
);

test("a connection that fails inside the body gives no value", async () => {
  const { response, source } = openResponse(encode("whole"));
  const call = clientOf({ fetch: async () => response }).run();
  source.error(new TypeError("terminated"));
  await expect(call).rejects.toMatchObject({ code: "network", status: 200 });
});

test("a key that every object inherits becomes a property, and no prototype", async () => {
  const body = encode(ex`{[{"__proto__", {[{"admin", true}]}}, {"toString", 1}]}`);
  const value = await resultOf(body, (input) => input.json());
  expect(JSON.stringify(value)).toBe('{"__proto__":{"admin":true},"toString":1}');
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
});

describe("strings are whole", () => {
  const readBack = (texts) => resultOf(encode(texts), (input) => input.list(readText));

  test("wherever the edge of a window falls in them", async () => {
    const rest = Array.from({ length: 1400 }, (_, i) => (i % 7 === 0 ? `é${i}😀` : `text ${i}`));
    for (let shift = 0; shift < 32; shift++) {
      const texts = ["x".repeat(shift), ...rest, ""];
      expect(await readBack(texts)).toEqual(texts);
    }
  });

  test("at each length, and with a letter past ASCII at each place", async () => {
    const plain = Array.from({ length: 600 }, (_, n) => String(n % 10).repeat(n));
    const marked = plain.slice(0, 12).flatMap((a, _, all) => all.map((b) => `${a}é${b}`));
    const texts = [...plain, ...marked, "y".repeat(9000), "z"];
    expect(await readBack(texts)).toEqual(texts);
  });
});

describe("a refusal", () => {
  const refusal = (body, status) => rejection(resultOf(body, readText, status));

  test("has the gateway's code, reason and path", async () => {
    expect(await refusal(encode(ex`{"stale_client", "too old", [0, "a"]}`), 409)).toMatchObject({
      code: "stale_client",
      status: 409,
      path: [0, "a"],
      message: "run: too old (in $[0].a)",
    });
  });

  test("with no code gets that of its status", async () => {
    expect(await refusal(encode(ex`{nil, "", []}`), 404)).toMatchObject({ code: "not_found" });
  });

  test("that is damaged is still an error with a path", async () => {
    const bytes = encode(ex`{"a", "b", [0, "c"]}`);
    for (const body of [...damagedCopies(bytes, LIKELY_BYTES), encode(ex`{"a", "b", [true]}`)]) {
      const error = await refusal(body, 400);
      expect(error).toBeInstanceOf(GatewayError);
      expect(error.path).toSatisfy(isListOf((step) => isText(step) || is("number")(step)));
    }
  });

  test("is never taken for a result, nor a result under another status", async () => {
    expect(await refusal(encode(ex`{nil, "", []}`), 200)).toSatisfy(isDamage);
    expect(await refusal(encode("done"), 201)).toSatisfy(isDamage);
  });
});

describe.each(["call", "stream"])("for a %s", (kind) => {
  function failure(response) {
    const made = clientOf({ kind, fetch: async () => response }).run();
    return rejection(kind === "call" ? made : made.next());
  }

  test("a proxy's page has the code of its status, and its text is not shown", async () => {
    // biome-ignore format: the statuses of one code stand together
    const named = {
      400: "bad_argument", 422: "bad_argument", 401: "unauthorized", 403: "unauthorized",
      404: "not_found", 408: "timeout", 504: "timeout", 413: "too_large",
    };
    for (let status = 200; status < 600; status++) {
      const page = [204, 205, 304].includes(status) ? null : "<!DOCTYPE html><h1>Sorry</h1>";
      const error = await failure(new Response(page, { status }));
      const code = named[status] ?? (status < 400 ? "network" : "server_error");
      expect(error).toMatchObject({ name: "GatewayError", code, status, path: [] });
      expect(error.message).not.toContain("Sorry");
    }
  });

  test("a redirect is an error, also where a browser hides its status", async () => {
    const plain = await failure(Response.redirect("https://shop.test/login"));
    expect(plain).toMatchObject({ code: "network", status: 302 });
    const hidden = await failure(Object.defineProperty(new Response(), "status", { value: 0 }));
    expect(hidden).toMatchObject({ code: "network", message: expect.stringContaining("redirect") });
  });
});
