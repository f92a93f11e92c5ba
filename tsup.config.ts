import { copyFile, readFile } from "node:fs/promises";
import type { Plugin } from "esbuild";
import { defineConfig } from "tsup";
import { ENTRIES } from "./entries.js";

const library = Object.fromEntries(ENTRIES.map(({ file, source }) => [file, source]));

/** Where pako makes a constant table, and where it makes an array and then fills it with zeros. */
const TABLE = /new Config\(|(?<=^var \w+ = )new Uint8Array\(/gm;
const ZEROED_ARRAY = /new Array\((.*)\);\nzero\$1\(\w+\);/g;

/**
 * pako builds deflate's tables as it loads, which keeps all of deflate in a bundle that only
 * inflates. So pako is built in, with those tables marked as free of side effects.
 */
const shakeablePako: Plugin = {
  name: "shakeable-pako",
  setup(build) {
    build.onLoad({ filter: /pako\.mjs$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8"))
        .replace(TABLE, "/* @__PURE__ */ $&")
        // esbuild would inline an arrow function, and lose the mark.
        .replace(ZEROED_ARRAY, "/* @__PURE__ */ (function () { return Array($1).fill(0); })();"),
    }));
  },
};

export default defineConfig({
  entry: { ...library, cli: "src/cli/main.ts" },
  dts: { entry: library },
  format: "esm",
  target: "es2022",
  // Shared chunks give every entry the same copy of each class.
  splitting: true,
  // Puts the values of constants in place of their names, so that a switch over tags is one jump.
  minifySyntax: true,
  removeNodeProtocol: false,
  clean: true,
  esbuildPlugins: [shakeablePako],
  onSuccess: () => copyFile("node_modules/pako/LICENSE", "dist/pako.LICENSE"),
});
