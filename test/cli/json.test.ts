import { gzipSync } from "node:zlib";
import { decode, encode, ex, float, TermMap, toJS } from "beamterms";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { beamterms } from "../support/command.js";

const fromJson = (text, ...flags) => beamterms(["encode", "--from", "json", ...flags], text);

describe("reading", () => {
  test("agrees with JSON.parse on what is JSON, and on its value", async () => {
    const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom("", ...'[]{},:"\\-+.e01 \n\tu'));
    const texts = fc.tuple(fc.json({ maxDepth: 3 }), edit).map(([text, [place, cut, added]]) => {
      const at = place % text.length;
      return text.slice(0, at) + added + text.slice(at + cut);
    });
    // Comparing as text makes 0 of -0, and a number of a big integer. The order of keys is dropped.
    const normal = (value) =>
      JSON.parse(JSON.stringify(value, (_, v) => (typeof v === "bigint" ? Number(v) : v)));
    const finite = (_, value) => {
      if (typeof value === "number" && !Number.isFinite(value)) throw new RangeError();
      return value;
    };
    const statuses = new Set();
    for (const text of fc.sample(texts, { seed: 1, numRuns: 600 })) {
      const { status, bytes } = await fromJson(text);
      statuses.add(status);
      if (status !== 0) expect(() => JSON.parse(text, finite), text).toThrow();
      else expect(normal(toJS(decode(bytes))), text).toEqual(normal(JSON.parse(text)));
    }
    expect(statuses).toEqual(new Set([0, 2]));
  });

  test.each([
    ["[1, 1.0, 1e2, -0, -0.0]", [1, float(1), float(100), 0, float(-0)]],
    ["[999999999999999, -9007199254740993]", [999999999999999, -9007199254740993n]],
    ['"\\u00e9\\ud83d\\ude00\\/\\n"', "é😀/\n"],
    ['{"a": 1, "b": 2, "a": []}', ex`%{"a" => [], "b" => 2}`],
  ])("%s", async (text, term) => {
    expect(Buffer.from(encode(term))).toEqual((await fromJson(text)).bytes);
  });

  test.each([
    [[], "[".repeat(1025), "nested more than 1024 deep (at line 1, column 1025)"],
    [[], "9".repeat(1_262_700), "an integer has at most"],
    [[], '"\\x41"', "no such escape (at line 1, column 2)"],
    [["--all"], "[1,\n", "found the end of the line (at line 1, column 4)"],
    [["--keys", "atom"], `{"${"a".repeat(256)}": 1}`, "255"],
  ])("%j refuses input %#", async (flags, text, words) => {
    const { status, out, err } = await fromJson(text, ...flags);
    expect([status, out]).toEqual([2, ""]);
    expect(err).toContain(words);
  });
});

