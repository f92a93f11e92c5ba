import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encode, ex } from "beamterms";
import { expect, test } from "vitest";
import { bytes } from "../support/bytes.js";
import { beamterms, wordsOf } from "../support/command.js";
import { root } from "../support/examples.js";
import { scratchFolder } from "../support/folders.js";

const inScratch = scratchFolder();
const LAUNCHER = join(root, "bin/beamterms.js");
const TERM = encode(ex`%{a: [1.0, 9007199254740993], b: "x"}`);

test.each([
  [["decode", "--to", "erlang"], TERM, '#{a => [1.0,9007199254740993],b => <<"x">>}.\n'],
  [["decode", "--to", "json", "--width", "0"], TERM, '{"a":[1.0,9007199254740993],"b":"x"}\n'],
  [["decode", "--width", "32"], TERM, '%{\n  a: [1.0, 9007199254740993],\n  b: "x"\n}\n'],
  [["decode", "--limit", "2"], TERM, "%{a: [1.0, ...], ...}\n"],
  [["decode", "--all"], bytes(encode(1), encode(null)), "1\nnil\n"],
  [["decode", "--packet", "2"], bytes(0, 3, 131, 97, 1, 0, 0, 0, 2, 131, 106), "1\n[]\n"],
  [["encode", "--to", "hex", "--packet", "1", "--all"], "1\n2", "0383610103836102\n"],
  [["encode", "--to", "postgres", "--minor-version", "1"], ":a", "\\x8364000161\n"],
  [["encode", "--to", "bytes", "--from", "erlang"], '"a"', "<<131, 107, 0, 1, 97>>\n"],
  [["encode", "--to", "hex", "--keys", "atom"], '{"a": 1}', "8374000000017701616101\n"],
  [["encode", "--to", "hex", "--from", "msgpack"], bytes(0x91, 0xc0), "836c0000000177036e696c6a\n"],
  [["compare", "1", "1.0"], "", "0\n"],
  [["compare", "--strict", "2", "0.5"], "", "-1\n"],
  [["compare", ":a", "-1"], "", "1\n"],
  [["hash"], "%{a: 1}", "59617982\n"],
  [["diff", "--loose", "[1]", "[1.0]"], "", ""],
])("%j", async (args, input, out) => {
  expect(await beamterms(args, input)).toMatchObject({ status: 0, out, err: "" });
});

test.each([["--compressed"], ["--compressed", "9"]])(
  "encode %s, before or after the input",
  async (...flag) => {
    const literal = `"${"a".repeat(99)}"`;
    for (const args of [
      [...flag, literal],
      [literal, ...flag],
    ]) {
      expect((await beamterms(["encode", ...args])).bytes[1]).toBe(80);
    }
  },
);

test("MessagePack goes out and comes back exactly", async () => {
  const packed = await beamterms(["decode", "--to", "msgpack", "--exact"], TERM);
  expect(
    bytes((await beamterms(["encode", "--from", "msgpack", "--exact"], packed.bytes)).bytes),
  ).toEqual(TERM);
});

test("diff lists each difference with its path, and exits 1", async () => {
  expect(
    await beamterms(["diff", '%{"k" => {1, 2}, a: [1]}', '%{"k" => {1.0}, a: [1], b: nil}']),
  ).toMatchObject({
    status: 1,
    out: '$.b\n  + nil\n$["k"][0]\n  - 1\n  + 1.0\n$["k"][1]\n  - 2\n',
  });
});

test("explain shows all that it could read of damaged input, then the byte where it stopped", async () => {
  const { status, out, err } = await beamterms(
    ["explain"],
    encode(ex`{:ok, [7.5, "hello"]}`).subarray(0, -3),
  );
  expect(status).toBe(2);
  expect(out).toMatch(
    /tuple of 2 elements\n.*:ok\n.*list of 2 elements\n.*7\.5\n +21 .*reading stopped here\n$/,
  );
  expect(err).toContain("at byte 21");
});

test("explain --sizes shows where the bytes go", async () => {
  const { out } = await beamterms(
    ["explain", "--sizes"],
    encode(ex`%{a: 1, big: ${"x".repeat(980)}}`),
  );
  expect(out).toMatch(/^1001 bytes\n[\s\S]* 990 +99% +1 {2}\$\.big\n/);
});

test("on a terminal, text is coloured unless NO_COLOR is set, and bytes become base64", async () => {
  const terminal = { isTTY: true };
  expect((await beamterms(["decode", "g2Eq"], "", terminal)).out).toBe("\x1b[33m42\x1b[0m\n");
  expect(
    (await beamterms(["decode", "g2Eq"], "", { ...terminal, env: { NO_COLOR: "1" } })).out,
  ).toBe("42\n");
  expect((await beamterms(["encode", "42"], "", terminal)).out).toBe("g2Eq\n");
});

test.each([
  ["decode"],
  ["decode", "--to", "erlang"],
  ["decode", "--to", "json"],
  ["explain"],
  ["explain", "--sizes"],
  ["diff", "-", "%{}"],
])("%s %s %s lets no control or direction mark reach the terminal", async (...args) => {
  const hostile = "\x1b]0;x\x07\u202e\u2066\r";
  const { out, err } = await beamterms(args, encode({ [hostile]: [hostile, ex`:"\e\u009B"`] }));
  expect(out).not.toBe("");
  expect(out + err).not.toMatch(/[^\P{Cc}\n]|\p{Bidi_Control}/u);
});

