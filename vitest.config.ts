import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { ENTRIES } from "./entries.js";

const MINUTE = 60_000;

// Tests import the package by name, as users do, and get its source.
const alias = ENTRIES.map(({ specifier, source }) => ({
  find: new RegExp(`^${specifier}$`),
  replacement: fileURLToPath(new URL(source, import.meta.url)),
}));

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
      // The built package as users meet it. docs/development.md lists what it needs.
      project("system", "system/*.test.ts", 10 * MINUTE),
      // Fuzzing, limits and soaks. Needs `erl` of OTP 27 or later.
      project("stress", "stress/*.test.ts", 30 * MINUTE),
    ],
  },
});
