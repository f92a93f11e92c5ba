import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { encode } from "beamterms";
import { record } from "beamterms/testing";
import { expect, test } from "vitest";
import { contentsOf, recordingOf } from "../test/files/tables.js";
import { scratchFolder } from "../test/support/folders.js";
import { canJudge, liveBeam, otpRelease } from "./live.js";
import { fixtureOf, loadChecks } from "./load-checks.js";
import { samplesOf, TABLE_KINDS } from "./tables.js";

for (const check of await loadChecks()) {
  test.runIf(canJudge(check))(check.name, async () => {
    const beam = await liveBeam(check.runtime);
    const { cases, raised } = await record(fixtureOf(check), {
      ...check,
      beam,
      runs: check.recorded,
    });
    expect(raised, "cases that raise on the BEAM").toBeLessThan(cases);
  });
}

const inScratch = scratchFolder();

test.runIf(otpRelease === 25 || otpRelease === 29)("tables", async () => {
  const samples = [];
  for (const kind of TABLE_KINDS) {
    for await (const { folder, tables } of samplesOf(kind, inScratch(), otpRelease, 8)) {
      const read = tables.map(({ file, rows, isOrdered }) => [file, rows, isOrdered]);
      samples.push([basename(folder), contentsOf(folder), read]);
    }
  }
  expect(samples).toHaveLength(8 * TABLE_KINDS.length);
  writeFileSync(recordingOf(otpRelease), encode(samples, { compressed: 9 }));
});
