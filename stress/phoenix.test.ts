import { test } from "vitest";
import { fuzzPayloads, fuzzTokens } from "../test/phoenix/fuzz.js";
import { SEED, scaled } from "./scale.js";

test.each([
  ["tokens", fuzzTokens],
  ["payloads", fuzzPayloads],
])("fuzzed %s of Phoenix give only results", (_, fuzz) =>
  fuzz({ seed: SEED, numRuns: scaled(400_000) }),
);
