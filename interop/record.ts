import { record } from "beamterms/testing";
import { expect, test } from "vitest";
import { canJudge, liveBeam } from "./live.js";
import { fixtureOf, loadChecks } from "./load-checks.js";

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
