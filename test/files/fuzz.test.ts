import { test } from "vitest";
import { fuzzBeamFiles, fuzzLogs, fuzzPaths } from "./fuzz.js";

test.each([
  ["logs", fuzzLogs],
  [".beam files", fuzzBeamFiles],
  ["paths", fuzzPaths],
])("fuzzed %s give only our errors", (_, fuzz) => fuzz({ seed: 1, numRuns: 1000 }));
