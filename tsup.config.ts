import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { copyFile, readFile, writeFile } from "node:fs/promises";
import type { Plugin } from "esbuild";
import { defineConfig, type Options } from "tsup";
import { ENTRIES } from "./entries.js";
import { keepNamespaces, linkNamespaces, SUBFOLDER } from "./tools/build/namespaces.js";
import { rewriteTopLevel } from "./tools/build/top-level.js";

const library = Object.fromEntries(ENTRIES.map(({ file, source }) => [file, source]));
const FILES = Object.keys(library);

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

const shared: Options = {
  target: "es2022",
  // Shared chunks give every entry the same copy of each class.
  splitting: true,
  // Puts the values of constants in place of their names, so that a switch over tags is one jump.
  minifySyntax: true,
  removeNodeProtocol: false,
  esbuildPlugins: [shakeablePako],
};

const esModules: Options = {
  ...shared,
  entry: { ...library, cli: "src/cli/main.ts", "progress-thread": "src/cli/progress/thread.ts" },
  format: "esm",
  esbuildPlugins: [shakeablePako, keepNamespaces],
  plugins: [{ name: "top-level", renderChunk: (code) => ({ code: rewriteTopLevel(code) }) }],
  clean: ["!cjs/**"],
  onSuccess: () => copyFile("node_modules/pako/LICENSE", "dist/pako.LICENSE"),
};

/** The dependencies that the CommonJS build holds a copy of, and the files for their licences. */
const BUILT_INTO_COMMON_JS = {
  // It makes a `TextEncoder` as it loads, so under jsdom it needs ours.
  "@msgpack/msgpack": "msgpack.LICENSE",
  // These are ES modules only.
  "@noble/ciphers": "noble-ciphers.LICENSE",
  "@noble/hashes": "noble-hashes.LICENSE",
};

/** For loaders that cannot `require` an ES module, such as Jest's. Node has no need of it. */
const commonJs: Options = {
  ...shared,
  entry: library,
  format: "cjs",
  outDir: "dist/cjs",
  clean: true,
  // Has Rollup turn the chunks into CommonJS. Sucrase, the default, rewrites class fields too.
  treeshake: true,
  define: { "import.meta.dirname": "__dirname" },
  noExternal: Object.keys(BUILT_INTO_COMMON_JS),
  inject: ["src/base/text-codecs.ts"],
  async onSuccess() {
    for (const [name, file] of Object.entries(BUILT_INTO_COMMON_JS)) {
      await copyFile(`node_modules/${name}/LICENSE`, `dist/cjs/${file}`);
    }
    for (const file of FILES) await writeFile(`dist/cjs/${file}.node.cjs`, denoSwitch(file));
  },
};

const declarations: Options = {
  entry: library,
  dts: { only: true },
  format: "cjs",
  outDir: "dist/cjs",
  external: [SUBFOLDER],
};

/** Deno can `require` an ES module, but its `require` has no export condition that Jest's lacks. */
function denoSwitch(file: string): string {
  return `const isDeno = typeof Deno === "object";
const entry = isDeno ? require("../${file}.js") : require("./${file}.cjs");
Object.defineProperties(exports, Object.getOwnPropertyDescriptors(entry));
`;
}

const ERLPACK_DEFAULT = `declare const erlpack: { pack: typeof pack; unpack: typeof unpack };
export default erlpack;
`;
/** Declares `Symbol.asyncDispose`, which a `Beam` and a node have, for users whose `lib` is older. */
const DISPOSABLE = '/// <reference lib="esnext.disposable" />\n';

/**
 * Declares the ES modules in terms of the CommonJS declarations, so that a class is one type in
 * both kinds of file. It cannot be the other way round: under `node16`, CommonJS cannot import ESM.
 */
function finishDeclarations(): void {
  if (!existsSync("dist/cjs/testing.d.cts")) return;
  for (const file of FILES) {
    const path = `dist/cjs/${file}.d.cts`;
    writeFileSync(path, linkNamespaces(readFileSync(path, "utf8")));
  }

  const from = (file: string): string => `from "./cjs/${file}.cjs";\n`;
  for (const file of FILES) writeFileSync(`dist/${file}.d.ts`, `export * ${from(file)}`);

  // `export *` leaves out the default export.
  appendFileSync(
    "dist/erlpack.d.ts",
    `import { pack, unpack } ${from("erlpack")}${ERLPACK_DEFAULT}`,
  );

  const distribution = "dist/cjs/distribution.d.cts";
  writeFileSync(distribution, DISPOSABLE + readFileSync(distribution, "utf8"));

  // fast-check declares its classes once for each kind of module, and the two do not mix. So the
  // testing entry is copied, and each copy refers to the classes that its user has.
  const testing = DISPOSABLE + readFileSync("dist/cjs/testing.d.cts", "utf8");
  writeFileSync("dist/cjs/testing.d.cts", testing);
  writeFileSync("dist/testing.d.ts", testing.replaceAll(/(?<=(?:from|import) ')\.\//g, "./cjs/"));
}

// tsup has no hook that runs after it has written the declarations.
process.once("exit", finishDeclarations);

// `--no-dts` is the quick build. It writes the ES modules alone, and leaves nothing stale beside them.
export default defineConfig(({ dts }) =>
  dts === false ? { ...esModules, clean: true } : [esModules, commonJs, declarations],
);
