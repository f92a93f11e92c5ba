import { posix } from "node:path";
import { describe, expect, test } from "vitest";
import { filesUnder, read } from "./support/examples.js";
import { circlesIn, importsOf } from "./support/imports.js";

/** Each folder or file that the table in docs/architecture.md names, with its row from the top. */
const places = [...read("docs/architecture.md").matchAll(/^\| (`src\/.*?) \| (.*)/gm)].flatMap(
  ([, names, text], row) => names.match(/src\/[^`]+/g).map((path) => ({ path, row, text })),
);

/** The innermost place that holds `file`. */
const placeOf = (file) =>
  places
    .filter(({ path }) => `${file}/`.startsWith(`${path}/`))
    .sort((a, b) => b.path.length - a.path.length)[0];

const upwardIn = (imports) =>
  imports.filter(({ from, to }) => {
    const [source, target] = [placeOf(from), placeOf(to)];
    return to.startsWith("src/") && source !== target && target.row <= source.row;
  });

const files = filesUnder("src", ".ts");
const imports = files.flatMap((file) => importsOf(file, read(file)));

test("the map has every folder, and no place that does not exist", () => {
  const isMapped = (file) => {
    const place = placeOf(file);
    const folder = posix.dirname(file);
    if (place === undefined) return false;
    return (
      [file, folder].includes(place.path) || place.text.includes(`\`${posix.basename(folder)}/\``)
    );
  };
  expect(files.filter((file) => !isMapped(file))).toEqual([]);
  expect(new Set(files.map(placeOf))).toEqual(new Set(places));
});

test("every file and subfolder that the map mentions exists", () => {
  const others = ["priv/gateway/", "entries.ts", "tsup.config.ts"];
  const paths = [...files, ...others].map((file) => `/${file}`);
  const mentioned = read("docs/architecture.md").match(/(?<=`)(?!test\/)[\w./-]+(\/|\.ts)(?=`)/g);
  expect(mentioned.filter((name) => !paths.some((path) => path.includes(`/${name}`)))).toEqual([]);
});

test("imports point down the map only", () => {
  expect(upwardIn(imports)).toEqual([]);
});

test("no files import each other at run time", () => {
  expect(circlesIn(imports)).toEqual([]);
});

test("only what runs in Node alone imports Node's modules", () => {
  const isPortable = (file) => !/^src\/(cli|gateway|port|distribution|testing|beam)\//.test(file);
  const natives = imports.filter(({ to, atRunTime }) => to.startsWith("node:") && atRunTime);
  expect(natives.filter(({ from }) => isPortable(from))).toEqual([]);
});

test.each([
  [["src/testing"], "fast-check"],
  [["src/phoenix", "src/files"], "@noble/"],
])("only %s imports %s", (allowed, library) => {
  const users = imports
    .filter(({ to }) => to.startsWith(library))
    .map(({ from }) => placeOf(from).path);
  expect(new Set(users)).toEqual(new Set(allowed));
});

test("the gateway's client imports only base/ and the tags, so that it stays small", () => {
  const used = imports.filter(({ from }) => from.startsWith("src/client/")).map(({ to }) => to);
  expect(used).toContain("src/etf/tags.ts");
  expect(used.filter((file) => !/^src\/(client\/|base\/|etf\/tags\.ts$)/.test(file))).toEqual([]);
});

test("outside terms/, only the codec sees how a map is stored", () => {
  const isOutsider = (file) => !/^src\/(terms|etf\/(read|write))\//.test(file);
  const stores = imports.filter(({ to }) =>
    /\/map\/(shape|flat-store|trie|template)\.ts$/.test(to),
  );
  const readers = files.filter((file) =>
    /\bsmall(Keys|Values)\b|\.store\b(?!\()|\{ store \}/.test(read(file)),
  );
  expect([...stores.map(({ from }) => from), ...readers].filter(isOutsider)).toEqual([]);
});

/** The switches over a description's kind that would take a new kind without a word from the compiler. */
const silentSwitches = (code) =>
  [...code.matchAll(/^( *)switch \(\w+\.kind\) \{\n[\s\S]*?^\1\}/gm)].filter(([text, indent]) =>
    text.includes(`\n${indent}  default:`),
  );

test("no switch over the kinds of schema has a default", () => {
  const ofSchemas = files.filter((file) => /^src\/(schema|testing\/schemas)\//.test(file));
  expect(ofSchemas.filter((file) => silentSwitches(read(file)).length > 0)).toEqual([]);
  expect(silentSwitches("switch (a.kind) {\n  case 1:\n  default:\n}")).toHaveLength(1);
});

describe("the checks fail on", () => {
  test.each([
    ["src/base/utf8.ts", 'import { atom } from "../terms/atom.js"'],
    ["src/terms/map/trie.ts", 'import type { Input } from "../../etf/read/input.js"'],
    ["src/terms/print/flat.ts", 'export * from "../hash/phash.js"'],
    ["src/etf/read/input.ts", 'const later = () => import("../decode.js")'],
    ["src/etf/scan/extent.ts", 'type T = import("../read/input.js").Input'],
    ["src/etf/write/output.ts", 'import "../read/input.js"'],
    ["src/structures/trees/core/node.ts", 'import { GbSet } from "../gb-set.js"'],
  ])("an import upward or sideways from %s", (file, code) => {
    expect(upwardIn(importsOf(file, code))).toHaveLength(1);
  });

  test.each([
    ['import { show } from "./print/flat.js"', true],
    // Without `import type`, the compiler leaves an empty import behind.
    ['import { type Printer } from "./print/flat.js"', true],
    ['import type { Printer } from "./print/flat.js"', false],
  ])("a circle through %s: %s", (code, isCircle) => {
    const circles = circlesIn([...imports, ...importsOf("src/terms/kind.ts", code)]);
    expect(circles.flat().includes("src/terms/kind.ts")).toBe(isCircle);
  });
});