test("a failed command leaves an existing output file untouched", async () => {
  const file = inScratch("out.txt");
  await beamterms(["decode", "g2Eq", "-o", file]);
  expect(
    (await beamterms(["decode", "--all", "-o", file], bytes(encode(1), 131, 200))).status,
  ).toBe(2);
  expect((await beamterms(["encode", "{1,", "-o", file])).status).toBe(2);
  expect(readFileSync(file, "utf8")).toBe("42\n");
  expect(readdirSync(inScratch())).toEqual(["out.txt"]);
});

test.each([
  [["decode", "--max-depth", "1"], encode([[300]]), "--max-depth"],
  [["encode", "--max-elements", "1"], "{1, 2}", "--max-elements"],
  [["hash", "--max-bytes", "2"], "{1, 2}", "--max-bytes"],
  [["decode", "--to", "xml"], "", "xml"],
  [["encode", "1", "--compressed", "10"], "", "compressed"],
  [["diff", "1"], "", "missing required argument"],
  [["frobnicate"], "", "unknown command"],
  [["replay", "x.jsonl"], "", "--beam"],
])("%j is trouble, told in one line", async (args, input, words) => {
  const { status, out, err } = await beamterms(args, input);
  expect([status, out]).toEqual([2, ""]);
  expect(err).toMatch(/^beamterms: .*\n$/);
  expect(err).toContain(words);
});

test.each(["decode", "encode", "explain", "diff", "compare", "hash"])(
  "the example in %s --help is true",
  async (name) => {
    const { out } = await beamterms([name, "--help"]);
    const [, line, printed] = /Example:\n {2}\$ beamterms (.*)\n([\s\S]*)/.exec(out);
    const args = wordsOf(line);
    // The built command runs it, because the build can break what works in the source.
    const { stdout } = spawnSync(process.execPath, [LAUNCHER, ...args], { encoding: "utf8" });
    expect(stdout).toBe(printed.replace(/^ {2}/gm, ""));
  },
);

test("replay checks a module's function against a fixture, with no BEAM", async () => {
  const fixture = join(root, "test/testing/div.v1.jsonl");
  const port = (name, body) => {
    writeFileSync(
      inScratch(name),
      `export function div(a, b) { if (b === 0) throw 0; return ${body}; }`,
    );
    return spawnSync(process.execPath, [LAUNCHER, "replay", fixture, inScratch(name)], {
      encoding: "utf8",
    });
  };
  expect(port("right.mjs", "Math.trunc(a / b)")).toMatchObject({
    status: 0,
    stdout: "3 cases agree with Kernel.div\n",
  });
  const wrong = port("wrong.mjs", "Math.floor(a / b)");
  expect([wrong.status, wrong.stdout.split("\n")[0]]).toEqual([1, "mismatch on Kernel.div(-7, 2)"]);
});

test("replay refuses generated cases that all raise, unless a flag allows them", async () => {
  const lines = readFileSync(join(root, "test/testing/div.v1.jsonl"), "utf8").split("\n");
  const header = JSON.stringify({ ...JSON.parse(lines[0]), cases: 1, seed: 1 });
  writeFileSync(inScratch("raises.jsonl"), `${header}\n${lines[3]}\n`);
  writeFileSync(inScratch("throws.mjs"), "export function div() { throw 0; }");
  const args = ["replay", inScratch("raises.jsonl"), inScratch("throws.mjs")];
  expect((await beamterms(args)).err).toContain("or give --allow-all-raised");
  expect((await beamterms([...args, "--allow-all-raised"])).out).toMatch("1 case agrees");
});

test("replay refuses generated cases that all have one result, unless a flag allows them", async () => {
  const header = { format: "beamterms-fixture", version: 1, call: "A.f", cases: 2, seed: 1 };
  const cases = ["g2sAAgcC", "g2sAAgEA"].map((args) => ({ args, return: "g2ED" }));
  writeFileSync(
    inScratch("same.jsonl"),
    [header, ...cases].map((line) => JSON.stringify(line)).join("\n"),
  );
  writeFileSync(inScratch("three.mjs"), "export const f = () => 3;");
  const args = ["replay", inScratch("same.jsonl"), inScratch("three.mjs")];
  expect((await beamterms(args)).err).toMatch(/returned 3; .* give --allow-constant/);
  expect((await beamterms([...args, "--allow-constant"])).out).toMatch("2 cases agree");
});

test.skipIf(process.platform === "win32")("| head ends it quietly", () => {
  writeFileSync(inScratch("long.etf"), encode(Array.from({ length: 200_000 }, (_, i) => [i])));
  const script = 'set -o pipefail; { "$0" "$1" decode "$2" | head -n 1; } 2>&1';
  expect(
    String(execFileSync("bash", ["-c", script, process.execPath, LAUNCHER, inScratch("long.etf")])),
  ).toBe("[\n");
});
