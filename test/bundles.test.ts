// What a user's bundler keeps of the built package.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { rollup } from "rollup";
import { expect, test } from "vitest";
import { ENTRIES } from "../entries.js";
import { bundle } from "./support/bundle.js";
import { root } from "./support/examples.js";

/**
 * Typical imports of each entry, and the most that each may take, in kB when minified and gzipped.
 * A ceiling is about a tenth above the size, so passing one means that something large came in.
 * docs/performance.md gives the sizes.
 */
const CEILINGS: [specifier: string, names: string, kilobytes: number][] = [
  ["beamterms", "compare", 3.8],
  ["beamterms", "inspect", 21],
  ["beamterms", "decode", 41],
  ["beamterms", "decode, encode", 57],
  ["beamterms/schema", "struct, string, integer, remote", 77],
  ["beamterms/enum", "map", 16],
  ["beamterms/kernel", "div", 15.5],
  ["beamterms/string", "trim", 16.5],
  ["beamterms/string", "length", 18],
  ["beamterms/string", "normalize", 34],
  ["beamterms/list", "flatten", 16.5],
  ["beamterms/decimal", "add", 28],
  ["beamterms/calendar", "add", 28.5],
  ["beamterms/calendar/date", "compare", 18.5],
  ["beamterms/calendar/time", "add", 28.5],
  ["beamterms/calendar/naive-date-time", "add", 28.5],
  ["beamterms/calendar/date-time", "add", 28.5],
  ["beamterms/erlang", "lists", 26.5],
  ["beamterms/erlang/lists", "keyfind", 17],
  ["beamterms/erlang/maps", "get", 16.5],
  ["beamterms/erlpack", "pack, unpack", 50],
  ["beamterms/msgpack", "toMsgpack, fromMsgpack", 59],
  ["beamterms/client", "connect, GatewayError", 6.8],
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

/** The functions of the standard library that a bundle holds, by the names in their errors. */
const functionsIn = (code: string) => [
  ...new Set(
    code.match(
      /(?<=["'])(Enum|Kernel|String|List|Decimal|Date|Time|(Naive)?DateTime|lists|maps)\.[a-z]\w*(?=["'])/g,
    ),
  ),
];

test.each([
  ["enum", "Enum"],
  ["kernel", "Kernel"],
  ["string", "String"],
  ["list", "List"],
  ["decimal", "Decimal"],
  ["calendar/date", "Date"],
  ["calendar/time", "Time"],
  ["calendar/naive-date-time", "NaiveDateTime"],
  ["calendar/date-time", "DateTime"],
  ["erlang/lists", "lists"],
  ["erlang/maps", "maps"],
])("a bundle of one function of /%s holds no other", async (path, module) => {
  const specifier = `beamterms/${path}`;
  const names = Object.keys(await import(/* @vite-ignore */ specifier));
  expect(functionsIn(bundleOf(`export * from "${specifier}";`).text).length).toBeGreaterThan(9);
  const strays = names.flatMap((name) =>
    functionsIn(bundleOf(`export { ${name} } from "${specifier}";`).text)
      .filter((held) => held !== `${module}.${name}`)
      .map((held) => `${name} holds ${held}`),
  );
  expect(strays).toEqual([]);
});

test("Rollup trims a namespace that is imported by name", async () => {
  const input = join(root, ".tmp/namespaces.js");
  mkdirSync(dirname(input), { recursive: true });
  writeFileSync(
    input,
    `import { lists } from "../dist/erlang.js"; import { Date } from "../dist/calendar.js";
    export default [lists.keyfind, Date.compare];`,
  );
  const { output } = await (await rollup({ input, logLevel: "silent" })).generate({});
  expect(functionsIn(output[0].code).sort()).toEqual(["Date.compare", "lists.keyfind"]);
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
