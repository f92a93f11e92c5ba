// What a generated client costs a page, with its runtime from the built package.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { createClient } from "../interop/gateway/market/client.js";
import { bundle } from "./support/bundle.js";
import { root } from "./support/examples.js";

const PAGE = `export { createClient } from "./interop/gateway/market/client.ts";
  export { GatewayError } from "beamterms/client";`;

const bundleOf = (code: string, options = {}) =>
  bundle(root, code, { logLevel: "error", ...options });
const gzipped = () => gzipSync(bundleOf(PAGE).contents).length;

test("a client of 20 functions and 5 structs is under 8 kB, minified and gzipped", () => {
  const functions = Object.keys(createClient({ url: "/api" })).filter((name) => name !== "with");
  expect(functions).toHaveLength(20);
  expect(gzipped()).toBeLessThan(8000);
});

test("it generates no code", () => {
  expect(bundleOf(PAGE).text).not.toMatch(/\b(Function|eval)\b/);
});

/** esbuild heads each part of its output with a comment that names the file which it came from. */
const filesIn = (code: string) => code.match(/(?<=^\/\/ )(src|dist)\/\S+$/gm) ?? [];

/** The sources of the built files that a bundle takes code from. */
function sourcesOf(code: string): string[] {
  const built = filesIn(bundleOf(code, { minify: false, absWorkingDir: root }).text);
  return built.flatMap((file) => filesIn(readFileSync(join(root, file), "utf8")));
}

test("it holds nothing of the schemas or the terms", () => {
  expect(sourcesOf('export { struct } from "beamterms/schema";')).toContain("src/terms/atom.ts");
  const others = sourcesOf(PAGE).filter(
    (file) => !/^src\/(client\/|base\/|etf\/tags\.ts)/.test(file),
  );
  expect(others).toEqual([]);
});
