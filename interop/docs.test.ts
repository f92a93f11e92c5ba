import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, test } from "vitest";
import { fencedExamples, root, runExample } from "../test/support/examples.js";

describe.skipIf(process.env.INTEROP_ELIXIR === "0")("examples that need a BEAM run", () => {
  for (const example of fencedExamples().filter(({ info }) => info === "ts live")) {
    test(example.place, async () => {
      const folder = mkdtempSync(join(tmpdir(), "beamterms-docs-"));
      process.chdir(folder);
      try {
        await runExample(example);
      } finally {
        process.chdir(root);
        rmSync(folder, { recursive: true });
      }
    });
  }
});
