import { existsSync } from "node:fs";
import { defineConfig } from "tsup";

const library = {
  index: "src/index.ts",
  schema: "src/schema/index.ts",
  erlpack: "src/bridges/erlpack/index.ts",
  msgpack: "src/bridges/msgpack/index.ts",
  node: "src/node/index.ts",
  testing: "src/testing/index.ts",
};
const present = (entries: Record<string, string>) =>
  Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file)));

export default defineConfig({
  entry: present({ ...library, cli: "src/cli/main.ts" }),
  dts: { entry: present(library) },
  format: "esm",
  target: "es2022",
  // Shared chunks give every entry the same copy of each class.
  splitting: true,
  // Puts the values of constants in place of their names, so that a switch over tags is one jump.
  minifySyntax: true,
  removeNodeProtocol: false,
  clean: true,
});
