// What a user's bundler keeps of the built package.
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { ENTRIES } from "../entries.js";
import { bundle } from "./support/bundle.js";
import { root } from "./support/examples.js";

/**
 * Typical imports of each entry, and the most that each may take, in kB when minified and gzipped.
 * A ceiling is about a tenth above the size, so passing one means that something large came in.
 */
const CEILINGS: [specifier: string, names: string, kilobytes: number][] = [
  ["beamterms", "compare", 3.8],
  ["beamterms", "inspect", 21],
  ["beamterms", "decode", 41],
  ["beamterms", "decode, encode", 57],
  ["beamterms/schema", "struct, string, integer, remote", 77],
  ["beamterms/enum", "map", 16],
  ["beamterms/kernel", "div", 15.5],
  ["beamterms/erlpack", "pack, unpack", 50],
  ["beamterms/msgpack", "toMsgpack, fromMsgpack", 59],
  ["beamterms/phoenix", "etfSerializer", 62],
  ["beamterms/phoenix", "phoenixToken", 77],
  ["beamterms/files", "readDiskLog", 46],
  ["beamterms/port", "servePort", 62],
  ["beamterms/distribution", "startNode", 120],
  ["beamterms/testing", "agree, startBeam", 160],
];

const bundleOf = (code: string) =>
  bundle(root, code, { external: ["node:*", "fast-check"], logLevel: "error" });

test.each(CEILINGS)("a bundle of %s's %s is within %d kB", (specifier, names, kilobytes) => {
  const { contents } = bundleOf(`export { ${names} } from "${specifier}";`);
  expect(gzipSync(contents).length / 1000).toBeLessThanOrEqual(kilobytes);
});

test("every entry has a ceiling", () => {
  expect(new Set(CEILINGS.map(([specifier]) => specifier))).toEqual(
    new Set(ENTRIES.map(({ specifier }) => specifier)),
  );
});

test("a bundle of schemas can generate code only if it uses compile", async () => {
  const generates = (names: string[]) => {
    const code = `export * from "beamterms"; export { ${names} } from "beamterms/schema";`;
    // The printer and the parser have Elixir's `#Function<…>` as text, and `remote` reads
    // `Function.prototype`, which makes no code.
    return /(?<![#"])\b(Function(?!\.prototype\b)|eval)\b/.test(bundleOf(code).text);
  };
  const others = Object.keys(await import("beamterms/schema")).filter((name) => name !== "compile");
  expect(others).toContain("remote");
  expect([generates(others), generates(["struct", "compile"])]).toEqual([false, true]);
});
