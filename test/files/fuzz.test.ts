import { test } from "vitest";
import { scratchFolder } from "../support/folders.js";
import { fuzzBeamFiles, fuzzLogs, fuzzPaths, fuzzTables } from "./fuzz.js";

const inScratch = scratchFolder();

test.each([
  ["logs", fuzzLogs],
  ["tables", (parameters) => fuzzTables(parameters, inScratch())],
  [".beam files", fuzzBeamFiles],
  ["paths", fuzzPaths],
])("fuzzed %s give only our errors", (_, fuzz) => fuzz({ seed: 1, numRuns: 1000 }));
