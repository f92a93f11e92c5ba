// An entry can export another whole, as in `export * as lists from "./lists/index.js"`. The build
// keeps that statement. esbuild would make it an object of all the functions, from which no bundler
// can drop one, and the bundler of declarations would declare the namespace's types as values.

import { resolve } from "node:path";
import type { Plugin } from "esbuild";
import { ENTRIES } from "../../entries.js";

/** How one entry's source names that of an entry in a subfolder. */
export const SUBFOLDER = /^\.\/[\w-]+\/index\.js$/;

const entryAt = (source: string) =>
  ENTRIES.find((entry) => resolve(entry.source) === source.replace(/js$/, "ts"));

export const keepNamespaces: Plugin = {
  name: "keep-namespaces",
  setup(build) {
    build.onResolve({ filter: SUBFOLDER }, ({ path, importer, resolveDir }) => {
      const inner = entryAt(importer) && entryAt(resolve(resolveDir, path));
      return inner && { path: `./${inner.file}.js`, external: true };
    });
  },
};

/** Declarations that were built with `SUBFOLDER` as external name those entries by paths in src/. */
export function linkNamespaces(declarations: string): string {
  return declarations.replace(
    /(?<=from ')\.\/[^']+\/index\.js/g,
    (path) => `./${entryAt(resolve("src", path))!.file}.cjs`,
  );
}
