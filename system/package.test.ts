// The package as users get it: packed, and installed outside the checkout.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { ENTRIES } from "../entries.js";
import { bundle } from "../test/support/bundle.js";
import { fencedExamples, read, root } from "../test/support/examples.js";
import { scratchFolder } from "../test/support/folders.js";
import { NODES, packInto, project, run, runtime, writeFiles } from "./installed.js";

const inScratch = scratchFolder();
const node = (cwd, type, code) => run(cwd, process.execPath, `--input-type=${type}`, "-e", code);

let tarball: string;
let app: string;

beforeAll(() => {
  tarball = packInto(inScratch());
  app = project(inScratch("app"), {
    "package.json": { dependencies: { beamterms: `file:${tarball}` } },
  });
});

test("passes publint and attw", () => {
  expect(run(root, "npx", "publint", "--strict", tarball)).toContain("All good");
  expect(() => run(root, "npx", "attw", tarball)).not.toThrow();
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
      new (require("beamterms/distribution").ConnectError)("", "", "") instanceof imported.BeamTermsError,
      new (require("beamterms/client").GatewayError)("", 0, "") instanceof imported.BeamTermsError,
      typeof require("beamterms/phoenix").phoenixToken === "function",
      typeof require("beamterms/files").readDiskLog === "function",
      require("beamterms/enum").unzip([]) instanceof Tuple,
      require("beamterms/kernel").divide(1, 1) instanceof imported.Float,
    ));`;
  expect(node(app, "commonjs", code)).toBe(`${Array(11).fill(true).join(" ")}\n`);
});

test("the installed command finds its server, and records without fast-check", () => {
  expect(
    run(app, "npx", "beamterms", "record", ":erlang.abs", "[-1]", "--runtime", "erlang"),
  ).toContain("(-1) -> 1");
});

test("the testing kit works, and compiles, with fast-check alone", () => {
  const kit = project(inScratch("kit"), {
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

test("stands in for erlpack in a dependency, as docs/erlpack.md describes", () => {
  const blocks = fencedExamples().filter(
    ({ place, info }) => place.startsWith("docs/erlpack.md") && info.includes("title="),
  );
  const files = Object.fromEntries(blocks.map(({ info, code }) => [info.split("title=")[1], code]));
  const manifest = JSON.parse(files["package.json"]);
  writeFiles(inScratch("gateway"), {
    "package.json": { name: "gateway", version: "1.0.0", dependencies: { erlpack: "^0.1.4" } },
    "index.js": 'module.exports = require("erlpack");',
  });
  const gateway = packInto(inScratch(), inScratch("gateway"));
  Object.assign(manifest.dependencies, {
    beamterms: `file:${tarball}`,
    gateway: `file:${gateway}`,
  });
  const use = 'const text: string = unpack<string>(pack("ok"));\nconsole.log(text);';
  const bot = project(inScratch("bot"), {
    ...files,
    "package.json": manifest,
    "named.mts": `import { pack, unpack } from "erlpack";\n${use}`,
    "whole.mts": `import erlpack from "erlpack";\nconst { pack, unpack } = erlpack;\n${use}`,
    "required.cts": `import { pack, unpack } from "erlpack";\n${use}`,
    "dependency.cjs":
      'console.log(require("gateway").unpack(Buffer.from([131, 119, 2, 111, 107])))',
  });
  const tsc = join(root, "node_modules/.bin/tsc");
  run(bot, tsc, "--strict", "--module", "node16", "named.mts", "whole.mts", "required.cts");
  for (const name of NODES) {
    for (const file of ["named.mjs", "whole.mjs", "required.cjs", "dependency.cjs"]) {
      expect([name, file, run(bot, runtime(name), file)]).toEqual([name, file, "ok\n"]);
    }
  }
});

test("a bundle that both imports and requires has one copy of each class", () => {
  const code = `import { Tuple } from "beamterms";
    console.log(Tuple === require("beamterms").Tuple);`;
  // The second set of conditions is Wrangler's.
  for (const options of [{}, { conditions: ["workerd", "worker", "browser"] }]) {
    writeFiles(app, { "bundle.mjs": bundle(app, code, options).text });
    expect(run(app, process.execPath, "bundle.mjs")).toBe("true\n");
  }
});

/** The kB that the table of bundles in docs/performance.md gives for one import. */
function documentedSize(name: string, entry: string) {
  const row = new RegExp(`^\\| \`${name}\` \\| \`${entry}\` \\| (\\d+) \\| (\\d+) \\|$`, "m");
  const [, minified, zipped] = row.exec(read("docs/performance.md")) ?? [];
  return { minified: Number(minified), zipped: Number(zipped) };
}

