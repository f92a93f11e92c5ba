import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { ENTRIES } from "./entries.js";
import { LongestFirst } from "./test/support/longest-first.js";

const MINUTE = 60_000;

// Tests import the package by name, as users do, and get its source.
const alias = ENTRIES.map(({ specifier, source }) => ({
  find: new RegExp(`^${specifier}$`),
  replacement: fileURLToPath(new URL(source, import.meta.url)),
}));

const project = (name: string, include: string, timeout: number, more = {}) => ({
  resolve: { alias },
  // Node 20 cannot run `await using` as it is.
  oxc: { target: "es2022" },
  test: { name, include: [include], testTimeout: timeout, hookTimeout: timeout, ...more },
});

// The live tests share their workers, since loading the source anew for each file takes about a
// quarter of a slice's time. The unit tests do not, as some of them look at the state of caches.
const live = { isolate: false, setupFiles: ["interop/setup.ts"] };

export default defineConfig({
  test: {
    // The default is one worker fewer, which leaves half of a machine with two cores idle.
    maxWorkers: availableParallelism(),
    sequence: { sequencer: LongestFirst },
    projects: [
      // Needs only Node.
      project("unit", "{test,examples}/**/*.test.ts", MINUTE),
      // Needs `erl` on PATH, and `elixir` for what is Elixir's.
      project("live", "interop/*.test.ts", 20 * MINUTE, live),
      // Rewrites the fixtures from the BEAM on PATH.
      project("record", "interop/record.ts", 20 * MINUTE, live),
      // The built package as users meet it. docs/development.md lists what it needs.
      project("system", "system/*.test.ts", 10 * MINUTE),
      // Fuzzing, limits and soaks. Needs `erl` of OTP 27 or later, and `elixir`.
      project("stress", "stress/*.test.ts", 30 * MINUTE),
    ],
  },
});
