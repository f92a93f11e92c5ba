import { gzipSync } from "node:zlib";
import { decode, encode, TermMap } from "beamterms";
import { describe, expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { beamterms } from "../support/command.js";

const times = (count, item) => Array.from({ length: count }, (_, i) => item(i));
const LISTS = times(1000, () => []);
const LISTS_TEXT = JSON.stringify(LISTS);
const LONG_TEXT = encode("\0".repeat(9000));
const HUGE = 10n ** 3000n;
const LONG_KEYS = encode(TermMap.from(times(4, (i) => [`${i}`.padStart(17_000), i])));
const MEGABYTE = encode(new Uint8Array(2 ** 20), { compressed: true });
const BOMBS = Buffer.concat(times(10, () => MEGABYTE));
const SPACES = gzipSync(`1${" ".repeat(9_000_000)}`);

test.each([
  ["--max-memory", ["decode"], encode(LISTS)],
  ["--max-memory", ["decode", "--all"], encode(LISTS)],
  ["--max-memory", ["explain"], encode(LISTS)],
  ["--max-memory", ["compare", "-", "1"], encode(LISTS)],
  ["--max-memory", ["hash", "--from", "json"], LISTS_TEXT],
  ["--max-memory", ["hash", "--from", "elixir"], LISTS_TEXT],
  ["--max-memory", ["hash", "--from", "erlang"], LISTS_TEXT],
  ["--max-memory", ["hash", "--from", "msgpack"], bytes(0xdc, 3, 232, ...times(1000, () => 0x90))],
  ["--max-memory", ["decode", "--to", "json"], LONG_TEXT],
  ["--max-memory", ["decode", "--to", "erlang"], LONG_TEXT],
  ["--max-digits", ["decode"], encode(HUGE)],
  ["--max-digits", ["decode", "--to", "json"], encode(HUGE)],
  ["--max-digits", ["diff", "-", "1"], encode(HUGE)],
  ["--max-digits", ["hash", "--from", "json"], `${HUGE}`],
  ["--max-digits", ["hash"], `${HUGE}`],
  ["--max-collisions", ["decode", "--to", "json"], LONG_KEYS],
  ["--max-collisions", ["decode", "--to", "msgpack"], LONG_KEYS],
  ["--max-output", ["explain"], encode(LISTS)],
  ["--max-output", ["diff", "-", "[]"], encode(LISTS)],
])("%s bounds %j, and its error names it", async (flag, args, input) => {
  const low = flag === "--max-memory" ? "16000" : "100";
  const refused = await beamterms([...args, flag, low], input);
  expect(refused.status).toBe(2);
  expect(refused.err).toContain(`raise it with ${flag}`);
  expect((await beamterms([...args, flag, "9_000_000"], input)).err).toBe("");
});

test("the digits of all the terms count together", async () => {
  const input = Buffer.concat(times(3, () => encode(HUGE)));
  const { out, err } = await beamterms(["decode", "--all", "--max-digits", "7000"], input);
  expect(out).toBe(`${HUGE}\n${HUGE}\n`);
  expect(err).toContain("--max-digits");
});

describe("--max-ratio", () => {
  const frames = Buffer.concat(
    times(10, () => bytes(0, 0, MEGABYTE.length >> 8, MEGABYTE.length & 255, MEGABYTE)),
  );
  test.each([
    [["decode", "--all", "--limit", "1"], BOMBS],
    [["decode", "--packet", "4", "--limit", "1"], frames],
    [["encode", "--all"], BOMBS],
    [["encode", "--all"], gzipSync(Buffer.concat(times(10, () => encode(decode(MEGABYTE)))))],
    [["hash"], SPACES],
    [["decode"], gzipSync(`g2EB${" ".repeat(9_000_000)}`)],
  ])("bounds %j of input %#", async (args, input) => {
    const refused = await beamterms(args, input);
    expect(refused.status).toBe(2);
    expect(refused.err).toContain("--max-ratio");
    expect((await beamterms([...args, "--max-ratio", "2000"], input)).err).toBe("");
  });

  test("does not apply to one term", async () => {
    const term = new Uint8Array(9_000_000);
    for (const input of [bytes(encode(term, { compressed: true }), 10), gzipSync(encode(term))]) {
      expect((await beamterms(["decode", "--all", "--limit", "1"], input)).err).toBe("");
    }
  });
});

test("diff leaves out the middle of a very long path", async () => {
  const nested = (depth, leaf) => `${"{0, ".repeat(depth)}${leaf}${"}".repeat(depth)}`;
  const pathAt = async (depth) =>
    (await beamterms(["diff", nested(depth, 1), nested(depth, 2)])).out.split("\n")[0];
  expect(await pathAt(128)).toBe(`$${"[1]".repeat(128)}`);
  expect(await pathAt(129)).toBe(`$${"[1]".repeat(16)}…97 more…${"[1]".repeat(16)}`);
});

test("diff gives each difference its own path", async () => {
  const { out } = await beamterms([
    "diff",
    "[[[1]], %{nil => [2 | 3]}, 4]",
    "[[[0]], %{nil => [0 | 0]}]",
  ]);
  expect(out.match(/^\$.*/gm)).toEqual(["$[0][0][0]", "$[1][nil][0]", "$[1][nil][tail]", "$[2]"]);
});

test("explain --sizes counts the memory for its paths", async () => {
  const input = encode(times(100, (i) => TermMap.from([[i, 0]])));
  const flags = ["--max-memory", "40000"];
  expect((await beamterms(["explain", ...flags], input)).err).toBe("");
  expect((await beamterms(["explain", "--sizes", ...flags], input)).err).toContain("--max-memory");
});

test("explain --sizes takes a key that cannot be decoded", async () => {
  const input = bytes(131, 116, 0, 0, 0, 1, 119, 1, 255, 106);
  const { status, out } = await beamterms(["explain", "--sizes"], input);
  expect(status).toBe(2);
  expect(out).toContain("$[the key at byte 6]");
});

describe("an error's path", () => {
  const pathOf = (key, depth) => {
    const level = bytes(116, 0, 0, 0, 1, encode(key).subarray(1));
    try {
      decode(Buffer.concat([bytes(131), ...times(depth, () => level), bytes(200, 200)]));
    } catch (error) {
      return error.path;
    }
  };

  test("has long keys cut short", () => {
    expect(pathOf("k".repeat(256), 1)).toEqual(["k".repeat(256)]);
    expect(pathOf("k".repeat(257), 1)).toEqual([`${"k".repeat(255)}…`]);
  });

  test("names only short keys when it is very deep", () => {
    expect(pathOf("short", 50_000)).toEqual(times(50_000, () => "short"));
    expect(pathOf("k".repeat(100), 50_000)).toEqual(times(50_000, () => "key 0"));
  });
});