test("a bundle of decode alone leaves out the structures, the parser and deflate, and is the size that the docs give", () => {
  const [alone, whole] = ['export { decode } from "beamterms"', 'export * from "beamterms"'].map(
    (code) => bundle(app, code),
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
  const { minified, zipped } = documentedSize("decode", "beamterms");
  expect(
    Math.abs(alone.contents.length / 1000 - minified),
    `${alone.contents.length} bytes`,
  ).toBeLessThan(2);
  expect(
    Math.abs(gzipSync(alone.contents).length / 1000 - zipped),
    `${gzipSync(alone.contents).length} bytes`,
  ).toBeLessThan(1);
});

test("a bundle of one function of Enum or Kernel holds no other, and no collection", () => {
  const OTHERS = [
    "Enum.sortBy",
    "Enum.zip",
    "Kernel.pow",
    "Kernel.toString",
    "Queue.in",
    "Range.from",
  ];
  const COLLECTIONS = ["a map's value", "expected a MapSet", "malformed tree"];
  const whole = ["", "/enum", "/kernel"].map((entry) => `export * from "beamterms${entry}";`);
  const marksIn = (code) => {
    const { text } = bundle(app, code);
    return [...OTHERS, ...COLLECTIONS].filter((mark) => text.includes(mark));
  };
  expect(whole.flatMap(marksIn)).toEqual(expect.arrayContaining([...OTHERS, ...COLLECTIONS]));
  const uses = (name, fn) =>
    `import * as ${name} from "beamterms/${name.toLowerCase()}"; export default ${name}.${fn};`;
  expect([marksIn(uses("Enum", "map")), marksIn(uses("Kernel", "div"))]).toEqual([[], []]);
  const { contents, text } = bundle(app, uses("Enum", "map"));
  expect(text.match(/(?:Enum|Kernel)\.[a-z]\w*/g)).toEqual(["Enum.map"]);
  const { minified } = documentedSize("map", "/enum");
  expect(Math.abs(contents.length / 1000 - minified), `${contents.length} bytes`).toBeLessThan(2);
});

// Unless it minifies, esbuild puts each file's path in a comment above the code that it kept.
const NOBLE_PATH = "node_modules/@noble/";

test.each([
  ["dist", ".js", 'from "@noble/'],
  ["dist/cjs", ".cjs", NOBLE_PATH],
])("in %s, only beamterms/phoenix and beamterms/files load cryptography", (folder, end, mark) => {
  const loadsNoble = (entry: string): boolean => {
    const loaded = new Set([entry]);
    for (const name of loaded) {
      const code = read(`${folder}/${name}`);
      if (code.includes(mark)) return true;
      for (const [chunk] of code.matchAll(/chunk-\w+\.c?js/g)) loaded.add(chunk);
    }
    return false;
  };
  const loaders = ENTRIES.map(({ file }) => file).filter((file) => loadsNoble(file + end));
  expect(loaders).toEqual(["phoenix", "files"]);
});

test("a bundle of Phoenix's serializer has no cryptography", () => {
  const hasNoble = (name) => {
    const { text } = bundle(app, `export { ${name} } from "beamterms/phoenix"`, { minify: false });
    return text.includes(NOBLE_PATH);
  };
  expect([hasNoble("etfSerializer"), hasNoble("phoenixToken")]).toEqual([false, true]);
});

test("the server's half of the serializer is where the guide says", () => {
  const [path] = /node_modules\/\S+\.ex/.exec(read("docs/channels.md"));
  expect(existsSync(join(app, path))).toBe(true);
});
