import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { encode, ex } from "beamterms";
import { describe, expect, test } from "vitest";
import { beamFileOf, inPieces, logOf, OPEN } from "../files/logs.js";
import { bytes } from "../support/bytes.js";
import { beamterms } from "../support/command.js";
import { root } from "../support/examples.js";
import { scratchFolder } from "../support/folders.js";

const inScratch = scratchFolder();

function saved(name, content) {
  writeFileSync(inScratch(name), content);
  return inScratch(name);
}

const printed = (out) => ({ status: 0, out, err: "" });
const trouble = (words, out = "") => ({ status: 2, out, err: expect.stringContaining(words) });

describe("a disk_log", () => {
  const LOG = logOf([1, ex`{:a, [2]}`]);
  const TEXT = "1\n{:a, [2]}\n";

  test.each([
    ["alone", [], LOG],
    ["under --all", ["--all"], LOG],
    ["under --from raw", ["--from", "raw"], LOG],
    ["a byte at a time", [], inPieces(LOG, 1)],
    ["gzipped", [], gzipSync(LOG)],
    ["as base64", [], LOG.toString("base64")],
    ["pasted as base64", [LOG.toString("base64")], ""],
    ["that was not closed", [], bytes(OPEN, LOG.subarray(8), 0, 0, 0)],
  ])("has all its terms printed: %s", async (_, args, input) => {
    expect(await beamterms(["decode", ...args], input)).toMatchObject(printed(TEXT));
  });

  test("is known by its content, whatever its name", async () => {
    expect(await beamterms(["decode", saved("sys.config", LOG)])).toMatchObject(printed(TEXT));
  });

  test("that is cut gives the earlier terms, and then the file and the offset", async () => {
    const file = saved("cut.log", LOG.subarray(0, -1));
    const { status, out, err } = await beamterms(["decode", file]);
    expect([status, out]).toEqual([2, "1\n"]);
    expect(err).toMatch(/cut\.log: the log is cut short.*at byte 19/);
  });

  test("is streamed, so --max-bytes is for each term", async () => {
    const log = logOf(Array(9).fill(1));
    expect((await beamterms(["decode", "--max-bytes", "3"], log)).out).toBe("1\n".repeat(9));
    expect(await beamterms(["decode", "--max-bytes", "2"], log)).toMatchObject(
      trouble("--max-bytes"),
    );
  });

  test("may inflate only so far, in all", async () => {
    const log = logOf(Array(3).fill(new Uint8Array(5_000_000)), undefined, { compressed: true });
    const run = (...flags) => beamterms(["decode", "--limit", "1", ...flags], log);
    expect(await run()).toMatchObject(trouble("--max-ratio", "<<0, ...>>\n"));
    expect((await run("--max-ratio", "2000")).status).toBe(0);
  });

  test.each([[LOG], [gzipSync(LOG)]])("becomes ETF under encode --all: %#", async (log) => {
    const result = await beamterms(["encode", "--all"], log);
    expect(bytes(result.bytes)).toEqual(bytes(encode(1), encode(ex`{:a, [2]}`)));
  });

  test("is not seen in a list of small numbers", async () => {
    const args = ["diff", "[1, 2, 3, 4, 5, 6, 7, 8, 9]", "[1, 2, 3, 4, 6, 7, 8, 9]"];
    expect((await beamterms(args)).out).toBe("$[4]\n  - 5\n");
    expect(await beamterms(["decode", "<<1, 2, 3, 4>>"])).toMatchObject(trouble("not External"));
  });
});

