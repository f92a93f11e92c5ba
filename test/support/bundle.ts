import { buildSync } from "esbuild";

/** One minified ES module of `code` and what it imports from `folder`. */
export function bundle(folder: string, code: string, options = {}) {
  const stdin = { contents: code, resolveDir: folder };
  return buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false, ...options })
    .outputFiles[0];
}
