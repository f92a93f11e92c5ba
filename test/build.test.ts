// How the build rewrites the top level of a chunk, and how it knows that dist/ is out of date.
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { hashOfInputs } from "../tools/build/inputs.js";
import { rewriteTopLevel } from "../tools/build/top-level.js";
import { scratchFolder } from "./support/folders.js";

const inScratch = scratchFolder();

/** What is left of a chunk when nothing in it is used. */
const shaken = (code: string) =>
  transformSync(code, { format: "esm", treeShaking: true, minifySyntax: true }).code;

test("a variable becomes a constant unless something assigns to it", () => {
  const rewritten = rewriteTopLevel("var a = 1, b = 2, c = 3, d; function f() { b++; [c] = []; }");
  expect(rewritten.match(/(const|var) \w/g)).toEqual(["const a", "var b", "var c", "var d"]);
});

test.each([
  "8 * size",
  "{ ...defaults }",
  "[...items]",
  "table.first",
  "class { [key]() { effect(); } field = effect(); }",
  "/* @__PURE__ */ make(table.first)",
])("an unused %s can be dropped", (value) => {
  const code = `var unused = ${value};`;
  expect(shaken(code)).not.toBe("");
  expect(shaken(rewriteTopLevel(code))).toBe("");
});

test.each([
  "8 * effect()",
  "{ ...new effect() }",
  "table.first ?? effect``",
  "(await effect).first",
  "(effect.first = 1)",
  "effect.count++",
  "delete effect.first",
  "class { [effect()]() {} }",
  "class { [key]() {} static field = effect(); }",
  "class { [key]() {} static { effect; } }",
])("an unused %s is kept for its effect", (value) => {
  expect(shaken(rewriteTopLevel(`var unused = ${value};`))).toContain("effect");
});

test("a class that can be dropped keeps its name", () => {
  const code = rewriteTopLevel("var Tuple = class { [Symbol.iterator]() {} };");
  expect(code).toContain("@__PURE__");
  expect(new Function(`${code} return Tuple.name;`)()).toBe("Tuple");
});

test("the hash of the inputs follows the sources and the installed packages, and not the docs", () => {
  for (const folder of ["src/terms", "tools/build", "node_modules"]) {
    mkdirSync(inScratch(folder), { recursive: true });
  }
  const changesHash = (change: () => void) => {
    const before = hashOfInputs(inScratch());
    change();
    return hashOfInputs(inScratch()) !== before;
  };
  const write = (file, text) => () => writeFileSync(inScratch(file), text);
  expect(changesHash(write("src/terms/a.ts", "1"))).toBe(true);
  expect(changesHash(write("src/terms/a.ts", "2"))).toBe(true);
  expect(changesHash(write("src/terms/a.ts", "2"))).toBe(false);
  expect(changesHash(() => renameSync(inScratch("src/terms"), inScratch("src/etf")))).toBe(true);
  expect(changesHash(write("node_modules/.package-lock.json", "{}"))).toBe(true);
  expect(changesHash(write("README.md", "text"))).toBe(false);
});
