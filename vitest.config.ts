import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const MINUTE = 60_000;

const source = (path: string) => fileURLToPath(new URL(`src/${path}/index.ts`, import.meta.url));

// Tests import the package by name, as users do, and get its source.
const alias = [
  { find: /^beamterms$/, replacement: source(".") },
  { find: /^beamterms\/(erlpack|msgpack)$/, replacement: source("bridges/$1") },
  { find: /^beamterms\/(schema|node|testing)$/, replacement: source("$1") },
];

const project = (name: string, folder: string, timeout: number, files = "**/*.test.ts") => ({
  resolve: { alias },
  test: { name, include: [`${folder}/${files}`], testTimeout: timeout, hookTimeout: timeout },
});

export default defineConfig({
  test: {
    projects: [
      // Needs only Node.
      project("unit", "test", MINUTE),
      // Needs `erl` on PATH, and `elixir` for what is Elixir's.
      project("live", "interop", 20 * MINUTE),
      // Rewrites the fixtures from the BEAM on PATH.
      project("record", "interop", 20 * MINUTE, "record.ts"),
      // The built package as users meet it. Needs Elixir, Chromium, the peers and a registry.
      project("system", "system", 10 * MINUTE),
    ],
  },
});
