// The package as users get it: packed or from git, and installed outside the checkout.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { fencedExamples, read, root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { runInBrowser } from "./browser.js";

const inScratch = scratchFolder();
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
const node = (cwd, type, code) => run(cwd, process.execPath, `--input-type=${type}`, "-e", code);

function project(name, files) {
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(inScratch(name, file)), { recursive: true });
    writeFileSync(
      inScratch(name, file),
      typeof content === "string" ? content : JSON.stringify(content),
    );
  }
  run(inScratch(name), "npm", "install", "--no-audit", "--no-fund");
  return inScratch(name);
}

let tarball: string;
let app: string;

beforeAll(() => {
  tarball = inScratch(
    run(root, "npm", "pack", "--silent", "--pack-destination", inScratch()).trim(),
  );
  app = project("app", { "package.json": { dependencies: { beamterms: `file:${tarball}` } } });
});

const bundle = (code) =>
  buildSync({
    stdin: { contents: code, resolveDir: app },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  }).outputFiles[0];

test("passes publint and attw", () => {
  expect(run(root, "npx", "publint", "--strict", tarball)).toContain("All good");
  expect(() => run(root, "npx", "attw", tarball, "--profile", "esm-only")).not.toThrow();
});

test("import and require give one copy of each class, for every entry, without fast-check", () => {
  const code = `
    const { Tuple, tuple } = require("beamterms");
    const s = require("beamterms/schema");
    const { fromMsgpack, toMsgpack } = require("beamterms/msgpack");
    const exact = { exact: true };
    import("beamterms").then((imported) => console.log(
      imported.Tuple === Tuple,
      s.tuple().toTerm([]) instanceof Tuple,
      fromMsgpack(toMsgpack(tuple(), exact), exact) instanceof Tuple,
      require("beamterms/erlpack").pack(tuple())[1] === 104,
      typeof require("beamterms/port").servePort === "function",
      require("beamterms/node") === require("beamterms/port"),
    ));`;
  expect(node(app, "commonjs", code).replace(/\p{Cc}\[\d+m/gu, "")).toBe(
    "true true true true true true\n",
  );
});

test("the installed command finds its server, and records without fast-check", () => {
  expect(
    run(app, "npx", "beamterms", "record", ":erlang.abs", "[-1]", "--runtime", "erlang"),
  ).toContain("(-1) -> 1");
});

test("the testing kit works, and compiles, with fast-check alone", () => {
  const kit = project("kit", {
    "package.json": {
      type: "module",
      dependencies: { beamterms: `file:${tarball}`, "fast-check": "4" },
    },
    "main.ts":
      'import { arbitraryTerm } from "beamterms/testing";\nexport const terms = arbitraryTerm();',
  });
  const code =
    'import { arbitraryTerm } from "beamterms/testing"; process.stdout.write(typeof arbitraryTerm().generate)';
  expect(node(kit, "module", code)).toBe("function");
  const tsc = join(root, "node_modules/.bin/tsc");
  expect(
    run(kit, tsc, "--strict", "--noEmit", "--skipLibCheck", "--module", "nodenext", "main.ts"),
  ).toBe("");
});

test("installs from a git URL", () => {
  const url = `git+${pathToFileURL(root).href.replace(/\/$/, "")}`;
  const fromGit = project("git", { "package.json": { dependencies: { beamterms: url } } });
  expect(run(fromGit, "npx", "beamterms", "decode", "g2gCdwJva2Eq")).toBe("{:ok, 42}\n");
});

test("stands in for erlpack in a dependency, as docs/erlpack.md describes", () => {
  const blocks = fencedExamples().filter(
    ({ place, info }) => place.startsWith("docs/erlpack.md") && info.includes("title="),
  );
  const files = Object.fromEntries(blocks.map(({ info, code }) => [info.split("title=")[1], code]));
  const manifest = JSON.parse(files["package.json"]);
  mkdirSync(inScratch("gateway"));
  writeFileSync(
    inScratch("gateway/package.json"),
    '{"name":"gateway","version":"1.0.0","dependencies":{"erlpack":"^0.1.4"}}',
  );
  writeFileSync(inScratch("gateway/index.js"), 'module.exports = require("erlpack");');
  const gateway = inScratch(
    run(inScratch("gateway"), "npm", "pack", "--silent", "--pack-destination", inScratch()).trim(),
  );
  Object.assign(manifest.dependencies, {
    beamterms: `file:${tarball}`,
    gateway: `file:${gateway}`,
  });
  const bot = project("bot", { ...files, "package.json": manifest });
  expect(
    node(
      bot,
      "commonjs",
      'console.log(require("gateway").unpack(Buffer.from([131, 119, 2, 111, 107])))',
    ),
  ).toBe("ok\n");
});

test("decodes and encodes in Chromium under script-src 'self', with no polyfill", async () => {
  const { contents } = bundle(`
    import { decode, encode, ex, inspect, toJS } from "beamterms";
    import { pack, unpack } from "beamterms/erlpack";
    import { fromMsgpack, toMsgpack } from "beamterms/msgpack";
    import * as s from "beamterms/schema";
    const term = ex\`%{a: [1.0, \${"é😀".repeat(200)}, <<255>>]}\`;
    const small = encode(ex\`{:ok, 1}\`);
    let mayEval = true;
    try { new Function(""); } catch { mayEval = false; }
    globalThis.result = [
      mayEval,
      inspect(decode(Uint8Array.of(131, 104, 2, 119, 2, 111, 107, 97, 42))),
      [...small],
      small.buffer.byteLength,
      inspect(decode(encode(term, { compressed: true }))) === inspect(term),
      toJS(fromMsgpack(toMsgpack(unpack(pack({ a: 1 }))))),
      s.tuple(s.atom(), s.integer).decode(small),
    ];`);
  expect(await runInBrowser(contents, { "content-security-policy": "script-src 'self'" })).toEqual([
    false,
    "{:ok, 42}",
    [131, 104, 2, 119, 2, 111, 107, 97, 1],
    9,
    true,
    { a: 1 },
    ["ok", 1],
  ]);
});

test("a bundle of decode alone leaves out the structures, the parser and deflate, and is the size that the docs give", () => {
  const [alone, whole] = ['export { decode } from "beamterms"', 'export * from "beamterms"'].map(
    bundle,
  );
  for (const mark of [
    "malformed tree",
    "the drawing would take",
    "expected a MapSet",
    "keyword's key",
    "cannot be rebuilt from text",
    "max_lazy_match",
  ]) {
    expect([mark, alone.text.includes(mark), whole.text.includes(mark)]).toEqual([
      mark,
      false,
      true,
    ]);
  }
  const [, minified, zipped] =
    /`decode` alone is (\d+) kB minified and (\d+) kB gzipped/.exec(read("docs/codec.md")) ?? [];
  expect(
    Math.abs(alone.contents.length / 1000 - minified),
    `${alone.contents.length} bytes`,
  ).toBeLessThan(2);
  expect(
    Math.abs(gzipSync(alone.contents).length / 1000 - zipped),
    `${gzipSync(alone.contents).length} bytes`,
  ).toBeLessThan(1);
});
