import { readdirSync } from "node:fs";
import { replay } from "beamterms/testing";
import { expect, test } from "vitest";
import { fixtureOf, loadChecks } from "../../interop/load-checks.js";

const checks = await loadChecks();

for (const check of checks) {
  test(check.name, async () => {
    const { cases } = await replay(fixtureOf(check), check.ours, check);
    expect(cases, "cases in the fixture; record it again").toBe(check.recorded);
  });
}

test.skipIf(process.env.CHECK)("every fixture belongs to a check", () => {
  const files = readdirSync(new URL("../../interop/fixtures/", import.meta.url));
  expect(files.sort()).toEqual(checks.map(({ name }) => `${name}.jsonl`).sort());
});
