import { agree } from "beamterms/testing";
import { expect, test } from "vitest";
import { canJudge, liveBeam } from "./live.js";
import { loadChecks } from "./load-checks.js";

const { RUNS, SEED = "1" } = process.env;

for (const check of await loadChecks()) {
  test.runIf(canJudge(check))(check.name, async () => {
    const beam = await liveBeam(check.runtime);
    const runs = RUNS && !Array.isArray(check.inputs) ? Number(RUNS) : check.runs;
    const { cases, raised } = await agree(check.ours, { ...check, beam, runs, seed: Number(SEED) });
    expect(cases).toBe(runs);
    expect(raised, "cases that raise on the BEAM").toBeLessThan(cases);
  });
}
