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

const project = (name: string, include: string, timeout: number) => ({
  resolve: { alias },
  // Node 20 cannot run `await using` as it is.
  oxc: { target: "es2022" },
  test: { name, include: [include], testTimeout: timeout, hookTimeout: timeout },
});

export default defineConfig({
  test: {
    projects: [
      // Needs only Node.
      project("unit", "{test,examples}/**/*.test.ts", MINUTE),
      // Needs `erl` on PATH, and `elixir` for what is Elixir's.
      project("live", "interop/*.test.ts", 20 * MINUTE),
      // Rewrites the fixtures from the BEAM on PATH.
      project("record", "interop/record.ts", 20 * MINUTE),
      // The built package as users meet it. Needs Elixir, Chromium, the peers and a registry.
      project("system", "system/*.test.ts", 10 * MINUTE),
      // Fuzzing, limits and soaks. Needs `erl` of OTP 27 or later.
      project("stress", "stress/*.test.ts", 30 * MINUTE),
    ],
  },
});