describe("more than a megabyte of lines", () => {
  const COUNT = 2500;
  const names = Array.from({ length: COUNT }, (_, i) => `é${i}`.padEnd(1000, "."));
  const objects = names.map((name) => `{"name": "${name}"}\n`).join("");
  const encoded = Buffer.concat(names.map((name) => encode(TermMap.from([["name", name]]))));
  const inChunks = (text) => {
    const all = Buffer.from(text);
    return Array.from({ length: 400 }, (_, i) => all.subarray(i * 9973, (i + 1) * 9973));
  };
  // Each value fits in this, and all of them together do not.
  const STREAMED = ["encode", "--all", "--max-memory", "20000"];

  test.each([
    ["as they are", inChunks(objects)],
    ["with a BOM and CRLF", inChunks(`\ufeff${objects.replaceAll("\n", "\r\n\r\n")}`)],
    ["with no last newline", inChunks(objects.trimEnd())],
    ["gzipped", gzipSync(objects)],
  ])("are streamed %s", async (_, input) => {
    const { err, bytes } = await beamterms(STREAMED, input);
    expect([err, bytes.equals(encoded)]).toEqual(["", true]);
  });

  test("are read in UTF-16", async () => {
    const { bytes } = await beamterms(
      ["encode", "--all"],
      Buffer.from(`\ufeff${objects}`, "utf16le"),
    );
    expect(bytes.equals(encoded)).toBe(true);
  });

  test.each(["encode", "encode --all", "encode --all --from json", "decode --from hex"])(
    "are refused by %s in UTF-16 with no mark",
    async (command) => {
      expect(await beamterms(command.split(" "), Buffer.from(objects, "utf16le"))).toMatchObject({
        status: 2,
        err: expect.stringContaining("UTF-16 with a byte order mark"),
      });
    },
  );

  test.each([
    ["base64", `${encoded.toString("base64")}\n`],
    ["postgres", `\\x${encoded.toString("hex")}\n`],
    ["bytes", `<<${encoded.join(", ")}>>\n`],
  ])("make one text of %s", async (spelling, text) => {
    const { out } = await beamterms([...STREAMED, "--to", spelling], inChunks(objects));
    expect(out === text).toBe(true);
  });

  test.each([
    ['{"a" 1}', `(at line ${COUNT + 1}, column 6)`],
    [Buffer.from([0xff]), "not UTF-8"],
    ["[[[300]]]", "--max-depth"],
  ])("end at the fault in %j", async (last, words) => {
    const input = [...inChunks(objects), last];
    const { status, err } = await beamterms([...STREAMED, "--max-depth", "2"], input);
    expect(status).toBe(2);
    expect(err).toContain(words);
  });

  test("that are Elixir too may end in what only Elixir has", async () => {
    const input = [...inChunks(names.map((name) => `"${name}"\n`).join("")), ":done"];
    const { bytes } = await beamterms(["encode", "--all"], input);
    expect(bytes.equals(Buffer.concat([...names, ex`:done`].map((t) => encode(t))))).toBe(true);
  });

  test("that are Elixir too are streamed if they are too many to hold", async () => {
    const input = inChunks(names.map((name) => `[["${name}"]]\n`).join(""));
    const { err, bytes } = await beamterms(STREAMED, input);
    expect(err).toBe("");
    expect(bytes.equals(Buffer.concat(names.map((name) => encode([[name]]))))).toBe(true);
  });
});

describe("writing", () => {
  const toJson = async (term) => (await beamterms(["decode", "--to", "json"], encode(term))).out;

  test("indents as JSON.stringify does", async () => {
    const value = { a: [1, 2.5, [], {}, { b: null }], c: "", d: true };
    expect(await toJson(value)).toBe(`${JSON.stringify(value, null, 2)}\n`);
  });

  test("keeps long text and bytes whole", async () => {
    const text = `a${"😀".repeat(60_000)}\n`;
    const raw = Buffer.alloc(100_000, 0xfe);
    const out = await toJson([text, raw]);
    expect(out === `${JSON.stringify([text, raw.toString("base64")], null, 2)}\n`).toBe(true);
  });

  test("stops indenting at depth 32", async () => {
    const deep = JSON.parse(`${"[".repeat(100)}null${"]".repeat(100)}`);
    const out = await toJson(deep);
    expect(JSON.parse(out)).toEqual(deep);
    expect(out).toContain(`\n${" ".repeat(64)}null\n`);
  });
});

test.each([
  ['{"a": NaN}', "NaN is not JSON"],
  ["[1, -Infinity]", "-Infinity is not JSON"],
  ['// Prices.\n{"a": 1}', "JSON has no comments"],
  ['{"a": 1 /* one */}', "JSON has no comments"],
  ['{"a": 1} # one', "JSON has no comments"],
  ['{"a": [1, 2,\n]}', "no trailing comma before ]"],
  ['{"a": 1},', "no trailing comma after a value"],
  ["{'a': 1}", "double quotes"],
])("%j gets a message that names the cause", async (text, words) => {
  const { status, err } = await beamterms(["encode", "--from", "json"], text);
  expect([status, err]).toEqual([2, expect.stringContaining(words)]);
});

test.each(['[\n  {"a": 1}\n]', '[{"a": 1},\n{"a": 2}]', '{\r\n"a": 1}'])(
  "%j is named as one value, where JSON lines are expected",
  async (text) => {
    const { err } = await beamterms(["encode", "--all", "--from", "json"], text);
    expect(err).toMatch(/JSON (array|object) goes on past its line.*leave out --all/);
  },
);
