import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { encode, ex } from "beamterms";
import { describe, expect, test } from "vitest";
import { beamterms } from "../support/command.js";
import { scratchFolder } from "../support/folders.js";

const inScratch = scratchFolder();

// Its base64 has both "+" and "/", and needs padding.
const TEXT = '{:ok, "a \\"b\\"\\\\\\n", <<251, 255, 254, 251, 239, 190, 0>>, 12}';
const BLOB = Buffer.from(encode(ex`{:ok, "a \"b\"\\\n", <<251, 255, 254, 251, 239, 190, 0>>, 12}`));
const hexBytes = [...BLOB].map((byte) => byte.toString(16).padStart(2, "0"));
const redisByte = (byte, i) => {
  const character = String.fromCharCode(byte);
  if (/["\\\n]/.test(character)) return JSON.stringify(character).slice(1, -1);
  return /[ -~]/.test(character) ? character : `\\x${hexBytes[i]}`;
};

const SPELLINGS = {
  base64: BLOB.toString("base64"),
  "URL-safe, unpadded base64": BLOB.toString("base64url"),
  "wrapped base64": BLOB.toString("base64").replace(/.{16}/g, "$&\n"),
  "base64 of gzip": gzipSync(BLOB).toString("base64"),
  hex: BLOB.toString("hex"),
  "upper-case, spaced hex": hexBytes.join(" ").toUpperCase(),
  "0x hex": `0x${BLOB.toString("hex")}`,
  "0x bytes": hexBytes.map((byte) => `0x${byte}`).join(", "),
  "Postgres hex": `\\x${BLOB.toString("hex")}`,
  "a binary over several lines": `<<${[...BLOB].join(", ").replace(/(.{30,}?,) /g, "$1\n  ")}>>`,
  "a byte list": `[${[...BLOB]}]`,
  "redis-cli's escapes": `"${[...BLOB].map(redisByte).join("")}"`,
};

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

const SAVINGS = {
  "as it is": (text) => text,
  "with a BOM": (text) => `\ufeff${text}\n`,
  "with CRLF and blank lines": (text) => `\n\n${text}\n\n`.replaceAll("\n", "\r\n"),
  "as UTF-16LE": (text) => utf16(`${text}\r\n`),
  "as UTF-16BE": (text) => utf16(text).swap16(),
  gzipped: (text) => gzipSync(text),
};

describe.each(Object.entries(SPELLINGS))("%s", (_, text) => {
  const quoted = text.startsWith('"')
    ? {}
    : { "in quotes": () => `"${text}"`, "in single quotes": () => `'${text}'\n` };
  test.each(Object.entries({ ...SAVINGS, ...quoted }))("%s", async (_, save) => {
    expect(await beamterms(["decode"], save(text))).toMatchObject({ status: 0, out: `${TEXT}\n` });
    expect((await beamterms(["diff", "-", TEXT], save(text))).status).toBe(0);
  });

  test("as an argument", async () => {
    expect((await beamterms(["decode", text])).out).toBe(`${TEXT}\n`);
  });
});

test.each([BLOB, gzipSync(BLOB)])(
  "raw bytes read from standard input and from a file",
  async (data) => {
    writeFileSync(inScratch("blob"), data);
    expect((await beamterms(["decode"], data)).out).toBe(`${TEXT}\n`);
    expect((await beamterms(["decode", inScratch("blob")])).out).toBe(`${TEXT}\n`);
  },
);

describe.each([
  ["Elixir", '%{\n  "é" => [1.0, 9007199254740993, nil]\n}'],
  ["Erlang", '#{<<"é"/utf8>> =>\n  [1.0, 9007199254740993, nil]}.'],
  ["JSON", '{\n  "é": [1.0, 9007199254740993, null]\n}'],
])("%s is detected", (_, text) => {
  test.each(Object.entries(SAVINGS))("%s", async (_, save) => {
    const { bytes } = await beamterms(["encode"], save(text));
    expect(bytes).toEqual(Buffer.from(encode(ex`%{"é" => [1.0, 9007199254740993, nil]}`)));
  });
});

test.each([
  ["[\n#{a => 1}\n]", "[%{a: 1}]"],
  ['{"__proto__": {"termType": "atom"}}', '%{"__proto__" => %{"termType" => "atom"}}'],
  ["<<131, 97, 1>>", "<<131, 97, 1>>"],
  ["g2EB", "1"],
  ['```json\n{"a": 1}\n```\n', '%{"a" => 1}'],
])("encode reads %j whole", async (text, printed) => {
  const { bytes } = await beamterms(["encode"], text);
  expect((await beamterms(["decode"], bytes)).out).toBe(`${printed}\n`);
});

test.each([
  ["decode", "<<131, 104, 2, ...>>", "limit: :infinity"],
  ["decode", '{"a": 1}', "looks like JSON"],
  ["decode", "", "empty"],
  ["decode", "g2gCdwJv", "the input ends early"],
  ["decode", "<<131, 97, 300>>", "line 1, column 12"],
  ["decode", gzipSync(BLOB).subarray(0, 20), "damaged gzip"],
  ["encode", "[1, 2, ...]", "limit: :infinity"],
  ["encode", " \n", "empty"],
  ["encode", "{}", "--from"],
  ["encode", "user", "the variable user"],
  ["encode", "[1, %{a: b}\n]", "the variable b"],
  ["encode", "[#PID<0.1.0>]", "#PID<…>"],
  ["encode", '{"a": 1,\n "b"}', "line 2, column 5"],
  ["encode", '{"a": "\\ud800"}', "lone surrogate"],
  ["encode", '{"a": 1e999}', "finite"],
  ["encode", Buffer.from([0x22, 0xe9, 0x22]), "UTF-8"],
])("%s of %j names the cause and exits 2", async (command, input, words) => {
  const { status, out, err } = await beamterms([command], input);
  expect([status, out]).toEqual([2, ""]);
  expect(err).toContain(words);
  expect(err).not.toMatch(/\n\s+at /);
});

test.each(["decode", "encode", "hash"])("%s says that a file is missing", async (command) => {
  expect((await beamterms([command, "data/order.etf"])).err).toBe(
    "beamterms: data/order.etf: no such file\n",
  );
});