describe("a .beam file", () => {
  const FILE = beamFileOf([
    ["Code", bytes(0, 1)],
    ["StrT", encode(7)],
    ["Docs", encode(ex`%{a: 1}`, { compressed: true })],
    ["\x1b[2J", bytes(131, 97)],
  ]);

  test.each([[FILE], [gzipSync(FILE)]])(
    "has its chunks listed, or one decoded: %#",
    async (file) => {
      const { out } = await beamterms(["decode"], file);
      expect(out.split("\n").map((line) => line.split(/ +/, 3).join(" "))).toEqual([
        "chunk size form",
        "Code 2 bytes",
        "StrT 3 bytes",
        "Docs 11 term",
        "\\u001b[2J 2 term",
        "",
      ]);
      expect(await beamterms(["decode", "--chunk", "Docs"], file)).toMatchObject(
        printed("%{a: 1}\n"),
      );
    },
  );

  test("lists them as a map for JSON", async () => {
    const { out } = await beamterms(["decode", "--to", "json"], FILE);
    expect(JSON.parse(out)).toEqual({ Code: 2, StrT: 3, Docs: 11, "\x1b[2J": 2 });
  });

  test("shows a chunk that holds no term as bytes, and says so", async () => {
    expect(await beamterms(["decode", "--chunk", "StrT"], FILE)).toMatchObject({
      status: 0,
      out: "<<131, 97, 7>>\n",
      err: expect.stringContaining("holds no term"),
    });
  });

  test.each([
    [["--chunk", "docs"], FILE, "no chunk docs; it has Code, StrT, Docs, \\u001b[2J"],
    [["--chunk", "\x1b[2J"], FILE, "the chunk \\u001b[2J: the input ends early"],
    [["--chunk", "Docs", "--max-depth", "0"], FILE, "--max-depth"],
    [["--select", "$.a"], FILE, "--select needs --chunk"],
    [[], FILE.subarray(0, -4), "cut short"],
    [[], `${Buffer.from(FILE).toString("hex")}zz`, "expected"],
    [["--chunk", "Docs"], encode(1), "--chunk needs a .beam file"],
    [["--chunk", "Docs"], logOf([1]), "--chunk needs a .beam file"],
    [["--chunk", "Docs", "--from", "erlang"], "1.", "takes no --packet or --chunk"],
  ])("%j is trouble: %#", async (args, input, words) => {
    expect(await beamterms(["decode", ...args], input)).toMatchObject(trouble(words));
  });
});

describe("Erlang terms as text", () => {
  const CONFIG = readFileSync(join(root, "examples/data/rebar.config"), "utf8");
  const TEXT =
    "{:erl_opts, [:debug_info, :warnings_as_errors]}\n" +
    '{:deps, [cowboy: ~c"2.12.0", jsx: ~c"3.1.0"]}\n';

  test.each([
    ["as it is", CONFIG],
    ["without its comment", CONFIG.replace(/%.*/, "")],
    ["with a BOM and CRLF", `\ufeff${CONFIG.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\ufeff${CONFIG}`, "utf16le")],
    ["gzipped", gzipSync(CONFIG)],
    ["as base64", Buffer.from(CONFIG).toString("base64")],
    ["in a fence", `\`\`\`erlang\n${CONFIG}\`\`\`\n`],
  ])("are all printed: %s", async (_, input) => {
    expect(await beamterms(["decode"], input)).toMatchObject(printed(TEXT));
  });

  test.each([
    [[], "[].\n", "[]\n"],
    [[], "'a@b'.\n", ":a@b\n"],
    [[], `SFMyNTY.${Buffer.from('{"a":".%"}').toString("base64url")}.x`, '%{"a" => ".%"}\n'],
    [[], "%% nothing yet\n", ""],
    [[], Buffer.from('%% coding: latin-1\n"é".', "latin1"), "[233]\n"],
    [["--from", "erlang"], "<<1, 2>>.", "<<1, 2>>\n"],
    [["--from", "erlang", "{a, 1}"], "", "{:a, 1}\n"],
  ])("%j reads %j", async (args, input, out) => {
    expect(await beamterms(["decode", ...args], input)).toMatchObject({ status: 0, out });
  });

  test("are broken into lines, except under --all", async () => {
    const lines = async (...flags) =>
      (await beamterms(["decode", ...flags], `[${"abcdefghij, ".repeat(9)}z].`)).out.match(/\n/g);
    expect([(await lines()).length, (await lines("--all")).length]).toEqual([2, 1]);
  });

  test.each([
    [[], "{a, 1}.\n{b, X}.\n", "line 2, column 5"],
    [[], "{a, 1}.\n{b, 12", "line 2"],
    [[], "{a, 1}.\n12", '"." after the last term'],
    [[], Buffer.from("%% é\na.", "latin1"), "coding: latin-1"],
    [["--max-depth", "1"], "{{a}}.", "--max-depth"],
    [["--from", "erlang"], bytes(255), "neither ETF nor text"],
    [["--from", "erlang", "rebar.confg"], "", "no such file"],
    [["--from", "etf"], "{a, 1}.", "not External Term Format"],
    [[], "<<1, 2>>.", "not External Term Format"],
    [[], "[1, 2].", "not External Term Format"],
    [[], "Two words.\n", "not External Term Format"],
    [[], "[a: 1]", "for a literal, give --from elixir, erlang or json"],
    [[], '{"a": 1}', "JSON (at byte 0); for a literal"],
  ])("%j refuses %j", async (args, input, words) => {
    expect(await beamterms(["decode", ...args], input)).toMatchObject(trouble(words));
  });

  test("a file that is named as Erlang gets the parser's error", async () => {
    expect(await beamterms(["decode", saved("a.app", "{application, a")])).toMatchObject(
      trouble("line 1, column 16"),
    );
  });
});

