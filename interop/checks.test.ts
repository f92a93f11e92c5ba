import { agree } from "beamterms/testing";
import { expect, test } from "vitest";
import { canJudge, liveBeam } from "./live.js";
import { loadChecks } from "./load-checks.js";
import { scaled } from "./scale.js";

const { RUNS, MAX_RUNS = "Infinity", SEED = "1" } = process.env;

for (const check of await loadChecks()) {
  test.runIf(canJudge(check))(check.name, async () => {
    const beam = await liveBeam(check.runtime);
    const generated = Number(RUNS || Math.min(scaled(check.runs), Number(MAX_RUNS)));
    const runs = Array.isArray(check.inputs) ? check.runs : generated;
    const { cases, raised } = await agree(check.ours, { ...check, beam, runs, seed: Number(SEED) });
    expect(cases).toBe(runs);
    expect(raised, "cases that raise on the BEAM").toBeLessThan(cases);
  });
}
