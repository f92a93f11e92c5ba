import { defineConfig } from "tsup";

const library = {
  index: "src/index.ts",
  schema: "src/schema/index.ts",
  erlpack: "src/bridges/erlpack/index.ts",
  msgpack: "src/bridges/msgpack/index.ts",
  node: "src/node/index.ts",
  testing: "src/testing/index.ts",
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
});