describe("an Elixir literal as text", () => {
  const LOCK = `%{
  "jason": {:hex, :jason, "1.4.4", "b922", [:mix], [{:decimal, "~> 2.0", [hex: :decimal, repo: "hexpm", optional: true]}], "hexpm", "c5eb"},
}
`;

  test.each([
    ["by its name", [saved("mix.lock", LOCK)], ""],
    ["under another name", [saved("lock.txt", LOCK)], ""],
    ["on standard input", [], LOCK],
    ["with a mark, CRLF and a comment", [], `\ufeff# Locked.\n${LOCK}`.replaceAll("\n", "\r\n")],
    ["gzipped", [], gzipSync(LOCK)],
  ])("such as mix.lock, is read %s", async (_, args, input) => {
    const result = await beamterms(["decode", ...args, "--select", "$.jason[2]"], input);
    expect(result).toMatchObject(printed('"1.4.4"\n'));
  });

  test("that is no map needs its extension, or --from", async () => {
    const list = '[inputs: ["*.exs"]]';
    expect(await beamterms(["decode", saved(".formatter.exs", list)])).toMatchObject(
      printed(`${list}\n`),
    );
    expect(await beamterms(["decode", "--from", "elixir"], list)).toMatchObject(
      printed(`${list}\n`),
    );
  });

  test("can be JSON, with --from", async () => {
    const result = await beamterms(["decode", "--from", "json"], '{"a": 1.0}');
    expect(result).toMatchObject(printed('%{"a" => 1.0}\n'));
  });

  test("gets the parser's error", async () => {
    const conflict = saved("mix.lock", LOCK.replace("\n", "\n<<<<<<< HEAD\n"));
    expect(await beamterms(["decode", conflict])).toMatchObject(trouble("at line 2"));
  });
});

describe("another format is named", () => {
  const DETS = bytes(0, 0, 21, 0, 0, 0xab, 0xcd, 0xef, new Uint8Array(99));

  test.each([
    ["=erl_crash_dump:0.5\n", "a crash dump"],
    ["#!/usr/bin/env escript\n%%\n", "an escript"],
    ["PK\x03\x04", "a zip archive"],
  ])("by every command: %#", async (input, words) => {
    for (const args of [["decode"], ["decode", "--all"], ["explain"], ["encode"], ["hash"]]) {
      expect(await beamterms(args, input)).toMatchObject(trouble(words));
    }
  });

  test("but not where ETF, or a frame of it, happens to hold its mark", async () => {
    const binary = encode(bytes(0xcd, 0xef, new Uint8Array(0xab - 2)));
    const frame = bytes(10, 131, 70, 64, 0, 0xab, 0xcd, 0xef, 0, 0, 0);
    expect((await beamterms(["decode"], binary)).status).toBe(0);
    expect((await beamterms(["decode", "--packet", "1"], gzipSync(frame))).status).toBe(0);
  });

  test("also in a file that is too large", async () => {
    expect(await beamterms(["explain", "--max-bytes", "9"], DETS)).toMatchObject(trouble("DETS"));
  });

  test.each([
    [logOf([1]), "a disk_log, which holds many terms"],
    [DETS, "a DETS table, which holds many rows"],
    [gzipSync(DETS), "a DETS table"],
    [beamFileOf([]), "a .beam file, which holds chunks"],
  ])("by the commands that take one term: %#", async (input, words) => {
    for (const args of [["explain"], ["encode"], ["diff", "-", "1"]]) {
      expect(await beamterms(args, input)).toMatchObject(trouble(words));
    }
  });

  test("by its extension, for the index of a wrap log", async () => {
    const index = bytes(0, 0, 0, 0, 0, 2, 0, 0, 0, 1);
    expect(await beamterms(["decode", saved("a.idx", index)])).toMatchObject(trouble("wrap log"));
    expect(await beamterms(["decode", saved("b.idx", encode(1))])).toMatchObject(printed("1\n"));
  });
});
