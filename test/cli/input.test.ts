import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { decode, encode, ex, float, parse } from "beamterms";
import { describe, expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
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
  ["encode", Buffer.from('"\xe9".', "latin1"), "%% coding: latin-1"],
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

describe("a line end after raw bytes", () => {
  const byteByByte = (data) => [...data].map((byte) => Uint8Array.of(byte));
  const zipped = encode("a".repeat(99), { compressed: true });

  test.each(["\n", "\r\n", "\n\n\n\n\n"])("%j may follow each term", async (end) => {
    const data = Buffer.concat(
      [encode(10), zipped, encode(13)].flatMap((t) => [t, Buffer.from(end)]),
    );
    const out = `10\n"${"a".repeat(99)}"\n13\n`;
    for (const input of [data, byteByByte(data), gzipSync(data), data.toString("base64")]) {
      expect(await beamterms(["decode", "--all"], input)).toMatchObject({ status: 0, out });
      const again = await beamterms(["encode", "--all"], input);
      expect(bytes(again.bytes)).toEqual(bytes(encode(10), encode("a".repeat(99)), encode(13)));
    }
    const one = bytes(encode(10), Buffer.from(end));
    for (const args of [["decode"], ["explain"], ["encode"], ["hash"], ["diff", "-", "10"]]) {
      expect(await beamterms(args, one)).toMatchObject({ status: 0, err: "" });
    }
  });

  test.each([1, 2, 4])("is told from a frame's length of %i bytes", async (packet) => {
    // A binary's frame has 6 more bytes. These lengths hold the bytes of LF, CR and the version.
    const lengths = [10, 13, 131, ...(packet > 1 ? [0x0a0a, 0x0d0a, 0x0a83] : [])];
    const texts = lengths.map((length) => "a".repeat(length - 6));
    const out = texts.map((text) => `"${text}"\n`).join("");
    for (const end of ["", "\n", "\r\n"]) {
      const data = Buffer.concat(texts.flatMap((t) => [encode(t, { packet }), Buffer.from(end)]));
      for (const input of [data, byteByByte(data)]) {
        const result = await beamterms(["decode", "--packet", `${packet}`], input);
        expect(result).toMatchObject({ status: 0, out });
      }
    }
  });

  test.each([
    [["decode"], bytes(131, 97, 1, 10, 0), "2 bytes follow the term"],
    [["decode", "--all"], bytes(131, 97, 1, 10, 0), "(at byte 4)"],
    [["decode", "--all"], bytes(131, 97, 1, 10, 131, 97), "the message that starts at byte 4"],
    [["decode", "--all", "--from", "raw"], bytes(10, 131, 97, 1), "(at byte 0)"],
  ])("%j refuses anything else", async (args, input, words) => {
    const { status, err } = await beamterms(args, input);
    expect(status).toBe(2);
    expect(err).toContain(words);
  });
});

describe("an argument", () => {
  test.each([
    ["-1_000", -1000],
    ["-0x1F", -31],
    ["-0b11", -3],
    ["-16#ff", -255],
    ["16#ff", 255],
    ["-2#101", -5],
    ["-1.0e3", float(-1000)],
    ["-1.0E-3", float(-0.001)],
    ["-1_0.5", float(-10.5)],
    ["-$a", -97],
    ["-?a", -97],
    ["-(1)", -1],
    ["- 1", -1],
    ["-1.", -1],
    ["-2..2", parse("-2..2")],
    ["16 #ff", 16],
    ['"item 1#a"', "item 1#a"],
    ['"a" # 16#ff', "a"],
  ])("%s is read as that literal", async (text, term) => {
    expect(decode((await beamterms(["encode", text])).bytes)).toEqual(term);
    expect(decode((await beamterms(["encode", "--compressed", text])).bytes)).toEqual(term);
    const compared = await beamterms(["compare", text, "--strict", text]);
    expect(compared).toMatchObject({ status: 0, out: "0\n" });
  });

  test("keeps its place among the others", async () => {
    expect((await beamterms(["compare", "-1_0", "1"])).out).toBe("-1\n");
    expect((await beamterms(["compare", "1", "-1_0"])).out).toBe("1\n");
    expect((await beamterms(["compare", "-1_0", "--", "-2_0"])).out).toBe("1\n");
  });

  test("that is a misspelt option is still refused", async () => {
    expect((await beamterms(["hash", "-1_0", "-x"])).err).toContain("unknown option '-x'");
    expect((await beamterms(["hash", "--rnage", "-1_0"])).err).toContain("'--rnage'");
  });
});

describe("Erlang's coding comment", () => {
  // These two bytes are one character in UTF-8, so the result shows how they were read.
  const file = (head) => Buffer.from(`${head}"\xc3\xa9".\n`, "latin1");
  const [LATIN_1, UTF_8] = [[0xc3, 0xa9], [0xe9]];

  // Each result is that of file:consult on OTP 28.
  test.each([
    ["%% -*- coding: latin-1 -*-\n", LATIN_1],
    ["%% -*- mode: erlang; coding: Latin-1-unix -*-\r\n", LATIN_1],
    ["% vim: fileencoding=LATIN-1\n", LATIN_1],
    ["%coding  =  latin-1\n", LATIN_1],
    ["%% first\n%% coding: latin-1\n", LATIN_1],
    ["\n%% coding, that is, coding: latin-1\n", LATIN_1],
    [`%${" ".repeat(495)}coding: latin-1\n`, LATIN_1],
    [`%${" ".repeat(496)}coding: latin-1\n`, UTF_8],
    ["\n\n%% coding: latin-1\n", UTF_8],
    ["%% Coding: latin-1\n", UTF_8],
    ["%% coding:\tlatin-1\n", UTF_8],
    ["%% coding: latin1\n", UTF_8],
    ["%% coding: latin-15\n", UTF_8],
    ["%% coding: iso-8859-1\n", UTF_8],
    ["%% coding: utf-8\n%% coding: latin-1\n", UTF_8],
    ["%% coding: other, coding: latin-1\n", UTF_8],
  ])("%j", async (head, codes) => {
    for (const flags of [[], ["--from", "erlang"], ["--all"]]) {
      expect(decode((await beamterms(["encode", ...flags], file(head))).bytes)).toEqual(codes);
    }
  });

  test("gives each byte its own code point", async () => {
    const text = Buffer.from('%% coding: latin-1\n{"\x80\xff", <<"\xe9">>, caf\xe9}.', "latin1");
    expect((await beamterms(["diff", "-", "{[128, 255], <<233>>, :café}"], text)).status).toBe(0);
  });

  test.each([
    [[], '%{a: "é coding: latin-1"}', '%{a: "é coding: latin-1"}'],
    [[], '{"é": "% coding: latin-1"}', '%{"é" => "% coding: latin-1"}'],
    [[], '\ufeff%% coding: latin-1\n"é".', "[233]"],
    [['%% coding: latin-1\n"é".'], "", "[233]"],
  ])("means nothing in %j %j", async (args, input, literal) => {
    expect(decode((await beamterms(["encode", ...args], input)).bytes)).toEqual(parse(literal));
  });
});
