import { resolve } from "node:path";
import type { Plugin } from "esbuild";
import type { Entry } from "../../entries.js";

/**
 * Keeps `export * as lists from "./lists/index.js"` as a statement, where one entry exports another.
 * esbuild would make it an object of all the functions, from which no bundler can drop one.
 */
export function keepNamespaces(entries: readonly Entry[]): Plugin {
  const files = new Map(entries.map(({ source, file }) => [resolve(source), file]));
  return {
    name: "keep-namespaces",
    setup(build) {
      build.onResolve({ filter: /^\.\/[\w-]+\/index\.js$/ }, ({ path, importer, resolveDir }) => {
        const file = files.get(resolve(resolveDir, path.replace(/js$/, "ts")));
        return file && files.has(importer) ? { path: `./${file}.js`, external: true } : undefined;
      });
    },
  };
}
